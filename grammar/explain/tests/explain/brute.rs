//! Runs a deterministic table on every short input.

use std::collections::BTreeSet;

use ll1_analysis::model::{ProductionId, Symbol, TokenId};
use ll1_analysis::table::Table;

use crate::Checked;

/// All that a parser accepts up to some length.
#[derive(Default)]
pub struct Accepted {
    /// The inputs, as the names of their tokens.
    pub sentences: BTreeSet<String>,
    /// The productions of the machine that it uses for them.
    pub productions: BTreeSet<ProductionId>,
}

#[derive(Clone)]
struct Run {
    stack: Vec<Symbol>,
    read: Vec<TokenId>,
    derivation: Vec<ProductionId>,
}

/// The textbook's predictive parser, on each input of up to `length` tokens. A guard is taken to be
/// written so well that it says whatever leads to acceptance.
pub fn accepted(checked: &Checked, length: usize) -> Accepted {
    let table = checked.analysis.machine();
    let (grammar, mut accepted) = (&table.grammar, Accepted::default());
    let mut runs = vec![Run {
        stack: vec![Symbol::Rule(grammar.start())],
        read: Vec::new(),
        derivation: Vec::new(),
    }];
    while let Some(run) = runs.pop() {
        let needed = run
            .stack
            .iter()
            .filter(|&&symbol| !table.sets.is_nullable(symbol));
        if run.read.len() + needed.count() > length {
            continue;
        }
        for token in grammar.tokens.ids() {
            for next in advance(table, run.clone(), token) {
                if token == grammar.end() {
                    accepted.sentences.insert(checked.spell(&next.read));
                    accepted.productions.extend(next.derivation);
                } else {
                    runs.push(next);
                }
            }
        }
    }
    accepted
}

/// Each way in which `run` can take `token`.
fn advance(table: &Table, run: Run, token: TokenId) -> Vec<Run> {
    let (mut pending, mut done) = (vec![run], Vec::new());
    while let Some(mut run) = pending.pop() {
        match run.stack.pop() {
            None if token == table.grammar.end() => done.push(run),
            Some(Symbol::Token(expected)) if expected == token => {
                run.read.push(token);
                done.push(run);
            }
            None | Some(Symbol::Token(_)) => {}
            Some(Symbol::Rule(rule)) => {
                for id in table.choices(rule, token) {
                    let mut run = run.clone();
                    run.stack
                        .extend(table.grammar.productions[id].symbols.iter().rev());
                    run.derivation.push(id);
                    pending.push(run);
                }
            }
        }
    }
    done
}

//! Shows the table machine's steps as moves of a stack, or as calls of recursive descent.

use ll1_analysis::model::{Id, ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::table::Table;
use ll1_runtime::tables;
use ll1_runtime::trace::{Action, Step};

use super::run::{Method, Options, Rows, Run};
use super::state::{Deed, HEADINGS, States};
use crate::failure::Failure;
use crate::load::Loaded;
use crate::render::grid::Cell;
use crate::search::Ending;

/// The most levels that a call is indented. A deeper one states its depth instead.
const MAX_INDENT: usize = 40;

/// Runs the machine to its end, to the step limit, or to the first conflict that it meets.
pub fn run(options: &Options, loaded: &Loaded, states: &States<'_>) -> Result<Run, Failure> {
    let as_calls = options.method == Method::Descent;
    let mut run = Run {
        rows: if as_calls {
            options.rows(&["Step", "Input", "Call"], &[0, 1])
        } else {
            options.rows(&HEADINGS, states.right_aligned())
        },
        steps: 0,
        dead_ends: None,
        ending: Ending::GaveUp,
        met_conflict: false,
        errors: Vec::new(),
        notes: Vec::new(),
    };
    let mut derivation = Vec::new();
    // For each open call, the height of the stack once it has returned.
    let mut calls: Vec<usize> = Vec::new();
    let table = loaded.analysis.machine();
    let recursive = table.left_recursion().concat();
    let steps = states.input.machine().trace();
    for step in steps.take(options.max_steps.unwrap_or(usize::MAX)) {
        run.steps += 1;
        let height = step.stack().len();
        while calls.pop_if(|&mut after| height <= after).is_some() {}
        let stack = step.stack().take(height - 1).map(symbol);
        let conflict = conflict(&step, table, &recursive, states);
        run.met_conflict = conflict.is_some();
        let mut deed = conflict.unwrap_or_else(|| deed(&step, states, &mut run));
        if !recursive.is_empty() && !run.errors.is_empty() {
            run.notes
                .push("the tokens that begin a left-recursive rule are not listed as expected");
        }
        match &mut run.rows {
            Rows::Grid(grid) if as_calls => {
                if let Some(Symbol::Rule(rule)) = step.stack().next().map(symbol) {
                    deed.text = format!("{}(): {}", states.spelling.rule(rule), deed.text);
                }
                deed.text = match calls.len() {
                    depth @ ..=MAX_INDENT => "  ".repeat(depth) + &deed.text,
                    depth => format!("[depth {depth}] {}", deed.text),
                };
                let cells = [run.steps.to_string(), states.remaining(step.index)];
                grid.row(cells.into_iter().map(Cell::from).chain([deed.cell()]));
            }
            rows => states.add(rows, run.steps, step.index, stack, deed),
        }
        if let Rows::Json(steps) = &mut run.rows
            && let Some(last) = steps.last_mut()
        {
            last["depth"] = calls.len().into();
        }
        match step.action {
            _ if run.met_conflict => break,
            Action::Expand(production) => {
                derivation.push(ProductionId::new(production));
                calls.push(height - 1);
            }
            Action::Match(_) => {}
            Action::Accept => run.ending = Ending::Accepted(Some(std::mem::take(&mut derivation))),
            Action::Error(_) => run.ending = Ending::Rejected,
        }
    }
    states.input.require_no_guard(loaded)?;
    Ok(run)
}

/// The last step, if the cell that `step` looks up does not tell the parser what to do.
fn conflict(step: &Step, table: &Table, recursive: &[RuleId], states: &States<'_>) -> Option<Deed> {
    let (rule, token) = step.cell()?;
    let (rule, token) = (RuleId::new(rule.into()), TokenId::new(token.into()));
    let mut choices = table.choices(rule, token);
    choices.retain(|&id| table.grammar.productions[id].guard.is_none());
    let shown = choices.iter().map(|&id| states.spelling.production(id));
    let shown = shown.collect::<Vec<_>>().join(" or ");
    let text = match choices.len() {
        2.. => format!("conflict: {shown}"),
        1 if recursive.contains(&rule) => format!("left recursion: {shown}"),
        _ => return None,
    };
    Some(Deed {
        fails: true,
        ..Deed::new("conflict", text)
    })
}

fn deed(step: &Step, states: &States<'_>, run: &mut Run) -> Deed {
    match &step.action {
        &Action::Expand(production) => {
            let id = ProductionId::new(production);
            Deed {
                production: Some(id),
                ..Deed::new("expand", states.spelling.production(id))
            }
        }
        Action::Match(_) => Deed::new("match", format!("match {}", states.word(step.index))),
        Action::Accept => Deed::new("accept", "accept".to_owned()),
        Action::Error(error) => {
            run.errors = states.input.errors([*error.clone()]);
            let messages = run
                .errors
                .iter()
                .map(|error| format!("error: {}", error.message()));
            Deed {
                fails: true,
                ..Deed::new("error", messages.collect())
            }
        }
    }
}

fn symbol(symbol: tables::Symbol) -> Symbol {
    match symbol {
        tables::Symbol::Token(token) => Symbol::Token(TokenId::new(token.into())),
        tables::Symbol::Rule(rule) => Symbol::Rule(RuleId::new(rule.into())),
    }
}

//! The table machine, on many more random grammars than could be compiled, against the oracle.
//!
//! `LL1_SEED` chooses other grammars, and `LL1_SECONDS` keeps drawing them for that long.

#[path = "../analysed.rs"]
mod analysed;

use std::ops::Range;
use std::time::{Duration, Instant};

use ll1_analysis::analysis::Analysis;
use ll1_analysis::encode::Encoded;
use ll1_oracle::natural::{Answer, Guard, Input, Natural, Outline, braces, primes};
use ll1_runtime::machine::{Lexeme, Machine, Sink, Text};
use ll1_runtime::scan::Then;

use self::analysed::{Analysed, setting};

const SEEDS: u64 = 1000;

/// Builds the [`Outline`] of a tree that comes in post-order.
#[derive(Default)]
struct Nodes(Vec<Node>);

enum Node {
    Token(Range<usize>),
    Rule(u16, Vec<Node>),
}

/// A mark counts the nodes that have no parent yet.
impl Sink for Nodes {
    fn mark(&mut self) -> u32 {
        self.0.len() as u32
    }

    fn token(&mut self, _: u16, start: usize, end: usize) {
        self.0.push(Node::Token(start..end));
    }

    fn close(&mut self, node: u16, mark: u32) {
        let children = self.0.split_off(mark as usize);
        self.0.push(Node::Rule(node, children));
    }

    fn missing(&mut self, _: u16, _: usize) {
        unreachable!("nothing is recovered");
    }

    fn error(&mut self, _: u32) {
        unreachable!("nothing is recovered");
    }
}

struct Parser<'a> {
    grammar: &'a Natural,
    analysed: &'a Analysed,
    encoded: Encoded,
    guards: Vec<Guard>,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Natural, analysed: &'a Analysed) -> Self {
        let codes = analysed.analysis.written.grammar.guards.values();
        let find = |&code| {
            let code = analysed.sources.text(code);
            grammar
                .guards()
                .find(|guard| guard.to_string() == code)
                .unwrap()
        };
        Self {
            guards: codes.map(find).collect(),
            encoded: Encoded::new(&analysed.analysis),
            grammar,
            analysed,
        }
    }

    fn answer(&self, input: &Input) -> Answer {
        let tables = self.encoded.tables();
        let thens: [Then; 2] = [primes, braces];
        let source = Text::new(tables.scanner().unwrap(), &thens, &input.text);
        let guards = |guard: u16, ahead: &mut dyn FnMut(usize) -> Lexeme| {
            self.guards[usize::from(guard)].holds(|distance| {
                let lexeme = ahead(distance);
                &input.text[lexeme.start..lexeme.end]
            })
        };
        let mut nodes = Nodes::default();
        if let Err(error) = Machine::new(tables, 0, source, guards).tree(&mut nodes) {
            let token = |&token: &u16| self.grammar.token(tables.token_name(token));
            return Answer::Rejected {
                at: error.found.start,
                expected: error.expected.iter().map(token).collect(),
            };
        }
        let mut tree = Outline::default();
        for node in &nodes.0 {
            self.outline(node, &mut tree);
        }
        Answer::Accepted { tree, value: None }
    }

    /// Gives the span of `node`, unless it has no token.
    fn outline(&self, node: &Node, tree: &mut Outline) -> Option<Range<usize>> {
        match node {
            Node::Token(span) => {
                tree.token(span.clone());
                Some(span.clone())
            }
            Node::Rule(node, children) => {
                let grammar = &self.analysed.analysis.written.grammar;
                let node = grammar.nodes.values().nth(usize::from(*node)).unwrap();
                tree.enter(&grammar.rules[node.rule].name);
                let spans = children
                    .iter()
                    .filter_map(|child| self.outline(child, tree));
                let span = spans.reduce(|left, right| left.start..right.end);
                tree.leave(span.clone().unwrap_or_default());
                span
            }
        }
    }
}

/// Whether rewriting has taken some guard into another written rule.
fn has_moved_a_guard(analysis: &Analysis) -> bool {
    let (written, parser) = (&analysis.written.grammar, &analysis.parser().grammar);
    parser.productions.values().any(|production| {
        let owner = &parser.rules[production.rule];
        let mut originals = written.productions.values();
        production.guard.is_some()
            && production.level.is_none()
            && originals.any(|original| {
                original.guard == production.guard
                    && written.rules[original.rule].owner != owner.owner
            })
    })
}

#[derive(Debug, Default)]
struct Counts {
    drawn: u64,
    run: usize,
    with_guards: usize,
    with_guards_rewritten: usize,
    with_precedence: usize,
    with_parameters: usize,
    with_preferences: usize,
    with_then: usize,
    accepted: usize,
    rejected: usize,
}

#[test]
fn what_compiles_accepts_the_language_that_was_written() {
    let (first, seconds) = (setting("LL1_SEED", 0), setting("LL1_SECONDS", 0));
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let (mut counts, mut failures) = (Counts::default(), Vec::new());
    while (counts.drawn < SEEDS || Instant::now() < deadline) && failures.len() < 10 {
        let seed = first + counts.drawn;
        counts.drawn += 1;
        let grammar = match seed % 4 {
            0 => Natural::random(seed),
            _ => Natural::mixed(seed),
        };
        let text = grammar.to_string();
        let Some(analysed) = Analysed::if_sound(&grammar, &text) else {
            continue;
        };
        counts.run += 1;
        counts.with_guards += usize::from(grammar.guards().next().is_some());
        counts.with_guards_rewritten += usize::from(has_moved_a_guard(&analysed.analysis));
        counts.with_precedence += usize::from(text.contains("precedence"));
        counts.with_parameters += usize::from(text.contains("<X>"));
        counts.with_preferences += usize::from(grammar.has_preferences());
        counts.with_then += usize::from(grammar.has_then());
        let parser = Parser::new(&grammar, &analysed);
        for input in grammar.inputs(seed, 30) {
            let answer = parser.answer(&input);
            match answer {
                Answer::Accepted { .. } => counts.accepted += 1,
                Answer::Rejected { .. } => counts.rejected += 1,
            }
            if let Err(error) = grammar.judge(&input, &answer) {
                failures.push(format!("seed {seed}:\n{error}"));
                break;
            }
        }
    }
    println!("{counts:?}");
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    let features = [
        counts.with_guards,
        counts.with_guards_rewritten,
        counts.with_precedence,
        counts.with_parameters,
        counts.with_preferences,
        counts.with_then,
    ];
    assert!(features.iter().all(|&count| count >= 5), "{counts:?}");
}

/// The test above leaves out grammars with this warning, which is all that lets one lose sentences.
#[test]
fn a_guard_that_has_to_decide_for_its_caller_draws_a_warning() {
    let Analysed { analysis, sources } = Analysed::new(
        r#"#![rewrite]
        Expr -> Tuple | Pattern "=>" Expr;
        Tuple -> if(|ahead| ahead.text(1) != "name") "(" Tuple ")" | num;
        Pattern -> "(" Pattern ")" | name;"#,
    );
    assert!(!analysis.has_errors());
    let [warning] = &analysis.diagnostics[..] else {
        panic!("{:?}", analysis.diagnostics);
    };
    assert!(sources.text(warning.primary.span).starts_with("|ahead|"));
    assert_eq!(
        sources.text(warning.related[0].span),
        r#"Pattern "=>" Expr"#
    );
}

#[test]
fn an_operator_after_a_whole_expression_stays_a_conflict() {
    let text = r#"precedence { left "+"; } S -> "k" E "+" x; E -> E "+" E | x;"#;
    assert!(Analysed::new(text).analysis.has_errors());
}

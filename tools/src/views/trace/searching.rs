//! Shows the steps of a depth-first or breadth-first search as rows.

use ll1_analysis::model::Symbol;

use super::run::{Method, Options, Rows, Run};
use super::state::{Deed, HEADINGS, States};
use crate::load::Loaded;
use crate::render::counted;
use crate::render::grid::Cell;
use crate::search::backtrack::{self, Action};
use crate::search::breadth::{self, Fate};
use crate::search::{Ending, Problem};

/// Searches the grammar as written.
pub fn run(options: &Options, loaded: &Loaded, states: &States<'_>, max_steps: usize) -> Run {
    let table = &loaded.analysis.written;
    let grammar = &table.grammar;
    let tokens: Vec<_> = (0..states.input.len())
        .map(|position| states.input.token(position))
        .collect();
    let mut notes = Vec::new();
    let steers = (grammar.productions.values())
        .any(|production| production.guard.is_some() || production.prefer.is_some());
    if steers || grammar.greedy || !loaded.syntax.precedence.is_empty() {
        notes.push("a search ignores guards, preferences and precedence");
    }
    if loaded.analysis.has_errors() && !loaded.syntax.scanning.contextual.is_empty() {
        notes.push(
            "contextual tokens are scanned as the predict table leads, which a conflict can upset",
        );
    }
    let problem = Problem::new(grammar, &tokens, max_steps);
    let mut tally = Tally {
        rows: match options.method {
            Method::Breadth => options.rows(&["Step", "From", "By", "Form", "Fate"], &[0, 1]),
            _ => options.rows(&HEADINGS, states.right_aligned()),
        },
        steps: 0,
        dead_ends: 0,
    };
    let ending: Ending = if options.method == Method::Breadth {
        breadth::search(&problem, &mut |step| tally.form(states, step))
    } else {
        let mut left_recursive = grammar.rules.map(|_| false);
        for rule in table.left_recursion().into_iter().flatten() {
            left_recursive[rule] = true;
        }
        let observe = &mut |step: backtrack::Step<'_>| tally.attempt(states, step);
        backtrack::search(&problem, &left_recursive, options.memo, observe)
    };
    let errors = states.input.lexical_error();
    if ending == Ending::Accepted(None) && options.format.is_some() {
        notes.push("the derivation is left out, as it is longer than `--max-steps`");
    }
    Run {
        rows: tally.rows,
        steps: tally.steps,
        dead_ends: Some(tally.dead_ends),
        ending: if errors.is_empty() {
            ending
        } else {
            Ending::Rejected
        },
        met_conflict: false,
        errors,
        notes,
    }
}

struct Tally {
    rows: Rows,
    steps: usize,
    dead_ends: usize,
}

impl Tally {
    fn attempt(&mut self, states: &States<'_>, step: backtrack::Step<'_>) {
        let spelling = &states.spelling;
        let back = |why: String| Deed {
            fails: true,
            ..Deed::new("backtrack", format!("backtrack: {why}"))
        };
        let deed = match step.action {
            Action::Try(id) => Deed {
                production: Some(id),
                ..Deed::new("expand", format!("try {}", spelling.production(id)))
            },
            Action::Match(token) => Deed::new("match", format!("match {}", spelling.token(token))),
            Action::Reuse(rule, end) => {
                let length = counted(end - step.position, "token");
                let rule = spelling.rule(rule);
                Deed::new("memo", format!("memo: {rule} matches {length}"))
            }
            Action::Accept => Deed::new("accept", "accept".to_owned()),
            Action::Mismatch(token) => {
                let (expected, found) = (spelling.token(token), states.word(step.position));
                back(format!("expected {expected}, found {found}"))
            }
            Action::TooLong => back("the stack needs more input than is left".to_owned()),
            Action::TooDeep(rule) => back(format!(
                "{} has called itself too often for the input that is left",
                spelling.rule(rule)
            )),
            Action::Unknown(rule) => back(format!(
                "the memo has no match of {} here so far",
                spelling.rule(rule)
            )),
            Action::Repeated(rule) => {
                back(format!("{} has ended here before", spelling.rule(rule)))
            }
        };
        self.steps += 1;
        self.dead_ends += usize::from(deed.fails);
        states.add(&mut self.rows, self.steps, step.position, step.stack, deed);
    }

    fn form(&mut self, states: &States<'_>, step: breadth::Step<'_>) {
        let (kind, text) = match step.fate {
            Fate::Queued => ("queue", "queue"),
            Fate::Accepted => ("accept", "accept"),
            Fate::Mismatch => ("drop", "drop: differs from the input"),
            Fate::TooLong => ("drop", "drop: longer than the input"),
            Fate::Seen => ("drop", "drop: seen before"),
        };
        let (from, production) = step.origin.unzip();
        let deed = Deed {
            production,
            fails: !matches!(step.fate, Fate::Queued | Fate::Accepted),
            ..Deed::new(kind, text.to_owned())
        };
        self.steps += 1;
        self.dead_ends += usize::from(deed.fails);
        match &mut self.rows {
            Rows::Nothing => {}
            Rows::Json(steps) => {
                let end = Symbol::Token(states.spelling.grammar.end());
                let mut json = states.json(self.steps, step.position, step.rest.chain([end]), deed);
                json["from"] = from.into();
                steps.push(json);
            }
            Rows::Grid(grid) => {
                let cells = [
                    self.steps.to_string(),
                    from.map(|from| from.to_string()).unwrap_or_default(),
                    production.map_or_else(String::new, |id| states.spelling.production(id)),
                    states.form(step.position, step.rest),
                ];
                grid.row(cells.into_iter().map(Cell::from).chain([deed.cell()]));
            }
        }
    }
}

//! The tables that a course hands in, as rows for the page or as text in a format.
//!
//! They are the very tables that the command prints.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Subject, headline, trace};
use crate::render::counted;
use crate::render::grid::{self, Format, Grid};
use crate::render::spelling::{DEFAULT_WINDOW, live_rules};
use crate::search::{DEFAULT_MAX_STEPS, Ending};
use crate::views::sets::rounds::{MAX_ROUNDS, Rounds};
use crate::views::sets::{grids, round_grids};
use crate::views::table::Layout;
use crate::views::trace::{Method, Options, Rows, Side, derivation};

/// The most rules times tokens for which a whole table is laid out.
const MAX_CELLS: usize = 1_000_000;

/// A request for a table.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wanted {
    name: Name,
    /// `None` asks for the rows.
    format: Option<Export>,
    /// The input of a trace or a derivation.
    #[serde(default)]
    input: String,
    /// Whether backtracking explores each rule only once at each position.
    #[serde(default)]
    memo: bool,
    /// Whether the top of the stack is written on the right.
    #[serde(default)]
    right: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Name {
    Sets,
    Select,
    NullableRounds,
    FirstRounds,
    FollowRounds,
    Predict,
    /// The predict table with numbers in its cells, and the list of productions.
    Numbered,
    Productions,
    Derivation,
    Steps,
    Descent,
    Backtrack,
    Breadth,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Export {
    Markdown,
    Csv,
    Latex,
}

/// A table, and what the page says above it.
#[derive(Default)]
struct Sheet {
    /// The table, and any key to it.
    grids: Vec<Grid>,
    /// The kind and the message of a trace's outcome.
    outcome: Option<(&'static str, String)>,
    notes: Vec<String>,
}

impl Wanted {
    /// The input that it is about.
    pub fn input(&self) -> &str {
        &self.input
    }
}

/// The table's rows, or its text.
pub fn table(subject: &Subject, wanted: &Wanted) -> Result<Value, String> {
    Ok(Sheet::new(subject, wanted)?.answer(wanted.format))
}

/// Every table in every form, under `[name, format, input]` in JSON, for a report on `inputs`. Those that
/// would make it large are left out.
pub fn every_table(subject: &Subject, inputs: &[&str]) -> Value {
    use Name::*;
    /// The most rules times tokens, and the most bytes of all the tables, in a report.
    const MAX_REPORT_CELLS: usize = 20_000;
    const MAX_REPORT_BYTES: usize = 4 << 20;

    let mut names = Vec::new();
    if cells(subject) <= MAX_REPORT_CELLS {
        let of_grammar = [Sets, Select, Predict, Numbered, Productions];
        let rounds = [NullableRounds, FirstRounds, FollowRounds];
        names.extend(of_grammar.into_iter().chain(rounds).map(|name| (name, "")));
    }
    for name in [Steps, Derivation, Descent, Backtrack, Breadth] {
        names.extend(inputs.iter().map(|&input| (name, input)));
    }
    let (mut stored, mut room) = (serde_json::Map::new(), MAX_REPORT_BYTES);
    for (name, input) in names {
        let wanted = Wanted {
            name,
            format: None,
            input: input.to_owned(),
            memo: false,
            right: false,
        };
        let sheet = Sheet::new(subject, &wanted);
        for format in [
            None,
            Some(Export::Markdown),
            Some(Export::Csv),
            Some(Export::Latex),
        ] {
            let answer = match &sheet {
                Ok(sheet) => sheet.answer(format),
                Err(error) => json!({ "error": error }),
            };
            let Some(left) = room.checked_sub(answer.to_string().len()) else {
                break;
            };
            room = left;
            stored.insert(json!([name, format, input]).to_string(), answer);
        }
    }
    stored.into()
}

impl Sheet {
    fn new(subject: &Subject, wanted: &Wanted) -> Result<Self, String> {
        let method = match wanted.name {
            Name::Steps | Name::Derivation => Method::Table,
            Name::Descent => Method::Descent,
            Name::Backtrack => Method::Backtrack,
            Name::Breadth => Method::Breadth,
            name => return Self::of_grammar(subject, name),
        };
        Self::of_input(subject, wanted, method)
    }

    fn of_grammar(subject: &Subject, name: Name) -> Result<Self, String> {
        if cells(subject) > MAX_CELLS {
            return Err(format!(
                "the page lays out tables of up to {MAX_CELLS} cells; the `ll1` command prints this one"
            ));
        }
        let (table, spelling) = (subject.table(), subject.spelling());
        let rule = if subject.is_textbook {
            "Nonterminal"
        } else {
            "Rule"
        };
        let mut sheet = Self::default();
        match name {
            Name::Sets | Name::Select => {
                let [sets, select] = grids(table, &spelling);
                sheet.grids.push(if name == Name::Sets {
                    sets.headed(rule)
                } else {
                    select
                });
            }
            Name::Predict | Name::Numbered | Name::Productions => {
                let layout = if name == Name::Predict {
                    Layout::Productions
                } else {
                    Layout::Numbers
                };
                sheet.grids = layout.grids(table, &spelling);
                let predict = sheet.grids.remove(0);
                if name != Name::Productions {
                    sheet.grids.insert(0, predict.headed(rule));
                }
            }
            _ => {
                let rounds = Rounds::new(&table.grammar, &table.sets);
                let [nullable, first, follow] = round_grids(table, &spelling, &rounds);
                let (grid, is_complete) = match name {
                    Name::NullableRounds => (nullable, rounds.nullable.complete),
                    Name::FirstRounds => (first, rounds.first.complete),
                    _ => (follow, rounds.follow.complete),
                };
                sheet.grids.push(grid);
                if !is_complete {
                    sheet
                        .notes
                        .push(format!("only the first {MAX_ROUNDS} rounds are shown"));
                }
            }
        }
        Ok(sheet)
    }

    fn of_input(subject: &Subject, wanted: &Wanted, method: Method) -> Result<Self, String> {
        let loaded = subject.runnable();
        let input = subject.input(&wanted.input)?;
        // The table of a grammar with conflicts can be followed only up to the first of them.
        let stop = match method.searches() {
            true => None,
            false => trace::early_stop(subject, &input)?,
        };
        let stop = stop.filter(|stop| stop.steps.len() <= DEFAULT_MAX_STEPS);
        let options = Options {
            method,
            memo: wanted.memo && method == Method::Backtrack,
            max_steps: Some(
                stop.as_ref()
                    .map_or(DEFAULT_MAX_STEPS, |stop| stop.steps.len()),
            ),
            format: Some(Format::Text),
            top: if wanted.right {
                Side::Right
            } else {
                Side::Left
            },
            window: DEFAULT_WINDOW,
        };
        // The search for the stop may have met a guard that this run does not reach.
        let input = subject.input(&wanted.input)?;
        let states = options.states(loaded, &input);
        let run = options
            .run(loaded, &states)
            .map_err(|failure| headline(&failure.text))?;

        let mut steps = counted(run.steps, "step");
        if let Some(count) = run.dead_ends {
            steps += &format!(", with {}", counted(count, "dead end"));
        }
        let outcome = match (stop, &run.ending) {
            (Some(stop), _) => (stop.kind, format!("after {steps}: {}", stop.message)),
            (None, Ending::Accepted(_)) => ("accepted", format!("in {steps}")),
            (None, Ending::Rejected) => match run.errors.first() {
                Some(error) => ("rejected", format!("after {steps}; {error}")),
                None => ("rejected", format!("after {steps}")),
            },
            (None, Ending::GaveUp) => ("limit", format!("after {steps}; `ll1 trace` can go on")),
        };
        let grid = match (wanted.name, &run.ending, run.rows) {
            (Name::Derivation, Ending::Accepted(Some(productions)), _) => {
                derivation::grid(&states, productions)
            }
            (Name::Derivation, Ending::GaveUp, _) => {
                return Err(format!("the parse stops {}", outcome.1));
            }
            (Name::Derivation, ..) => return Err("a rejected input has no derivation".to_owned()),
            (.., Rows::Grid(grid)) => grid,
            _ => unreachable!("the text format keeps a grid"),
        };
        Ok(Self {
            grids: vec![grid],
            outcome: Some(outcome),
            notes: run.notes.iter().map(|&note| note.to_owned()).collect(),
        })
    }

    fn answer(&self, format: Option<Export>) -> Value {
        let format = match format {
            Some(Export::Markdown) => Format::Markdown,
            Some(Export::Csv) => Format::Csv,
            Some(Export::Latex) => Format::Latex,
            None => {
                let mut rows = self.grids[0].to_json();
                if let Some((kind, message)) = &self.outcome {
                    rows["outcome"] = json!({ "kind": kind, "message": message });
                }
                rows["notes"] = json!(self.notes);
                return rows;
            }
        };
        grid::render(&self.grids, format).into()
    }
}

fn cells(subject: &Subject) -> usize {
    let grammar = &subject.table().grammar;
    live_rules(grammar)
        .count()
        .saturating_mul(grammar.tokens.len())
}

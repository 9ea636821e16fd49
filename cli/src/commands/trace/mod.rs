//! `ll1 trace`: a grammar and an input in; each step of a parse, and the leftmost derivation, out.

mod derivation;
mod predictive;
mod searching;
mod state;

use clap::ValueEnum;
use ll1_grammar::model::{Id, ProductionId};
use serde_json::{Value, json};

use self::state::States;
use crate::arguments::Output;
use crate::console::{BAD, Console, Failure, GOOD, Status};
use crate::input::{Input, InputOptions};
use crate::json;
use crate::load::GrammarFile;
use crate::render::counted;
use crate::render::grid::{self, Format, Grid};
use crate::render::spelling::{DEFAULT_WINDOW, Spelling};
use crate::search::{DEFAULT_MAX_STEPS, Ending};

/// The options of `ll1 trace`.
#[derive(clap::Args)]
pub struct Trace {
    #[command(flatten)]
    output: Output,
    /// How to parse
    #[arg(short, long, value_enum, default_value_t)]
    method: Method,
    /// With `--method backtrack`: explore each rule only once at each position
    #[arg(long)]
    memo: bool,
    /// Give up after this many steps [default: 10000 for a search, otherwise no limit]
    #[arg(long, alias = "limit", value_name = "N")]
    max_steps: Option<usize>,
    /// Print only the verdict and the number of steps
    #[arg(long)]
    summary: bool,
    /// The side on which the top of the stack is written
    #[arg(long, value_enum, default_value_t, value_name = "SIDE")]
    top: Side,
    /// The most symbols to show in one cell, or 0 for all
    #[arg(long, value_name = "N", default_value_t = DEFAULT_WINDOW)]
    window: usize,
    #[command(flatten)]
    grammar: GrammarFile,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Method {
    /// The predict table and a stack
    #[default]
    Table,
    /// The same parse, as the calls of recursive descent
    Descent,
    /// Depth-first search, on any grammar
    Backtrack,
    /// Breadth-first search, on any grammar
    Breadth,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Side {
    #[default]
    Left,
    Right,
}

/// What is kept of each step.
enum Rows {
    Nothing,
    Grid(Grid),
    Json(Vec<Value>),
}

/// A finished parse or search.
struct Run {
    rows: Rows,
    steps: usize,
    /// How many steps were dead ends, in a search.
    dead_ends: Option<usize>,
    ending: Ending,
    errors: Vec<ll1_runtime::error::Error>,
}

impl Trace {
    /// Prints the trace.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        if self.memo && self.method != Method::Backtrack {
            return Err(Failure::new("`--memo` needs `--method backtrack`"));
        }
        let searches = matches!(self.method, Method::Backtrack | Method::Breadth);
        let loaded = self.input.load_grammar(&self.grammar, console)?;
        if !searches {
            loaded.require_parser()?;
        }
        let input = self.input.read(&self.grammar, &loaded, console)?;
        let grammar = if searches {
            &loaded.analysis.written.grammar
        } else {
            &loaded.analysis.machine().grammar
        };
        let states = States {
            spelling: Spelling::new(grammar, input.end()),
            input: &input,
            window: Some(self.window).filter(|&it| it > 0).unwrap_or(usize::MAX),
            top: self.top,
        };
        let run = if searches {
            let max_steps = self.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
            searching::run(&self, &loaded, &states, max_steps, console)
        } else {
            predictive::run(&self, &loaded, &states)?
        };
        self.report(run, &states, &input, console)
    }

    fn rows(&self, headings: &[&str], right_aligned: &[usize]) -> Rows {
        match self.output.format() {
            _ if self.summary => Rows::Nothing,
            Format::Json => Rows::Json(Vec::new()),
            _ => Rows::Grid(Grid::new(headings.iter().copied()).right_aligned(right_aligned)),
        }
    }

    fn report(
        &self,
        run: Run,
        states: &States<'_>,
        input: &Input<'_>,
        console: &mut Console,
    ) -> Result<Status, Failure> {
        let derivation = match &run.ending {
            Ending::Accepted(derivation) if !self.summary => derivation.as_deref(),
            _ => None,
        };
        let verdict = run.verdict();
        match (self.output.format(), run.rows) {
            (Format::Json, rows) => {
                let mut value = json!({
                    "accepted": match run.ending {
                        Ending::Accepted(_) => Some(true),
                        Ending::Rejected => Some(false),
                        Ending::GaveUp => None,
                    },
                    "step_count": run.steps,
                    "dead_ends": run.dead_ends,
                    "errors": json::errors(&run.errors),
                });
                if let Rows::Json(steps) = rows {
                    let numbers = |ids: &[ProductionId]| ids.iter().map(|it| it.index()).collect();
                    value["productions"] = json::productions(states.spelling.grammar);
                    value["steps"] = steps.into();
                    value["derivation"] = derivation.map_or(Value::Null, numbers);
                }
                console.line(json::pretty(&value));
            }
            (format, Rows::Grid(steps)) => {
                let mut grids = vec![steps];
                if format != Format::Csv {
                    grids.extend(derivation.map(|it| derivation::grid(states, it)));
                }
                console.print(grid::render(&grids, format));
                match format {
                    Format::Text => console.line(format_args!("\n{verdict}")),
                    _ => console.note(verdict),
                }
            }
            _ => console.line(verdict),
        }
        input.report(&run.errors, console);
        match run.ending {
            Ending::Accepted(_) => Ok(Status::Yes),
            Ending::Rejected => Ok(Status::No),
            Ending::GaveUp => {
                let limit = counted(run.steps, "step");
                let failure = Failure::new(format!("no answer within the limit of {limit}"));
                Err(failure.help(match self.method {
                    Method::Backtrack if !self.memo => "raise `--max-steps`, or add `--memo`",
                    Method::Breadth => "raise `--max-steps`, or use `--method backtrack --memo`",
                    _ => "raise `--max-steps`",
                }))
            }
        }
    }
}

impl Run {
    fn verdict(&self) -> String {
        let steps = counted(self.steps, "step");
        let verdict = match self.ending {
            Ending::Accepted(_) => format!("{GOOD}accepted{GOOD:#} in {steps}"),
            Ending::Rejected => format!("{BAD}rejected{BAD:#} after {steps}"),
            Ending::GaveUp => format!("{BAD}gave up{BAD:#} after {steps}"),
        };
        match self.dead_ends {
            Some(count) => format!("{verdict}, with {}", counted(count, "dead end")),
            None => verdict,
        }
    }
}

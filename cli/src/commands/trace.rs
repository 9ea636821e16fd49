//! `ll1 trace` prints each step of a parse, and the leftmost derivation.

use ll1_analysis::model::{Id, ProductionId};
use ll1_tools::failure::{Failure, Status};
use ll1_tools::input::Input;
use ll1_tools::json;
use ll1_tools::render::counted;
use ll1_tools::render::grid::{self, Format};
use ll1_tools::render::spelling::DEFAULT_WINDOW;
use ll1_tools::search::Ending;
use ll1_tools::views::trace::{Method, Options, Rows, Run, Side, States, derivation};
use serde_json::{Value, json};

use crate::arguments::Output;
use crate::console::Console;
use crate::files::GrammarFile;
use crate::input::InputOptions;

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

impl Trace {
    /// Prints the trace.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        if self.memo && self.method != Method::Backtrack {
            return Err(Failure::new("`--memo` needs `--method backtrack`"));
        }
        let loaded = self.input.load_grammar(&self.grammar, console)?;
        // Until its errors are fixed, a grammar with `precedence` has no table to step through.
        if !self.method.searches() && !std::ptr::eq(loaded.table(), loaded.analysis.machine()) {
            loaded.require_parser()?;
        }
        let input = self.input.read(&self.grammar, &loaded, console)?;
        let options = Options {
            method: self.method,
            memo: self.memo,
            max_steps: self.max_steps,
            format: (!self.summary).then(|| self.output.format()),
            top: self.top,
            window: self.window,
        };
        let states = options.states(&loaded, &input);
        let run = options.run(&loaded, &states)?;
        run.notes.iter().for_each(|note| console.note(note));
        let status = self.report(run, &states, &input, console)?;
        if self.method.searches() || console.status_of(&loaded) == Status::Yes {
            Ok(status)
        } else {
            Ok(Status::No)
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
                    let numbers = |ids: &[ProductionId]| ids.iter().map(|id| id.index()).collect();
                    value["productions"] = json::productions(states.spelling.grammar);
                    value["steps"] = steps.into();
                    value["derivation"] = derivation.map_or(Value::Null, numbers);
                }
                console.line(json::pretty(&value));
            }
            (format, Rows::Grid(steps)) => {
                let mut grids = vec![steps];
                if format != Format::Csv {
                    grids.extend(
                        derivation.map(|productions| derivation::grid(states, productions)),
                    );
                }
                console.print(grid::render(&grids, format));
                match format {
                    Format::Text => console.line(format_args!("\n{verdict}")),
                    _ => console.note(verdict),
                }
            }
            _ => console.line(verdict),
        }
        console.aside(input.report(&run.errors));
        match run.ending {
            Ending::Accepted(_) => Ok(Status::Yes),
            Ending::Rejected => Ok(Status::No),
            Ending::GaveUp if run.met_conflict => {
                console.note(
                    "`--prefer PRODUCTION` settles a conflict, `--fix` may remove it, and \
                     `--method backtrack` tries each production",
                );
                Ok(Status::No)
            }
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

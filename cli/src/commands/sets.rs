//! `ll1 sets` prints nullable, FIRST, FOLLOW and SELECT, and how they are reached.

use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::render::grid::{self, Format};
use ll1_tools::render::spelling::Spelling;
use ll1_tools::views::sets::rounds::{MAX_ROUNDS, Rounds};
use ll1_tools::views::sets::{grids, round_grids, rounds_json, why};

use crate::arguments::Output;
use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 sets`.
#[derive(clap::Args)]
pub struct Sets {
    #[command(flatten)]
    output: Output,
    /// Also print the sets after each round of the fixed-point iteration
    #[arg(long)]
    steps: bool,
    /// Explain a member, as in 'b in FOLLOW(A)', or all of 'FIRST(A)', 'FIRST(X Y Z)',
    /// 'SELECT(3)', 'nullable(A)' or 'A'
    #[arg(long, value_name = "QUESTION", allow_hyphen_values = true)]
    #[arg(conflicts_with = "steps")]
    why: Option<String>,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Sets {
    /// Prints the sets.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let table = loaded.table();
        let spelling = Spelling::new(&table.grammar, self.grammar.end());
        let format = self.output.format();
        if let Some(question) = &self.why {
            console.print(why::answer(
                question,
                table,
                &spelling,
                &loaded.sources,
                format,
            )?);
            return Ok(console.status_of(&loaded));
        }
        let rounds = self.steps.then(|| Rounds::new(&table.grammar, &table.sets));
        if format == Format::Json {
            let mut value = json::analysis(&loaded);
            if let Some(rounds) = &rounds {
                value["rounds"] = rounds_json(&table.grammar, rounds);
            }
            console.line(json::pretty(&value));
        } else {
            let steps = rounds
                .iter()
                .flat_map(|rounds| round_grids(table, &spelling, rounds));
            let grids: Vec<_> = steps.chain(grids(table, &spelling)).collect();
            console.print(grid::render(&grids, format));
        }
        if rounds.is_some_and(|rounds| {
            !(rounds.nullable.complete && rounds.first.complete && rounds.follow.complete)
        }) {
            console.note(format_args!("only the first {MAX_ROUNDS} rounds are shown"));
        }
        Ok(console.status_of(&loaded))
    }
}

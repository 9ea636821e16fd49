//! `ll1 check`: a grammar in; its class, and the diagnostics that the macro would give, out.

use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::render::diagnostic::render_some;
use ll1_tools::render::{BAD, GOOD};
use ll1_tools::views::verdict::verdict;

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 check`.
#[derive(clap::Args)]
pub struct Check {
    /// Print the sets, the table, the conflicts and the diagnostics as one JSON object
    #[arg(long)]
    json: bool,
    /// The form of the output
    #[arg(short, long, value_parser = ["text", "json"], conflicts_with = "json")]
    format: Option<String>,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Check {
    /// Prints the errors and the verdict.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let passes = !loaded.analysis.has_errors();
        if self.json || self.format.as_deref() == Some("json") {
            console.line(json::pretty(&json::analysis(&loaded)));
        } else {
            let style = if passes { GOOD } else { BAD };
            console.print(render_some(loaded.errors(), &loaded.sources));
            console.line(format_args!("{style}{}{style:#}", verdict(&loaded)));
        }
        Ok(passes.into())
    }
}

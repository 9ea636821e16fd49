//! `ll1 table` prints the predict table.

use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::render::grid::{self, Format};
use ll1_tools::render::spelling::Spelling;
use ll1_tools::views::table::Layout;

use crate::arguments::Output;
use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 table`.
#[derive(clap::Args)]
pub struct Table {
    #[command(flatten)]
    output: Output,
    /// Put the productions' numbers in the cells, and list the productions below
    #[arg(long)]
    numbers: bool,
    /// Print one line for each cell that is not empty, which suits a large grammar
    #[arg(long, conflicts_with = "numbers")]
    list: bool,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Table {
    /// Prints the table.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let table = loaded.table();
        let spelling = Spelling::new(&table.grammar, self.grammar.end());
        let layout = match (self.list, self.numbers) {
            (true, _) => Layout::List,
            (_, true) => Layout::Numbers,
            _ => Layout::Productions,
        };
        match self.output.format() {
            Format::Json => console.line(json::pretty(&json::analysis(&loaded))),
            format => console.print(grid::render(&layout.grids(table, &spelling), format)),
        }
        Ok(console.status_of(&loaded))
    }
}

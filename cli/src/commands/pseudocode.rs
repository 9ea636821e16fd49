//! `ll1 pseudocode` prints the recursive-descent procedures of a grammar.

use ll1_tools::failure::{Failure, Status};
use ll1_tools::render::spelling::Spelling;
use ll1_tools::views::pseudocode::pseudocode;

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 pseudocode`.
#[derive(clap::Args)]
pub struct Pseudocode {
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Pseudocode {
    /// Prints the procedures.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let table = loaded.table();
        let spelling = Spelling::new(&table.grammar, self.grammar.end());
        console.print(pseudocode(table, &spelling));
        Ok(console.status_of(&loaded))
    }
}

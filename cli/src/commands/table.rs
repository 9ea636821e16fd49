//! `ll1 table`: a grammar in; its predict table out, whether or not it is LL(1).

use ll1_grammar::model::{RuleId, TokenId};

use crate::arguments::Output;
use crate::console::{Console, Failure, Status};
use crate::json;
use crate::load::GrammarFile;
use crate::render::grid::{self, Cell, Format, Grid};
use crate::render::spelling::{Spelling, live_rules};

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
        match self.output.format() {
            Format::Json => console.line(json::pretty(&json::analysis(&loaded))),
            format => console.print(grid::render(&self.grids(table, &spelling), format)),
        }
        Ok(loaded.status(console))
    }

    fn grids(&self, table: &ll1_grammar::table::Table, spelling: &Spelling<'_>) -> Vec<Grid> {
        let grammar = &table.grammar;
        if self.list {
            let mut grid = Grid::new(["Rule", "Token", "Production"]);
            for (rule, token) in json::filled_cells(table) {
                let place = [spelling.rule(rule), spelling.token(token)].map(Cell::from);
                let cell = self.cell(table, spelling, rule, token);
                grid.row(place.into_iter().chain([cell]));
            }
            return vec![grid];
        }
        let tokens = grammar.tokens.ids().map(|token| spelling.token(token));
        let mut grid = Grid::new(["Rule"].into_iter().chain(tokens));
        for rule in live_rules(grammar) {
            let cells = grammar.tokens.ids();
            let cells = cells.map(|token| self.cell(table, spelling, rule, token));
            grid.row([Cell::from(spelling.rule(rule))].into_iter().chain(cells));
        }
        if !self.numbers {
            return vec![grid];
        }
        let mut key = Grid::new(["No.", "Production"]).right_aligned(&[0]);
        for id in grammar.productions.ids() {
            key.row([Spelling::number(id), spelling.production(id)]);
        }
        vec![grid, key]
    }

    /// The productions of one cell, a line each. Rivals are marked with what became of them.
    fn cell(
        &self,
        table: &ll1_grammar::table::Table,
        spelling: &Spelling<'_>,
        rule: RuleId,
        token: TokenId,
    ) -> Cell {
        let productions = &table.grammar.productions;
        let choices = table.choices(rule, token);
        let unguarded = choices
            .iter()
            .filter(|&&id| productions[id].guard.is_none());
        let clashes = unguarded.count() > 1;
        let lines = table.cell(rule, token).map(|id| {
            let mark = match productions[id].guard {
                Some(_) => " (guarded)",
                None if clashes => " (conflict)",
                None if !choices.contains(&id) => " (overruled)",
                None => "",
            };
            if self.numbers {
                Spelling::number(id) + mark
            } else {
                spelling.production(id) + mark
            }
        });
        let text = lines.collect::<Vec<_>>().join("\n");
        if clashes {
            Cell::faulty(text)
        } else {
            text.into()
        }
    }
}

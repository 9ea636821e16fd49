//! The predict table, whether or not the grammar is LL(1).

use ll1_analysis::model::{RuleId, TokenId};
use ll1_analysis::table::Table;

use crate::json;
use crate::render::grid::{Cell, Grid};
use crate::render::spelling::{Spelling, live_rules};

/// How the table is laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// The productions stand in the cells.
    Productions,
    /// Their numbers stand in the cells, and a second table lists them.
    Numbers,
    /// One line for each cell that is not empty.
    List,
}

impl Layout {
    /// The table in this layout.
    pub fn grids(self, table: &Table, spelling: &Spelling<'_>) -> Vec<Grid> {
        let grammar = &table.grammar;
        if self == Self::List {
            let mut grid = Grid::new(["Rule", "Token", "Production"]);
            for (rule, token) in json::filled_cells(table) {
                let names = [spelling.rule(rule), spelling.token(token)].map(Cell::from);
                let cell = self.cell(table, spelling, rule, token);
                grid.row(names.into_iter().chain([cell]));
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
        if self != Self::Numbers {
            return vec![grid];
        }
        let mut key = Grid::new(["No.", "Production"]).right_aligned(&[0]);
        for id in grammar.productions.ids() {
            key.row([Spelling::number(id), spelling.production(id)]);
        }
        vec![grid, key]
    }

    /// The productions of one cell, a line each. Conflicting ones say what became of them.
    fn cell(self, table: &Table, spelling: &Spelling<'_>, rule: RuleId, token: TokenId) -> Cell {
        let productions = &table.grammar.productions;
        let choices = table.choices(rule, token);
        let unguarded = choices
            .iter()
            .filter(|&&id| productions[id].guard.is_none());
        let conflicts = unguarded.count() > 1;
        let lines = table.cell(rule, token).map(|id| {
            let mark = match productions[id].guard {
                Some(_) => " (guarded)",
                None if conflicts => " (conflict)",
                None if !choices.contains(&id) => " (overruled)",
                None => "",
            };
            if self == Self::Numbers {
                Spelling::number(id) + mark
            } else {
                spelling.production(id) + mark
            }
        });
        let text = lines.collect::<Vec<_>>().join("\n");
        if conflicts {
            Cell::failing(text)
        } else {
            text.into()
        }
    }
}

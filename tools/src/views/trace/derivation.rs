//! Shows a leftmost derivation as its sentential forms.

use ll1_analysis::model::{ProductionId, Symbol};

use super::state::States;
use crate::render::grid::Grid;

/// A row for the start, and one for the outcome of each production.
pub fn grid(states: &States<'_>, productions: &[ProductionId]) -> Grid {
    let spelling = &states.spelling;
    let grammar = spelling.grammar;
    let mut grid = Grid::new(["Leftmost derivation", "By"]);
    grid.row([spelling.rule(grammar.start()), ""]);
    let (mut position, mut stack) = (0, vec![Symbol::Rule(grammar.start())]);
    for &id in productions {
        stack.pop();
        stack.extend(grammar.productions[id].symbols.iter().rev());
        while let Some(token) = stack.pop_if(|symbol| symbol.rule().is_none()) {
            // `EOF` in a rule takes no token.
            position += usize::from(token != Symbol::Token(grammar.end()));
        }
        let form = states.form(position, stack.iter().rev().copied());
        grid.row([format!("=> {form}"), spelling.production(id)]);
    }
    grid
}

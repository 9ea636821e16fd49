//! Shows the input and the stack at one step, as cells or as JSON.

use ll1_analysis::model::{Id, ProductionId, Symbol};
use serde_json::{Value, json};

use super::run::{Rows, Side};
use crate::input::Input;
use crate::json;
use crate::render::grid::Cell;
use crate::render::spelling::{Spelling, or_epsilon};

/// The headings of a method that has a stack.
pub const HEADINGS: [&str; 5] = ["Step", "Matched", "Stack", "Input", "Action"];

/// Shows the states of one parse.
pub struct States<'a> {
    /// The grammar's names.
    pub spelling: Spelling<'a>,
    /// The input.
    pub input: &'a Input<'a>,
    /// The most symbols in a cell.
    pub window: usize,
    /// The side on which the top of the stack is written.
    pub top: Side,
}

/// What one step does.
pub struct Deed {
    /// Its sort, for JSON.
    pub kind: &'static str,
    pub text: String,
    pub production: Option<ProductionId>,
    pub fails: bool,
}

impl Deed {
    /// A step that succeeds.
    pub fn new(kind: &'static str, text: String) -> Self {
        Self {
            kind,
            text,
            production: None,
            fails: false,
        }
    }

    /// Its cell.
    pub fn cell(self) -> Cell {
        if self.fails {
            Cell::failing(self.text)
        } else {
            self.text.into()
        }
    }
}

impl States<'_> {
    /// The columns of [`HEADINGS`] that line up on the right.
    pub(super) fn right_aligned(&self) -> &'static [usize] {
        match self.top {
            Side::Left => &[0, 2, 3],
            Side::Right => &[0, 3],
        }
    }

    /// Adds step `number`, taken with `position` tokens matched. `stack` leaves out the end.
    pub(super) fn add(
        &self,
        rows: &mut Rows,
        number: usize,
        position: usize,
        stack: impl Iterator<Item = Symbol>,
        deed: Deed,
    ) {
        let stack = stack.chain([Symbol::Token(self.spelling.grammar.end())]);
        match rows {
            Rows::Nothing => {}
            Rows::Json(steps) => steps.push(self.json(number, position, stack, deed)),
            Rows::Grid(grid) => {
                let stack = match self.top {
                    Side::Left => self.spelling.window(stack, self.window),
                    Side::Right => self.spelling.window_back(stack, self.window),
                };
                let cells = [
                    number.to_string(),
                    self.matched(position),
                    stack,
                    self.remaining(position),
                ];
                grid.row(cells.into_iter().map(Cell::from).chain([deed.cell()]));
            }
        }
    }

    /// One step as JSON.
    pub(super) fn json(
        &self,
        number: usize,
        position: usize,
        mut stack: impl Iterator<Item = Symbol>,
        deed: Deed,
    ) -> Value {
        let grammar = self.spelling.grammar;
        let symbol = |symbol| match symbol {
            Symbol::Token(token) => json::token(grammar, token),
            Symbol::Rule(rule) => self.spelling.rule(rule).into(),
        };
        let shown: Value = stack.by_ref().take(self.window).map(symbol).collect();
        let lookahead = match self.input.token(position) {
            Some(token) => json::token(grammar, token),
            None => self.input.text_of(position).into(),
        };
        let mut step = json!({
            "step": number,
            "position": position,
            "stack": shown,
            "lookahead": lookahead,
            "kind": deed.kind,
            "action": deed.text,
            "production": deed.production.map(Id::index),
        });
        if stack.next().is_some() {
            step["abbreviated"] = true.into();
        }
        step
    }

    /// The last of the first `position` tokens.
    pub fn matched(&self, position: usize) -> String {
        let tokens = (0..position).rev().filter_map(|at| self.input.token(at));
        (self.spelling).window_back(tokens.map(Symbol::Token), self.window)
    }

    /// The input from `position` on, with its end.
    pub fn remaining(&self, position: usize) -> String {
        let mut positions = position..=self.input.len();
        let shown = positions.by_ref().take(self.window);
        let mut words: Vec<_> = shown.map(|position| self.word(position)).collect();
        words.extend(positions.next().map(|_| "…".to_owned()));
        words.join(" ")
    }

    /// The token at `position`, or the text there if it is no token.
    pub fn word(&self, position: usize) -> String {
        const MAX_QUOTED: usize = 16;
        match self.input.token(position) {
            Some(token) => self.spelling.token(token).to_owned(),
            None => {
                let text = self.input.text_of(position).chars().take(MAX_QUOTED);
                text.flat_map(char::escape_debug).collect()
            }
        }
    }

    /// The sentential form of `position` matched tokens and then `rest`.
    pub fn form(&self, position: usize, rest: impl Iterator<Item = Symbol>) -> String {
        let halves = [
            self.matched(position),
            self.spelling.window(rest, self.window),
        ];
        or_epsilon(halves.join(" ").trim().to_owned())
    }
}

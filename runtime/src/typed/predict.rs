//! A generated parser's predict table, readable at compile time too.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::iter::once;
use core::marker::PhantomData;

use super::grid::Grid;
use super::{Production, grammar};
use crate::names::{RuleKind, TokenKind};
use crate::tables::Tables;

/// The predict table of a generated parser, rule by token: its constant `PREDICT`.
///
/// These are the very cells that the table machine reads. Its rows are the rules of
/// [`Grammar`](super::Grammar), and it displays as a textbook prints it.
///
/// ```
/// ll1::ll1_grammar! { S -> a S b | ; }
///
/// assert_eq!(Parser::PREDICT.get(Rule::S, Token::b).unwrap().to_string(), "S -> ε");
/// assert_eq!(Parser::PREDICT.to_string(), concat!(
///     "   a           b       $\n",
///     "S  S -> a S b  S -> ε  S -> ε\n",
/// ));
///
/// const _: () = assert!(Parser::PREDICT.rows() == 1 && Parser::PREDICT.columns() == 3);
/// const _: () = assert!(Parser::PREDICT.at(0, Token::a as usize).unwrap().index() == 0);
/// ```
#[derive(Clone, Copy)]
pub struct PredictTable<R> {
    tables: &'static Tables<'static>,
    rules: PhantomData<fn() -> R>,
}

/// The predict table that `tables` hold.
pub const fn predict_table<R>(tables: &'static Tables<'static>) -> PredictTable<R> {
    PredictTable {
        tables,
        rules: PhantomData,
    }
}

impl<R: RuleKind> PredictTable<R> {
    /// The number of rules.
    pub const fn rows(self) -> usize {
        self.tables.rule_count()
    }

    /// The number of tokens, with the end of input.
    pub const fn columns(self) -> usize {
        self.tables.token_count()
    }

    /// The production to use for `rule` when `token` is next; the first, if guards share the cell.
    pub fn get(self, rule: R, token: R::Token) -> Option<Production> {
        self.at(rule.__index(), token.__index())
    }

    /// As [`get`](Self::get), by numbers. There is nothing outside the table.
    pub const fn at(self, row: usize, column: usize) -> Option<Production> {
        if row >= self.rows() || column >= self.columns() {
            return None;
        }
        match self.tables.predict(row as u16, column as u16) {
            Some(index) => Some(Production::new(self.tables, index)),
            None => None,
        }
    }
}

impl<R: RuleKind> fmt::Display for PredictTable<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tables, grammar) = (self.tables, grammar::<R>(self.tables));
        let tokens = grammar.tokens().map(|token| token.name().into());
        let mut grid = Grid::new(once(String::new()).chain(tokens));
        for rule in grammar.rules() {
            let cells = grammar.tokens().map(|token| {
                let choices = tables.choices(rule.index() as u16, token.index() as u16);
                let texts = choices.map(|choice| tables.production_text(choice).to_string());
                texts.collect::<Vec<_>>().join(" / ")
            });
            grid.row(once(rule.name().into()).chain(cells));
        }
        grid.fmt(f)
    }
}

impl<R: RuleKind> fmt::Debug for PredictTable<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

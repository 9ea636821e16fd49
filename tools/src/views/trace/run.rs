//! What is asked of a trace, and what comes of it.

use clap::ValueEnum;
use serde_json::Value;

use crate::render::grid::{Format, Grid};
use crate::render::{BAD, GOOD, counted};
use crate::search::Ending;

/// How to trace.
pub struct Options {
    /// How to parse.
    pub method: Method,
    /// Whether backtracking explores each rule only once at each position.
    pub memo: bool,
    /// The most steps, if not the method's default.
    pub max_steps: Option<usize>,
    /// The form in which the steps will be shown, or `None` to only count them.
    pub format: Option<Format>,
    /// The side on which the top of the stack is written.
    pub top: Side,
    /// The most symbols in one cell, or 0 for all.
    pub window: usize,
}

/// How to parse.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// The predict table and a stack
    #[default]
    Table,
    /// The same parse, as the calls of recursive descent
    Descent,
    /// Depth-first search, on any grammar
    Backtrack,
    /// Breadth-first search, on any grammar
    Breadth,
}

/// A side of a cell.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
#[expect(missing_docs, reason = "a comment here would be printed by `--help`")]
pub enum Side {
    #[default]
    Left,
    Right,
}

/// What is kept of each step.
pub enum Rows {
    /// Only the count.
    Nothing,
    /// A row.
    Grid(Grid),
    /// An object.
    Json(Vec<Value>),
}

/// A finished parse or search.
pub struct Run {
    /// Its steps.
    pub rows: Rows,
    /// How many there were.
    pub steps: usize,
    /// How many steps were dead ends, in a search.
    pub dead_ends: Option<usize>,
    /// How it ended.
    pub ending: Ending,
    /// Whether it gave up because the table has no single move.
    pub met_conflict: bool,
    /// The errors in the input.
    pub errors: Vec<ll1_runtime::error::Error>,
    /// What the reader should know about it.
    pub notes: Vec<&'static str>,
}

impl Method {
    /// Whether it searches, and so takes any grammar.
    pub fn searches(self) -> bool {
        matches!(self, Self::Backtrack | Self::Breadth)
    }
}

impl Options {
    pub(super) fn rows(&self, headings: &[&str], right_aligned: &[usize]) -> Rows {
        match self.format {
            None => Rows::Nothing,
            Some(Format::Json) => Rows::Json(Vec::new()),
            Some(_) => Rows::Grid(Grid::new(headings.iter().copied()).right_aligned(right_aligned)),
        }
    }
}

impl Run {
    /// The outcome and the number of steps, in one line.
    pub fn verdict(&self) -> String {
        let steps = counted(self.steps, "step");
        let verdict = match self.ending {
            Ending::Accepted(_) => format!("{GOOD}accepted{GOOD:#} in {steps}"),
            Ending::Rejected => format!("{BAD}rejected{BAD:#} after {steps}"),
            Ending::GaveUp if self.met_conflict => {
                format!("{BAD}stopped{BAD:#} at a conflict in step {}", self.steps)
            }
            Ending::GaveUp => format!("{BAD}gave up{BAD:#} after {steps}"),
        };
        match self.dead_ends {
            Some(count) => format!("{verdict}, with {}", counted(count, "dead end")),
            None => verdict,
        }
    }
}

//! Prints a table with aligned columns.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::error::width;
use crate::escape::Escaped;

/// A table whose first row is its heading.
pub(super) struct Grid {
    rows: Vec<Vec<String>>,
    widths: Vec<usize>,
}

impl Grid {
    pub(super) fn new(heading: impl IntoIterator<Item = String>) -> Self {
        let mut grid = Self {
            rows: Vec::new(),
            widths: Vec::new(),
        };
        grid.row(heading);
        grid
    }

    pub(super) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let escape = |cell: String| Escaped(&cell).to_string();
        let cells: Vec<_> = cells.into_iter().map(escape).collect();
        self.widths.resize(self.widths.len().max(cells.len()), 0);
        for (widest, cell) in self.widths.iter_mut().zip(&cells) {
            *widest = width(cell).max(*widest);
        }
        self.rows.push(cells);
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in &self.rows {
            let mut line = String::new();
            for (cell, widest) in row.iter().zip(&self.widths) {
                line.push_str(cell);
                line.extend(core::iter::repeat_n(' ', widest - width(cell) + 2));
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

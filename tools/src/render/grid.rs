//! Lays out rows of cells as aligned text, Markdown, CSV or LaTeX.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::escape;
use super::{BAD, STRONG};

/// The forms in which a table can be printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns
    #[default]
    Text,
    /// A Markdown table
    #[value(alias = "md")]
    Markdown,
    /// Comma-separated values, safe to open in a spreadsheet
    Csv,
    /// A LaTeX tabular
    #[value(alias = "tex")]
    Latex,
    /// One JSON object
    Json,
}

/// A table whose first row is its heading.
#[derive(Debug, Default)]
pub struct Grid {
    rows: Vec<Vec<Cell>>,
    right_aligned: Vec<usize>,
}

/// One cell, of any number of lines.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    text: String,
    failing: bool,
}

impl Cell {
    /// A cell to draw the eye: a conflict or an error.
    pub fn failing(text: String) -> Self {
        Self {
            text,
            failing: true,
        }
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        let (text, failing) = (text.into(), false);
        Self { text, failing }
    }
}

impl Grid {
    /// A table with these headings and no rows.
    pub fn new(headings: impl IntoIterator<Item: Into<Cell>>) -> Self {
        let mut grid = Self::default();
        grid.row(headings);
        grid
    }

    /// Aligns these columns on the right.
    #[must_use]
    pub fn right_aligned(mut self, columns: &[usize]) -> Self {
        self.right_aligned = columns.to_vec();
        self
    }

    /// Adds a row, with a cell for each heading.
    pub fn row(&mut self, cells: impl IntoIterator<Item: Into<Cell>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }

    /// Gives the first column another heading.
    #[must_use]
    pub fn headed(mut self, heading: &str) -> Self {
        self.rows[0][0] = heading.into();
        self
    }

    /// The text of each cell, the rows after the heading that hold a failing cell, and the columns
    /// that line up on the right.
    pub fn to_json(&self) -> Value {
        let texts = |row: &Vec<Cell>| row.iter().map(|cell| cell.text.as_str()).collect::<Value>();
        let body = self.rows[1..].iter().enumerate();
        let failing = body.filter(|(_, row)| row.iter().any(|cell| cell.failing));
        json!({
            "headings": texts(&self.rows[0]),
            "rows": self.rows[1..].iter().map(texts).collect::<Value>(),
            "failing": failing.map(|(index, _)| index).collect::<Value>(),
            "right": self.right_aligned,
        })
    }

    fn columns(&self) -> usize {
        self.rows[0].len()
    }

    fn widths(&self, width: impl Fn(&Cell) -> usize) -> Vec<usize> {
        let widest = |column| self.rows.iter().map(|row| width(&row[column])).max();
        (0..self.columns()).filter_map(widest).collect()
    }

    /// `text` with spaces up to `width`, wrapped in the codes of `style`.
    fn pad(&self, column: usize, text: &str, width: usize, style: anstyle::Style) -> String {
        let padding = " ".repeat(width - text.width());
        match text {
            "" => padding,
            _ if self.right_aligned.contains(&column) => format!("{padding}{style}{text}{style:#}"),
            _ => format!("{style}{text}{style:#}{padding}"),
        }
    }

    fn text(&self) -> String {
        let widths = self.widths(|cell| cell.text.lines().map(str::width).max().unwrap_or(0));
        let mut out = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let height = row.iter().map(|cell| cell.text.lines().count()).max();
            for line in 0..height.unwrap_or(0).max(1) {
                let cells = row.iter().enumerate().map(|(column, cell)| {
                    let style = match index {
                        0 => STRONG,
                        _ if cell.failing => BAD,
                        _ => anstyle::Style::new(),
                    };
                    let text = cell.text.lines().nth(line).unwrap_or_default();
                    self.pad(column, text, widths[column], style)
                });
                out += cells.collect::<Vec<_>>().join("  ").trim_end_matches(' ');
                out.push('\n');
            }
            if index == 0 {
                let rules: Vec<_> = widths.iter().map(|&width| "-".repeat(width)).collect();
                out += &(rules.join("  ") + "\n");
            }
        }
        out
    }

    fn markdown(&self) -> String {
        let escaped = |cell: &Cell| escape::markdown(&cell.text);
        let widths = self.widths(|cell| escaped(cell).width().max(3));
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let mut out = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let pad = |(column, cell)| {
                self.pad(
                    column,
                    &escaped(cell),
                    widths[column],
                    anstyle::Style::new(),
                )
            };
            out += &line(row.iter().enumerate().map(pad).collect());
            if index == 0 {
                let rule = |(column, width): (usize, &usize)| {
                    let right = self.right_aligned.contains(&column);
                    "-".repeat(width - 1) + if right { ":" } else { "-" }
                };
                out += &line(widths.iter().enumerate().map(rule).collect());
            }
        }
        out
    }

    fn csv(&self, columns: usize) -> String {
        let line = |row: &Vec<Cell>| {
            let mut fields: Vec<_> = row.iter().map(|cell| escape::csv(&cell.text)).collect();
            fields.resize(columns, String::new());
            fields.join(",") + "\n"
        };
        self.rows.iter().map(line).collect()
    }

    fn latex(&self) -> String {
        let right = |column| self.right_aligned.contains(&column);
        let alignment: String = (0..self.columns())
            .map(|column| if right(column) { "r|" } else { "l|" })
            .collect();
        let mut out = format!("\\begin{{tabular}}{{|{alignment}}}\n\\hline\n");
        for row in &self.rows {
            let cells: Vec<_> = row.iter().map(|cell| escape::latex(&cell.text)).collect();
            out += &(cells.join(" & ") + " \\\\ \\hline\n");
        }
        out + "\\end{tabular}\n"
    }
}

/// The tables one after another. JSON has a shape of its own for each command, so it gives text.
pub fn render(grids: &[Grid], format: Format) -> String {
    let each = |render: &dyn Fn(&Grid) -> String| grids.iter().map(render).collect::<Vec<_>>();
    match format {
        Format::Text | Format::Json => each(&Grid::text).join("\n"),
        Format::Markdown => each(&Grid::markdown).join("\n"),
        Format::Latex => each(&Grid::latex).join("\n"),
        Format::Csv => {
            let columns = grids.iter().map(Grid::columns).max().unwrap_or(1);
            let text = each(&|grid| grid.csv(columns)).join(&(",".repeat(columns - 1) + "\n"));
            // Without the mark, Excel reads the file in the system's code page.
            let mark = if text.is_ascii() { "" } else { "\u{feff}" };
            format!("{mark}{text}")
        }
    }
}

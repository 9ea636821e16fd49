//! Writes the macro's tokens out as text, and keeps the way back from that text to them.
//!
//! The token form has one reader, which takes text, because the command reads `.rs` files too.
//! Where the compiler can say where a token stands, it is put at that very line and column.

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree, token_stream};

use super::Position;

/// The way from offsets in the laid-out text back to the user's tokens.
#[derive(Default)]
pub struct Layout {
    /// Every token tree, in order of its start, with groups before their contents.
    trees: Vec<Tree>,
    /// Every name, literal, punctuation mark and bracket, in order.
    leaves: Vec<(Range<usize>, Span)>,
}

struct Tree {
    range: Range<usize>,
    tree: TokenTree,
}

impl Layout {
    /// Writes `tokens` out as text.
    pub fn new(tokens: TokenStream) -> (Self, String) {
        let mut writer = Writer::default();
        writer.write(tokens);
        (writer.layout, writer.text)
    }

    /// The outermost token trees that lie wholly within `range`.
    pub fn tokens(&self, range: Range<usize>) -> TokenStream {
        let first_from = |at| self.trees.partition_point(|tree| tree.range.start < at);
        let mut found = Vec::new();
        let mut index = first_from(range.start);
        while let Some(tree) = self.trees.get(index) {
            if tree.range.start >= range.end {
                break;
            }
            index += 1;
            if tree.range.end <= range.end && !tree.range.is_empty() {
                found.push(unwrapped(tree.tree.clone()));
                index = first_from(tree.range.end);
            }
        }
        found.into_iter().collect()
    }

    /// The spans of the first and last tokens that `range` touches, or else of the one before it.
    pub fn ends(&self, range: Range<usize>) -> Option<(Span, Span)> {
        let leaves = &self.leaves;
        let last = leaves.partition_point(|(leaf, _)| leaf.start < range.end);
        let last = last.saturating_sub(1);
        let first = leaves.partition_point(|(leaf, _)| leaf.end <= range.start);
        Some((leaves.get(first.min(last))?.1, leaves[last].1))
    }

    /// The start of the token that holds the offset `at`, or else `at` itself.
    pub fn token_start(&self, at: usize) -> usize {
        let index = self.leaves.partition_point(|(leaf, _)| leaf.end <= at);
        let leaf = self.leaves.get(index);
        leaf.map_or(at, |(leaf, _)| leaf.start.min(at))
    }
}

/// A lone name or block needs no invisible brackets from `macro_rules!` to hold it together.
fn unwrapped(mut tree: TokenTree) -> TokenTree {
    while let TokenTree::Group(group) = &tree
        && group.delimiter() == Delimiter::None
    {
        let mut inner = group.stream().into_iter();
        match (inner.next(), inner.next()) {
            (Some(only), None) => tree = only,
            _ => break,
        }
    }
    tree
}

/// A line and a column in characters, both from 0.
type LineColumn = (usize, usize);

/// Where a token stands. An editor's macro server may not know, and then gives an empty extent.
fn extent(span: Span) -> Option<Range<LineColumn>> {
    if !proc_macro::is_available() {
        return None;
    }
    let span = span.unwrap();
    let line_column =
        |at: proc_macro::Span| Some((at.line().checked_sub(1)?, at.column().checked_sub(1)?));
    let extent = line_column(span)?..line_column(span.end())?;
    (!extent.is_empty()).then_some(extent)
}

/// Where a token starts, if that is known.
pub fn position(span: Span) -> Option<Position> {
    let (line, column) = extent(span)?.start;
    Some(Position {
        file: span.unwrap().file(),
        line: line + 1,
        column: column + 1,
    })
}

#[derive(Default)]
struct Writer {
    layout: Layout,
    text: String,
    /// The end of `text`.
    position: LineColumn,
    /// Where the last token truly ended.
    previous_end: Option<LineColumn>,
    /// Whether the next token belongs to the same operator or lifetime as the last.
    joint: bool,
    /// The invisible groups that will start where the next token does.
    unstarted: Vec<usize>,
}

/// A group whose contents are being written.
struct Open {
    index: usize,
    rest: token_stream::IntoIter,
    closer: Option<(&'static str, Span)>,
}

impl Writer {
    /// Keeps its own stack, as actions may nest to any depth.
    fn write(&mut self, tokens: TokenStream) {
        let mut top = tokens.into_iter();
        let mut stack: Vec<Open> = Vec::new();
        loop {
            let rest = stack.last_mut().map_or(&mut top, |open| &mut open.rest);
            if let Some(tree) = rest.next() {
                stack.extend(self.open(tree));
                continue;
            }
            let Some(open) = stack.pop() else { return };
            if let Some((closer, span)) = open.closer {
                self.leaf(closer, span);
            }
            self.unstarted.pop_if(|index| *index == open.index);
            self.layout.trees[open.index].range.end = self.text.len();
        }
    }

    /// Writes a token, or the opening of a group.
    fn open(&mut self, tree: TokenTree) -> Option<Open> {
        let index = self.layout.trees.len();
        let mut open = None;
        let range = if let TokenTree::Group(group) = &tree {
            let brackets = match group.delimiter() {
                Delimiter::Parenthesis => Some(("(", ")")),
                Delimiter::Bracket => Some(("[", "]")),
                Delimiter::Brace => Some(("{", "}")),
                Delimiter::None => None,
            };
            open = Some(Open {
                index,
                rest: group.stream().into_iter(),
                closer: brackets.map(|(_, closer)| (closer, group.span_close())),
            });
            if let Some((opener, _)) = brackets {
                self.leaf(opener, group.span_open())
            } else {
                self.unstarted.push(index);
                self.text.len()..self.text.len()
            }
        } else {
            self.leaf(&tree.to_string(), tree.span())
        };
        self.joint = matches!(&tree, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
        self.layout.trees.push(Tree { range, tree });
        open
    }

    fn leaf(&mut self, text: &str, span: Span) -> Range<usize> {
        let extent = extent(span);
        let gap = self.gap(text, extent.as_ref().map(|extent| extent.start));
        self.push(&gap);
        let start = self.text.len();
        self.push(text);
        if let Some(first) = self.unstarted.drain(..).min() {
            for tree in &mut self.layout.trees[first..] {
                tree.range = start..start;
            }
        }
        self.joint = false;
        self.previous_end = extent.map(|extent| extent.end);
        self.layout.leaves.push((start..self.text.len(), span));
        start..self.text.len()
    }

    /// The whitespace to write before the token `text`, which truly stands at `start`.
    fn gap(&self, text: &str, start: Option<LineColumn>) -> String {
        let comment = self.text.ends_with('/') && text.starts_with(['/', '*']);
        let touches = self.joint || (start.is_some() && start == self.previous_end);
        let (line, column) = self.position;
        match start {
            _ if comment => " ".into(),
            _ if touches => String::new(),
            // Tokens that another macro put together say nothing of how an operator was spaced.
            _ if matches!(text, "?" | "*" | "+") && !self.continues_line(start) => String::new(),
            Some(start) if start.0 > line => "\n".repeat(start.0 - line) + &" ".repeat(start.1),
            Some(start) if start.0 == line && start.1 > column => " ".repeat(start.1 - column),
            _ if self.text.is_empty() || matches!(text, "," | ";") => String::new(),
            _ => " ".into(),
        }
    }

    /// Whether `start` is further along the line on which the last token ended.
    fn continues_line(&self, start: Option<LineColumn>) -> bool {
        matches!((self.previous_end, start), (Some(end), Some(start)) if start.0 == end.0 && start.1 > end.1)
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        let (line, column) = &mut self.position;
        match text.rsplit_once('\n') {
            Some((before, last)) => {
                *line += before.matches('\n').count() + 1;
                *column = last.chars().count();
            }
            None => *column += text.chars().count(),
        }
    }
}

//! Moves from one token to the next, and makes tokens of line ends and indentation on the way.
//!
//! The rules are Python's. Scanning only looks: the blocks and brackets that are open change when
//! the parser [takes](Blocks::take) a token. So they stay right when recovery assumes a token or
//! passes over one, and it can scan again from any earlier [`Position`].

use alloc::vec::Vec;

use super::tables::{NONE, word};
use super::{ERROR, Lexeme, ScanTables};

/// A tab goes on to the next multiple of this column.
const TAB: u32 = 8;

/// All that scanning must know to go on from a point between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// The offset after the last lexeme.
    pub(crate) at: usize,
    /// The innermost open block: 0 for none, or else one more than its index in [`Blocks`].
    block: usize,
    /// The number of open brackets.
    brackets: usize,
    /// The indentation of a line that has no token yet.
    margin: Option<Indentation>,
    /// Whether `at` is known to be the start of that line's first token.
    has_arrived: bool,
}

/// The width of some whitespace, counted in two ways. Where they disagree on which of two lines is
/// deeper, the meaning depends on the width of a tab.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Indentation {
    columns: u32,
    characters: u32,
}

/// Every block that has been opened in one text. Each points to the one around it.
#[derive(Clone, Debug, Default)]
pub(super) struct Blocks(Vec<Block>);

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    indentation: Indentation,
    outer: usize,
    /// Whether recovery made it to allow a wrong indentation. The parser sees neither of its ends.
    is_hidden: bool,
}

/// What [`advance`] asks of an engine.
pub(super) trait Matcher {
    /// The kind and end of the contextual token that wins at `at`, if one does.
    fn contextual(&mut self, at: usize, is_adjacent: bool) -> Option<(u16, usize)>;
    /// The end of the skipped text that is the longest ordinary match at `at`, if any is.
    fn skip(&mut self, at: usize) -> Option<usize>;
    fn blocks(&self) -> &Blocks;
}

/// What is wrong with the indentation of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IndentationError {
    /// It is less than that of its block, and is not that of any block around it.
    NeverOpened,
    /// Whether it is deeper than another line depends on the width of a tab.
    TabsAndSpaces,
}

impl Position {
    /// The position before the first token of `text`.
    pub(crate) fn start(tables: &ScanTables<'_>, text: &str) -> Self {
        let at = super::start(text);
        let margin = tables.has_layout().then(|| measure(text, at));
        Self {
            at,
            margin,
            ..Self::default()
        }
    }

    /// Whether its line has had a token.
    #[inline]
    pub(super) fn is_within_line(&self) -> bool {
        self.margin.is_none()
    }

    /// Where to scan `lexeme` again after a token is put before it. Scanning it went from this
    /// position to `after`. A line that has been measured stays measured.
    pub(crate) fn before(self, lexeme: Lexeme, after: Self) -> Self {
        match self.margin {
            Some(_) => Self {
                at: lexeme.start,
                ..after
            },
            None => self,
        }
    }
}

/// Moves `position` past the skipped text. If a contextual token or one of layout comes next, it is
/// given, and `position` is then past it. Otherwise an ordinary token or the end comes next.
#[inline]
pub(super) fn advance(
    tables: &ScanTables<'_>,
    text: &str,
    position: &mut Position,
    matcher: &mut impl Matcher,
) -> Option<Lexeme> {
    if position.has_arrived
        && let Some(lexeme) = matcher.blocks().at_margin(tables, text, position)
    {
        return Some(lexeme);
    }
    let counts_lines = tables.has_layout() && position.brackets == 0;
    let (from, mut found) = (position.at, None);
    while position.at < text.len() {
        let start = position.at;
        let is_indentation =
            position.margin.is_some() && text.as_bytes()[start].is_ascii_whitespace();
        if !is_indentation && let Some((kind, end)) = matcher.contextual(start, start == from) {
            found = Some(Lexeme { kind, start, end });
            break;
        }
        let Some(end) = matcher.skip(start) else {
            break;
        };
        position.at = end;
        if counts_lines && let Some([first, last]) = line_ends(text, start, end) {
            if position.margin.is_none() {
                let is_pair = text.as_bytes()[first..].starts_with(b"\r\n");
                position.at = first + 1 + usize::from(is_pair);
                return Some(Lexeme {
                    kind: tables.newline(),
                    start: first,
                    end: position.at,
                });
            }
            position.margin = Some(measure(text, last + 1));
        }
    }
    if position.margin.is_some() {
        position.has_arrived = true;
        if let Some(lexeme) = matcher.blocks().at_margin(tables, text, position) {
            return Some(lexeme);
        }
    } else if counts_lines && position.at == text.len() {
        return Some(empty(tables.newline(), text.len()));
    }
    position.at = found.map_or(position.at, |found| found.end);
    found
}

impl Blocks {
    pub const NONE: Self = Self(Vec::new());

    /// Follows the parser, which has matched or assumed a token of `kind` that ends at `position`.
    #[inline]
    pub fn take(
        &mut self,
        tables: &ScanTables<'_>,
        text: &str,
        position: &mut Position,
        kind: u16,
    ) {
        if !tables.has_layout() {
            return;
        }
        let Some(role) = tables
            .layout
            .as_chunks()
            .0
            .iter()
            .position(|&token| token == kind.to_le_bytes())
        else {
            (position.margin, position.has_arrived) = (None, false);
            return;
        };
        match role {
            0 if position.margin.is_some() => {}
            0 => {
                let is_real = matches!(text.as_bytes()[..position.at], [.., b'\n' | b'\r']);
                let margin = measure(text, position.at);
                position.margin = Some(if is_real {
                    margin
                } else {
                    self.likely(position.block, margin)
                });
                position.brackets = 0;
            }
            1 => self.open(position, false),
            2 => {
                while self.get(position.block).is_hidden {
                    position.block = self.get(position.block).outer;
                }
                position.block = self.get(position.block).outer;
            }
            _ => {
                (position.margin, position.has_arrived) = (None, false);
                position.brackets = match role % 2 {
                    1 => position.brackets + 1,
                    _ => position.brackets.saturating_sub(1),
                };
            }
        }
    }

    /// Follows recovery, which has passed over `lexeme`. An indentation that is passed over is
    /// allowed from then on, so that each line of a misplaced block is not a further error.
    pub fn pass_over(
        &mut self,
        tables: &ScanTables<'_>,
        text: &str,
        position: &mut Position,
        lexeme: Lexeme,
    ) {
        let is_about_margin =
            lexeme.start == lexeme.end || tables.indentation_error(text, lexeme).is_some();
        if !is_about_margin {
            position.has_arrived = false;
        } else if lexeme.start == text.len() {
            self.take(tables, text, position, lexeme.kind);
        } else {
            self.open(position, true);
        }
    }

    /// The token, if any, that the indentation of a line puts before its first token.
    fn at_margin(
        &self,
        tables: &ScanTables<'_>,
        text: &str,
        position: &mut Position,
    ) -> Option<Lexeme> {
        let ([indent, dedent], at) = (tables.block()?, position.at);
        let margin = position
            .margin
            .filter(|_| at < text.len())
            .unwrap_or_default();
        while self.is_left(position.block, margin, at == text.len())
            && self.get(position.block).is_hidden
        {
            position.block = self.get(position.block).outer;
        }
        let mut target = position.block;
        while self.is_left(target, margin, at == text.len()) {
            target = self.get(target).outer;
        }
        let level = self.get(target).indentation;
        let kind = if margin == level {
            (target != position.block).then_some(dedent)?
        } else if margin.columns > level.columns && target != position.block {
            ERROR
        } else if margin.columns > level.columns && margin.characters > level.characters {
            indent
        } else {
            let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t');
            let spaces = text.as_bytes()[..at]
                .iter()
                .rev()
                .take_while(is_space)
                .count();
            return Some(Lexeme {
                kind: ERROR,
                start: at - spaces,
                end: at,
            });
        };
        Some(empty(kind, at))
    }

    /// The indentation of a line whose line end recovery has assumed before some whitespace. If two
    /// lines were joined, that is still their `margin`. A lone space only parts two tokens.
    fn likely(&self, block: usize, margin: Indentation) -> Indentation {
        if margin.columns == 1 {
            self.get(block).indentation
        } else {
            margin
        }
    }

    /// Whether a line with this `margin` lies outside `block`.
    fn is_left(&self, block: usize, margin: Indentation, is_end: bool) -> bool {
        let Block {
            indentation,
            outer,
            is_hidden,
        } = self.get(block);
        let is_back = is_hidden
            && margin != indentation
            && margin.columns <= self.get(outer).indentation.columns;
        block != 0 && (is_end || is_back || margin.columns < indentation.columns)
    }

    fn get(&self, block: usize) -> Block {
        block
            .checked_sub(1)
            .map_or_else(Block::default, |index| self.0[index])
    }

    fn open(&mut self, position: &mut Position, is_hidden: bool) {
        let outer = position.block;
        let indentation = position.margin.unwrap_or(self.get(outer).indentation);
        self.0.push(Block {
            indentation,
            outer,
            is_hidden,
        });
        position.block = self.0.len();
    }
}

impl ScanTables<'_> {
    /// Whether the grammar has a `layout` block.
    #[inline]
    pub const fn has_layout(&self) -> bool {
        !self.layout.is_empty()
    }

    /// Whether `kind` is the token for a line end, an indent or a dedent.
    pub(crate) fn is_made_by_layout(&self, kind: u16) -> bool {
        kind != NONE && self.has_layout() && (0..3).any(|role| word(self.layout, role) == kind)
    }

    /// What is wrong, if `lexeme` is an error that layout made. With layout all whitespace can be
    /// skipped, so no other error is empty or starts with a space.
    pub(crate) fn indentation_error(&self, text: &str, lexeme: Lexeme) -> Option<IndentationError> {
        if lexeme.kind != ERROR || !self.has_layout() {
            return None;
        }
        match text.as_bytes().get(lexeme.start..lexeme.end)? {
            [] => Some(IndentationError::NeverOpened),
            spaces if spaces.iter().all(|byte| b" \t".contains(byte)) => {
                Some(IndentationError::TabsAndSpaces)
            }
            _ => None,
        }
    }

    /// Whether layout makes `token`.
    pub(super) fn is_layout(&self, token: u16) -> bool {
        let is_block = |block: [u16; 2]| block.contains(&token);
        self.has_layout() && (token == self.newline() || self.block().is_some_and(is_block))
    }

    fn newline(&self) -> u16 {
        word(self.layout, 0)
    }

    /// The tokens for an indent and a dedent.
    fn block(&self) -> Option<[u16; 2]> {
        (word(self.layout, 1) != NONE).then(|| [word(self.layout, 1), word(self.layout, 2)])
    }
}

fn empty(kind: u16, at: usize) -> Lexeme {
    Lexeme {
        kind,
        start: at,
        end: at,
    }
}

/// The offsets of the first and the last line end in some skipped text, if it is all whitespace.
#[inline]
fn line_ends(text: &str, start: usize, end: usize) -> Option<[usize; 2]> {
    let mut ends = None;
    for (offset, character) in text.get(start..end)?.char_indices() {
        match character {
            '\n' | '\r' => ends.get_or_insert([start + offset; 2])[1] = start + offset,
            _ if character.is_whitespace() => {}
            _ => return None,
        }
    }
    ends
}

/// The indentation of the line that starts at `start`.
fn measure(text: &str, start: usize) -> Indentation {
    let mut width = Indentation::default();
    for byte in &text.as_bytes()[start..] {
        width.columns = match byte {
            b' ' => width.columns.saturating_add(1),
            b'\t' => (width.columns / TAB * TAB).saturating_add(TAB),
            b'\x0c' => {
                width = Indentation::default();
                continue;
            }
            _ => break,
        };
        width.characters = width.characters.saturating_add(1);
    }
    width
}

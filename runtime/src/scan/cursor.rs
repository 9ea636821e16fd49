//! What a generated scanner keeps for one text. The position is not here: it stays in a register.

use alloc::boxed::Box;

use super::indent::Indent;
use super::layout::{Blocks, Position};
use super::map::StopMap;
use super::scanner::Failures;
use super::{ERROR, Lexeme, ScanTables, Then};

/// The text, the last token classified, and what bounds the cost of backing up.
#[derive(Clone, Debug)]
pub struct Cursor<'input> {
    text: &'input str,
    pub(super) last_classified: Lexeme,
    /// How many more bytes may be read in vain before the linear-time scanner takes over.
    budget: usize,
    pub(super) map: StopMap,
    pub(super) indent: Indent,
    pub(super) memory: Option<Box<Memory>>,
    /// The kind of the contextual or layout token that comes next, or else [`ORDINARY`](Self::ORDINARY).
    pub(super) pending: u16,
    pub(super) pending_end: usize,
}

/// What few texts need.
#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    pub failures: Failures,
    pub blocks: Blocks,
    pub position: Position,
}

impl<'input> Cursor<'input> {
    /// What [`byte`](Self::byte) gives at the end of the text. No UTF-8 holds it.
    pub const END: u8 = 0xff;

    /// What [`pending`](Self::pending) gives if the ordinary scanner finds the next token.
    pub const ORDINARY: u16 = super::SKIP;

    /// A cursor for `text`.
    #[inline]
    pub fn new(text: &'input str) -> Self {
        Self {
            text,
            last_classified: Lexeme {
                kind: ERROR,
                start: usize::MAX,
                end: 0,
            },
            budget: text.len(),
            map: StopMap::new(),
            indent: Indent::NEW,
            memory: None,
            pending: Self::ORDINARY,
            pending_end: 0,
        }
    }

    /// The whole text.
    #[inline]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The whole text, as bytes.
    #[inline]
    pub fn bytes(&self) -> &'input [u8] {
        self.text.as_bytes()
    }

    /// The first position, which is past a byte-order mark but not yet past skipped text.
    #[inline]
    pub fn start(&self) -> usize {
        super::start(self.text)
    }

    /// The byte at `at`, or [`END`](Self::END).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&self, at: usize) -> u8 {
        let bytes = self.text.as_bytes();
        if at < bytes.len() {
            bytes[at]
        } else {
            Self::END
        }
    }

    /// As `str::get`. A token before the end of the text passes these tests with no jump, and they
    /// leave the optimiser none of those in `get`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slice(&self, start: usize, end: usize) -> Option<&'input str> {
        #[cold]
        #[inline(never)]
        fn otherwise(text: &str, start: usize, end: usize) -> Option<&str> {
            text.get(start..end)
        }
        let bytes = self.bytes();
        let starts_char = |at: usize| bytes[at] & 0xc0 != 0x80;
        if start < end && end < bytes.len() && starts_char(start) && starts_char(end) {
            return self.text.get(start..end);
        }
        otherwise(self.text, start, end)
    }

    /// The end of `literal`, if it stands at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal<const N: usize>(&self, at: usize, literal: &[u8; N]) -> Option<usize> {
        (self.chunk(at)? == literal).then_some(at + N)
    }

    /// The end of `literal`, if it stands at `at` with its ASCII letters in either case.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal_in_either_case<const N: usize>(
        &self,
        at: usize,
        literal: &[u8; N],
    ) -> Option<usize> {
        let pairs = self.chunk::<N>(at)?.iter().zip(literal);
        // The cases of a letter differ in one bit. With no early exit, this is a single branch.
        let differences = pairs.fold(0, |all, (&byte, &wanted)| {
            all | (byte ^ wanted) & !(u8::from(wanted.is_ascii_alphabetic()) << 5)
        });
        (differences == 0).then_some(at + N)
    }

    /// The `N` bytes from `at` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn chunk<const N: usize>(&self, at: usize) -> Option<&'input [u8; N]> {
        self.text.as_bytes().get(at..)?.first_chunk()
    }

    /// Whether the last token classified starts at `at`.
    #[inline]
    pub fn is_classified(&self, at: usize) -> bool {
        self.last_classified.start == at
    }

    /// The kind of the last token classified.
    #[inline]
    pub fn kind(&self) -> u16 {
        self.last_classified.kind
    }

    /// The end of the last token classified.
    #[inline]
    pub fn end(&self) -> usize {
        self.last_classified.end
    }

    /// Records a token that has been classified.
    #[inline]
    pub fn classified(&mut self, kind: u16, start: usize, end: usize) {
        self.last_classified = Lexeme { kind, start, end };
    }

    /// Records that a match read `length` bytes past its end.
    #[inline]
    pub fn back_up(&mut self, length: usize) {
        self.budget = self.budget.saturating_sub(length);
    }

    /// Whether matches have backed up over as many bytes as the text has.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }

    /// The kind and end of the token or skipped text at `start`, by the linear-time scanner.
    #[inline(never)]
    pub fn scan(&mut self, tables: &ScanTables<'_>, thens: &[Then], start: usize) -> (u16, usize) {
        let lexeme =
            self.by_table(|failures, text| Some(failures.scan(tables, thens, text, start)));
        lexeme.map_or((ERROR, start), |lexeme| (lexeme.kind, lexeme.end))
    }

    /// Its memory, which is allocated on first use.
    #[inline]
    pub(super) fn memory(&mut self) -> &mut Memory {
        self.memory.get_or_insert_default()
    }

    /// Runs `scan` with the failures so far, and allocates only if it finds the first.
    pub(super) fn by_table(
        &mut self,
        scan: impl FnOnce(&mut Failures, &str) -> Option<Lexeme>,
    ) -> Option<Lexeme> {
        let mut failures = Failures::default();
        let kept = self
            .memory
            .as_deref_mut()
            .map(|memory| &mut memory.failures);
        let lexeme = scan(kept.unwrap_or(&mut failures), self.text);
        if !failures.is_empty() {
            self.memory = Some(Box::new(Memory {
                failures,
                ..Memory::default()
            }));
        }
        lexeme
    }
}

#[cfg(test)]
mod tests {
    use super::Cursor;

    #[test]
    fn slice_is_str_get() {
        let text = "aé€b😀c";
        let cursor = Cursor::new(text);
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                assert_eq!(cursor.slice(start, end), text.get(start..end));
            }
        }
    }
}

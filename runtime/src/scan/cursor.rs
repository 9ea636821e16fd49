//! What a generated scanner keeps for one text. The position is not here: it stays in a register.

use alloc::boxed::Box;

use super::scanner::Failures;
use super::{ERROR, ScanTables, Then};

/// The text, the last token classified, and what bounds the cost of backing up.
#[derive(Debug)]
pub struct Cursor<'input> {
    text: &'input str,
    start: usize,
    end: usize,
    kind: u16,
    /// How many more bytes may be read in vain before the linear-time scanner takes over.
    budget: usize,
    failures: Option<Box<Failures>>,
}

impl<'input> Cursor<'input> {
    /// What [`byte`](Self::byte) gives at the end of the text. No UTF-8 holds it.
    pub const END: u8 = 0xff;

    /// A cursor for `text`.
    #[inline]
    pub fn new(text: &'input str) -> Self {
        Self {
            text,
            start: usize::MAX,
            end: 0,
            kind: ERROR,
            budget: text.len(),
            failures: None,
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

    /// The end of `literal`, if it stands at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal<const N: usize>(&self, at: usize, literal: &[u8; N]) -> Option<usize> {
        let end = at.wrapping_add(N);
        (self.bytes().get(at..end)? == literal).then_some(end)
    }

    /// The end of `literal`, if it stands at `at` with its ASCII letters in either case.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal_in_either_case<const N: usize>(
        &self,
        at: usize,
        literal: &[u8; N],
    ) -> Option<usize> {
        let end = at.wrapping_add(N);
        let pairs = self.bytes().get(at..end)?.iter().zip(literal);
        // The cases of a letter differ in one bit. With no early exit, this is a single branch.
        let differences = pairs.fold(0, |all, (&byte, &wanted)| {
            all | (byte ^ wanted) & !(u8::from(wanted.is_ascii_alphabetic()) << 5)
        });
        (differences == 0).then_some(end)
    }

    /// Whether the last token classified starts at `at`.
    #[inline]
    pub fn is_classified(&self, at: usize) -> bool {
        self.start == at
    }

    /// The kind of the last token classified.
    #[inline]
    pub fn kind(&self) -> u16 {
        self.kind
    }

    /// The end of the last token classified.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Records a token that has been classified.
    #[inline]
    pub fn classified(&mut self, kind: u16, start: usize, end: usize) {
        (self.kind, self.start, self.end) = (kind, start, end);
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
        let mut fresh = Failures::default();
        let failures = self.failures.as_deref_mut().unwrap_or(&mut fresh);
        let lexeme = failures.scan(tables, thens, self.text, start);
        if !fresh.is_empty() {
            self.failures = Some(Box::new(fresh));
        }
        (lexeme.kind, lexeme.end)
    }
}

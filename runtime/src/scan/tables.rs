//! The token automaton, read in place from the bytes that `ll1-grammar` encodes.
//!
//! The bytes are little-endian 16-bit words, since one byte string compiles far faster than an
//! array of numbers. A long is two words, the low one first.
//!
//! | Part | Words |
//! |---|---|
//! | header | classes, states, keywords, end token, ignore case, ranges (long) |
//! | ASCII | the class of each of 128 characters |
//! | ranges | first character (long), class; ascending from U+0080 |
//! | states | kind, finish, then the next state for each class |
//! | keywords | start (long), end (long), token; in order of spelling |
//! | spellings | the bytes that the keywords index |

use super::{ERROR, Lexeme, SKIP};

/// The state in which every match begins.
pub(super) const START: u16 = 0;
/// The state from which nothing can match.
pub(super) const DEAD: u16 = u16::MAX;

const HEADER: usize = 7;
const RANGE: usize = 3;
const KEYWORD: usize = 5;

/// A grammar's tokens, as an automaton over classes of characters.
#[derive(Clone, Copy, Debug)]
pub struct ScanTables<'g> {
    ascii: &'g [u8],
    ranges: &'g [u8],
    states: &'g [u8],
    keywords: &'g [u8],
    spellings: &'g [u8],
    /// The number of words for each state.
    row: usize,
    end: u16,
    ignore_case: bool,
}

/// What is left to do after the longest match.
pub(super) enum Finish {
    Nothing,
    /// The text may be a keyword.
    Keywords,
    /// The `then` function with this number gives the length.
    Then(usize),
}

impl<'g> ScanTables<'g> {
    /// Reads an encoded lexer.
    ///
    /// # Panics
    ///
    /// If `bytes` is shorter than its header says.
    pub const fn new(bytes: &'g [u8]) -> Self {
        let (header, rest) = bytes.split_at(2 * HEADER);
        let row = word(header, 0) as usize + 2;
        let (ascii, rest) = rest.split_at(2 * 128);
        let (ranges, rest) = rest.split_at(2 * RANGE * long(header, 5) as usize);
        let (states, rest) = rest.split_at(2 * row * word(header, 1) as usize);
        let (keywords, spellings) = rest.split_at(2 * KEYWORD * word(header, 2) as usize);
        Self {
            ascii,
            ranges,
            states,
            keywords,
            spellings,
            row,
            end: word(header, 3),
            ignore_case: word(header, 4) != 0,
        }
    }

    /// The kind of the end of input.
    pub const fn end(&self) -> u16 {
        self.end
    }

    /// The first lexeme from `at` on that is not skipped, at compile time.
    ///
    /// It calls no `then` function and remembers nothing, so a whole text may take quadratic time:
    /// at run time, use a [`Scanner`](super::Scanner).
    pub const fn next(&self, text: &str, at: usize) -> Lexeme {
        let mut start = if at == 0 { super::start(text) } else { at };
        while start < text.len() {
            let (mut state, mut at) = (START, start);
            let (mut accepted, mut end) = (START, start);
            while at < text.len() && state != DEAD {
                (state, at) = self.step(state, text.as_bytes(), at);
                if state != DEAD && self.kind(state) != ERROR {
                    (accepted, end) = (state, at);
                }
            }
            let lexeme = self.lexeme(accepted, text, start, end);
            if lexeme.kind != SKIP {
                return lexeme;
            }
            start = end;
        }
        self.end_of(text)
    }

    /// How far the text from `start` could still be the beginning of a token or of skipped text.
    ///
    /// After a lexical error this is the offending character, such as a bad escape in a string, or
    /// the end of the text if the string is never closed.
    pub const fn reach(&self, text: &str, start: usize) -> usize {
        let (mut state, mut at) = (START, start);
        while at < text.len() {
            let (next, after) = self.step(state, text.as_bytes(), at);
            if next == DEAD {
                break;
            }
            (state, at) = (next, after);
        }
        at
    }

    /// The state after the character at `at`, and the offset after that character.
    #[inline]
    pub const fn step(&self, state: u16, text: &[u8], at: usize) -> (u16, usize) {
        let (class, after) = match text[at] {
            byte @ ..0x80 => (word(self.ascii, byte as usize), at + 1),
            lead => {
                let after = at + lead.leading_ones() as usize;
                (self.class(decode(text, at, after)), after)
            }
        };
        let cell = state as usize * self.row + 2 + class as usize;
        (word(self.states, cell), after)
    }

    /// What a match that ends in `state` is; [`ERROR`] if none can.
    #[inline]
    pub(super) const fn kind(&self, state: u16) -> u16 {
        word(self.states, state as usize * self.row)
    }

    #[inline]
    pub(super) const fn finish(&self, state: u16) -> Finish {
        match word(self.states, state as usize * self.row + 1) {
            0 => Finish::Nothing,
            1 => Finish::Keywords,
            then => Finish::Then(then as usize - 2),
        }
    }

    /// The lexeme for a longest match that ends in `state`. An empty match is an error that covers
    /// one character.
    #[inline]
    pub(super) const fn lexeme(&self, state: u16, text: &str, start: usize, end: usize) -> Lexeme {
        let (mut kind, mut end) = (self.kind(state), end);
        if end == start {
            (kind, end) = (ERROR, self.step(START, text.as_bytes(), start).1);
        } else if let Finish::Keywords = self.finish(state)
            && let Some(keyword) = self.keyword(slice(text.as_bytes(), start, end))
        {
            kind = keyword;
        }
        Lexeme { kind, start, end }
    }

    pub(super) const fn end_of(&self, text: &str) -> Lexeme {
        Lexeme {
            kind: self.end,
            start: text.len(),
            end: text.len(),
        }
    }

    const fn class(&self, character: u32) -> u16 {
        let (mut low, mut high) = (0, self.ranges.len() / (2 * RANGE));
        while high - low > 1 {
            let middle = (low + high) / 2;
            if long(self.ranges, middle * RANGE) <= character {
                low = middle;
            } else {
                high = middle;
            }
        }
        word(self.ranges, low * RANGE + 2)
    }

    /// The keyword that `text` is.
    pub const fn keyword(&self, text: &[u8]) -> Option<u16> {
        let (mut low, mut high) = (0, self.keywords.len() / (2 * KEYWORD));
        while low < high {
            let middle = (low + high) / 2;
            let start = long(self.keywords, middle * KEYWORD) as usize;
            let end = long(self.keywords, middle * KEYWORD + 2) as usize;
            match self.compare(text, slice(self.spellings, start, end)) {
                0 => return Some(word(self.keywords, middle * KEYWORD + 4)),
                ..0 => high = middle,
                _ => low = middle + 1,
            }
        }
        None
    }

    /// Below zero if `text` sorts before `spelling`, and above if after.
    const fn compare(&self, text: &[u8], spelling: &[u8]) -> isize {
        let mut index = 0;
        while index < text.len() && index < spelling.len() {
            let mut byte = text[index];
            if self.ignore_case {
                byte.make_ascii_lowercase();
            }
            if byte != spelling[index] {
                return byte as isize - spelling[index] as isize;
            }
            index += 1;
        }
        text.len() as isize - spelling.len() as isize
    }
}

/// The character whose two to four bytes are `text[start..end]`.
const fn decode(text: &[u8], start: usize, end: usize) -> u32 {
    let mut character = text[start] as u32 & (0x7f >> (end - start));
    let mut at = start + 1;
    while at < end {
        character = character << 6 | (text[at] & 0x3f) as u32;
        at += 1;
    }
    character
}

#[inline]
const fn word(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]])
}

#[inline]
const fn long(bytes: &[u8], index: usize) -> u32 {
    word(bytes, index) as u32 | (word(bytes, index + 1) as u32) << 16
}

#[inline]
const fn slice(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    bytes.split_at(end).0.split_at(start).1
}

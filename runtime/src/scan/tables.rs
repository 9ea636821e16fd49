//! The token automaton, read in place from the bytes that `ll1_analysis::lexer` encodes.
//!
//! The bytes are little-endian 16-bit words, since one byte string compiles far faster than an
//! array of numbers. A long is two words, the low one first. Three words come first: the number of
//! classes, the end token, and whether keywords ignore case. Each section then starts with its
//! length in bytes, a long.
//!
//! | Section | Each entry |
//! |---|---|
//! | ASCII | the class of one of 128 characters |
//! | ranges | first character (long), class; ascending from U+0080 |
//! | states | its match, then the next state for each class |
//! | matches | kind, finish, the part that may refuse it, the match it then is, name (two longs) |
//! | keywords | spelling (two longs), token; in order of spelling |
//! | spellings | the bytes that keywords and names index |
//! | named skips | 256 bits for their first bytes, if there are any |
//! | contenders | token, role, words (two longs), 256 bits for its first bytes |
//! | words | a contender that matches all of some literal |
//! | layout | newline, indent, dedent, and then the brackets in pairs |
//! | offsets | where a part starts (long) |
//! | parts | further automata in this format: each contender's, and then the lookaheads |

use super::contest::Contest;
use super::{ERROR, Lexeme, SKIP};
use crate::token_bits::TokenBits;

/// The state in which every match begins.
pub(super) const START: u16 = 0;
/// The state from which nothing can match.
pub(super) const DEAD: u16 = u16::MAX;
/// What stands for a match, token or part where there is none.
pub(super) const NONE: u16 = u16::MAX;

const RANGE: usize = 3;
const MATCH: usize = 8;
const KEYWORD: usize = 5;

/// A grammar's tokens, as an automaton over classes of characters.
#[derive(Clone, Copy, Debug)]
pub struct ScanTables<'g> {
    ascii: &'g [u8],
    ranges: &'g [u8],
    states: &'g [u8],
    matches: &'g [u8],
    keywords: &'g [u8],
    spellings: &'g [u8],
    named_first: &'g [u8],
    pub(super) contenders: &'g [u8],
    pub(super) words: &'g [u8],
    pub(super) layout: &'g [u8],
    offsets: &'g [u8],
    parts: &'g [u8],
    /// The number of words for each state.
    row: usize,
    end: u16,
    ignore_case: bool,
    /// 0 for a grammar's main automaton, and otherwise one more than the part's number.
    pub(super) number: u16,
}

/// The longest match so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    /// Its entry among the matches, or [`NONE`].
    pub entry: u16,
    pub end: usize,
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
    /// If `bytes` is shorter than its lengths say.
    pub const fn new(bytes: &'g [u8]) -> Self {
        let (header, mut rest) = bytes.split_at(6);
        Self {
            ascii: section(&mut rest),
            ranges: section(&mut rest),
            states: section(&mut rest),
            matches: section(&mut rest),
            keywords: section(&mut rest),
            spellings: section(&mut rest),
            named_first: section(&mut rest),
            contenders: section(&mut rest),
            words: section(&mut rest),
            layout: section(&mut rest),
            offsets: section(&mut rest),
            parts: section(&mut rest),
            row: word(header, 0) as usize + 1,
            end: word(header, 1),
            ignore_case: word(header, 2) != 0,
            number: 0,
        }
    }

    /// The automaton of a contender or a lookahead.
    pub const fn part(&self, index: usize) -> Self {
        let start = long(self.offsets, 2 * index) as usize;
        Self {
            number: index as u16 + 1,
            ..Self::new(self.parts.split_at(start).1)
        }
    }

    /// Whether the next token depends on more than the text that it is made of.
    pub const fn needs_context(&self) -> bool {
        !self.contenders.is_empty() || !self.layout.is_empty()
    }

    /// Whether some skip has a name.
    pub const fn names_skips(&self) -> bool {
        !self.named_first.is_empty()
    }

    /// The kind of the end of input.
    pub const fn end(&self) -> u16 {
        self.end
    }

    /// The first ordinary lexeme from `at` on that is not skipped, at compile time.
    ///
    /// It calls no `then` function and remembers nothing, so a whole text may take quadratic time:
    /// at run time, use a [`Scanner`](super::Scanner).
    pub const fn next(&self, text: &str, at: usize) -> Lexeme {
        self.next_among(text, at, TokenBits(&[]))
    }

    /// As [`next`](Self::next), with the contextual tokens among `candidates` taking part.
    pub const fn next_among(&self, text: &str, at: usize, candidates: TokenBits<'_>) -> Lexeme {
        let from = if at == 0 { super::start(text) } else { at };
        let mut start = from;
        while start < text.len() {
            let mut contest = Contest::new(self, text, start, candidates, start == from);
            while let Some((part, _)) = contest.question() {
                contest.answer(part.longest(text.as_bytes(), start));
            }
            let lexeme = match contest.winner() {
                Some((part, found)) => part.lexeme(found, text, start),
                None => self.lexeme(self.longest(text.as_bytes(), start), text, start),
            };
            if lexeme.kind != SKIP {
                return lexeme;
            }
            start = lexeme.end;
        }
        self.end_of(text)
    }

    pub(super) const fn longest(&self, text: &[u8], start: usize) -> Match {
        let (mut state, mut at) = (START, start);
        let mut found = Match {
            entry: NONE,
            end: start,
        };
        while at < text.len() && state != DEAD {
            (state, at) = self.step(state, text, at);
            if state != DEAD && self.match_in(state, text, at) != NONE {
                found = Match {
                    entry: self.match_in(state, text, at),
                    end: at,
                };
            }
        }
        found
    }

    /// Whether some pattern matches at `start`, whatever its `then` function would say.
    pub(crate) const fn matches_at(&self, text: &str, start: usize) -> bool {
        self.longest(text.as_bytes(), start).entry != NONE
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
        let cell = state as usize * self.row + 1 + class as usize;
        (word(self.states, cell), after)
    }

    /// The offset after the ASCII from `at` on that leaves `state` as it is. It is `at` if a match in
    /// that state can be refused, since each must then be tried.
    #[inline]
    pub(super) fn end_of_run(&self, state: u16, text: &[u8], at: usize) -> usize {
        let (classes, _) = self.ascii.as_chunks();
        let row = &self.states.as_chunks().0[usize::from(state) * self.row..];
        let entry = u16::from_le_bytes(row[0]);
        if entry != NONE && self.field(entry, 2) != NONE {
            return at;
        }
        let stays = |&&byte: &&u8| {
            let target = |&class| row[1 + usize::from(u16::from_le_bytes(class))];
            classes.get(usize::from(byte)).map(target) == Some(state.to_le_bytes())
        };
        at + text[at..].iter().take_while(stays).count()
    }

    /// The entry of the match that ends in `state` at `at`, or [`NONE`].
    #[inline]
    pub(super) const fn match_in(&self, state: u16, text: &[u8], at: usize) -> u16 {
        let mut entry = word(self.states, state as usize * self.row);
        while entry != NONE && self.field(entry, 2) != NONE && self.is_refused(entry, text, at) {
            entry = self.field(entry, 3);
        }
        entry
    }

    /// Whether what may not follow a match does. That has a bounded length.
    #[inline(never)]
    const fn is_refused(&self, entry: u16, text: &[u8], at: usize) -> bool {
        self.part(self.field(entry, 2) as usize)
            .longest(text, at)
            .entry
            != NONE
    }

    #[inline]
    const fn field(&self, entry: u16, field: usize) -> u16 {
        word(self.matches, entry as usize * MATCH + field)
    }

    /// What a match that ends in `state` is, if nothing refuses it; [`ERROR`] if none can.
    #[inline]
    pub(super) const fn kind(&self, state: u16) -> u16 {
        match word(self.states, state as usize * self.row) {
            NONE => ERROR,
            entry => self.field(entry, 0),
        }
    }

    #[inline]
    pub(super) const fn finish(&self, found: Match) -> Finish {
        if found.entry == NONE {
            return Finish::Nothing;
        }
        match self.field(found.entry, 1) {
            0 => Finish::Nothing,
            1 => Finish::Keywords,
            then => Finish::Then(then as usize - 2),
        }
    }

    /// For each byte, whether a named skip may start with it.
    pub(crate) fn first_bytes_of_named_skips(&self) -> [bool; 256] {
        core::array::from_fn(|byte| self.named_first[byte / 8] & 1 << (byte % 8) != 0)
    }

    /// The name of the skip that a match is, if it has one.
    pub(crate) fn skip_name(&self, entry: u16) -> Option<&'g str> {
        let at = usize::from(entry) * MATCH + 4;
        let name =
            &self.spellings[long(self.matches, at) as usize..long(self.matches, at + 2) as usize];
        core::str::from_utf8(name)
            .ok()
            .filter(|name| !name.is_empty())
    }

    /// The lexeme for a longest match. Where there is none, it is an error that covers one character.
    #[inline]
    pub(super) const fn lexeme(&self, found: Match, text: &str, start: usize) -> Lexeme {
        if found.entry == NONE {
            let end = self.step(START, text.as_bytes(), start).1;
            return Lexeme {
                kind: ERROR,
                start,
                end,
            };
        }
        let (mut kind, end) = (self.field(found.entry, 0), found.end);
        if let Finish::Keywords = self.finish(found)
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

/// Takes the next section off the front of `bytes`.
const fn section<'g>(bytes: &mut &'g [u8]) -> &'g [u8] {
    let (length, rest) = bytes.split_at(4);
    let (section, rest) = rest.split_at(long(length, 0) as usize);
    *bytes = rest;
    section
}

#[inline]
pub(super) const fn word(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]])
}

#[inline]
pub(super) const fn long(bytes: &[u8], index: usize) -> u32 {
    word(bytes, index) as u32 | (word(bytes, index + 1) as u32) << 16
}

#[inline]
pub(super) const fn slice(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    bytes.split_at(end).0.split_at(start).1
}

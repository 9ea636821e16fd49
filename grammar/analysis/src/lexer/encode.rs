//! A lexer in; the bytes that the runtime's `ScanTables` reads, and documents, out.

use super::{Accept, Lexer};
use crate::model::Id;

/// The kind of a state that does not accept, and the next state where there is none.
const NONE: usize = 0xffff;
/// The kind of skipped text.
const SKIP: usize = 0xfffe;

impl Lexer {
    /// The argument for `ScanTables::new`.
    pub fn encode(&self) -> Vec<u8> {
        let classes = self.alphabet.count();
        let (ascii, ranges): (Vec<_>, Vec<_>) =
            self.alphabet.runs().partition(|(run, _)| *run.end() < 0x80);
        let mut out = Words(Vec::new());
        out.word(classes);
        out.word(self.states.len());
        out.word(self.keywords.len());
        out.word(self.end.index());
        out.word(self.ignore_case.into());
        out.long(ranges.len());
        for (run, class) in ascii {
            run.for_each(|_| out.word(class));
        }
        for (run, class) in ranges {
            out.long(*run.start() as usize);
            out.word(class);
        }
        let no_edges = vec![0xff; 2 * classes];
        for state in &self.states {
            let kind = |accept: Accept| accept.token.map_or(SKIP, Id::index);
            let finish = |accept: Accept| accept.then.map_or(accept.keywords.into(), |n| n + 2);
            out.word(state.accept.map_or(NONE, kind));
            out.word(state.accept.map_or(0, finish));
            let row = out.0.len();
            out.0.extend_from_slice(&no_edges);
            for &(class, target) in &state.edges {
                out.0[row + 2 * class..][..2].copy_from_slice(&(target as u16).to_le_bytes());
            }
        }
        let mut spellings = Vec::new();
        for keyword in &self.keywords {
            out.long(spellings.len());
            spellings.extend_from_slice(keyword.text.as_bytes());
            out.long(spellings.len());
            out.word(keyword.token.index());
        }
        out.0.append(&mut spellings);
        out.0
    }
}

struct Words(Vec<u8>);

impl Words {
    fn word(&mut self, value: usize) {
        self.0.extend_from_slice(&(value as u16).to_le_bytes());
    }

    fn long(&mut self, value: usize) {
        self.0.extend_from_slice(&(value as u32).to_le_bytes());
    }
}

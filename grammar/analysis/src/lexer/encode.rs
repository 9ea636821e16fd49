//! Writes the bytes that the runtime's `ScanTables` reads. Its module describes them.

use super::{Accept, Lexer, Role, number};
use crate::model::{Id, TokenId};

/// What stands for a state, match, token or automaton where there is none.
const NONE: usize = 0xffff;
/// The kind of skipped text.
const SKIP: usize = 0xfffe;

impl Lexer {
    /// The argument for `ScanTables::new`.
    pub fn encode(&self) -> Vec<u8> {
        let [mut ascii, mut ranges, mut keywords, mut spellings]: [Words; 4] = Default::default();
        self.encode_classes(&mut ascii, &mut ranges);
        let [states, accepts] = self.encode_states(&mut spellings);
        for keyword in &self.keywords {
            keywords.spelling(&keyword.text, &mut spellings);
            keywords.word(keyword.token.index());
        }
        let mut named = Words::default();
        if !self.skip_names.is_empty() {
            named.bits(
                &self.first_bytes(&|accept| {
                    accept.skip_name.is_some() || accept.condition.is_some()
                }),
            );
        }
        let [contenders, words] = self.encode_contenders();
        let mut layout = Words::default();
        if let Some(tokens) = &self.layout {
            layout.word(tokens.newline.index());
            for pair in
                std::iter::once(tokens.block).chain(tokens.brackets.iter().copied().map(Some))
            {
                for side in 0..2 {
                    layout.word(pair.map_or(NONE, |pair| pair[side].index()));
                }
            }
        }
        let [mut offsets, mut parts]: [Words; 2] = Default::default();
        for part in self
            .contenders
            .iter()
            .map(|contender| &contender.lexer)
            .chain(&self.lookaheads)
        {
            offsets.long(parts.0.len());
            parts.0.append(&mut part.encode());
        }

        let mut out = Words::default();
        out.word(self.alphabet.count());
        out.word(self.end.index());
        out.word(self.ignore_case.into());
        for mut section in [
            ascii, ranges, states, accepts, keywords, spellings, named, contenders, words, layout,
            offsets, parts,
        ] {
            out.long(section.0.len());
            out.0.append(&mut section.0);
        }
        out.0
    }

    /// For each byte, whether a match that is `wanted` can start with it.
    fn first_bytes(&self, wanted: &dyn Fn(Accept) -> bool) -> [bool; 256] {
        let mut leads = vec![false; self.states.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, state) in self.states.iter().enumerate().rev() {
                let now = state.accept.is_some_and(wanted)
                    || state.edges.iter().any(|edge| leads[edge.1]);
                has_changed |= std::mem::replace(&mut leads[index], now) != now;
            }
        }
        let mut first = [false; 256];
        for (run, class) in self.alphabet.runs() {
            if self.states[0]
                .edges
                .iter()
                .any(|edge| edge.0 == class && leads[edge.1])
            {
                first[first_byte(*run.start()).into()..=first_byte(*run.end()).into()].fill(true);
            }
        }
        first
    }

    fn encode_classes(&self, ascii: &mut Words, ranges: &mut Words) {
        for (run, class) in self.alphabet.runs() {
            if *run.end() < 0x80 {
                run.for_each(|_| ascii.word(class));
            } else {
                ranges.long(*run.start() as usize);
                ranges.word(class);
            }
        }
    }

    fn encode_states(&self, spellings: &mut Words) -> [Words; 2] {
        let [mut states, mut accepts]: [Words; 2] = Default::default();
        let mut distinct: Vec<Accept> = Vec::new();
        let no_edges = vec![0xff; 2 * self.alphabet.count()];
        for state in &self.states {
            states.word(
                state
                    .accept
                    .map_or(NONE, |accept| number(&mut distinct, accept)),
            );
            let row = states.0.len();
            states.0.extend_from_slice(&no_edges);
            for &(class, target) in &state.edges {
                states.0[row + 2 * class..][..2].copy_from_slice(&(target as u16).to_le_bytes());
            }
        }
        let mut done = 0;
        while let Some(&accept) = distinct.get(done) {
            done += 1;
            let condition = accept.condition.map(|index| self.conditions[index]);
            let otherwise = condition.and_then(|condition| condition.otherwise);
            accepts.word(accept.token.map_or(SKIP, TokenId::index));
            accepts.word(accept.then.map_or(accept.keywords.into(), |then| then + 2));
            accepts.word(condition.map_or(NONE, |condition| {
                self.contenders.len() + condition.lookahead
            }));
            accepts.word(otherwise.map_or(NONE, |accept| number(&mut distinct, accept)));
            accepts.spelling(
                accept.skip_name.map_or("", |name| &self.skip_names[name]),
                spellings,
            );
        }
        [states, accepts]
    }

    fn encode_contenders(&self) -> [Words; 2] {
        let [mut contenders, mut words]: [Words; 2] = Default::default();
        for contender in &self.contenders {
            contenders.word(contender.token.index());
            contenders.word(match contender.role {
                Role::Immediate => 0,
                Role::Contextual => 1,
                Role::Ordinary => 2,
            });
            contenders.long(words.0.len());
            contender.words.iter().for_each(|&word| words.word(word));
            contenders.long(words.0.len());
            contenders.bits(&contender.lexer.first_bytes(&|_| true));
        }
        [contenders, words]
    }
}

/// The first byte of a code point in UTF-8.
pub fn first_byte(point: u32) -> u8 {
    match point {
        ..0x80 => point as u8,
        0x80..0x800 => 0xc0 | (point >> 6) as u8,
        0x800..0x1_0000 => 0xe0 | (point >> 12) as u8,
        _ => 0xf0 | (point >> 18) as u8,
    }
}

#[derive(Default)]
struct Words(Vec<u8>);

impl Words {
    fn word(&mut self, value: usize) {
        self.0.extend_from_slice(&(value as u16).to_le_bytes());
    }

    fn long(&mut self, value: usize) {
        self.0.extend_from_slice(&(value as u32).to_le_bytes());
    }

    fn bits(&mut self, bits: &[bool]) {
        for eight in bits.chunks(8) {
            self.0.push(
                eight
                    .iter()
                    .rfold(0, |byte, &bit| byte << 1 | u8::from(bit)),
            );
        }
    }

    /// Adds `text` to `spellings`, and writes where it starts and ends there.
    fn spelling(&mut self, text: &str, spellings: &mut Self) {
        self.long(spellings.0.len());
        spellings.0.extend_from_slice(text.as_bytes());
        self.long(spellings.0.len());
    }
}

//! Gathers the arrays of numbers by name, and packs them into bytes.

use ll1_encoding::Array;
use ll1_syntax::map::Map;

use crate::model::{Id, TokenSet};

/// The arrays so far.
pub(super) struct Writer {
    arrays: Vec<Vec<usize>>,
    /// The number of each distinct set, so that it is stored once.
    sets: Map<TokenSet, usize>,
    /// Every name and phrase, end to end.
    names: String,
    phrases: Map<String, usize>,
}

impl Default for Writer {
    fn default() -> Self {
        let mut writer = Self {
            arrays: vec![Vec::new(); Array::COUNT],
            sets: Map::new(),
            names: String::new(),
            phrases: Map::new(),
        };
        writer.push(Array::NameOffsets, 0);
        writer
    }
}

impl Writer {
    pub fn push(&mut self, array: Array, number: usize) {
        self.arrays[array as usize].push(number);
    }

    pub fn extend(&mut self, array: Array, numbers: &[usize]) {
        self.arrays[array as usize].extend_from_slice(numbers);
    }

    /// Adds `list` to `items`, and its end to `offsets`.
    pub fn push_list(&mut self, offsets: Array, items: Array, list: &[usize]) {
        if self.arrays[offsets as usize].is_empty() {
            self.push(offsets, 0);
        }
        self.extend(items, list);
        self.push(offsets, self.arrays[items as usize].len());
    }

    pub fn push_set(&mut self, array: Array, set: &TokenSet) {
        let number = self.set_number(set);
        self.push(array, number);
    }

    /// The number by which the tables refer to `set`.
    pub fn set_number(&mut self, set: &TokenSet) -> usize {
        if let Some(&number) = self.sets.get(set) {
            return number;
        }
        let mut bytes = Vec::new();
        for token in set.iter().map(Id::index) {
            bytes.resize(token / 8 + 1, 0);
            bytes[token / 8] |= 1 << (token % 8);
        }
        self.push_list(Array::SetOffsets, Array::SetBytes, &bytes);
        let number = self.sets.len();
        self.sets.insert(set.clone(), number);
        number
    }

    /// Adds the next name, and gives its number.
    pub fn name(&mut self, name: &str) -> usize {
        self.names.push_str(name);
        self.push(Array::NameOffsets, self.names.len());
        self.arrays[Array::NameOffsets as usize].len() - 2
    }

    /// The number of `phrase`, which is the same wherever it is used.
    pub fn phrase(&mut self, phrase: &str) -> usize {
        if let Some(&number) = self.phrases.get(phrase) {
            return number;
        }
        let number = self.name(phrase);
        self.phrases.insert(phrase.to_owned(), number);
        number
    }

    /// Each array as the runtime's `Numbers` reads it, and the names.
    pub fn finish(self) -> (Vec<u8>, String) {
        let mut bytes = Vec::new();
        for numbers in &self.arrays {
            let shift = match numbers.iter().max() {
                None | Some(..=0xff) => 0,
                Some(..=0xffff) => 1,
                Some(_) => 2,
            };
            bytes.push(shift);
            bytes.extend((numbers.len() as u32).to_le_bytes());
            for &number in numbers {
                bytes.extend_from_slice(&(number as u32).to_le_bytes()[..1 << shift]);
            }
        }
        bytes.extend(ll1_encoding::PADDING);
        (bytes, self.names)
    }
}

/// 0 for none, and otherwise the index plus one.
pub(super) fn optional(id: Option<impl Id>) -> usize {
    id.map_or(0, |id| id.index() + 1)
}

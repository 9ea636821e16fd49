//! Sets of tokens, as bits.

use std::fmt;
use std::ops::{BitAnd, BitOrAssign, Sub};

use super::{Id, TokenId};

/// A set of tokens.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TokenSet {
    /// Never ends in a zero word, so that equal sets have equal words.
    words: Vec<u64>,
}

impl TokenSet {
    /// Adds `token`.
    pub fn insert(&mut self, token: TokenId) {
        let word = token.index() / 64;
        if self.words.len() <= word {
            self.words.resize(word + 1, 0);
        }
        self.words[word] |= 1 << (token.index() % 64);
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TokenId) {
        if let Some(word) = self.words.get_mut(token.index() / 64) {
            *word &= !(1 << (token.index() % 64));
            self.trim();
        }
    }

    /// Whether `token` is a member.
    pub fn contains(&self, token: TokenId) -> bool {
        self.word(token.index() / 64) >> (token.index() % 64) & 1 == 1
    }

    /// Whether the sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        self.words
            .iter()
            .zip(&other.words)
            .any(|(ours, theirs)| ours & theirs != 0)
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + '_ {
        Members {
            set: self,
            index: 0,
            rest: self.word(0),
        }
    }

    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    fn masked(&self, mask: impl Fn(usize) -> u64) -> Self {
        let mut set = self.clone();
        for (index, word) in set.words.iter_mut().enumerate() {
            *word &= mask(index);
        }
        set.trim();
        set
    }
}

impl BitOrAssign<&TokenSet> for TokenSet {
    fn bitor_assign(&mut self, other: &Self) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        for (ours, theirs) in self.words.iter_mut().zip(&other.words) {
            *ours |= theirs;
        }
    }
}

impl BitAnd for &TokenSet {
    type Output = TokenSet;

    fn bitand(self, other: Self) -> TokenSet {
        self.masked(|index| other.word(index))
    }
}

impl Sub for &TokenSet {
    type Output = TokenSet;

    fn sub(self, other: Self) -> TokenSet {
        self.masked(|index| !other.word(index))
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<Tokens: IntoIterator<Item = TokenId>>(tokens: Tokens) -> Self {
        let mut set = Self::default();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Id::index)).finish()
    }
}

struct Members<'a> {
    set: &'a TokenSet,
    index: usize,
    /// The bits of the word at `index` that are still to come.
    rest: u64,
}

impl Iterator for Members<'_> {
    type Item = TokenId;

    fn next(&mut self) -> Option<TokenId> {
        while self.rest == 0 {
            self.index += 1;
            self.rest = *self.set.words.get(self.index)?;
        }
        let bit = self.rest.trailing_zeros() as usize;
        self.rest &= self.rest - 1;
        Some(TokenId::new(self.index * 64 + bit))
    }
}

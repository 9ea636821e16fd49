//! The words in which errors speak of tokens and rules.

use ll1_encoding::Array;

use super::Tables;

impl<'g> Tables<'g> {
    /// The text of a phrase.
    pub const fn phrase(&self, phrase: usize) -> &'g str {
        self.name(phrase)
    }

    /// The phrase that `#[expected]` gives `token`.
    pub(crate) const fn token_phrase(&self, token: u16) -> Option<usize> {
        self.array(Array::TokenPhrase).optional(token as usize)
    }

    /// The phrase for the written rule that has begun, if `rule` is only a part or a tail of it.
    pub(crate) const fn within(&self, rule: u16) -> Option<usize> {
        self.array(Array::RuleWithin).optional(rule as usize)
    }

    /// The phrase that stands for `token` where `rule` could start with it. Unless the message
    /// must be `shortened`, only one from `#[expected]` does.
    pub(crate) fn group(&self, rule: u16, token: u16, shortened: bool) -> Option<usize> {
        let list = 2 * usize::from(rule) + usize::from(shortened);
        let groups = self.array(Array::Groups);
        for group in self.array(Array::GroupOffsets).range(list).step_by(2) {
            if self.set(groups.get(group + 1)).contains(token) {
                return Some(groups.get(group));
            }
        }
        None
    }
}

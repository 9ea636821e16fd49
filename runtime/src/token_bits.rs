//! The sets of tokens that the tables hold, and the scanner is given.

/// A set of tokens. Bit `t % 8` of byte `t / 8` stands for token `t`; absent bytes are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenBits<'g>(pub(crate) &'g [u8]);

impl<'g> TokenBits<'g> {
    /// Whether `token` is a member.
    #[inline]
    pub const fn contains(&self, token: u16) -> bool {
        let byte = token as usize / 8;
        byte < self.0.len() && self.0[byte] >> (token % 8) & 1 == 1
    }

    /// The number of members.
    pub const fn len(&self) -> usize {
        let (mut len, mut byte) = (0, 0);
        while byte < self.0.len() {
            len += self.0[byte].count_ones() as usize;
            byte += 1;
        }
        len
    }

    /// Whether it has no members.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The members in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u16> + Clone + 'g {
        let tokens = (0..self.0.len() * 8).map(|token| token as u16);
        tokens.filter(move |&token| self.contains(token))
    }
}

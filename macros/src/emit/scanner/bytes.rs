//! Sets of bytes, and the cheapest code that tests for each.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

use ll1_syntax::order::OrderBy;
use proc_macro2::{Ident, Literal, TokenStream};

use super::name;

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(super) const ASCII: Self = Self([u128::MAX, 0]);
    /// Every byte of a character outside ASCII. That leaves out `Cursor::END`.
    pub(super) const WIDE: Self = Self([0, u128::MAX >> 1]);

    pub(crate) fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 128)] |= 1 << (byte % 128);
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == [0, 0]
    }

    pub(crate) fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    /// Whether it is more like the digits than like the letters of a name or the body of a string.
    pub(crate) fn is_narrow(self) -> bool {
        (1..=16).contains(&self.len())
    }

    /// Whether a pattern tests for it well. Several ranges would each be a branch, and which of them
    /// a byte is in is hard to predict.
    pub(crate) fn is_plain(self) -> bool {
        self.len() <= 2 || self.ranges().len() == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let half = rest.iter().position(|&half| half != 0)?;
            let bit = rest[half].trailing_zeros() as usize;
            rest[half] &= rest[half] - 1;
            Some((128 * half + bit) as u8)
        })
    }

    /// The first and last byte of each run of members.
    fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some((_, last)) if *last == byte - 1 => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// The same, each with the bits to set in a byte before testing it. `A-Z` and `a-z` are one.
    pub(super) fn folded_ranges(self) -> Vec<(u8, u8, u8)> {
        const CASE: u8 = 0x20;
        let (ranges, mut folded) = (self.ranges(), Vec::new());
        for &(first, last) in &ranges {
            if first / CASE != last / CASE || !ranges.contains(&(first ^ CASE, last ^ CASE)) {
                folded.push((first, last, 0));
            } else if first & CASE != 0 {
                folded.push((first, last, CASE));
            }
        }
        folded
    }

    /// A pattern that matches the members, of which there must be one.
    pub(crate) fn pattern(self) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(first, last)| {
            let (from, to) = (
                Literal::byte_character(first),
                Literal::byte_character(last),
            );
            if first == last {
                code!(#from)
            } else {
                code!(#from..=#to)
            }
        });
        code!(#(#ranges)|*)
    }

    /// The shortest range, which may wrap past 255, that has all of these and none of `others`.
    pub(super) fn hull(self, others: Self) -> Option<(u8, u8)> {
        let origin = others.iter().next().unwrap_or(0);
        let mut members = self.iter().collect::<Vec<_>>();
        members.order_by(|byte| byte.wrapping_sub(origin));
        let (first, last) = (*members.first()?, *members.last()?);
        let within = |byte: u8| byte.wrapping_sub(first) <= last.wrapping_sub(first);
        (!others.iter().any(within)).then_some((first, last))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<Bytes: IntoIterator<Item = u8>>(bytes: Bytes) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }
}

/// The sets that are tested by table, eight to a table.
#[derive(Default)]
pub(super) struct Tests(Vec<ByteSet>);

impl Tests {
    /// A match arm's pattern, with any guard, for the bytes of `set`.
    pub fn arm(&mut self, set: ByteSet) -> TokenStream {
        if set.is_plain() {
            return set.pattern();
        }
        let test = self.test(set, &code!(byte));
        code!(byte if #test)
    }

    /// Whether the expression `byte` is in `set`.
    pub fn test(&mut self, set: ByteSet, byte: &TokenStream) -> TokenStream {
        if set.is_empty() {
            return code!(false);
        }
        if set.is_plain() {
            let pattern = set.pattern();
            return code!(::core::matches!(#byte, #pattern));
        }
        let (table, bit) = self.table(set);
        code!((#table[#byte as usize] & #bit != 0))
    }

    /// The table that holds `set`, and its bit there.
    pub fn table(&mut self, set: ByteSet) -> (Ident, u8) {
        let index = self.0.iter().position(|&known| known == set);
        let index = index.unwrap_or_else(|| {
            self.0.push(set);
            self.0.len() - 1
        });
        (name(&format!("SETS_{}", index / 8)), 1 << (index % 8))
    }

    /// The tables.
    pub fn items(&self) -> TokenStream {
        let tables = self.0.chunks(8).enumerate().map(|(index, sets)| {
            let mut table = [0; 256];
            for (bit, set) in sets.iter().enumerate() {
                set.iter()
                    .for_each(|byte| table[usize::from(byte)] |= 1 << bit);
            }
            let (name, table) = (name(&format!("SETS_{index}")), Literal::byte_string(&table));
            code!(const #name: &[u8; 256] = #table;)
        });
        tables.collect()
    }
}

//! The lexemes that recovery works on.
//!
//! The list always reaches the lookahead. Most texts have the same lexemes however they are parsed,
//! so the list only grows: from the scanner, or from the trees of items that the descent has read.
//!
//! With contextual tokens or layout, a repair changes how the text after it is scanned: once the `}}`
//! of `{{ a, then b` is assumed, the rest is one piece of text. The list then ends at the lookahead,
//! and each move scans the next one.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Deref;

use super::walks::{Setting, Walks};
use crate::machine::{ContextSource, Input, Item, Lexeme, Source, Stack};
use crate::scan::{ERROR, Position};
use crate::tables::{Tables, TokenBits};

/// The list starts with room for a text that is this dense, up to a limit.
const BYTES_PER_LEXEME: usize = 5;
const MAX_RESERVED: usize = 1 << 20;

pub(super) struct Lexemes<'a> {
    tables: &'a Tables<'a>,
    list: Vec<Lexeme>,
    /// It is empty if the lexemes need no context.
    positions: Positions,
    /// Without context, the indices of the lexemes that guards cannot see past.
    horizons: Vec<usize>,
    source: &'a mut dyn Source,
}

/// The lexemes from some index on, kept while a trial scans them otherwise.
pub(super) struct Saved(usize, Vec<Lexeme>, Positions);

/// The index of each lexeme that the machine has looked at, in order, with the positions before and
/// after it. Those within an item need none: an item is taken back before a repair comes near it.
#[derive(Default)]
struct Positions(Vec<(usize, [Position; 2])>);

impl Positions {
    /// How many belong to the lexemes before `at`.
    fn count_before(&self, at: usize) -> usize {
        match self.0.last() {
            Some(&(last, _)) if last <= at => self.0.len() - usize::from(last == at),
            _ => self.0.partition_point(|&(index, _)| index < at),
        }
    }

    fn get(&self, at: usize) -> Option<[Position; 2]> {
        Some(self.0.get(self.count_before(at))?.1)
    }

    /// Drops those of the lexemes from `at` on.
    fn truncate(&mut self, at: usize) {
        self.0.truncate(self.count_before(at));
    }
}

impl<'a> Lexemes<'a> {
    /// With no `stack` to parse with, it has all of `input` at once.
    pub fn new<S: Source>(
        tables: &'a Tables<'a>,
        input: &'a mut Input<S>,
        stack: Option<&mut Stack>,
    ) -> Self {
        let (mut positions, is_lazy) = (
            Positions::default(),
            stack.is_some() && input.source.size().is_some(),
        );
        let mut list = match input.source.in_context().zip(stack) {
            Some((source, stack)) => {
                let mut after = source.start();
                let first = source.scan(&mut after, stack.candidates(tables));
                positions.0.push((0, [source.start(), after]));
                vec![first]
            }
            None if is_lazy => vec![input.current],
            None => input.rest(),
        };
        list.reserve((input.source.size().unwrap_or(0) / BYTES_PER_LEXEME).min(MAX_RESERVED));
        Self {
            tables,
            horizons: (0..list.len())
                .filter(|&at| input.hides_the_rest(list[at]))
                .collect(),
            list,
            positions,
            source: &mut input.source,
        }
    }

    /// Scans on until there is a lexeme `at`, unless the input ends first.
    #[inline]
    fn reach(&mut self, at: usize) {
        while self.list.len() <= at && self.list[self.list.len() - 1].kind != self.tables.end() {
            let lexeme = self.source.next();
            if lexeme.kind == ERROR || lexeme.kind == self.tables.end() {
                self.horizons.push(self.list.len());
            }
            self.list.push(lexeme);
        }
    }

    /// What the descent needs to match the rule on top of `stack` from the lexeme `at`, in context.
    pub fn context(
        &mut self,
        at: usize,
        stack: &mut Stack,
    ) -> Option<(Setting, &mut dyn ContextSource)> {
        let setting = Setting {
            position: self.positions.get(at)?[1],
            first: self.list[at],
            follow: stack.candidates_below_top(self.tables).0.to_vec(),
        };
        Some((setting, self.source.in_context()?))
    }

    /// Goes on from `item`, which starts at the lexeme `at`.
    pub fn matched_item(&mut self, at: usize, item: Item, walks: &Walks<'_>) {
        let after = at + item.lexemes as usize;
        if self.needs_context() || self.list.len() < after {
            self.list.truncate(at);
            walks.copy_tokens(item, &mut self.list);
            self.source.seek(self.list[after - 1].end);
        }
        let Some((next, position)) = walks.next(item) else {
            return self.reach(after);
        };
        let mut before = position;
        before.at = next.start;
        self.list.push(next);
        self.positions.truncate(at + 1);
        self.positions.0.push((after, [before, position]));
    }

    pub fn needs_context(&self) -> bool {
        !self.positions.0.is_empty()
    }

    /// At least the number of lexemes, give or take those of layout.
    pub fn size(&self) -> usize {
        self.source.size().unwrap_or(self.list.len())
    }

    /// How far into the input the lexeme `at` lies, in a unit that a repair does not change.
    pub fn distance(&self, at: usize) -> usize {
        match self.list.get(at) {
            None => usize::MAX,
            Some(lexeme) if self.needs_context() => lexeme.start,
            Some(_) => at,
        }
    }

    /// The token that the lexical error `at` was probably meant to be.
    pub fn resembled(&self, at: usize) -> Option<u16> {
        self.source.resembled(self.list[at])
    }

    /// What a message should call the lexeme `at`, which is not among `expected`.
    pub fn identify(&mut self, at: usize, expected: &[u16]) -> Lexeme {
        match self.source.in_context() {
            Some(source) => source.identify(self.list[at], expected, self.tables),
            None => self.list[at],
        }
    }

    /// What else the text at the lexeme `at` could have been meant as, in another context.
    pub fn other_readings(&mut self, at: usize) -> Vec<Lexeme> {
        let source = self.source.in_context();
        source.map_or_else(Vec::new, |source| source.other_readings(self.list[at]))
    }

    /// What a guard sees from the lexeme `at` on.
    pub fn ahead(&mut self, at: usize) -> impl FnMut(usize) -> Lexeme {
        let first = (
            0,
            self.list[at],
            self.positions.get(at).map(|positions| positions[1]),
        );
        let mut last = first;
        move |distance| {
            let (mut reached, mut lexeme, position) = if last.0 <= distance { last } else { first };
            let Some((source, mut position)) = self.source.in_context().zip(position) else {
                return self.at_or_horizon(at, at.saturating_add(distance));
            };
            while reached < distance && lexeme.kind != ERROR && lexeme.kind != self.tables.end() {
                source.take(&mut position, lexeme.kind);
                (reached, lexeme) = (reached + 1, source.scan(&mut position, TokenBits(&[])));
            }
            last = (reached, lexeme, Some(position));
            lexeme
        }
    }

    /// The lexeme `wanted`, or else the first from `at` on that guards cannot see past.
    fn at_or_horizon(&mut self, at: usize, wanted: usize) -> Lexeme {
        while self.list.len() <= wanted && self.horizons.last().is_none_or(|&last| last < at) {
            self.reach(self.list.len());
        }
        let next = self.horizons.partition_point(|&horizon| horizon < at);
        self.list[self
            .horizons
            .get(next)
            .map_or(wanted, |&horizon| horizon.min(wanted))]
    }

    /// Goes on from the lexeme `at`, which `stack` has matched after assuming the tokens `assumed`.
    #[inline]
    pub fn matched(&mut self, at: usize, assumed: &[u16], stack: &mut Stack) {
        let Some([_, after]) = self.positions.get(at) else {
            return self.reach(at + 1);
        };
        if self.list[at].kind != self.tables.end() {
            let position = self.taking(after, assumed);
            let position = self.taking(position, &[self.list[at].kind]);
            self.scan(at + 1, position, stack.candidates(self.tables));
        }
    }

    /// Goes on from the lexeme `at`, which is passed over.
    pub fn passed_over<'c>(&mut self, at: usize, candidates: impl FnOnce() -> TokenBits<'c>) {
        if let (Some([_, mut position]), Some(source)) =
            (self.positions.get(at), self.source.in_context())
        {
            source.pass_over(&mut position, self.list[at]);
            self.scan(at + 1, position, candidates());
        } else {
            self.reach(at + 1);
        }
    }

    /// Scans the lexeme `at` again, with the tokens `assumed` before it.
    pub fn scan_again<'c>(
        &mut self,
        at: usize,
        assumed: &[u16],
        candidates: impl FnOnce() -> TokenBits<'c>,
    ) {
        if let Some([before, after]) = self.positions.get(at) {
            let position = self.taking(before.before(self.list[at], after), assumed);
            self.scan(at, position, candidates());
        }
    }

    /// Lets the lexeme `at` be `lexeme`, which starts where it does.
    pub fn replace(&mut self, at: usize, lexeme: Lexeme) {
        self.list[at] = lexeme;
        let index = self.positions.count_before(at);
        self.positions.0[index].1[1].at = lexeme.end;
    }

    pub fn save(&self, from: usize) -> Option<Saved> {
        self.needs_context().then(|| {
            let positions = &self.positions.0[self.positions.count_before(from)..];
            Saved(
                from,
                self.list[from..].to_vec(),
                Positions(positions.to_vec()),
            )
        })
    }

    pub fn restore(&mut self, saved: Option<Saved>) {
        if let Some(Saved(from, list, positions)) = saved {
            self.list.splice(from.., list);
            self.positions.truncate(from);
            self.positions.0.extend(positions.0);
        }
    }

    fn taking(&mut self, mut position: Position, tokens: &[u16]) -> Position {
        if let Some(source) = self.source.in_context() {
            tokens
                .iter()
                .for_each(|&token| source.take(&mut position, token));
        }
        position
    }

    /// Makes the lexeme after `before` the last, at the index `at`.
    fn scan(&mut self, at: usize, before: Position, candidates: TokenBits<'_>) {
        if let Some(source) = self.source.in_context() {
            let mut after = before;
            self.list.truncate(at);
            self.positions.truncate(at);
            self.list.push(source.scan(&mut after, candidates));
            self.positions.0.push((at, [before, after]));
        }
    }
}

impl Deref for Lexemes<'_> {
    type Target = [Lexeme];

    fn deref(&self) -> &[Lexeme] {
        &self.list
    }
}

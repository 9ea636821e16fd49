//! The lexemes that recovery works on.
//!
//! Most inputs are scanned once, before parsing starts. With contextual tokens or layout, a repair
//! changes how the text after it is scanned: once the `}}` of `{{ a, then b` is assumed, the rest
//! is one piece of text. The list then ends at the lookahead, and each move scans the next one.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Deref;

use crate::machine::{Input, Lexeme, Source, Stack};
use crate::scan::{ERROR, Position};
use crate::tables::{Tables, TokenBits};

pub(super) struct Lexemes<'a> {
    tables: &'a Tables<'a>,
    list: Vec<Lexeme>,
    /// The positions before and after each lexeme. It is empty if the list is complete.
    positions: Vec<[Position; 2]>,
    /// In a complete list, the indices of the lexemes that guards cannot see past.
    horizons: Vec<usize>,
    source: &'a mut dyn Source,
}

/// The lexemes from some index on, kept while a trial scans them otherwise.
pub(super) struct Saved(usize, Vec<Lexeme>, Vec<[Position; 2]>);

impl<'a> Lexemes<'a> {
    /// All that `input` has, unless it needs context and there is a `stack` to give it.
    pub fn new<S: Source>(
        tables: &'a Tables<'a>,
        input: &'a mut Input<S>,
        stack: Option<&mut Stack>,
    ) -> Self {
        let (mut list, mut positions, mut horizons) = (Vec::new(), Vec::new(), Vec::new());
        if let Some((source, stack)) = input.source.in_context().zip(stack) {
            let mut after = source.start();
            list = vec![source.scan(&mut after, stack.candidates(tables))];
            positions = vec![[source.start(), after]];
        } else {
            list.append(&mut input.rest());
            horizons.extend((0..list.len()).filter(|&at| input.hides_the_rest(list[at])));
        }
        Self {
            tables,
            list,
            positions,
            horizons,
            source: &mut input.source,
        }
    }

    pub fn needs_context(&self) -> bool {
        !self.positions.is_empty()
    }

    /// At least the number of lexemes, give or take those of layout.
    pub fn size(&mut self) -> usize {
        self.source
            .in_context()
            .map_or(self.list.len(), |source| source.size())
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
                let horizon = self.horizons[self.horizons.partition_point(|&horizon| horizon < at)];
                return self.list[at.saturating_add(distance).min(horizon)];
            };
            while reached < distance && lexeme.kind != ERROR && lexeme.kind != self.tables.end() {
                source.take(&mut position, lexeme.kind);
                (reached, lexeme) = (reached + 1, source.scan(&mut position, TokenBits(&[])));
            }
            last = (reached, lexeme, Some(position));
            lexeme
        }
    }

    /// Goes on from the lexeme `at`, which `stack` has matched after assuming the tokens `assumed`.
    #[inline]
    pub fn matched(&mut self, at: usize, assumed: &[u16], stack: &mut Stack) {
        if self.needs_context() && self.list[at].kind != self.tables.end() {
            let position = self.taking(self.positions[at][1], assumed);
            let position = self.taking(position, &[self.list[at].kind]);
            self.scan(at + 1, position, stack.candidates(self.tables));
        }
    }

    /// Goes on from the lexeme `at`, which is passed over.
    pub fn passed_over(&mut self, at: usize, candidates: TokenBits<'_>) {
        if let (Some(&[_, mut position]), Some(source)) =
            (self.positions.get(at), self.source.in_context())
        {
            source.pass_over(&mut position, self.list[at]);
            self.scan(at + 1, position, candidates);
        }
    }

    /// Scans the lexeme `at` again, with the tokens `assumed` before it.
    pub fn scan_again(&mut self, at: usize, assumed: &[u16], candidates: TokenBits<'_>) {
        if let Some(&[before, after]) = self.positions.get(at) {
            let position = self.taking(before.before(self.list[at], after), assumed);
            self.scan(at, position, candidates);
        }
    }

    /// Lets the lexeme `at` be `lexeme`, which starts where it does.
    pub fn replace(&mut self, at: usize, lexeme: Lexeme) {
        self.list[at] = lexeme;
        self.positions[at][1].at = lexeme.end;
    }

    pub fn save(&self, from: usize) -> Option<Saved> {
        let positions = self
            .positions
            .get(from..)
            .filter(|_| self.needs_context())?;
        Some(Saved(from, self.list[from..].to_vec(), positions.to_vec()))
    }

    pub fn restore(&mut self, saved: Option<Saved>) {
        if let Some(Saved(from, list, positions)) = saved {
            self.list.splice(from.., list);
            self.positions.splice(from.., positions);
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
            self.positions.push([before, after]);
        }
    }
}

impl Deref for Lexemes<'_> {
    type Target = [Lexeme];

    fn deref(&self) -> &[Lexeme] {
        &self.list
    }
}

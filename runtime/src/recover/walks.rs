//! Lets recursive descent read the parts of a broken text that are whole.
//!
//! The machine is some ten times slower than the descent, but only it can repair an error. So when
//! a list's item is on top of its stack, such as a statement, it asks the descent for all of that
//! item and takes it in one move. If the descent fails, the machine enters the item itself, and asks
//! again for the items within.
//!
//! An error under many levels of nesting fails once for each, so the descent has a budget.

use alloc::collections::BTreeMap;
use core::ops::Range;

use crate::descent::{Descent, TreeSink, WALK_STACK};
use crate::scan::{Cursor, Lexeme};
use crate::tree::Builder;

/// How many times over the descent may read the text.
const MAX_READINGS: usize = 8;

/// Matches a rule at an offset, if the rule is an item of some list.
pub(crate) type WalkItem<'a> =
    &'a dyn Fn(&mut Descent<Cursor<'_>, TreeSink>, u16, usize) -> Option<usize>;

/// The items that the descent has read. What a trial has read need not be read again.
pub(crate) struct Walks<'a> {
    walk_item: WalkItem<'a>,
    /// Its sink holds the items' trees, one after another.
    run: Descent<Cursor<'a>, TreeSink>,
    /// For an offset and a rule, the entries of its tree, or `None` if the descent failed.
    trees: BTreeMap<(usize, u16), Option<Range<u32>>>,
    /// How many more bytes the descent may read.
    budget: usize,
}

impl<'a> Walks<'a> {
    /// `builder` is only there to lend its memory.
    pub fn new(text: &'a str, walk_item: WalkItem<'a>, mut builder: Builder) -> Self {
        builder.go_back(0, 0);
        Self {
            walk_item,
            run: Descent::new(Cursor::new(text), TreeSink::new(builder), WALK_STACK),
            trees: BTreeMap::new(),
            budget: text.len().saturating_mul(MAX_READINGS),
        }
    }

    /// The tokens of the item `rule` that starts at the offset `at`, if there is one.
    pub(super) fn tokens(
        &mut self,
        rule: u16,
        at: usize,
    ) -> Option<impl Iterator<Item = Lexeme> + Clone + use<'_>> {
        let tree = match self.trees.get(&(at, rule)) {
            Some(known) => known.clone(),
            None if self.budget == 0 => None,
            None => self.walk(rule, at),
        };
        Some(self.run.sink.builder.tokens(tree?))
    }

    fn walk(&mut self, rule: u16, at: usize) -> Option<Range<u32>> {
        let start = self.run.sink.builder.mark();
        self.run.sink.builder.go_back(start, at);
        let end = (self.walk_item)(&mut self.run, rule, at);
        let builder = &mut self.run.sink.builder;
        let length = builder.offset() - at;
        let tree = (end.is_some() && length > 0).then(|| start..builder.mark());
        if tree.is_none() {
            builder.go_back(start, at);
        }
        if length > 0 {
            self.budget = self.budget.saturating_sub(length);
            self.trees.insert((at, rule), tree.clone());
        }
        tree
    }

    /// Adds to `builder` the tree of an item for which [`tokens`](Self::tokens) gave some.
    pub(super) fn copy_tree(&self, rule: u16, at: usize, builder: &mut Builder) {
        if let Some(Some(tree)) = self.trees.get(&(at, rule)) {
            builder.copy(&self.run.sink.builder, tree.clone());
        }
    }
}

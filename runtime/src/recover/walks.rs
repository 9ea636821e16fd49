//! Lets recursive descent read the parts of a broken text that are whole.
//!
//! The machine is some ten times slower than the descent, but only it can repair an error. So when
//! a list's item is on top of its stack, such as a statement, it asks the descent for all of that
//! item and takes it in one move. If the descent fails, the machine enters the item itself, and asks
//! again for the items within.
//!
//! With contextual tokens or layout, the text alone does not settle an item's tokens. The descent is
//! then told how the machine's scanner stands, and finds the lexeme after the item too.
//!
//! An error under many levels of nesting fails once for each, so the descent has a budget. For the
//! first error, the walk over the whole text has shown where most of those levels start.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::descent::{Descent, TreeSink, WALK_STACK};
use crate::machine::{ContextSource, Item};
use crate::scan::{Cursor, Lexeme, Position};
use crate::tables::TokenBits;
use crate::tree::Builder;

/// How many times over the descent may read the text.
const MAX_READINGS: usize = 8;

/// Matches a rule at an offset, if the rule is an item of some list. It is given the tokens that can
/// follow, if the scanner needs them.
pub(crate) type WalkItem<'a> =
    &'a dyn Fn(&mut Descent<Cursor<'_>, TreeSink>, u16, usize, TokenBits<'_>) -> Option<usize>;

/// The items that the descent has read. What a trial has read need not be read again.
pub(crate) struct Walks<'a> {
    walk_item: WalkItem<'a>,
    /// Its sink holds the items' trees, one after another.
    run: Descent<Cursor<'a>, TreeSink>,
    /// By the number of each item.
    walks: Vec<Walk>,
    /// For an offset and a rule, the last setting in which the descent ran, and what it found.
    known: BTreeMap<(usize, u16), (Option<Setting>, Option<Item>)>,
    /// The offsets, in order, at which no item is worth trying.
    unfinished: Vec<u32>,
    /// How many more bytes the descent may read.
    budget: usize,
}

/// All but the text that the tokens of an item depend on, if they need context.
#[derive(PartialEq)]
pub(super) struct Setting {
    pub first: Lexeme,
    /// The position after `first`.
    pub position: Position,
    /// The [`TokenBits`] that can follow the item.
    pub follow: Vec<u8>,
}

struct Walk {
    /// The marks before and after the item's tree.
    tree: Range<u32>,
    /// In context, the lexeme after the item, and the position after that.
    next: Option<(Lexeme, Position)>,
}

impl<'a> Walks<'a> {
    /// `builder` is from the walk over the whole text, which failed.
    pub fn new(text: &'a str, walk_item: WalkItem<'a>, mut builder: Builder) -> Self {
        let unfinished = builder.unfinished();
        builder.go_back(0);
        Self {
            unfinished,
            walk_item,
            run: Descent::new(Cursor::new(text), TreeSink::new(builder), WALK_STACK),
            walks: Vec::new(),
            known: BTreeMap::new(),
            budget: text.len().saturating_mul(MAX_READINGS),
        }
    }

    /// The item `rule` that starts at the offset `at`, if there is one.
    pub(super) fn item(
        &mut self,
        rule: u16,
        at: usize,
        mut context: Option<(Setting, &mut dyn ContextSource)>,
    ) -> Option<Item> {
        if let Some((setting, item)) = self.known.get(&(at, rule))
            && setting.as_ref() == context.as_ref().map(|context| &context.0)
        {
            return *item;
        }
        if self.budget == 0 || self.unfinished.binary_search(&(at as u32)).is_ok() {
            return None;
        }
        let start = self.run.sink.builder.mark();
        let (end, next) = match &mut context {
            Some((setting, source)) => {
                source.hand_over(&mut self.run.input, setting.first, setting.position);
                let end = (self.walk_item)(&mut self.run, rule, at, TokenBits(&setting.follow));
                (end, source.take_over(&mut self.run.input, end))
            }
            None => (
                (self.walk_item)(&mut self.run, rule, at, TokenBits(&[])),
                None,
            ),
        };
        let length = self.run.sink.builder.end_since(start).unwrap_or(at) - at;
        let item = (end.is_some() && length > 0).then(|| self.keep(start, next));
        if item.is_none() {
            self.run.sink.builder.go_back(start);
        }
        if length > 0 {
            self.budget = self.budget.saturating_sub(length);
            let setting = context.map(|context| context.0);
            self.known.insert((at, rule), (setting, item));
        }
        item
    }

    fn keep(&mut self, start: u32, next: Option<(Lexeme, Position)>) -> Item {
        let tree = start..self.run.sink.builder.mark();
        let item = Item {
            number: self.walks.len() as u32,
            lexemes: self.run.sink.builder.count_tokens(tree.clone()) as u32,
        };
        self.walks.push(Walk { tree, next });
        item
    }

    /// The number of entries in all the items' trees.
    pub(super) fn size(&self) -> usize {
        self.run.sink.builder.mark() as usize
    }

    /// Adds the tokens of `item` to `list`.
    pub(super) fn copy_tokens(&self, item: Item, list: &mut Vec<Lexeme>) {
        let tree = self.walks[item.number as usize].tree.clone();
        let builder = &self.run.sink.builder;
        builder.copy_tokens(tree, item.lexemes as usize, list);
    }

    /// In context, the lexeme after `item`, and the position after that.
    pub(super) fn next(&self, item: Item) -> Option<(Lexeme, Position)> {
        self.walks[item.number as usize].next
    }

    /// Adds the tree of `item` to `builder`.
    pub(super) fn copy_tree(&self, item: Item, builder: &mut Builder) {
        let tree = self.walks[item.number as usize].tree.clone();
        builder.copy(&self.run.sink.builder, tree);
    }
}

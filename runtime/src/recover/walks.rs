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
//! The walk over the whole text has already read up to the first error. The items that it finished
//! need not be read again, and a token that it left outside any node starts an item that fails. Later
//! errors under many levels of nesting fail once for each, so the descent has a budget.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::descent::{Descent, TreeSink, WALK_STACK};
use crate::machine::{ContextSource, Item};
use crate::scan::{Cursor, Lexeme, Position};
use crate::tables::{Tables, TokenBits};
use crate::tree::{Builder, Top};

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
    /// The greatest offset in `known`. Most items lie past it.
    furthest_known: usize,
    /// What the walk over the whole text left.
    tops: Vec<Top>,
    /// Whether the machine has met no error, and so is reading the text just as that walk did.
    pub(super) is_retracing: bool,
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
    pub fn new(text: &'a str, walk_item: WalkItem<'a>, builder: Builder) -> Self {
        Self {
            tops: builder.tops(),
            is_retracing: true,
            walk_item,
            run: Descent::new(Cursor::new(text), TreeSink::new(builder), WALK_STACK),
            walks: Vec::new(),
            known: BTreeMap::new(),
            furthest_known: 0,
            budget: text.len().saturating_mul(MAX_READINGS),
        }
    }

    /// The item `rule` that starts at the offset `at`, if there is one.
    pub(super) fn item(
        &mut self,
        tables: &Tables<'_>,
        rule: u16,
        at: usize,
        mut context: Option<(Setting, &mut dyn ContextSource)>,
    ) -> Option<Item> {
        if at <= self.furthest_known
            && let Some((setting, item)) = self.known.get(&(at, rule))
            && setting.as_ref() == context.as_ref().map(|context| &context.0)
        {
            return *item;
        }
        if let Ok(index) = self.tops.binary_search_by_key(&at, |top| top.start) {
            let Top { node, marks, .. } = &self.tops[index];
            let named = tables.node_rule((*node)?);
            // A node that its own rule can wrap may be only the beginning of the item.
            let is_whole = !tables.wraps_itself(named) && !tables.nullable(rule);
            if self.is_retracing
                && context.is_none()
                && is_whole
                && tables.named(rule) == Some(named)
            {
                return Some(self.keep(marks.clone(), None));
            }
        }
        if self.budget == 0 {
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
        let tree = start..self.run.sink.builder.mark();
        let item = (end.is_some() && length > 0).then(|| self.keep(tree, next));
        if item.is_none() {
            self.run.sink.builder.go_back(start);
        }
        if length > 0 {
            self.budget = self.budget.saturating_sub(length);
            let setting = context.map(|context| context.0);
            self.known.insert((at, rule), (setting, item));
            self.furthest_known = self.furthest_known.max(at);
        }
        item
    }

    fn keep(&mut self, tree: Range<u32>, next: Option<(Lexeme, Position)>) -> Item {
        let item = Item {
            number: self.walks.len() as u32,
            lexemes: self.run.sink.builder.count_tokens(tree.clone()) as u32,
        };
        self.walks.push(Walk { tree, next });
        item
    }

    /// At least the number of entries in all the items' trees.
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

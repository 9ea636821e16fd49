//! Works out what a parse tree of the plain grammar means: its value, its actions and its nodes.

use std::ops::Range;

use super::plain::Effect;
use super::{Input, Natural};
use crate::Tree;

/// What a sentence means.
#[derive(Debug, Default)]
pub(super) struct Reading {
    /// The start rule's value, and the actions in the order in which their alternatives end.
    pub value: (String, Log),
    pub tree: Outline,
}

/// A tree of named rules, as text that is easy to compare.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    /// Begins a node.
    pub fn enter(&mut self, name: &str) {
        self.text += &format!("({name} ");
        self.depth += 1;
    }

    /// Adds a token.
    pub fn token(&mut self, span: Range<usize>) {
        self.text += &format!("{span:?} ");
    }

    /// Ends a node. The span of the root is left out, and so is that of a node with no token.
    pub fn leave(&mut self, span: Range<usize>) {
        self.depth -= 1;
        if self.depth > 0 && !span.is_empty() {
            self.text += &format!("@{span:?}");
        }
        self.text += ") ";
    }
}

/// The actions that have run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Log(Vec<usize>);

impl Log {
    /// The body of every action. An empty range shows as `0..0`, wherever it is.
    pub fn note(&mut self, action: usize, range: Range<usize>, values: &[String]) -> String {
        self.0.push(action);
        let range = if range.start == range.end {
            0..0
        } else {
            range
        };
        format!("{action}@{range:?}<{}>", values.join(" "))
    }
}

/// A value as text, whatever its type.
pub trait Show {
    /// The text. An option shows as a list.
    fn show(&self) -> String;
}

impl Show for () {
    fn show(&self) -> String {
        "()".to_owned()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        (*self).to_owned()
    }
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        list(self.iter().map(T::show))
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        list(self.iter().map(T::show))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

impl Natural {
    pub(super) fn read(&self, input: &Input, tree: &Tree) -> Reading {
        let mut reading = Reading::default();
        reading.value.0 = self.values(input, tree, &mut 0, &mut reading).concat();
        reading
    }

    /// The values of `tree`, which comes after `at` tokens.
    fn values(
        &self,
        input: &Input,
        tree: &Tree,
        at: &mut usize,
        reading: &mut Reading,
    ) -> Vec<String> {
        let Tree::Node(production, children) = tree else {
            let span = input.spans[*at].clone();
            *at += 1;
            reading.tree.token(span.clone());
            return vec![input.text[span].to_owned()];
        };
        let (meaning, first) = (&self.meanings[*production], *at);
        if let Some(name) = &meaning.node {
            reading.tree.enter(name);
        }
        let mut values = Vec::new();
        for (child, &is_kept) in children.iter().zip(&meaning.kept) {
            let own = self.values(input, child, at, reading);
            values.extend(own.into_iter().filter(|_| is_kept));
        }
        let spans = &input.spans[first..*at];
        let span = spans.first().zip(spans.last());
        let span = span.map_or(0..0, |(first, last)| first.start..last.end);
        if meaning.node.is_some() {
            reading.tree.leave(span.clone());
        }
        match meaning.effect {
            Effect::Action(action) => vec![reading.value.1.note(action, span, &values)],
            Effect::Pass => values,
            Effect::List => vec![values.show()],
            Effect::Unit => vec![().show()],
        }
    }
}

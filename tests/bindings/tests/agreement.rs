//! Each field of each view holds what the same binding gets in an action, and is there on any tree
//! from `recover`.
//!
//! Every grammar has both views and actions. Each side prints the whole parse with [`Show`], in
//! which a token is its text and its address, so that two equal words are told apart.

use std::collections::BTreeMap;

use ll1::{Node, NodeKind, RuleKind};

trait Show {
    fn show(self) -> String;
}

/// The value of a rule.
struct Shown(String);

/// The values that each binding has got, in order.
#[derive(Default)]
struct Fields(BTreeMap<&'static str, Vec<String>>);

/// The value, in an action, of a part whose bindings are lifted.
trait Lifted {
    fn parts(self) -> Vec<Fields>;
}

impl Fields {
    fn with(mut self, name: &'static str, values: impl IntoIterator<Item = String>) -> Self {
        for value in values {
            self.0.entry(name).or_default().push(value);
        }
        self
    }

    fn lift(self, inner: impl Lifted) -> Self {
        let lifted = inner.parts().into_iter().flat_map(|fields| fields.0);
        lifted.fold(self, |all, (name, values)| all.with(name, values))
    }
}

impl Lifted for Fields {
    fn parts(self) -> Vec<Fields> {
        vec![self]
    }
}

impl<T: IntoIterator<Item = Fields>> Lifted for T {
    fn parts(self) -> Vec<Fields> {
        self.into_iter().collect()
    }
}

impl Show for Shown {
    fn show(self) -> String {
        self.0
    }
}

impl Show for Fields {
    fn show(self) -> String {
        list(
            self.0
                .into_iter()
                .map(|(name, values)| format!("{name}={}", list(values))),
        )
    }
}

impl Show for &str {
    fn show(self) -> String {
        format!("{self}@{:p}", self.as_ptr())
    }
}

impl<R: RuleKind> Show for Node<'_, R> {
    fn show(self) -> String {
        assert!(
            matches!(self.kind(), NodeKind::Token(_) | NodeKind::Missing(_)),
            "{self:?}"
        );
        self.text().show()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(self) -> String {
        list(self.map(T::show))
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(self) -> String {
        list(self.into_iter().map(T::show))
    }
}

impl<'t, T: ll1::Field<'t> + Show> Show for ll1::Items<'t, T> {
    fn show(self) -> String {
        list(self.map(T::show))
    }
}

impl<A: Show, B: Show> Show for (A, B) {
    fn show(self) -> String {
        format!("({}, {})", self.0.show(), self.1.show())
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// The node of a view is one of its own rule, or stands for a missing one.
fn is_of<R: RuleKind>(node: Node<'_, R>, rule: R) {
    let is_missing = matches!(node.kind(), NodeKind::Missing(_));
    assert!(
        is_missing || node.rule() == Some(rule),
        "{node:?} as {rule:?}"
    );
}

/// `sentence` with a few words taken out, repeated or replaced, and perhaps cut short.
fn damaged(sentence: &str, rng: &mut fastrand::Rng) -> String {
    let mut words: Vec<_> = sentence.split(' ').collect();
    for _ in 0..rng.usize(1..4) {
        words.push("?");
        let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
        match rng.u8(..5) {
            0 => words.insert(at, other),
            1 => words[at] = other,
            2 => words.truncate(at + 1),
            _ => drop(words.remove(at)),
        }
        words.pop();
    }
    words.join(" ")
}

macro_rules! compare {
    ($seed:literal, $sentences:expr) => {
        let mut rng = fastrand::Rng::with_seed($seed);
        for sentence in $sentences {
            // A preference or a guard may refuse a sentence of the grammar.
            if let Ok(value) = Parser::parse(sentence) {
                let tree = Parser::tree(sentence).unwrap();
                assert_eq!(
                    ast::R0::cast(tree.root()).unwrap().show(),
                    value.0,
                    "{sentence}"
                );
            }
            for _ in 0..5 {
                let text = damaged(sentence, &mut rng);
                let (tree, errors) = Parser::recover(&text);
                let shown = ast::R0::cast(tree.root()).unwrap().show();
                if errors.is_empty() {
                    assert_eq!(shown, Parser::parse(&text).unwrap().0, "{text}");
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

//! `serde` support for trees and errors.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

use crate::error::Error;
use crate::names::RuleKind;
use crate::tree::{Node, NodeKind, Tree, Visit};

/// The kind, message, span, line, column, expected and found tokens, and opener.
///
/// ```
/// ll1::ll1_grammar! { S -> a b; }
///
/// let error = serde_json::to_value(Parser::check("a a").unwrap_err())?;
/// assert_eq!(error, serde_json::json!({
///     "kind": "unexpected_token", "message": "expected `b`, found `a`",
///     "span": {"start": 2, "end": 3}, "line": 1, "column": 3,
///     "expected": ["`b`"], "found": "`a`", "opener": null,
/// }));
/// # Ok::<(), serde_json::Error>(())
/// ```
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let expected: Vec<_> = self.expected().map(|token| token.to_string()).collect();
        let mut error = serializer.serialize_struct("Error", 8)?;
        error.serialize_field("kind", self.kind().code())?;
        error.serialize_field("message", &self.message())?;
        error.serialize_field("span", &self.span())?;
        error.serialize_field("line", &self.line())?;
        error.serialize_field("column", &self.column())?;
        error.serialize_field("expected", &expected)?;
        error.serialize_field("found", &self.found().map(|token| token.to_string()))?;
        error.serialize_field("opener", &self.opener())?;
        error.end()
    }
}

/// The text, and a list of the nodes in which each comes before its children and gives its
/// parent's position. The list is flat so that no depth can overflow a serializer.
///
/// ```
/// ll1::ll1_grammar! { S -> a # Only; }
///
/// let tree = serde_json::to_value(Parser::tree(" a").unwrap())?;
/// assert_eq!(tree, serde_json::json!({
///     "text": " a",
///     "nodes": [
///         {"kind": "rule", "name": "S", "label": "Only", "span": {"start": 0, "end": 2}, "parent": null},
///         {"kind": "token", "name": "a", "label": null, "span": {"start": 1, "end": 2}, "parent": 0},
///     ],
/// }));
/// # Ok::<(), serde_json::Error>(())
/// ```
impl<R: RuleKind> Serialize for Tree<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tree = serializer.serialize_struct("Tree", 2)?;
        tree.serialize_field("text", self.text())?;
        tree.serialize_field("nodes", &Nodes(self.root()))?;
        tree.end()
    }
}

struct Nodes<'t, R>(Node<'t, R>);

impl<R: RuleKind> Serialize for Nodes<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.descendants().len() + 1))?;
        let (mut open, mut position) = (Vec::new(), 0);
        for visit in self.0.walk() {
            let (Visit::Enter(node) | Visit::Leaf(node)) = visit else {
                open.pop();
                continue;
            };
            list.serialize_element(&Listed(node, open.last().copied()))?;
            if let Visit::Enter(_) = visit {
                open.push(position);
            }
            position += 1;
        }
        list.end()
    }
}

/// A node and the position of its parent.
struct Listed<'t, R>(Node<'t, R>, Option<usize>);

impl<R: RuleKind> Serialize for Listed<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kind = match self.0.kind() {
            NodeKind::Rule(_) => "rule",
            NodeKind::Token(_) => "token",
            NodeKind::Skipped => "skipped",
            NodeKind::Error => "error",
            NodeKind::Invalid => "invalid",
            NodeKind::Missing(_) => "missing",
        };
        let mut node = serializer.serialize_struct("Node", 5)?;
        node.serialize_field("kind", kind)?;
        node.serialize_field("name", &self.0.name())?;
        node.serialize_field("label", &self.0.label())?;
        node.serialize_field("span", &self.0.span())?;
        node.serialize_field("parent", &self.1)?;
        node.end()
    }
}

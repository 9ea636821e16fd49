//! Writes a tree as JSON or as a Graphviz graph, with no recursion, so at any depth.

use std::fmt::{self, Display, Formatter};

use ll1_runtime::tree::{Node, NodeKind, Tree, Visit};
use serde_json::Value;

/// Nested objects, on one line.
pub struct Json<'t>(pub &'t Tree<'t, usize>);

/// A `digraph` that keeps the children in order.
pub struct Dot<'t>(pub &'t Tree<'t, usize>);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut comma = "";
        for visit in self.0.walk() {
            match visit {
                Visit::Enter(node) => write!(f, "{comma}{{{},\"children\":[", Fields(node))?,
                Visit::Leave(_) => f.write_str("]}")?,
                Visit::Leaf(node) => {
                    let text = Value::from(node.text());
                    write!(f, "{comma}{{{},\"text\":{text}}}", Fields(node))?;
                }
            }
            comma = if matches!(visit, Visit::Enter(_)) {
                ""
            } else {
                ","
            };
        }
        Ok(())
    }
}

/// The keys that branches and leaves share.
struct Fields<'t>(Node<'t, usize>);

impl Display for Fields<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, span) = (Value::from(self.0.name()), self.0.span());
        match self.0.kind() {
            NodeKind::Rule(_) => write!(f, "\"rule\":{name}")?,
            NodeKind::Token(_) => write!(f, "\"token\":{name}")?,
            NodeKind::Missing(_) => write!(f, "\"missing\":{name}")?,
            NodeKind::Invalid => f.write_str("\"invalid\":true")?,
            _ => f.write_str("\"error\":true")?,
        }
        if let Some(label) = self.0.label() {
            write!(f, ",\"label\":{}", Value::from(label))?;
        }
        write!(f, ",\"span\":[{},{}]", span.start, span.end)
    }
}

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n")?;
        let mut open = Vec::new();
        for (number, visit) in self.0.walk().enumerate() {
            let (label, style) = match visit {
                Visit::Enter(node) | Visit::Leaf(node) => look(node),
                Visit::Leave(node) if node.first_child().is_none() && node.rule().is_some() => {
                    ("ε".to_owned(), "shape=plaintext")
                }
                Visit::Leave(_) => {
                    open.pop();
                    continue;
                }
            };
            writeln!(f, "  n{number} [label=\"{}\", {style}];", escaped(&label))?;
            if let Some(parent) = open.last() {
                writeln!(f, "  n{parent} -> n{number};")?;
            }
            match visit {
                Visit::Enter(_) => open.push(number),
                Visit::Leave(_) => drop(open.pop()),
                Visit::Leaf(_) => {}
            }
        }
        f.write_str("}\n")
    }
}

/// A node's label and attributes.
fn look(node: Node<'_, usize>) -> (String, &'static str) {
    /// Graphviz refuses a string of over 16 KiB.
    const MAX_LABEL: usize = 200;
    let name = node.name().unwrap_or_default();
    let text = || match node.text().char_indices().nth(MAX_LABEL) {
        Some((cut, _)) => format!("{}…", &node.text()[..cut]),
        None => node.text().to_owned(),
    };
    match (node.kind(), node.label()) {
        (NodeKind::Rule(_), Some(label)) => (format!("{name}#{label}"), "shape=ellipse"),
        (NodeKind::Rule(_), None) => (name.to_owned(), "shape=ellipse"),
        (NodeKind::Token(_), _) if name == node.text() => (text(), "shape=box"),
        (NodeKind::Token(_), _) => (format!("{name}\n{}", text()), "shape=box"),
        (NodeKind::Missing(_), _) => (name.to_owned(), "shape=box, color=red, style=dashed"),
        (NodeKind::Invalid, _) => (text(), "shape=box, color=red"),
        _ => ("error".to_owned(), "shape=ellipse, color=red"),
    }
}

fn escaped(label: &str) -> String {
    let mut out = String::new();
    for character in label.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out += "\\n",
            '&' => out += "&amp;",
            _ if character.is_control() => {
                out.extend(['\\'].into_iter().chain(character.escape_debug()))
            }
            _ => out.push(character),
        }
    }
    out
}

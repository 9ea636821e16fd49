//! Converts a grammar that JFLAP saved as XML into plain text.

use std::ops::Range;

use roxmltree::{Document, Node};

use super::origin::Converted;

/// The most elements within one another. JFLAP has three, and the XML parser recurses.
const MAX_DEPTH: usize = 50;

/// Whether `text` is an XML document. A grammar that opens with `<S> ::=` is not.
pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    text.starts_with("<?xml") || text.starts_with('<') && text.contains("</structure>")
}

/// The plain grammar, or the span and the message of an error.
pub fn convert(text: &str) -> Result<Converted, (Range<usize>, String)> {
    let margin = text.find('<').unwrap_or(0);
    let xml = &text[margin..];
    if is_too_deep(xml) {
        return Err((
            margin..margin,
            format!("this XML nests more than {MAX_DEPTH} deep"),
        ));
    }
    let document = Document::parse(xml).map_err(|error| {
        (
            margin..margin,
            format!("this XML is not well formed: {error}"),
        )
    })?;
    let refuse = |node: Node<'_, '_>, message: String| {
        let start = margin + node.range().start;
        Err((start..start + 1 + node.tag_name().name().len(), message))
    };
    let root = document.root_element();
    match child_text(root, "type") {
        _ if !root.has_tag_name("structure") => {
            return refuse(root, "this is XML, but not a file of JFLAP".to_owned());
        }
        Some(kind) if kind.trim() != "grammar" => {
            let kind = kind.trim();
            return refuse(
                root,
                format!("this file of JFLAP has the type `{kind}`, not `grammar`"),
            );
        }
        _ => {}
    }
    let mut plain = String::new();
    for production in root
        .descendants()
        .filter(|node| node.has_tag_name("production"))
    {
        let (Some(left), Some(right)) = (
            child_text(production, "left"),
            child_text(production, "right"),
        ) else {
            return refuse(
                production,
                "this production lacks its `left` or `right`".to_owned(),
            );
        };
        let left = left.trim();
        if left.chars().count() != 1 || !left.starts_with(char::is_uppercase) {
            let message =
                format!("a context-free production has one capital on its left, not `{left}`");
            return refuse(production, message);
        }
        plain += &format!("{left} -> {}\n", symbols(right.trim()));
    }
    if plain.is_empty() {
        return refuse(root, "this file of JFLAP has no production".to_owned());
    }
    Ok(Converted {
        format: "JFLAP",
        text: plain,
        words: Vec::new(),
        left_out: Vec::new(),
        is_exact: true,
    })
}

fn is_too_deep(xml: &str) -> bool {
    let mut depth = 0_usize;
    xml.split('<').skip(1).any(|rest| {
        let tag = rest.split('>').next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.ends_with('/') {
            depth += 1;
        }
        depth > MAX_DEPTH
    })
}

fn child_text(node: Node<'_, '_>, name: &str) -> Option<String> {
    let child = node.children().find(|child| child.has_tag_name(name))?;
    let texts = child.descendants().filter(Node::is_text);
    Some(texts.filter_map(|node| node.text()).collect())
}

/// In JFLAP each character is a symbol.
fn symbols(right: &str) -> String {
    if matches!(right, "" | "λ" | "ε") {
        return "ε".to_owned();
    }
    let spell = |c: char| match c {
        '\\' | '\'' => format!("'\\{c}'"),
        _ if c.is_ascii_alphanumeric() || c.is_uppercase() || "+-*()[]{}=,".contains(c) => {
            c.to_string()
        }
        _ => format!("'{c}'"),
    };
    let characters = right.chars().filter(|c| !c.is_whitespace());
    characters.map(spell).collect::<Vec<_>>().join(" ")
}

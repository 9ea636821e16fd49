//! A railroad diagram of each rule, as SVG.

use std::collections::HashMap;

use ll1_syntax::{Alternative, Count, Definition, Syntax, Term, TermKind};
use railroad::{
    Choice, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};
use serde_json::{Value, json};

/// A sequence wider than this, in pixels, goes on in another row.
const ROW_WIDTH: i64 = 640;

type Part = Box<dyn Node>;

/// The diagrams, in written order. The definitions of one name make one diagram.
pub fn diagrams(syntax: &Syntax) -> Value {
    let mut rules: HashMap<&str, Vec<&Definition>> = HashMap::new();
    let mut order = Vec::new();
    for definition in &syntax.rules {
        let name = definition.name.text.as_str();
        let definitions = rules.entry(name).or_default();
        order.extend(definitions.is_empty().then_some(name));
        definitions.push(definition);
    }
    let diagram = |name: &str| {
        let definitions = &rules[name];
        let is_rule = |name: &str| {
            let mut parameters = definitions.iter().flat_map(|rule| &rule.parameters);
            rules.contains_key(name) || parameters.any(|parameter| parameter.text == name)
        };
        let alternatives = definitions.iter().flat_map(|rule| &rule.alternatives);
        let track = Draughtsman { is_rule: &is_rule }.choice(alternatives);
        let whole: Vec<Part> = vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)];
        json!({ "name": name, "svg": Diagram::new(Sequence::new(whole)).to_string() })
    };
    order.into_iter().map(diagram).collect()
}

struct Draughtsman<'a> {
    is_rule: &'a dyn Fn(&str) -> bool,
}

impl Draughtsman<'_> {
    fn choice<'s>(&self, alternatives: impl Iterator<Item = &'s Alternative>) -> Part {
        let mut tracks: Vec<_> = alternatives
            .map(|alternative| self.sequence(alternative))
            .collect();
        match tracks.len() {
            1 => tracks.remove(0),
            _ => Box::new(Choice::new(tracks)),
        }
    }

    fn sequence(&self, alternative: &Alternative) -> Part {
        let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
        for item in &alternative.items {
            let part = self.term(&item.term);
            let more = part.compute_geometry().width;
            if width > 0 && width + more > ROW_WIDTH {
                rows.push(Sequence::new(std::mem::take(&mut row)));
                width = 0;
            }
            width += more;
            row.push(part);
        }
        if row.is_empty() {
            return Box::new(Empty);
        }
        if rows.is_empty() {
            return Box::new(Sequence::new(row));
        }
        rows.push(Sequence::new(row));
        Box::new(Stack::new(rows))
    }

    fn term(&self, term: &Term) -> Part {
        match &term.kind {
            TermKind::Name(name, _) if (self.is_rule)(&name.text) => {
                Box::new(NonTerminal::new(label(&term.to_string())))
            }
            TermKind::Name(name, _) => Box::new(Terminal::new(label(&name.text))),
            TermKind::Literal(text) => Box::new(Terminal::new(label(text))),
            TermKind::Group(alternatives, _) => self.choice(alternatives.iter()),
            TermKind::Repeat(repeat) => {
                let mut track = self.term(&repeat.term);
                if repeat.count != Count::Optional {
                    let separator = || match &repeat.separator {
                        Some(separator) => self.term(separator),
                        None => Box::new(Empty),
                    };
                    track = Box::new(Repeat::new(track, separator()));
                    if repeat.trailing {
                        let last: Part = Box::new(Optional::new(separator()));
                        track = Box::new(Sequence::new(vec![track, last]));
                    }
                }
                match repeat.count {
                    Count::OneOrMore => track,
                    Count::Optional | Count::ZeroOrMore => Box::new(Optional::new(track)),
                }
            }
        }
    }
}

/// `text`, with escapes for what cannot be seen or is not allowed in XML.
fn label(text: &str) -> String {
    if text.trim().is_empty() {
        return format!("{text:?}");
    }
    let mut label = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            label.extend(character.escape_default());
        } else {
            label.push(character);
        }
    }
    label
}

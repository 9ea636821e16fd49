//! Prints rules in the token form, with its Rust code copied from the sources.

use std::collections::HashMap;

use ll1_syntax::source::Sources;
use ll1_syntax::{Alternative, Code, Definition, Item, Name, Term, TermKind, Terminal};

use super::{Style, rule};
use crate::spelling;
use crate::words::is_reserved;

/// Prints the parts of one grammar.
pub struct Printer<'a> {
    style: Style,
    sources: &'a Sources,
    /// What to write for each name that cannot stand as it is.
    renamed: HashMap<String, String>,
}

impl<'a> Printer<'a> {
    /// A printer that leaves every name as it is.
    pub fn new(sources: &'a Sources) -> Self {
        Self::renaming(sources, HashMap::new())
    }

    /// A printer that writes each key of `renamed` as its value.
    pub fn renaming(sources: &'a Sources, renamed: HashMap<String, String>) -> Self {
        Self {
            style: Style::rust(),
            sources,
            renamed,
        }
    }

    /// The Rust code as it was written.
    pub fn code(&self, code: Code) -> &'a str {
        self.sources.text(code)
    }

    /// A rule or a named token.
    pub fn name(&self, name: &str) -> String {
        self.renamed
            .get(name)
            .cloned()
            .unwrap_or_else(|| spelling::name(&self.style, name))
    }

    /// A literal or a named token.
    pub fn terminal(&self, terminal: &Terminal) -> String {
        match terminal.literal {
            true => spelling::literal(&self.style, &terminal.name.text),
            false => self.name(&terminal.name.text),
        }
    }

    /// `: Type`, or nothing.
    pub fn typed(&self, ty: Option<Code>) -> String {
        ty.map_or(String::new(), |ty| format!(": {}", self.code(ty)))
    }

    /// Doc comments and `#[expected]`, each on a line of its own.
    pub fn description(&self, docs: &[Code], expected: Option<&Name>, indent: &str) -> String {
        let mut lines = String::new();
        for &code in docs {
            lines += &format!("{indent}{}\n", self.code(code).trim_end());
        }
        if let Some(name) = expected {
            lines += &format!("{indent}#[expected = {:?}]\n", name.text);
        }
        lines
    }

    /// One rule with its attributes.
    pub fn definition(&self, definition: &Definition) -> String {
        let mut text = self.description(&definition.docs, definition.expected.as_ref(), "");
        if let Some(closure) = definition.recover {
            text += &format!("#[recover({})]\n", self.code(closure));
        }
        if definition.prefix.is_some() {
            text += "#[prefix]\n";
        }
        if definition.rewrite {
            text += "#[rewrite]\n";
        }
        let mut name = if definition.public { "pub " } else { "" }.to_owned()
            + &self.name(&definition.name.text);
        if !definition.parameters.is_empty() {
            let parameters: Vec<_> = definition
                .parameters
                .iter()
                .map(|name| self.name(&name.text))
                .collect();
            name += &format!("<{}>", parameters.join(", "));
        }
        name += &self.typed(definition.ty);
        text + &rule(
            &name,
            &self.alternatives(&definition.alternatives),
            &self.style,
        )
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> Vec<String> {
        alternatives
            .iter()
            .map(|alternative| self.alternative(alternative))
            .collect()
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut parts = Vec::new();
        if !alternative.docs.is_empty() {
            parts.push(self.description(&alternative.docs, None, "") + "   ");
        }
        parts.extend(alternative.prefer.map(|_| "#[prefer]".to_owned()));
        parts.extend(
            alternative
                .guard
                .map(|code| format!("if({})", self.code(code))),
        );
        parts.extend(
            alternative
                .ranges
                .iter()
                .map(|&code| format!("{}:@", self.code(code))),
        );
        for &code in &alternative.texts {
            parts.push(format!("{}:@@", self.code(code)));
        }
        for item in &alternative.items {
            let is_greedy =
                matches!(&item.term.kind, TermKind::Repeat(repeat) if repeat.greedy.is_some());
            parts.extend(is_greedy.then(|| "#[greedy]".to_owned()));
            let binding = item
                .binding
                .map_or(String::new(), |code| format!("{}:", self.code(code)));
            parts.push(match idle_group(item) {
                Some(inner) => self.alternative(inner),
                None => binding + &self.term(&item.term),
            });
        }
        parts.extend(
            alternative
                .action
                .map(|action| self.code(action.code).to_owned()),
        );
        parts.extend(
            alternative
                .label
                .as_ref()
                .map(|label| format!("# {}", identifier(&label.text))),
        );
        parts.join(" ")
    }

    fn term(&self, term: &Term) -> String {
        let operand = |term: &Term| match term.kind {
            TermKind::Repeat(_) | TermKind::Group(_, Some(_)) => format!("({})", self.term(term)),
            _ => self.term(term),
        };
        match &term.kind {
            TermKind::Literal(text) => spelling::literal(&self.style, text),
            TermKind::Name(name, arguments) if arguments.is_empty() => self.name(&name.text),
            TermKind::Name(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|term| self.term(term)).collect();
                format!("{}<{}>", self.name(&name.text), arguments.join(", "))
            }
            TermKind::Group(alternatives, ty) => format!(
                "({}){}",
                self.alternatives(alternatives).join(" | "),
                self.typed(*ty)
            ),
            TermKind::Repeat(repeat) => {
                let operator = if repeat.trailing { "%%" } else { "%" };
                let list = repeat.separator.as_ref().map_or(String::new(), |term| {
                    format!(" {operator} {}", operand(term))
                });
                format!("{}{}{list}", operand(&repeat.term), repeat.count)
            }
        }
    }
}

/// The inside of parentheses that do nothing, which the token form would warn of.
fn idle_group(item: &Item) -> Option<&Alternative> {
    let (None, TermKind::Group(alternatives, None)) = (item.binding, &item.term.kind) else {
        return None;
    };
    let [only] = &alternatives[..] else {
        return None;
    };
    let is_plain = only.items.iter().all(|item| item.binding.is_none())
        && (only.ranges.is_empty() && only.texts.is_empty())
        && (only.action.is_none() && only.guard.is_none())
        && (only.label.is_none() && only.prefer.is_none());
    is_plain.then_some(only)
}

/// Whether `name` can stand in the token form as it is.
pub fn is_identifier(name: &str) -> bool {
    !is_reserved(name) && identifier(name) == name
}

/// `name` without its closing primes, and with `_` for whatever else an identifier cannot hold.
pub fn identifier(name: &str) -> String {
    let letters = name.trim_end_matches('\'').chars().map(|c| match c {
        '₀'..='₉' => char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8),
        _ if c.is_ascii_digit() || c.is_alphabetic() && !('Ⓐ'..='ⓩ').contains(&c) => c,
        _ => '_',
    });
    let text: String = letters.collect();
    if text.starts_with(|c: char| !c.is_ascii_digit()) {
        text
    } else {
        format!("_{text}")
    }
}

//! Terms and alternatives in; their text in a style out, without bindings or actions.

use super::Style;
use crate::read::text::{Notation, is_customary, is_letter, is_short};
use crate::syntax::{Alternative, Count, Repeat, Term, TermKind};

impl Style {
    /// An alternative for a message: its symbols with blanks between them, or ε.
    pub fn alternative(&self, alternative: &Alternative) -> String {
        match (alternative.items.is_empty(), self.epsilon.is_empty()) {
            (true, true) => "ε".to_owned(),
            (true, false) => self.epsilon.clone(),
            (false, _) => self.symbols(alternative).join(self.joint()),
        }
    }

    /// One term as this style writes it.
    pub fn term(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Literal(text) => self.literal(text),
            TermKind::Name(name, arguments) if arguments.is_empty() => self.name(&name.text),
            TermKind::Name(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|term| self.term(term)).collect();
                format!("{}<{}>", self.name(&name.text), arguments.join(", "))
            }
            TermKind::Group(alternatives, _)
                if self.notation == Some(Notation::Braces) && alternatives.len() == 1 =>
            {
                self.inside(term)
            }
            TermKind::Group(..) => format!("({})", self.inside(term)),
            TermKind::Repeat(repeat) => match &repeat.separator {
                Some(separator) => self.list(repeat, separator),
                None => {
                    let inside = self.inside(&repeat.term);
                    let is_symbol =
                        matches!(repeat.term.kind, TermKind::Literal(_) | TermKind::Name(..));
                    self.repeated(&inside, is_symbol, repeat.count)
                }
            },
        }
    }

    /// An alternative as it stands in a rule.
    pub(super) fn written(&self, alternative: &Alternative) -> String {
        let symbols = self.symbols(alternative);
        match symbols.is_empty() {
            true => self.epsilon.clone(),
            false if self.unspaced && can_run_together(&symbols) => symbols.concat(),
            false => symbols.join(self.joint()),
        }
    }

    fn symbols(&self, alternative: &Alternative) -> Vec<String> {
        alternative
            .items
            .iter()
            .map(|item| self.term(&item.term))
            .collect()
    }

    fn joint(&self) -> &'static str {
        if self.notation == Some(Notation::Iso) {
            ", "
        } else {
            " "
        }
    }

    /// A term as it stands between brackets.
    fn inside(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Group(alternatives, _) => {
                let texts: Vec<_> = alternatives
                    .iter()
                    .map(|alternative| self.written(alternative))
                    .collect();
                texts.join(" | ")
            }
            _ => self.term(term),
        }
    }

    /// A term as it stands before a postfix operator.
    fn operand(&self, term: &Term) -> String {
        match term.kind {
            TermKind::Repeat(_) => format!("({})", self.term(term)),
            _ => self.term(term),
        }
    }

    fn repeated(&self, inside: &str, is_symbol: bool, count: Count) -> String {
        use Notation::{Braces, Ebnf, Iso, Pgen};
        let operand = if is_symbol {
            inside.to_owned()
        } else {
            format!("({inside})")
        };
        match (self.notation, count) {
            (Some(Ebnf | Pgen), _) if self.postfix => format!("{operand}{count}"),
            (Some(Braces | Ebnf | Iso), Count::Optional) => format!("[ {inside} ]"),
            (Some(Pgen), Count::Optional) => format!("[{inside}]"),
            (Some(Braces | Ebnf | Iso), Count::ZeroOrMore) => format!("{{ {inside} }}"),
            (Some(Iso), Count::OneOrMore) => format!("{{ {inside} }}-"),
            (Some(Braces), Count::OneOrMore) => format!("{operand} {{ {inside} }}"),
            _ => format!("{operand}{count}"),
        }
    }

    /// A separated list, which only the token form has an operator for.
    fn list(&self, repeat: &Repeat, separator: &Term) -> String {
        let (item, separator) = (self.operand(&repeat.term), self.operand(separator));
        if self.is_rust() {
            let operator = if repeat.trailing { "%%" } else { "%" };
            return format!("{item}{} {operator} {separator}", repeat.count);
        }
        let repeated = |text: &str, count| self.repeated(text, false, count);
        let more = [separator.as_str(), &item].join(self.joint());
        let mut parts = vec![item, repeated(&more, Count::ZeroOrMore)];
        parts.extend(
            repeat
                .trailing
                .then(|| repeated(&separator, Count::Optional)),
        );
        match repeat.count {
            Count::OneOrMore => parts.join(self.joint()),
            _ => repeated(&parts.join(self.joint()), Count::Optional),
        }
    }
}

/// Whether `symbols` would be told apart again with no blanks between them.
fn can_run_together(symbols: &[String]) -> bool {
    let is_rule = |symbol: &str| {
        is_short(&symbol.replace(['’', '′'], "'")) || symbol.len() > 2 && symbol.starts_with('<')
    };
    let is_word = |symbol: &String| !is_rule(symbol) && symbol.starts_with(is_letter);
    let mut stretches = symbols
        .split(|symbol| !is_word(symbol))
        .filter(|stretch| stretch.len() > 1);
    symbols
        .iter()
        .all(|symbol| is_rule(symbol) || symbol.chars().count() == 1 || is_customary(symbol))
        && stretches.all(|stretch| {
            stretch.iter().all(|symbol| symbol.len() == 1) && !is_customary(&stretch.concat())
        })
        && symbols.windows(2).all(|pair| {
            let indexed =
                is_rule(&pair[0]) && pair[1].starts_with(|c: char| c.is_numeric() || c == '_');
            let joined = pair.concat();
            !indexed && !is_customary(&joined) && !["/*", "//", "(*"].contains(&joined.as_str())
        })
}

//! Spells terms and alternatives in a style, without their bindings or actions.

use ll1_syntax::Style;
use ll1_syntax::settings::Notation;
use ll1_syntax::{Alternative, Count, Repeat, Term, TermKind};

use super::{literal, name};
use crate::words::{is_customary, is_letter, is_short};

/// An alternative for a message: its symbols with spaces between them, or ε.
pub fn alternative(style: &Style, alternative: &Alternative) -> String {
    match (alternative.items.is_empty(), style.epsilon.is_empty()) {
        (true, true) => "ε".to_owned(),
        (true, false) => style.epsilon.clone(),
        (false, _) => self::symbols(style, alternative).join(self::joint(style)),
    }
}

/// One term as this style writes it.
pub fn term(style: &Style, term: &Term) -> String {
    match &term.kind {
        TermKind::Literal(text) => self::literal(style, text),
        TermKind::Name(name, arguments) if arguments.is_empty() => self::name(style, &name.text),
        TermKind::Name(name, arguments) => {
            let arguments: Vec<_> = arguments
                .iter()
                .map(|term| self::term(style, term))
                .collect();
            format!(
                "{}<{}>",
                self::name(style, &name.text),
                arguments.join(", ")
            )
        }
        TermKind::Group(alternatives, _)
            if style.notation == Some(Notation::Braces) && alternatives.len() == 1 =>
        {
            self::inside(style, term)
        }
        TermKind::Group(..) => format!("({})", self::inside(style, term)),
        TermKind::Repeat(repeat) => match &repeat.separator {
            Some(separator) => self::list(style, repeat, separator),
            None => {
                let inside = self::inside(style, &repeat.term);
                let is_symbol =
                    matches!(repeat.term.kind, TermKind::Literal(_) | TermKind::Name(..));
                self::repeated(style, &inside, is_symbol, repeat.count)
            }
        },
    }
}

/// An alternative as it stands in a rule.
pub(crate) fn written(style: &Style, alternative: &Alternative) -> String {
    let symbols = self::symbols(style, alternative);
    match symbols.is_empty() {
        true => style.epsilon.clone(),
        false if style.unspaced && can_run_together(&symbols) => symbols.concat(),
        false => symbols.join(self::joint(style)),
    }
}

fn symbols(style: &Style, alternative: &Alternative) -> Vec<String> {
    alternative
        .items
        .iter()
        .map(|item| self::term(style, &item.term))
        .collect()
}

fn joint(style: &Style) -> &'static str {
    if style.notation == Some(Notation::Iso) {
        ", "
    } else {
        " "
    }
}

/// A term as it stands between brackets.
fn inside(style: &Style, term: &Term) -> String {
    match &term.kind {
        TermKind::Group(alternatives, _) => {
            let texts: Vec<_> = alternatives
                .iter()
                .map(|alternative| self::written(style, alternative))
                .collect();
            texts.join(" | ")
        }
        _ => self::term(style, term),
    }
}

/// A term as it stands before a postfix operator.
fn operand(style: &Style, term: &Term) -> String {
    match term.kind {
        TermKind::Repeat(_) => format!("({})", self::term(style, term)),
        _ => self::term(style, term),
    }
}

fn repeated(style: &Style, inside: &str, is_symbol: bool, count: Count) -> String {
    use Notation::{Braces, Ebnf, Iso, Pgen};
    let operand = if is_symbol {
        inside.to_owned()
    } else {
        format!("({inside})")
    };
    match (style.notation, count) {
        (Some(Ebnf | Pgen), _) if style.postfix => format!("{operand}{count}"),
        (Some(Braces | Ebnf | Iso), Count::Optional) => format!("[ {inside} ]"),
        (Some(Pgen), Count::Optional) => format!("[{inside}]"),
        (Some(Braces | Ebnf | Iso), Count::ZeroOrMore) => format!("{{ {inside} }}"),
        (Some(Iso), Count::OneOrMore) => format!("{{ {inside} }}-"),
        (Some(Braces), Count::OneOrMore) => format!("{operand} {{ {inside} }}"),
        _ => format!("{operand}{count}"),
    }
}

/// A separated list, which only the token form has an operator for.
fn list(style: &Style, repeat: &Repeat, separator: &Term) -> String {
    let (item, separator) = (
        self::operand(style, &repeat.term),
        self::operand(style, separator),
    );
    if style.is_rust() {
        let operator = if repeat.trailing { "%%" } else { "%" };
        return format!("{item}{} {operator} {separator}", repeat.count);
    }
    let repeated = |text: &str, count| self::repeated(style, text, false, count);
    let more = [separator.as_str(), &item].join(self::joint(style));
    let mut parts = vec![item, repeated(&more, Count::ZeroOrMore)];
    parts.extend(
        repeat
            .trailing
            .then(|| repeated(&separator, Count::Optional)),
    );
    match repeat.count {
        Count::OneOrMore => parts.join(self::joint(style)),
        _ => repeated(&parts.join(self::joint(style)), Count::Optional),
    }
}

/// Whether `symbols` would be told apart again with no spaces between them.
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

//! Prints a grammar in the notation, and with the habits, of a [`Style`].
//!
//! Reading the text back gives the same grammar. For messages, [`Style::alternative`],
//! [`Style::term`], [`Style::name`] and [`Style::literal`] show one part.

mod levels;
mod rust;

use ll1_syntax::order::OrderBy;
use ll1_syntax::settings::{Notation, Settings};
use ll1_syntax::source::Sources;
use ll1_syntax::{Alternative, Definition, Style, Syntax};

use crate::read::read;
use crate::spelling;

/// A rule that is longer than this gets a line for each alternative.
const WIDTH: usize = 90;

/// The whole grammar, ending with a line end. `sources` holds any Rust code that it refers to.
///
/// In the token form, names are changed as needed to be distinct identifiers.
pub fn grammar(syntax: &Syntax, style: &Style, sources: &Sources) -> String {
    if style.is_rust() {
        return rust::Printer::new(sources).grammar(syntax);
    }
    let text = whole(syntax, style);
    if !style.is_bare() || reads_back(&text, syntax) {
        return text;
    }
    // Bare terminals are read by the look of the whole text, which rewriting may have changed.
    let mut style = Style {
        unspaced: false,
        ..style.clone()
    };
    let spaced = whole(syntax, &style);
    if reads_back(&spaced, syntax) {
        return spaced;
    }
    spelling::quote_terminals(&mut style, syntax);
    whole(syntax, &style)
}

/// One rule, with no line end after it.
pub fn definition(definition: &Definition, style: &Style, sources: &Sources) -> String {
    match style.is_rust() {
        true => rust::Printer::new(sources).definition(definition),
        false => text_definition(definition, style, None),
    }
}

fn whole(syntax: &Syntax, style: &Style) -> String {
    let mut text = style.prologue.clone();
    let mut rules: Vec<_> = syntax.rules.iter().collect();
    match &syntax.options.start {
        Some(start)
            if style.is_bare()
                && style.arrow.trim() != ":"
                && rules
                    .first()
                    .is_some_and(|first| first.name.text != start.text) =>
        {
            text += &format!("start {}\n", spelling::name(style, &start.text));
        }
        _ => start_first(&mut rules, syntax),
    }
    for rule in rules {
        text += &text_definition(rule, style, Some(syntax));
        text.push('\n');
    }
    text + &style.epilogue
}

fn start_first(rules: &mut [&Definition], syntax: &Syntax) {
    if let Some(start) = &syntax.options.start {
        rules.order_by(|rule| rule.name.text != start.text);
    }
}

fn text_definition(definition: &Definition, style: &Style, syntax: Option<&Syntax>) -> String {
    let marker = style
        .end_marker
        .as_ref()
        .filter(|(rule, _)| *rule == definition.name.text);
    let written = |alternative: &Alternative| {
        let mut parts = vec![spelling::written(style, alternative)];
        parts.extend(marker.map(|(_, marker)| marker.clone()));
        match style.notation {
            Some(Notation::Antlr) => parts.extend(
                alternative
                    .label
                    .iter()
                    .map(|label| format!("# {}", label.text)),
            ),
            Some(Notation::Yacc) => {
                let level = alternative
                    .operand_level
                    .or(alternative.level)
                    .zip(syntax)
                    .and_then(|(level, syntax)| syntax.precedence.get(level));
                parts.extend(
                    level
                        .and_then(|level| level.operators.first())
                        .map(|operator| match operator.literal {
                            true => {
                                format!("%prec {}", spelling::literal(style, &operator.name.text))
                            }
                            false => format!("%prec {}", operator.name.text),
                        }),
                );
            }
            _ => {}
        }
        parts.join(" ").trim_start().to_owned()
    };
    let alternatives: Vec<_> = definition.alternatives.iter().map(written).collect();
    rule(
        &spelling::name(style, &definition.name.text),
        &alternatives,
        style,
    )
}

/// Lays out a rule on one line, or with its bars under its arrow.
fn rule(name: &str, alternatives: &[String], style: &Style) -> String {
    let length: usize = alternatives
        .iter()
        .map(|text| text.chars().count() + style.bar.len())
        .sum();
    let is_long = name.len() + length > WIDTH;
    let margin = (name.chars().count() + style.arrow.trim_end().chars().count())
        .saturating_sub(1)
        .clamp(1, WIDTH / 3);
    let mut text = format!("{name}{}", style.arrow);
    for (index, alternative) in alternatives.iter().enumerate() {
        if index > 0 {
            text.truncate(text.trim_end().len());
            // Two bars with nothing between them would be the terminal `||`.
            let is_tight = !text.ends_with('|') && !alternative.starts_with('|');
            match is_long {
                true => text += &format!("\n{:margin$}| ", ""),
                false => text += if is_tight { style.bar } else { " | " },
            }
        }
        text += alternative;
    }
    if style.terminator.is_empty() || style.terminator.starts_with(' ') {
        text.truncate(text.trim_end().len());
    }
    text + &style.terminator
}

/// Whether `text` is read as the rules of `syntax`.
fn reads_back(text: &str, syntax: &Syntax) -> bool {
    let mut sources = Sources::default();
    let source = sources.add("", text);
    let (again, _) = read(&sources, source, &Settings::default());
    let shape = |syntax: &Syntax| {
        // A terminal may come back as a name or as a literal; they are the same token.
        let line = |rule: &Definition| {
            format!(
                "{} {}",
                rule.name.text,
                rule.alternatives
                    .iter()
                    .map(|alternative| alternative.to_string().replace('"', ""))
                    .collect::<Vec<_>>()
                    .join("\n")
            )
        };
        let mut lines: Vec<_> = syntax.rules.iter().map(line).collect();
        lines.order_with(&Ord::cmp);
        lines
    };
    shape(&again) == shape(syntax)
}

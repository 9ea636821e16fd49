//! Prints a rule in the notation, and with the habits, of a [`Style`].
//!
//! Only the command prints whole grammars, so that is in `ll1-tools`.

mod rust;

use ll1_syntax::settings::Notation;
use ll1_syntax::source::Sources;
use ll1_syntax::{Alternative, Definition, Level, Style, Terminal};

pub use self::rust::{Printer, identifier, is_identifier};
use crate::spelling;

/// A rule that is longer than this gets a line for each alternative.
const WIDTH: usize = 90;

/// One rule, with no line end after it.
pub fn definition(definition: &Definition, style: &Style, sources: &Sources) -> String {
    match style.is_rust() {
        true => Printer::new(sources).definition(definition),
        false => text_definition(definition, style, &[]),
    }
}

/// One rule in a text notation. Yacc's `%prec` names an operator of one of `levels`.
pub fn text_definition(definition: &Definition, style: &Style, levels: &[Level]) -> String {
    let marker = style
        .end_marker
        .as_ref()
        .filter(|(rule, _)| *rule == definition.name.text);
    let written = |alternative: &Alternative| {
        let mut parts = vec![spelling::written(style, alternative)];
        parts.extend(marker.map(|(_, marker)| marker.clone()));
        if let (Some(Notation::Antlr), Some(label)) = (style.notation, &alternative.label) {
            parts.push(format!("# {}", label.text));
        }
        if style.notation == Some(Notation::Yacc)
            && let Some(level) = alternative.operand_level.or(alternative.level)
            && let Some(level) = levels.get(level)
            && let Some(Terminal { name, literal }) = level.operators.first()
        {
            parts.push(match literal {
                true => format!("%prec {}", spelling::literal(style, &name.text)),
                false => format!("%prec {}", name.text),
            });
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

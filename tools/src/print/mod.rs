//! Prints a whole grammar in the notation, and with the habits, of a [`Style`].
//!
//! Reading the text back gives the same grammar.

mod levels;
mod rust;

use std::collections::HashSet;

use ll1_syntax::settings::Settings;
use ll1_syntax::source::Sources;
use ll1_syntax::{Definition, Style, Syntax, TermKind};
use ll1_text::print::text_definition;
use ll1_text::read::read;
use ll1_text::spelling;

use self::rust::start_first;

/// The whole grammar, ending with a line end. `sources` holds any Rust code that it refers to.
///
/// In the token form, names are changed as needed to be distinct identifiers.
pub fn grammar(syntax: &Syntax, style: &Style, sources: &Sources) -> String {
    if style.is_rust() {
        return rust::grammar(syntax, sources);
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
    quote_terminals(&mut style, syntax);
    whole(syntax, &style)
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
        _ => rules = start_first(syntax),
    }
    for rule in rules {
        text += &text_definition(rule, style, &syntax.precedence);
        text.push('\n');
    }
    text + &style.epilogue
}

/// Makes every terminal of `syntax` be written in quotes.
fn quote_terminals(style: &mut Style, syntax: &Syntax) {
    let rules: HashSet<_> = syntax.rules.iter().map(|rule| &rule.name.text).collect();
    for rule in &syntax.rules {
        rule.for_each_term(&mut |term| match &term.kind {
            TermKind::Name(name, _) if !rules.contains(&name.text) => {
                style
                    .names
                    .insert(name.text.clone(), spelling::quoted(style, &name.text));
            }
            TermKind::Literal(text) => {
                style
                    .literals
                    .insert(text.clone(), spelling::quoted(style, text));
            }
            _ => {}
        });
    }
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
        lines.sort();
        lines
    };
    shape(&again) == shape(syntax)
}

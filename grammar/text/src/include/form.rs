//! Tells a file in the token form from one in a text notation.
//!
//! Some files can be read both ways: to a textbook, `S -> a* { B };` has the terminal `*`, and to
//! EBNF it has a repetition. Such a file is text unless something shows that it is not.

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::read::{Reading, Text};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Alternative, Definition, TermKind};

/// Whether the file `name`, which holds `text`, is in the token form.
pub fn is_token_form(name: &str, text: &str) -> bool {
    // The C code in a yacc file has declarations too.
    if text.lines().any(|line| matches!(line.trim(), "%%" | "%{")) {
        return false;
    }
    // This holds even if the file has a syntax error, which must not turn it into a text.
    if text.contains("->") && text.lines().any(declares_a_token) {
        return true;
    }
    let (mut sources, settings) = (Sources::default(), Settings::default());
    let file = sources.add(name, text);
    let reading = ll1_syntax::read::read(&sources, Span::new(file, 0..text.len()), &settings, &[]);
    let is_sound = !reading.diagnostics.iter().any(Diagnostic::is_error);
    let is_named_so = name.ends_with(".ll1");
    let is_marked =
        |rule: &Definition| sources.text(rule.span).ends_with(';') && is_more_than_text(rule);
    if is_sound && has_declaration(&reading, text)
        || is_named_so && reading.syntax.rules.iter().any(is_marked)
    {
        return true;
    }
    let fails_as_text = || {
        crate::read::read(&sources, file, &settings)
            .1
            .iter()
            .any(Diagnostic::is_error)
    };
    (is_sound && text.contains(';') || is_named_so) && fails_as_text()
}

/// `token NUM = "[0-9]+";` or `skip " +";`, alone on its line.
fn declares_a_token(line: &str) -> bool {
    let is_string = |word: &str| word.trim_start_matches(['r', '#']).starts_with('"');
    let words: Vec<_> = line.split_whitespace().collect();
    let is_declaration = matches!(words[..], ["token", _, "=", pattern, ..] | ["skip", pattern, ..] if is_string(pattern));
    is_declaration && line.trim_end().ends_with(';')
}

/// Anything at the top level that is no rule: `precedence { … }`, `#![rewrite]`, `pub mod ast;`.
fn has_declaration(
    Reading {
        syntax, embedded, ..
    }: &Reading,
    text: &str,
) -> bool {
    !syntax.tokens.is_empty()
        || !syntax.precedence.is_empty()
        || !syntax.scanning.fragments.is_empty()
        || !syntax.scanning.contextual.is_empty()
        || syntax.scanning.layout.is_some()
        || syntax.header.is_some()
        || syntax.views.is_some()
        || syntax.extern_tokens.is_some()
        || embedded
            .iter()
            .any(|part| matches!(part.text, Text::File(_)))
        || text
            .lines()
            .any(|line| line.trim_start().starts_with("#!["))
}

/// A type, parameter, doc comment, attribute, binding, label, guard or separated list. An action
/// alone shows nothing, since `{ X }` is EBNF.
fn is_more_than_text(rule: &Definition) -> bool {
    let mut found = rule.ty.is_some()
        || rule.expected.is_some()
        || (rule.public || rule.rewrite)
        || !(rule.parameters.is_empty() && rule.docs.is_empty())
        || rule.alternatives.iter().any(is_decorated);
    rule.for_each_term(&mut |term| {
        found |= match &term.kind {
            TermKind::Group(alternatives, _) => alternatives.iter().any(is_decorated),
            TermKind::Repeat(repeat) => repeat.separator.is_some() || repeat.greedy.is_some(),
            TermKind::Name(_, arguments) => !arguments.is_empty(),
            TermKind::Literal(_) => false,
        };
    });
    found
}

fn is_decorated(alternative: &Alternative) -> bool {
    alternative.label.is_some()
        || alternative.guard.is_some()
        || alternative.prefer.is_some()
        || alternative.items.iter().any(|item| item.binding.is_some())
}

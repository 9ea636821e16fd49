//! Reads one grammar from a Rust file, or from a text in the macro's token form.

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::find_calls;
use ll1_syntax::source::{Source, SourceId, Sources, Span};
use ll1_text::include::is_token_form;

use super::Reading;
use super::neighbours::Includes;
use super::options::RUST;

/// Whether `file` is for the reader of the token form.
pub fn is_rust(sources: &Sources, file: SourceId, reading: &Reading) -> bool {
    let Source { name, text, .. } = sources.get(file);
    if name.ends_with(".rs")
        || (text.contains("ll1_grammar") && !find_calls(sources, file).is_empty())
    {
        return true;
    }
    match &reading.notation {
        Some(notation) => notation == RUST,
        // The C code in a yacc file has declarations too.
        None if text.lines().any(|line| matches!(line.trim(), "%%" | "%{")) => false,
        None => {
            text.lines().any(is_declaration) || name.ends_with(".ll1") && is_token_form(name, text)
        }
    }
}

/// Whether a line is one that only the token form has.
fn is_declaration(line: &str) -> bool {
    let is_string = |word: &str| word.trim_start_matches(['r', '#']).starts_with('"');
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["token", _, "=", word, ..] | ["skip" | "include", word, ..] => {
            is_string(word) || word == "none;"
        }
        ["pub", "struct", ..] | ["extern", "token", ..] | ["precedence", "{", ..] => true,
        ["struct", name] => name.ends_with(';'),
        [first, ..] => ["#![", "#[prefer]", "#[rewrite]"]
            .iter()
            .any(|attribute| first.starts_with(attribute)),
        [] => false,
    }
}

/// Reads the grammar that `reading` picks, or the first.
pub fn read(
    sources: &mut Sources,
    file: SourceId,
    reading: &Reading,
    includes: Includes<'_>,
) -> (Syntax, Vec<Diagnostic>) {
    let start = Span::new(file, 0..0);
    let refuse = |error| (Syntax::default(), vec![error]);
    let mut bodies = find_calls(sources, file);
    if bodies.is_empty() {
        if sources.get(file).name.ends_with(".rs") && reading.notation.as_deref() != Some(RUST) {
            let error = Diagnostic::error(Kind::Syntax, start, "this file has no `ll1_grammar!`");
            return refuse(error.help("`--notation rust` reads it all as the inside of one"));
        }
        bodies.push(Span::new(file, 0..sources.get(file).text.len()));
    }
    let mut load = |path: &str| includes.include(path);
    let settings = reading.settings();
    let mut names = Vec::new();
    for (index, &body) in bodies.iter().enumerate() {
        let (syntax, mut diagnostics) =
            ll1_text::include::read(sources, body, &settings, &mut load);
        let (name, number) = (parser_name(sources, &syntax), (index + 1).to_string());
        match &reading.parser {
            Some(wanted) if ![&name, &number].contains(&wanted) => {
                names.push(format!("`{name}`"));
                continue;
            }
            None if bodies.len() > 1 => {
                let message = format!("this is the first of {} grammars in the file", bodies.len());
                let span = Span::new(file, body.start..body.start);
                let warning = Diagnostic::warning(Kind::Guess, span, message);
                diagnostics.push(
                    warning
                        .setting("parser", "1")
                        .setting("parser", "2")
                        .help("pick one by name or number with `--parser`"),
                );
            }
            _ => {}
        }
        return (syntax, diagnostics);
    }
    let wanted = reading.parser.as_deref().unwrap_or_default();
    let error = Diagnostic::error(
        Kind::Name,
        start,
        format!("this file has no parser `{wanted}`"),
    );
    refuse(error.note(format!("it has {}", names.join(", "))))
}

/// The number of calls of `ll1_grammar!` in `text`.
pub fn count_grammars(text: &str) -> usize {
    if !text.contains("ll1_grammar") {
        return 0;
    }
    let mut sources = Sources::default();
    let file = sources.add("", text);
    find_calls(&sources, file).len()
}

/// The name of the struct that the macro makes of `syntax`.
pub fn parser_name(sources: &Sources, syntax: &Syntax) -> String {
    let header = syntax.header.map_or("", |header| sources.text(header));
    let code = header
        .lines()
        .filter(|it| !it.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let mut words = words.filter(|word| !word.is_empty());
    let name = words
        .find(|&word| word == "struct")
        .and_then(|_| words.next());
    name.unwrap_or("Parser").to_owned()
}

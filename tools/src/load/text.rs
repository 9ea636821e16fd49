//! Reads a file that is not Rust: as it stands, or converted from LaTeX or JFLAP's XML.
//!
//! The converted text is a source of its own, so messages and fixes show the plain grammar.

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::{Notation, Settings, Split, Terminator};
use ll1_syntax::source::{Source, SourceId, Sources, Span};
use ll1_text::read::{Purpose, Reading, read_file};

use super::neighbours::Includes;
use super::origin::{Converted, Origin};
use super::{jflap, latex, unsupported};

/// The error for `file`, if it belongs to a tool whose format is not read.
pub fn refusal(sources: &Sources, file: SourceId) -> Option<Diagnostic> {
    let Source { name, text } = sources.get(file);
    let (format, line) = unsupported::recognise(name, text)?;
    let message = format!(
        "this is the format of {}, which is not supported",
        format.name
    );
    let error = Diagnostic::error(Kind::Syntax, Span::new(file, line), message);
    Some(error.help(
        "write the rules in EBNF, yacc or ANTLR notation; if they are in one, `--notation` names it",
    ))
}

/// The grammar in `file`, the reader's messages, and what else the file held.
pub fn read(
    sources: &mut Sources,
    file: SourceId,
    settings: &Settings,
    includes: Includes<'_>,
) -> (Syntax, Vec<Diagnostic>, Origin) {
    let text = sources.get(file).text.clone();
    if jflap::is_xml(&text) {
        return match jflap::convert(&text) {
            Ok(converted) => read_converted(sources, file, settings, converted),
            Err((at, message)) => {
                let error = Diagnostic::error(Kind::Syntax, Span::new(file, at), message);
                (Syntax::default(), vec![error], Origin::default())
            }
        };
    }
    let reading = read_file(sources, file, settings, &[], &mut |name| {
        includes.sibling(name)
    });
    if is_latex(&text, &reading, settings) {
        return read_converted(sources, file, settings, latex::convert(&text));
    }
    let origin = Origin::new(None, left_out(&text, file, &reading));
    (reading.syntax, reading.diagnostics, origin)
}

/// Whether LaTeX spoils the plain `reading` of `text`. In a comment or in quotes it does not.
fn is_latex(text: &str, reading: &Reading, settings: &Settings) -> bool {
    let signs = latex::signs(text);
    let notation = reading.syntax.style.notation;
    if signs.is_empty() || matches!(notation, Some(Notation::Yacc | Notation::Antlr)) {
        return false;
    }
    let mut is_in_rule = vec![false; signs.len()];
    for (purpose, value) in [(Purpose::Rule, true), (Purpose::Comment, false)] {
        for piece in reading
            .pieces
            .iter()
            .filter(|piece| piece.purpose == purpose)
        {
            let index = |offset| signs.partition_point(|&at| at < offset);
            is_in_rule[index(piece.span.start)..index(piece.span.end)].fill(value);
        }
    }
    let has_errors = reading.diagnostics.iter().any(Diagnostic::is_error);
    let is_bare = matches!(notation, Some(Notation::Textbook | Notation::Braces));
    let holds_markup = is_in_rule.contains(&true);
    reading.syntax.rules.is_empty()
        || has_errors && (is_bare || holds_markup)
        || holds_markup && is_bare && settings.notation.is_none()
}

fn read_converted(
    sources: &mut Sources,
    file: SourceId,
    settings: &Settings,
    converted: Converted,
) -> (Syntax, Vec<Diagnostic>, Origin) {
    let Converted {
        format,
        text,
        words,
        left_out: mut lines,
        is_exact,
    } = converted;
    let mut settings = settings.clone();
    if is_exact {
        settings.notation = Some(Notation::Textbook);
        (settings.split, settings.terminator) = (Some(Split::Spaces), Some(Terminator::Line));
        settings.epsilon.get_or_insert_default();
    }
    let plain = sources.add(format!("{} as plain text", sources.get(file).name), &text);
    let no_file = &mut |name: &str| Includes::Refused.sibling(name);
    let mut reading = read_file(sources, plain, &settings, &words, no_file);
    if let Some(at) = latex::one_letter_command(&text) {
        let message = format!(
            "`{}` is not a known command, and is read as part of the grammar",
            &text[at.clone()]
        );
        let warning = Diagnostic::warning(Kind::Guess, Span::new(plain, at), message);
        reading
            .diagnostics
            .push(warning.help("paste its `\\newcommand` too, or write what it stands for"));
    }
    lines.extend(left_out(&text, plain, &reading));
    (
        reading.syntax,
        reading.diagnostics,
        Origin::new(Some(format), lines),
    )
}

/// The first and last line of each piece of `file`, whose text is `text`, that is left out.
fn left_out(text: &str, file: SourceId, reading: &Reading) -> Vec<(usize, usize)> {
    let is_break = |&(at, mark): &(usize, &str)| mark == "\n" || !text[at..].starts_with("\r\n");
    let breaks: Vec<_> = text.match_indices(['\n', '\r']).filter(is_break).collect();
    let line = |offset: usize| 1 + breaks.partition_point(|&(at, _)| at < offset);
    let pieces = reading
        .pieces
        .iter()
        .filter(|piece| piece.purpose == Purpose::LeftOut);
    let spans = pieces.map(|piece| piece.span);
    spans
        .filter(|span| span.source == file && span.start < span.end)
        .map(|span| (line(span.start), line(span.end - 1)))
        .collect()
}

//! Parses the regular expressions of a grammar, with its fragments written out.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::{Name, Syntax};
use regex_syntax::hir::{Hir, HirKind, Look};
use regex_syntax::{Error, ParserBuilder, ast};

use super::fragments::Fragments;
use super::{MAX_PATTERN_DEPTH, MAX_PATTERN_SIZE};

pub(super) struct Regexes<'a> {
    fragments: Fragments<'a>,
    ignore_case: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Regexes<'a> {
    /// Checks each fragment on its own, so that an error is shown where it was written.
    pub fn new(syntax: &'a Syntax, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let declared = &syntax.scanning.fragments;
        let mut regexes = Self {
            fragments: Fragments::new(declared, diagnostics),
            ignore_case: syntax.options.ignore_case,
            diagnostics,
        };
        for index in regexes.fragments.order() {
            let name = format!("fragment `{}`", declared[index].name.text);
            if let Some((text, _)) = regexes.parse(&declared[index].regex, &name) {
                regexes.fragments.define(index, &text);
            }
        }
        regexes
    }

    /// Warns of the fragments that no pattern has used.
    pub fn finish(self) {
        self.fragments.warn_of_unused(self.diagnostics);
    }

    /// The pattern of a token or skip, which messages call `name`. If it is `imported`, it may test
    /// for the end of input.
    pub fn pattern(&mut self, regex: &Name, name: &str, imported: bool) -> Option<Hir> {
        let (_, hir) = self.parse(regex, name)?;
        let mut looks = hir.properties().look_set();
        if imported {
            looks = looks.remove(Look::End);
        }
        let error = |kind, message| Diagnostic::error(kind, regex.span, message);
        let diagnostic = if !looks.is_empty() {
            error(
                Kind::Token,
                format!("{name} has an anchor or a word boundary, which a token cannot test"),
            )
            .note("a pattern always matches from the token's start, and as far as it can")
            .help(r"leave it out; for the character itself, write `\^` or `\$`")
        } else if can_be_empty(&hir) {
            error(Kind::Token, format!("{name} can match empty text"))
                .help("make it match at least one character, as with `+` in place of `*`")
        } else if size(&hir) > MAX_PATTERN_SIZE {
            error(Kind::Limit, format!("{name} is too large")).note(format!(
                "with its counted repetitions written out, it has more than {MAX_PATTERN_SIZE} parts"
            ))
        } else {
            return Some(hir);
        };
        self.diagnostics.push(diagnostic);
        None
    }

    /// The pattern of a `#[not_before]`. Its length is bounded, so that scanning stays linear.
    pub fn lookahead(&mut self, regex: &Name, name: &str) -> Option<Hir> {
        let hir = self.pattern(regex, name, false)?;
        if !is_endless(&hir) {
            return Some(hir);
        }
        let message = format!("{name} can look any distance ahead");
        let help = "leave out a last `+` or `*`, since only the start of the text is tested; \
                    give any other a bound, as in `{0,8}`";
        let error = Diagnostic::error(Kind::Token, regex.span, message);
        self.diagnostics.push(error.help(help));
        None
    }

    /// `regex` with its fragments written out, as text and parsed.
    fn parse(&mut self, regex: &Name, name: &str) -> Option<(String, Hir)> {
        let text = self.fragments.expand(regex, name, self.diagnostics)?;
        let mut parser = ParserBuilder::new()
            .case_insensitive(self.ignore_case)
            .nest_limit(MAX_PATTERN_DEPTH)
            .build();
        match parser.parse(&text) {
            Ok(hir) => Some((text, hir)),
            Err(error) => {
                let expanded = Name {
                    text,
                    span: regex.span,
                };
                self.diagnostics.push(invalid(&expanded, name, &error));
                None
            }
        }
    }
}

fn invalid(regex: &Name, name: &str, error: &Error) -> Diagnostic {
    let (reason, span) = match error {
        Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => (error.to_string(), None),
    };
    let message = format!("invalid regex in {name}: {}", reason.trim_end_matches('.'));
    let mut diagnostic = Diagnostic::error(Kind::Token, regex.span, message);
    if let Some(span) = span {
        diagnostic = diagnostic.note(underline(&regex.text, span));
    }
    let Error::Parse(error) = error else {
        return diagnostic;
    };
    match error.kind() {
        ast::ErrorKind::UnsupportedLookAround => diagnostic.help(
            "to refuse what follows, write `#[not_before(\"…\")]` before the declaration; \
             or match the token's start, and let a `then` function find its end",
        ),
        ast::ErrorKind::UnsupportedBackreference => {
            diagnostic.help("match the token's start, and let a `then` function find its end")
        }
        ast::ErrorKind::RepetitionMissing
        | ast::ErrorKind::GroupUnclosed
        | ast::ErrorKind::GroupUnopened => {
            diagnostic.help(r"to match the character itself, put `\` before it")
        }
        ast::ErrorKind::NestLimitExceeded(_) => Diagnostic {
            kind: Kind::Limit,
            ..diagnostic
        },
        _ => diagnostic,
    }
}

/// The part of `text` around `span`, over a line of carets. A pattern's offsets are not those of
/// its literal in the source, which may have escapes.
fn underline(text: &str, span: &ast::Span) -> String {
    const CONTEXT: usize = 40;
    let (before, rest) = text.split_at(span.start.offset);
    let (wrong, after) = rest.split_at(span.end.offset - span.start.offset);
    let head = |text: &str| printable(&text.chars().take(CONTEXT).collect::<String>());
    let hidden = before.chars().count().saturating_sub(CONTEXT);
    let before = printable(&before.chars().skip(hidden).collect::<String>());
    let shown = head(wrong);
    let after = if wrong.chars().count() > CONTEXT {
        ""
    } else {
        after
    };
    format!(
        "in the pattern:\n    {before}{shown}{}\n    {}{}",
        head(after),
        " ".repeat(before.chars().count()),
        "^".repeat(shown.chars().count().max(1)),
    )
}

pub(super) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// `minimum_len` cannot tell: it is `None` for a whole pattern if any part matches nothing.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(can_be_empty),
    }
}

fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            size(&repetition.sub).saturating_mul(copies as usize)
        }
        kind => kind.subs().iter().map(size).fold(1, usize::saturating_add),
    }
}

fn is_endless(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if repetition.max.is_none())
        || hir.kind().subs().iter().any(is_endless)
}

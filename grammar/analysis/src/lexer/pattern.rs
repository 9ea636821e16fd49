//! Declarations and literals in; parsed patterns out, in the order that settles ties.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::Span;
use ll1_syntax::{Code, Name, Syntax};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::{Error, ParserBuilder, ast};

use super::{Accept, MAX_PATTERN_DEPTH, MAX_PATTERN_SIZE};
use crate::model::{Grammar, TokenKind};

/// One character at a time, so that a token which is itself white space, such as a line end, wins
/// wherever it stands among blanks.
const DEFAULT_SKIP: &str = r"\s";

/// Something to match.
pub(super) struct Pattern {
    pub hir: Hir,
    pub accept: Accept,
    /// Its text, if it is a literal.
    pub literal: Option<String>,
    /// What messages call it.
    pub name: String,
    pub span: Span,
    /// Whether it is the default skip, which nobody wrote.
    pub implicit: bool,
}

/// The tokens that match their own text.
pub(super) fn literals(
    syntax: &Syntax,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    for (id, token) in grammar.tokens.iter() {
        if !matches!(token.kind, TokenKind::Literal | TokenKind::Spelled) {
            continue;
        }
        if token.name.is_empty() {
            diagnostics.push(
                Diagnostic::error(Kind::Token, token.span, "a literal cannot be empty")
                    .help("for an alternative that matches nothing, write nothing"),
            );
            continue;
        }
        patterns.push(Pattern {
            hir: if syntax.options.ignore_case {
                Hir::concat(token.name.chars().map(either_case).collect())
            } else {
                Hir::literal(token.name.as_bytes())
            },
            accept: Accept {
                token: Some(id),
                then: None,
                keywords: false,
            },
            literal: Some(token.name.clone()),
            name: format!("the literal `{}`", printable(&token.name)),
            span: token.span,
            implicit: false,
        });
    }
    patterns
}

/// The `token` and `skip` declarations, and their `then` functions.
pub(super) fn declared(
    syntax: &Syntax,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Pattern>, Vec<Code>) {
    let mut tokens = vec![None; syntax.tokens.len()];
    for (id, token) in grammar.tokens.iter() {
        if let TokenKind::Pattern(index) = token.kind {
            tokens[index] = Some(id);
        }
    }
    let (mut patterns, mut thens) = (Vec::new(), Vec::new());
    for (declaration, token) in syntax.tokens.iter().zip(tokens) {
        let name = match (&declaration.name, token) {
            (Some(name), Some(_)) => format!("token `{}`", name.text),
            // Lowering has refused this declaration, and said why.
            (Some(_), None) => continue,
            (None, _) => format!("the skip pattern `{}`", printable(&declaration.regex.text)),
        };
        let then = declaration.then.map(|then| {
            thens.push(then);
            thens.len() - 1
        });
        match parse(&declaration.regex, &name, syntax.options.ignore_case) {
            Ok(hir) => patterns.push(Pattern {
                hir,
                accept: Accept {
                    token,
                    then,
                    keywords: false,
                },
                literal: None,
                name,
                span: declaration.regex.span,
                implicit: false,
            }),
            Err(diagnostic) => diagnostics.push(*diagnostic),
        }
    }
    if !syntax.options.skip_none && syntax.tokens.iter().all(|token| token.name.is_some()) {
        patterns.push(Pattern {
            hir: regex_syntax::parse(DEFAULT_SKIP).expect("the default skip is a valid pattern"),
            accept: Accept {
                token: None,
                then: None,
                keywords: false,
            },
            literal: None,
            name: "white space".into(),
            span: syntax.span,
            implicit: true,
        });
    }
    (patterns, thens)
}

/// An ASCII letter has just its two ASCII forms: the keyword `kind` has no Kelvin sign in it.
fn either_case(character: char) -> Hir {
    let only = |character| ClassUnicodeRange::new(character, character);
    let mut class = ClassUnicode::new([
        only(character.to_ascii_lowercase()),
        only(character.to_ascii_uppercase()),
    ]);
    if !character.is_ascii() {
        class.case_fold_simple();
    }
    Hir::class(Class::Unicode(class))
}

fn parse(regex: &Name, name: &str, ignore_case: bool) -> Result<Hir, Box<Diagnostic>> {
    let hir = ParserBuilder::new()
        .case_insensitive(ignore_case)
        .nest_limit(MAX_PATTERN_DEPTH)
        .build()
        .parse(&regex.text)
        .map_err(|error| invalid(regex, name, &error))?;
    let error = |kind, message| Diagnostic::error(kind, regex.span, message);
    let diagnostic = if !hir.properties().look_set().is_empty() {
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
        return Ok(hir);
    };
    Err(Box::new(diagnostic))
}

fn invalid(regex: &Name, name: &str, error: &Error) -> Diagnostic {
    let (reason, place) = match error {
        Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => (error.to_string(), None),
    };
    let message = format!("invalid regex in {name}: {}", reason.trim_end_matches('.'));
    let mut diagnostic = Diagnostic::error(Kind::Token, regex.span, message);
    if let Some(place) = place {
        diagnostic = diagnostic.note(underline(&regex.text, place));
    }
    let Error::Parse(error) = error else {
        return diagnostic;
    };
    match error.kind() {
        ast::ErrorKind::UnsupportedLookAround | ast::ErrorKind::UnsupportedBackreference => {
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

/// The part of `text` around `place`, over a line of carets. A pattern's offsets are not those of
/// its literal in the source, which may have escapes.
fn underline(text: &str, place: &ast::Span) -> String {
    const CONTEXT: usize = 40;
    let (before, rest) = text.split_at(place.start.offset);
    let (fault, after) = rest.split_at(place.end.offset - place.start.offset);
    let head = |text: &str| printable(&text.chars().take(CONTEXT).collect::<String>());
    let hidden = before.chars().count().saturating_sub(CONTEXT);
    let before = printable(&before.chars().skip(hidden).collect::<String>());
    let shown = head(fault);
    let after = if fault.chars().count() > CONTEXT {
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

fn printable(text: &str) -> String {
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

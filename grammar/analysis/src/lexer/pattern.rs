//! The literals and declarations of a grammar as parsed patterns, in the order that settles ties.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::Span;
use ll1_syntax::{Code, Syntax, TokenDeclaration};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::Accept;
use super::regex::{Regexes, printable};
use crate::model::{Grammar, TokenId, TokenKind};

/// One character at a time, so that a token which is itself whitespace, such as a line end, wins
/// wherever it stands among other whitespace.
const DEFAULT_SKIP: &str = r"\s";

/// Something to match.
#[derive(Clone)]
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
    /// Whether it is a lexer rule of ANTLR's.
    pub imported: bool,
    /// Whether it has `#[prefer]`.
    pub is_preferred: bool,
    /// Whether its match cuts the other patterns off, as `#[prefer]` makes it do among ordinary
    /// ones.
    pub wins_outright: bool,
    /// What may not follow a match.
    pub not_before: Option<Box<Pattern>>,
}

impl Pattern {
    pub fn new(hir: Hir, token: Option<TokenId>, name: String, span: Span) -> Self {
        Self {
            hir,
            accept: Accept {
                token,
                ..Accept::default()
            },
            literal: None,
            name,
            span,
            implicit: false,
            imported: false,
            is_preferred: false,
            wins_outright: false,
            not_before: None,
        }
    }
}

/// All that a grammar says of its tokens.
#[derive(Default)]
pub(super) struct Patterns {
    /// The literals, and then the declarations.
    pub list: Vec<Pattern>,
    pub thens: Vec<Code>,
    pub skip_names: Vec<String>,
}

impl Patterns {
    pub fn new(syntax: &Syntax, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut patterns = Self::default();
        let mut declared = vec![None; syntax.tokens.len()];
        for (id, token) in grammar.tokens.iter() {
            match token.kind {
                TokenKind::Literal | TokenKind::Spelled if token.name.is_empty() => diagnostics
                    .push(
                        Diagnostic::error(Kind::Token, token.span, "a literal cannot be empty")
                            .help("for an alternative that matches nothing, write nothing"),
                    ),
                TokenKind::Literal | TokenKind::Spelled => {
                    let name = format!("the literal `{}`", printable(&token.name));
                    patterns.list.push(Pattern {
                        literal: Some(token.name.clone()),
                        ..Pattern::new(literal(syntax, &token.name), Some(id), name, token.span)
                    });
                }
                TokenKind::Pattern(index) => declared[index] = Some(id),
                _ => {}
            }
        }
        let mut regexes = Regexes::new(syntax, diagnostics);
        for (declaration, token) in syntax.tokens.iter().zip(declared) {
            // Lowering has refused a name that has no token, and said why.
            if declaration.name.is_some() == token.is_some() {
                patterns.declare(declaration, token, &mut regexes);
            }
        }
        regexes.finish();
        let has_skips = syntax.tokens.iter().any(|token| token.name.is_none());
        if !(syntax.options.skip_none || has_skips) || syntax.scanning.layout.is_some() {
            let hir =
                regex_syntax::parse(DEFAULT_SKIP).expect("the default skip is a valid pattern");
            patterns.list.push(Pattern {
                implicit: true,
                ..Pattern::new(hir, None, "whitespace".into(), syntax.span)
            });
        }
        patterns
    }

    fn declare(
        &mut self,
        declaration: &TokenDeclaration,
        token: Option<TokenId>,
        regexes: &mut Regexes<'_>,
    ) -> Option<()> {
        let name = match (&declaration.name, &declaration.skip_name) {
            (Some(name), _) => format!("token `{}`", name.text),
            (None, Some(name)) => format!("skip `{}`", name.text),
            (None, None) => format!("the skip pattern `{}`", printable(&declaration.regex.text)),
        };
        let mut not_before = None;
        if let Some(regex) = &declaration.not_before {
            let name = format!("the `not_before` of {name}");
            let hir = regexes.lookahead(regex, &name);
            not_before = hir.map(|hir| Box::new(Pattern::new(hir, None, name, regex.span)));
        }
        let hir = regexes.pattern(&declaration.regex, &name, declaration.imported)?;
        let mut pattern = Pattern {
            imported: declaration.imported,
            is_preferred: declaration.prefer.is_some(),
            wins_outright: declaration.prefer.is_some(),
            not_before,
            ..Pattern::new(hir, token, name, declaration.regex.span)
        };
        if let Some(then) = declaration.then {
            pattern.accept.then = Some(self.thens.len());
            self.thens.push(then);
        }
        if let Some(name) = &declaration.skip_name {
            pattern.accept.skip_name = Some(self.skip_names.len());
            self.skip_names.push(name.text.clone());
        }
        self.list.push(pattern);
        Some(())
    }
}

/// What matches the literal `text`, in each form that the grammar's options allow.
fn literal(syntax: &Syntax, text: &str) -> Hir {
    let options = &syntax.options;
    if !options.ignore_case && options.folded.is_empty() {
        return Hir::literal(text.as_bytes());
    }
    let only = |character| ClassUnicodeRange::new(character, character);
    let mut parts = Vec::new();
    for character in text.chars() {
        let mut class = ClassUnicode::new([only(character)]);
        // An ASCII letter has just its two ASCII forms: the keyword `kind` has no Kelvin sign in
        // it.
        if options.ignore_case && character.is_ascii() {
            class.push(only(character.to_ascii_lowercase()));
            class.push(only(character.to_ascii_uppercase()));
        } else if options.ignore_case {
            class.case_fold_simple();
        }
        for &(plain, typed) in &options.folded {
            if plain == character {
                class.push(only(typed));
            }
        }
        parts.push(Hir::class(Class::Unicode(class)));
    }
    Hir::concat(parts)
}

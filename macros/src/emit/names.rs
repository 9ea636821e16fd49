//! Turns the grammar's names into those of enum variants, `parse_` methods and views.
//!
//! Each name depends on its own symbol alone, so adding a symbol never renames another. The rule
//! is stated for users in `docs/language.md`.

use std::collections::HashMap;

use ll1_analysis::model::{Grammar, IdVec, RuleId, Token, TokenId, TokenKind};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source;
use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::input::Input;

const END: &str = "EndOfInput";

/// The Rust names of a grammar's symbols.
pub struct Names {
    /// The variant of each token.
    pub tokens: IdVec<TokenId, Ident>,
    /// The variant of each named rule. Those rules come first.
    pub rules: IdVec<RuleId, Ident>,
    /// Each `parse` method, and the rule that it starts at.
    pub methods: Vec<(Ident, RuleId)>,
}

impl Names {
    /// Names everything in `grammar`. After an error the names are still distinct.
    pub fn new(input: &Input, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut scope = Namespace::new(input, "variant");
        let tokens = grammar.tokens.map(|token| {
            let shown = match token.kind {
                TokenKind::Literal => format!("the literal {:?}", token.name),
                _ => format!("the token `{}`", token.name),
            };
            scope.add(token_variant(token), shown, token.span)
        });

        scope.taken.clear();
        let shown = |name: &str| format!("the rule `{name}`");
        let named = grammar.rules.values().filter(|rule| rule.kind.is_named());
        let rules = named
            .map(|rule| scope.add(variant(&rule.name), shown(&rule.name), rule.span))
            .collect();

        scope.taken.clear();
        scope.what = "method";
        let mut methods = Vec::new();
        if let Some(&start) = grammar.entries.first() {
            let is_extern = input.syntax.extern_tokens.is_some();
            let name = if is_extern { "parse_tokens" } else { "parse" };
            let span = grammar.rules[start].span;
            let method = scope.add(name.into(), "the start rule".into(), span);
            methods.push((method, start));
        }
        for (index, &id) in grammar.entries.iter().enumerate() {
            let rule = &grammar.rules[id];
            let mut definitions = input.syntax.rules.iter();
            if index > 0
                || definitions.any(|written| written.public && written.name.text == rule.name)
            {
                let name = format!("parse_{}", snake_case(&identifier(&rule.name)));
                methods.push((scope.add(name, shown(&rule.name), rule.span), id));
            }
        }
        diagnostics.append(&mut scope.errors);
        Self {
            tokens,
            rules,
            methods,
        }
    }
}

/// Names that must differ from one another.
pub struct Namespace<'a> {
    input: &'a Input,
    /// What the names are the names of.
    what: &'static str,
    /// What to do about two that are the same.
    pub help: &'static str,
    taken: HashMap<String, (String, source::Span)>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Namespace<'a> {
    pub fn new(input: &'a Input, what: &'static str) -> Self {
        Self {
            input,
            what,
            help: "rename one of them",
            taken: HashMap::new(),
            errors: Vec::new(),
        }
    }

    /// `name` as an identifier, changed if it is taken. An error would call its owner `shown`.
    pub fn add(&mut self, mut name: String, shown: String, span: source::Span) -> Ident {
        if let Some((other, other_span)) = self.taken.get(&name) {
            let message = format!(
                "{other} and {shown} would both be the {} `{name}`",
                self.what
            );
            self.errors.push(
                Diagnostic::error(Kind::Name, span, message)
                    .related(*other_span, format!("this is also `{name}`"))
                    .help(self.help),
            );
            name = format!("{name}_{}", self.taken.len());
        }
        // Within the macro's own context, so that the user's lints on naming do not apply.
        let ident = Ident::new_raw(&name, Span::call_site().located_at(self.input.span(span)));
        self.taken.insert(name, (shown, span));
        ident
    }
}

/// `name` without its `r#`.
pub fn bare(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

fn token_variant(token: &Token) -> String {
    match token.kind {
        TokenKind::End => END.into(),
        TokenKind::Literal | TokenKind::Extern { literal: true, .. } => literal(&token.name),
        _ => variant(&token.name),
    }
}

/// The variant of a rule or named token.
pub fn variant(name: &str) -> String {
    let stem = name.trim_end_matches('_');
    let reserved = matches!(stem, "" | "Self" | "self" | "super" | "crate" | END);
    let mut variant = identifier(name);
    if reserved || looks_primed(stem) {
        variant.push_str(if name.is_empty() { "__" } else { "_" });
    }
    variant
}

/// Whether `name` is spelled like the variant of a name with a prime.
pub fn looks_primed(name: &str) -> bool {
    name.strip_suffix("Prime")
        .is_some_and(|stem| !stem.is_empty())
}

/// `name`, with each character that an identifier cannot hold spelled out.
pub fn identifier(name: &str) -> String {
    let mut identifier = String::new();
    for character in name.chars() {
        match character {
            '\'' | '′' | '’' => identifier.push_str("Prime"),
            '″' => identifier.push_str("PrimePrime"),
            '-' | ' ' | '.' => identifier.push('_'),
            '₀'..='₉' => identifier.extend(char::from_digit(character as u32 - '₀' as u32, 10)),
            _ if is_xid_continue(character) => identifier.push(character),
            _ => identifier.push_str(&character_name(character)),
        }
    }
    if identifier.starts_with(|first| first != '_' && !is_xid_start(first)) {
        identifier.insert(0, '_');
    }
    identifier
}

/// The variant of a literal: the names of its words and other characters, joined.
fn literal(text: &str) -> String {
    if text == "_" {
        return "Underscore".into();
    }
    let mut name = String::new();
    let mut in_word = false;
    for character in text.chars() {
        match character {
            _ if !is_xid_continue(character) => name.push_str(&character_name(character)),
            _ if in_word => name.push(character),
            // Any other start is kept as it is, after `_`, so that "e" and "E" differ.
            'a'..='z' | '0'..='9' => name.extend(['K', 'w', character.to_ascii_uppercase()]),
            _ => name.extend(['K', 'w', '_', character]),
        }
        in_word = is_xid_continue(character);
    }
    if name.is_empty() { "Kw".into() } else { name }
}

/// The name of a type or a variant of views: `stat_list` becomes `StatList`. A word in capitals
/// keeps them only if it is all the name of a rule: the token `NUM` is `Num`.
pub fn camel_case(name: &str, is_token: bool) -> String {
    let name = identifier(name);
    let keeps_capitals = !is_token && !name.contains('_');
    let mut camel = String::new();
    for word in name.split('_') {
        let mut rest = word.chars();
        camel.extend(rest.next().into_iter().flat_map(char::to_uppercase));
        match keeps_capitals || word.contains(char::is_lowercase) {
            true => camel.push_str(rest.as_str()),
            false => camel.push_str(&rest.as_str().to_lowercase()),
        }
    }
    match camel.as_str() {
        "" => "__".to_owned(),
        "Self" => "Self_".to_owned(),
        _ => identifier(&camel),
    }
}

/// The variant of views for a literal: `Let` for `"let"` and `LtEq` for `"<="`. A number gives none.
pub fn literal_words(text: &str) -> Option<String> {
    let mut words = String::new();
    for character in text.chars() {
        match character {
            ' ' if text.contains(char::is_alphabetic) => words.push('_'),
            '_' if text == "_" => words.push_str("Underscore"),
            _ if is_xid_continue(character) => words.push(character),
            _ => words += &format!("_{}_", character_name(character)),
        }
    }
    Some(camel_case(&words, true)).filter(|name| !name.starts_with('_'))
}

fn character_name(character: char) -> String {
    let name = match character {
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Cr",
        ' ' => "Space",
        '!' => "Bang",
        '"' => "DoubleQuote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "Amp",
        '\'' => "Quote",
        '(' => "LParen",
        ')' => "RParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semicolon",
        '<' => "Lt",
        '=' => "Eq",
        '>' => "Gt",
        '?' => "Question",
        '@' => "At",
        '[' => "LBracket",
        '\\' => "Backslash",
        ']' => "RBracket",
        '^' => "Caret",
        '`' => "Backtick",
        '{' => "LBrace",
        '|' => "Pipe",
        '}' => "RBrace",
        '~' => "Tilde",
        _ => return format!("U{:04X}", u32::from(character)),
    };
    name.into()
}

/// `HTTPHeader` becomes `http_header`.
fn snake_case(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| characters[before]);
        let starts_lower = characters.get(index + 1).is_some_and(|c| c.is_lowercase());
        let starts_word = |before: char| before != '_' && (!before.is_uppercase() || starts_lower);
        if character.is_uppercase() && before.is_some_and(starts_word) {
            snake.push('_');
        }
        snake.extend(character.to_lowercase());
    }
    snake
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_kept_where_rust_allows() {
        let written = [
            "expr",
            "表达式",
            "E'",
            "E''",
            "EPrime",
            "EPrime_",
            "Prime",
            "Self",
            "_",
            "if-stmt",
            "2d",
            "A₁",
            "EndOfInput",
        ];
        let variants = [
            "expr",
            "表达式",
            "EPrime",
            "EPrimePrime",
            "EPrime_",
            "EPrime__",
            "Prime",
            "Self_",
            "__",
            "if_stmt",
            "_2d",
            "A1",
            "EndOfInput_",
        ];
        assert_eq!(written.map(variant), variants);
    }

    #[test]
    fn literals_are_spelled_out() {
        let texts = [
            "+", "<=", "if", "IF", "If", "0", "_", "#include", "×", "else if",
        ];
        let variants = [
            "Plus",
            "LtEq",
            "KwIf",
            "Kw_IF",
            "Kw_If",
            "Kw0",
            "Underscore",
            "HashKwInclude",
            "U00D7",
            "KwElseSpaceKwIf",
        ];
        assert_eq!(texts.map(literal), variants);
    }

    #[test]
    fn views_are_in_camel_case() {
        let rules = [
            "expr",
            "stat_list",
            "JSON",
            "JSON_VALUE",
            "E'",
            "if-stmt",
            "self",
            "2d",
        ];
        let types = [
            "Expr",
            "StatList",
            "JSON",
            "JsonValue",
            "EPrime",
            "IfStmt",
            "Self_",
            "_2d",
        ];
        assert_eq!(rules.map(|rule| camel_case(rule, false)), types);
        assert_eq!(camel_case("NUM", true), "Num");
        let literals = ["let", "SELECT", "else if", "<=", "#include", "0"];
        let variants = ["Let", "Select", "ElseIf", "LtEq", "HashInclude", ""];
        assert_eq!(
            literals.map(|text| literal_words(text).unwrap_or_default()),
            variants
        );
    }

    #[test]
    fn methods_are_in_snake_case() {
        let names = ["Expr", "HTTPHeader", "EPrime", "if_Stmt", "T1"];
        let snake = ["expr", "http_header", "e_prime", "if_stmt", "t1"];
        assert_eq!(names.map(snake_case), snake);
    }
}

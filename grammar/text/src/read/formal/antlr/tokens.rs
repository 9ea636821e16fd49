//! Makes tokens of ANTLR's lexer rules.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::TokenDeclaration;
use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::found::Found;
use crate::by_name::ByName;
use crate::read::Reader;
use crate::read::formal::expression::{Shape, expressions_in, names_in};
use crate::read::formal::pattern::{NO_TEXT, Patterns};

impl Reader<'_> {
    /// Declares the tokens, and gives those that are one literal by that literal.
    pub(super) fn antlr_tokens<'r>(&mut self, found: &'r Found) -> ByName<&'r str> {
        let used = names_in(&found.parser);
        let (mut aliases, mut fragments) = (ByName::default(), Vec::new());
        let mut patterns = Patterns::new(self, &found.lexer);
        patterns.cases = found.cases.clone();
        for rule in &found.lexer {
            if found.fragments.contains(&rule.name) {
                if !used.contains(rule.name.as_str()) {
                    continue;
                }
                fragments.push(rule);
            }
            if let [only] = &rule.branches[..]
                && let Some(text) = only.literal()
            {
                aliases.get_or_insert(text, rule.name.as_str());
            }
            for is_skipped in [false, true] {
                let branches = rule
                    .branches
                    .iter()
                    .filter(|branch| branch.skips == is_skipped);
                let branches: Vec<_> = branches.collect();
                if !branches.is_empty() {
                    patterns.part(branches, rule, is_skipped);
                }
            }
        }
        for rule in fragments {
            let name = &rule.name;
            let message =
                format!("a parser rule uses the fragment `{name}`, so it is read as a token");
            let help = "take out `fragment`: ANTLR's own lexer would never give this token";
            let span = self.page.span(rule.name_at.clone());
            self.diagnostics
                .push(Diagnostic::warning(Kind::Name, span, message).help(help));
        }
        let skips = self.syntax.tokens.iter().any(|token| token.name.is_none());
        let has_lexer = found.lexer.iter().any(|rule| !rule.at.is_empty());
        if has_lexer {
            self.declare_textless_tokens(found, &aliases);
        }
        // With no lexer, a named token matches its own name, and whitespace keeps two such apart.
        let is_whole = found.has_heading
            && !used
                .iter()
                .any(|&name| name.starts_with(char::is_uppercase) && name != "EOF");
        self.syntax.options.skip_none = !skips && (has_lexer || is_whole);
        self.keep_as_epilogue("\n", &found.printed);
        aliases
    }

    /// A token that is only in `tokens { … }`, or whose text is skipped, never reaches the parser.
    fn declare_textless_tokens(&mut self, found: &Found, aliases: &ByName<&str>) {
        let mut textless: HashSet<&str> = HashSet::new();
        let terminals = self.terminals.clone();
        textless.extend(terminals.iter().map(String::as_str));
        for rule in &found.lexer {
            match rule.branches.iter().all(|branch| branch.skips) {
                true => textless.insert(&rule.name),
                false => textless.remove(rule.name.as_str()),
            };
        }
        for expression in expressions_in(&found.parser) {
            let name = match &expression.shape {
                Shape::Name(name) => Some(name.as_str()),
                Shape::Literal(text) => aliases.get(text.as_str()).copied(),
                _ => None,
            };
            if let Some(name) = name.filter(|name| textless.remove(name)) {
                self.declare_textless(name, expression.at.clone());
            }
        }
    }

    fn declare_textless(&mut self, name: &str, at: Range<usize>) {
        let regex = self.name(NO_TEXT, at.clone());
        let mut token = TokenDeclaration::new(Some(self.name(name, at)), regex);
        token.imported = true;
        self.syntax.tokens.push(token);
    }

    /// Each token that a parser rule could be given.
    pub(super) fn vocabulary(&self, found: &Found, aliases: &ByName<&str>) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let (mut names, mut literals) = (HashSet::new(), HashSet::new());
        for name in self
            .syntax
            .tokens
            .iter()
            .filter_map(|token| token.name.as_ref())
        {
            names.insert(name.text.as_str());
            shapes.push(Shape::Name(name.text.clone()));
        }
        for expression in expressions_in(&found.parser) {
            let is_new = match &expression.shape {
                Shape::Name(name) if name.starts_with(char::is_uppercase) && name != "EOF" => {
                    names.insert(name)
                }
                Shape::Literal(text) if !aliases.contains(text.as_str()) => {
                    literals.insert(text.as_str())
                }
                _ => false,
            };
            if is_new {
                shapes.push(expression.shape.clone());
            }
        }
        shapes
    }
}

//! Reads an ANTLR 3 or 4 grammar: its parser rules, and a token for each lexer rule.

mod found;
mod notes;
mod operators;
mod tokens;

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::Notation;

use self::found::Found;
use super::expression::{Branch, Expression, Rule, Shape, names_in};
use super::scan::{Sort, Token};
use super::terms::Terms;
use crate::read::{Companion, Purpose, Reader};

impl Reader<'_> {
    pub(in crate::read) fn antlr(&mut self) {
        let style = &mut self.syntax.style;
        (style.notation, style.arrow, style.terminator) =
            (Some(Notation::Antlr), " : ".to_owned(), " ;".to_owned());
        let mut found = Found::default();
        let mut companions = self.companions.iter().filter(|file| file.source.is_ok());
        for part in self.page.parts() {
            let tokens = self.scan(part, Notation::Antlr);
            if found.is_companion {
                found.is_vocabulary = companions.next().is_some_and(|file| file.is_vocabulary);
            } else {
                self.note_habits(&tokens);
            }
            self.antlr_file(&tokens, &mut found);
            for rule in found.parser.iter().chain(&found.lexer) {
                found.overriding.insert(rule.name.clone());
            }
            found.is_companion = true;
        }
        self.take_off_eof(&mut found.parser);
        let aliases = self.antlr_tokens(&found);
        let vocabulary = self.vocabulary(&found, &aliases);
        let mut terms = Terms::new(self, &found.parser);
        (terms.aliases, terms.vocabulary) = (aliases, Some(vocabulary));
        found.parser.iter().for_each(|rule| terms.define(rule));
        if self.settings.rewrite {
            self.rank_operators(&found.parser);
        }
    }

    fn antlr_file(&mut self, mut tokens: &[Token], found: &mut Found) {
        while let Some(first) = tokens.first() {
            let is_block = first.sort == Sort::Directive
                || matches!(
                    self.text(first),
                    "options" | "tokens" | "channels" | "scope" | "catch" | "finally"
                ) && tokens.get(1).is_some_and(|next| next.sort != Sort::Arrow);
            let last = tokens.iter().position(|token| {
                if is_block {
                    token.sort == Sort::Action
                } else {
                    self.text(token) == ";"
                }
            });
            let (item, rest) = tokens.split_at(last.map_or(tokens.len(), |last| last + 1));
            tokens = rest;
            let at = first.at.start..item[item.len() - 1].at.end;
            match item.iter().position(|token| token.sort == Sort::Arrow) {
                Some(colon) if is_block => self.error(
                    first.at.start..item[colon].at.end,
                    "a block in braces must come before this `:`",
                    "add the block, or take out the word that asks for it",
                ),
                Some(colon) => {
                    self.claim(at, Purpose::Rule);
                    self.antlr_rule(item, colon, found);
                }
                None => {
                    self.claim(at.clone(), Purpose::Declaration);
                    self.antlr_declaration(item, at, found);
                }
            }
        }
    }

    fn antlr_declaration(&mut self, item: &[Token], at: Range<usize>, found: &mut Found) {
        let last = &item[item.len() - 1];
        match self.text(&item[0]) {
            "grammar" | "lexer" | "parser" if item.len() <= 4 => found.has_heading = true,
            "options" if last.sort == Sort::Action => {
                for (key, value) in self.block_entries(last) {
                    match (self.text(&key), value) {
                        ("caseInsensitive", Some(value)) => {
                            self.syntax.options.ignore_case |= self.text(&value) == "true";
                        }
                        ("tokenVocab", Some(value)) => self.need(&value, true),
                        _ => {}
                    }
                }
            }
            "tokens" if last.sort == Sort::Action => self.token_block(last, found),
            "channels" | "scope" | "catch" | "finally" => return,
            "import" => {
                for pair in item[1..].windows(2) {
                    // In `import Alias = Name;` the first name is no file.
                    if matches!(pair[0].sort, Sort::Name(_)) && self.text(&pair[1]) != "=" {
                        self.need(&pair[0], found.is_vocabulary);
                    }
                }
                return;
            }
            "mode" => {
                let help = "in a macro, `extern token` takes tokens from a lexer that has modes";
                return self.error(at, "lexer modes are not supported", help);
            }
            _ if item[0].sort == Sort::Directive
                || item.iter().any(|token| token.sort == Sort::Error) =>
            {
                return;
            }
            _ => {
                return self.misfit(
                    item[0].at.clone(),
                    "this is not an ANTLR rule or declaration",
                    "a rule is written `name : symbols | symbols ;`",
                );
            }
        }
        if !found.is_companion {
            self.syntax.style.prologue += &format!("{}\n\n", self.page.typed(at));
        }
    }

    /// Asks for the grammar that `token` names, and reports it if it cannot be had.
    fn need(&mut self, token: &Token, is_vocabulary: bool) {
        let word = self.text(token).trim_matches('\'');
        let name = self.name(
            word.rsplit(['/', '\\']).next().unwrap_or(word),
            token.at.clone(),
        );
        let known = self
            .companions
            .iter()
            .find(|file| file.name.text == name.text);
        let why = match known.map(|companion| &companion.source) {
            Some(Ok(_)) => return,
            Some(Err(why)) => why.as_str(),
            None => "no other file is read here",
        };
        let (text, span) = (&name.text, name.span);
        self.diagnostics.push(if is_vocabulary {
            let message =
                format!("the lexer `{text}` is left out, so each token matches its own name");
            Diagnostic::warning(Kind::Syntax, span, message).note(why)
        } else {
            let error = Diagnostic::error(Kind::Syntax, span, format!("cannot import `{text}`"));
            error
                .note(why)
                .help(format!("put `{text}.g4` beside this file"))
        });
        let source = Err(String::new());
        self.wanted.push(Companion {
            name,
            is_vocabulary,
            source,
        });
    }

    /// Each `name` or `name = value` of `options { … }` or `tokens { … }`.
    fn block_entries(&mut self, block: &Token) -> Vec<(Token, Option<Token>)> {
        let tokens = self.scan(block.at.start + 1..block.at.end - 1, Notation::Antlr);
        let mut entries = Vec::new();
        for entry in tokens.split(|token| matches!(self.text(token), "," | ";")) {
            if let Some(name) = entry.first() {
                entries.push((name.clone(), entry.get(2).cloned()));
            }
        }
        entries
    }

    /// `tokens { A, B }`, or ANTLR 3's `tokens { PLUS = '+'; }`.
    fn token_block(&mut self, block: &Token, found: &mut Found) {
        for (token, value) in self.block_entries(block) {
            let name = self.text(&token).to_owned();
            if let Some(Token {
                sort: Sort::Quoted(text),
                at,
                ..
            }) = value
            {
                let branch = Branch {
                    items: vec![Expression::new(Shape::Literal(text), at.clone())],
                    at,
                    ..Branch::default()
                };
                found.lexer.push(Rule {
                    name: name.clone(),
                    name_at: token.at.clone(),
                    branches: vec![branch],
                    at: token.at.start..token.at.start,
                });
            }
            self.terminals.insert(name);
        }
    }

    fn antlr_rule(&mut self, item: &[Token], colon: usize, found: &mut Found) {
        let modifiers = item[..colon.saturating_sub(1)]
            .iter()
            .take_while(|token| {
                matches!(
                    self.text(token),
                    "fragment" | "public" | "private" | "protected"
                )
            })
            .count();
        let (head, last) = (&item[modifiers], &item[item.len() - 1]);
        let follows = item[modifiers..colon].get(1).filter(|token| {
            !matches!(token.sort, Sort::Class | Sort::Directive)
                && !matches!(
                    self.text(token),
                    "returns" | "locals" | "throws" | "options" | "scope" | "!"
                )
        });
        let (Sort::Name(name), None) = (&head.sort, follows) else {
            return self.error(
                head.at.start..item[colon].at.end,
                "one name must come before a rule's `:`",
                "end the declaration or rule before it with `;`",
            );
        };
        let is_closed = self.text(last) == ";";
        if !is_closed && last.sort != Sort::Error {
            self.error(
                last.at.clone(),
                format!("the rule `{name}` has no closing `;`"),
                "add one after this",
            );
        }
        let is_lexical = name.starts_with(char::is_uppercase);
        if found.overriding.contains(name) || found.is_vocabulary && !is_lexical {
            return;
        }
        let body = &item[colon + 1..item.len() - usize::from(is_closed)];
        let Ok(branches) =
            self.right_side(body, item[colon].at.clone(), Notation::Antlr, is_lexical)
        else {
            self.broken.insert(name.clone());
            return;
        };
        if self.text(&item[0]) == "fragment" {
            found.fragments.insert(name.clone());
        }
        for pair in item[..colon].windows(2) {
            if self.text(&pair[0]) == "options" && pair[1].sort == Sort::Action {
                for (key, value) in self.block_entries(&pair[1]) {
                    if let ("caseInsensitive", Some(value)) = (self.text(&key), value) {
                        found.cases.insert(name, self.text(&value) == "true");
                    }
                }
            }
        }
        let rule = Rule {
            name: name.clone(),
            name_at: head.at.clone(),
            branches,
            at: item[0].at.start..last.at.end,
        };
        if is_lexical {
            found
                .printed
                .extend((!found.is_vocabulary).then(|| rule.at.clone()));
            found.lexer.push(rule);
        } else {
            found.parser.push(rule);
        }
    }

    /// A parser reads to the end of input unasked, so an `EOF` that closes a start rule says nothing.
    fn take_off_eof(&mut self, rules: &mut [Rule]) {
        let mut used = HashSet::new();
        for name in names_in(rules) {
            used.insert(name.to_owned());
        }
        let is_eof = |item: &Expression| matches!(&item.shape, Shape::Name(name) if name == "EOF");
        for rule in rules {
            for branch in rule
                .branches
                .iter_mut()
                .filter(|_| !used.contains(&rule.name))
            {
                if branch.items.pop_if(|item| is_eof(item)).is_some() {
                    branch.at.end = branch
                        .items
                        .last()
                        .map_or(branch.at.end, |item| item.at.end);
                    self.syntax
                        .style
                        .end_marker
                        .get_or_insert((rule.name.clone(), "EOF".to_owned()));
                }
            }
            self.syntax.options.eof |= rule.expressions().into_iter().any(is_eof);
        }
    }
}

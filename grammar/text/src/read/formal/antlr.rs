//! An ANTLR 3 or 4 grammar in; its parser rules, and a token for each lexer rule, out.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::Notation;

use super::expression::{Branch, Expression, Rule, Shape};
use super::parse::{Parsed, Parser};
use super::pattern::Patterns;
use super::scan::{Sort, Token};
use super::terms::Terms;
use crate::read::Reader;
use crate::read::page::unescape;

#[derive(Default)]
struct Found {
    parser: Vec<Rule>,
    lexer: Vec<Rule>,
    fragments: HashSet<String>,
    /// The names in `tokens { … }`.
    declared: HashSet<String>,
}

impl Reader<'_> {
    /// Gives the names that are declared as tokens.
    pub(in crate::read) fn antlr(&mut self) -> HashSet<String> {
        let all = self.scan(0, Notation::Antlr);
        self.note_habits(&all);
        let style = &mut self.syntax.style;
        (style.notation, style.arrow, style.terminator) =
            (Some(Notation::Antlr), " : ".to_owned(), " ;".to_owned());
        let mut found = Found::default();
        let mut tokens = &all[..];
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
            match item.iter().position(|token| token.sort == Sort::Arrow) {
                Some(colon) if !is_block => self.antlr_rule(item, colon, &mut found),
                _ => self.antlr_declaration(item, &mut found),
            }
        }
        self.take_off_eof(&mut found.parser);
        let aliases = self.antlr_tokens(&found);
        let mut terms = Terms::new(self, &found.parser);
        terms.aliases = aliases;
        found.parser.iter().for_each(|rule| terms.define(rule));
        if self.settings.rewrite {
            self.rank_operators(&found.parser);
        }
        found.declared
    }

    fn antlr_declaration(&mut self, item: &[Token], found: &mut Found) {
        let last = &item[item.len() - 1];
        let at = item[0].at.start..last.at.end;
        let block = self.page.typed(last.at.clone()).trim_matches(['{', '}']);
        match self.text(&item[0]) {
            "grammar" | "lexer" | "parser" if item.len() <= 4 => {}
            "options" if last.sort == Sort::Action => {
                let options: String = block.split_whitespace().collect();
                self.syntax.options.ignore_case |= options.contains("caseInsensitive=true");
                if options.contains("tokenVocab=") {
                    let warning = Diagnostic::warning(
                        Kind::Syntax,
                        self.page.span(at.clone()),
                        "`tokenVocab` is not supported, so each token matches its own name",
                    );
                    self.diagnostics
                        .push(warning.help("copy the lexer's rules into this file"));
                }
            }
            "tokens" if last.sort == Sort::Action => {
                return self.token_block(last.at.clone(), found);
            }
            "channels" | "scope" | "catch" | "finally" => return,
            "import" => {
                return self.error(
                    at,
                    "`import` is not supported",
                    "copy the imported rules into this file",
                );
            }
            "mode" => {
                return self.error(
                    at,
                    "lexer modes are not supported",
                    "in a macro, `extern token` takes tokens from a lexer that has modes",
                );
            }
            _ if item[0].sort == Sort::Directive
                || item.iter().any(|token| token.sort == Sort::Fault) =>
            {
                return;
            }
            _ => {
                return self.error(
                    item[0].at.clone(),
                    "this is not an ANTLR rule or declaration",
                    "a rule is written `name : symbols | symbols ;`",
                );
            }
        }
        self.syntax.style.prologue += &format!("{}\n\n", self.page.typed(at));
    }

    /// `tokens { A, B }`, or ANTLR 3's `tokens { PLUS = '+'; }`.
    fn token_block(&mut self, block: Range<usize>, found: &mut Found) {
        let mut rest = self.page.typed(block.start + 1..block.end - 1);
        while let Some(end) = rest
            .find([',', ';', '='])
            .or((!rest.is_empty()).then_some(rest.len()))
        {
            let name = rest[..end]
                .split_whitespace()
                .last()
                .unwrap_or_default()
                .to_owned();
            let quoted = rest[end..]
                .strip_prefix('=')
                .and_then(|value| value.trim_start().strip_prefix('\''));
            let value =
                quoted.and_then(|value| Some(value.split_at(1 + value.get(1..)?.find('\'')?)));
            rest = value.map_or(rest.get(end + 1..).unwrap_or_default(), |(_, after)| {
                &after[1..]
            });
            if let Some((text, _)) = value {
                let items = vec![Expression::new(
                    Shape::Literal(unescape(text)),
                    block.clone(),
                )];
                let branches = vec![Branch {
                    items,
                    at: block.clone(),
                    ..Branch::default()
                }];
                found.lexer.push(Rule {
                    name: name.clone(),
                    name_at: block.clone(),
                    branches,
                    at: block.start..block.start,
                });
            }
            found.declared.insert(name);
        }
        self.syntax.style.prologue += &format!("tokens {}\n\n", self.page.typed(block));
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
        if !is_closed && last.sort != Sort::Fault {
            self.error(
                last.at.clone(),
                format!("the rule `{name}` has no closing `;`"),
                "add one after this",
            );
        }
        let is_lexical = name.starts_with(char::is_uppercase);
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
        if let Some(options) = item[..colon].iter().find(|token| {
            self.text(token).contains("caseInsensitive") && token.sort == Sort::Action
        }) {
            self.error(
                options.at.clone(),
                "`caseInsensitive` on a single rule is not supported",
                "set it for the whole grammar, or write both cases in the rule",
            );
        }
        let rule = Rule {
            name: name.clone(),
            name_at: head.at.clone(),
            branches,
            at: item[0].at.start..last.at.end,
        };
        if is_lexical {
            &mut found.lexer
        } else {
            &mut found.parser
        }
        .push(rule);
    }

    /// A parser reads to the end of input unasked, so a closing `EOF` says nothing.
    fn take_off_eof(&mut self, rules: &mut [Rule]) {
        let used: HashSet<_> = rules
            .iter()
            .flat_map(Rule::names)
            .map(str::to_owned)
            .collect();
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
            for item in rule.expressions().into_iter().filter(|item| is_eof(item)) {
                self.error(
                    item.at.clone(),
                    "`EOF` is supported only at the end of a rule that no rule uses",
                    "move it to the end of the start rule",
                );
            }
        }
    }

    /// Declares the tokens, and gives those that are one literal by that literal.
    fn antlr_tokens<'r>(&mut self, found: &'r Found) -> HashMap<&'r str, &'r str> {
        let used: HashSet<_> = found.parser.iter().flat_map(Rule::names).collect();
        let mut aliases = HashMap::new();
        let mut patterns = Patterns::new(self, &found.lexer);
        let is_token = |rule: &&Rule| {
            !found.fragments.contains(&rule.name) || used.contains(rule.name.as_str())
        };
        for rule in found.lexer.iter().filter(is_token) {
            let (skipped, kept): (Vec<_>, Vec<_>) =
                rule.branches.iter().partition(|branch| branch.skips);
            if let ([only], []) = (&kept[..], &skipped[..])
                && let Some(text) = only.literal()
            {
                aliases.entry(text).or_insert(rule.name.as_str());
            }
            for (branches, name) in [(kept, Some(rule)), (skipped, None)] {
                if !branches.is_empty() {
                    patterns.part(branches, name, rule.at.clone());
                }
            }
        }
        for rule in found
            .lexer
            .iter()
            .filter(is_token)
            .filter(|rule| found.fragments.contains(&rule.name))
        {
            let message = format!(
                "a parser rule uses the fragment `{}`, so it is read as a token",
                rule.name
            );
            let warning =
                Diagnostic::warning(Kind::Name, self.page.span(rule.name_at.clone()), message);
            self.diagnostics.push(
                warning.help("take out `fragment`: ANTLR's own lexer would never give this token"),
            );
        }
        let skips = self.syntax.tokens.iter().any(|token| token.name.is_none());
        self.syntax.options.skip_none =
            !skips && found.lexer.iter().any(|rule| !rule.at.is_empty());
        self.keep_as_epilogue(
            "\n",
            found
                .lexer
                .iter()
                .map(|rule| rule.at.clone())
                .filter(|at| !at.is_empty()),
        );
        aliases
    }
}

impl Parser<'_, '_> {
    /// Takes one thing that is no symbol, if one is next: a label, an action, an option, a command.
    pub(super) fn antlr_note(&mut self, branch: &mut Branch) -> Parsed<bool> {
        let first = &self.tokens[0];
        let next = self
            .tokens
            .get(1)
            .map_or("", |token| self.reader.text(token));
        let text = self.reader.text(first);
        let count = match (&first.sort, text) {
            (Sort::Action, _) if next == "?" => return self.predicate(),
            (_, "=>") => return self.predicate(),
            (Sort::Action, code) => {
                branch.skips |= ["HIDDEN", "skip(", "Skip(", "SKIP"]
                    .iter()
                    .any(|word| code.contains(word));
                1
            }
            (Sort::Name(_), _) if matches!(next, "=" | "+=") => 2,
            (Sort::Name(_), "options")
                if self
                    .tokens
                    .get(2)
                    .is_some_and(|token| token.sort == Sort::Arrow) =>
            {
                3
            }
            (Sort::Class, _) if !self.is_lexical && !branch.items.is_empty() => 1,
            (_, "^" | "!") => 1,
            (_, "<") => {
                let within = self.tokens.iter().take(32);
                let words: Vec<_> = within.map(|token| self.reader.text(token)).collect();
                branch.binds_right |= words.starts_with(&["<", "assoc", "=", "right"]);
                let length = words.iter().position(|&word| word == ">");
                1 + length.map_or_else(|| self.unexpected(), Ok)?
            }
            (_, "#")
                if matches!(
                    self.tokens.get(1),
                    Some(Token {
                        sort: Sort::Name(_),
                        ..
                    })
                ) =>
            {
                branch.label = Some(self.tokens[1].at.clone());
                2
            }
            (_, "->") => return self.commands(branch).map(|()| true),
            _ => return Ok(false),
        };
        (0..count).for_each(|_| drop(self.take()));
        Ok(true)
    }

    fn predicate(&mut self) -> Parsed<bool> {
        self.fail(
            self.tokens[0].at.clone(),
            "predicates are not supported",
            "take it out; in a macro, a guard `if(…)` does this work",
        )
    }

    /// What follows `->`: lexer commands, or in ANTLR 3 a tree to build.
    fn commands(&mut self, branch: &mut Branch) -> Parsed<()> {
        let mut depth = 0;
        while !self.tokens.is_empty() && (depth > 0 || !self.ends_branch()) {
            depth += i32::from(self.mark() == "(") - i32::from(self.mark() == ")");
            match self.take() {
                Some(Sort::Name(command)) if self.is_lexical && depth == 0 => {
                    match command.as_str() {
                        "skip" | "channel" => branch.skips = true,
                        _ => {
                            return self.fail(
                                self.last.clone(),
                                format!("the lexer command `{command}` is not supported"),
                                "only `skip` and `channel` are",
                            );
                        }
                    }
                }
                Some(Sort::Name(channel)) if channel == "DEFAULT_TOKEN_CHANNEL" => {
                    branch.skips = false
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether `group` opens with ANTLR 3's `options { greedy = false; }`.
    pub(super) fn asks_for_laziness(&self, group: &Expression) -> bool {
        let inner = self.reader.page.text[group.at.clone()]
            .strip_prefix('(')
            .unwrap_or_default();
        let options = inner
            .trim_start()
            .strip_prefix("options")
            .and_then(|rest| rest.split('}').next());
        options.is_some_and(|options| {
            options
                .split_whitespace()
                .collect::<String>()
                .contains("greedy=false")
        })
    }
}

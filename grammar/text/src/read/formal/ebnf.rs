//! Reads Wirth's, ISO's, W3C's or pgen's EBNF into rules and tokens.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::settings::{Notation, Split};

use super::expression::Rule;
use super::lexical::{Uses, is_one_character};
use super::pattern::Patterns;
use super::scan::{Sort, Token};
use super::terms::Terms;
use crate::read::head::head;
use crate::read::page::{erase, run};
use crate::read::textbook::Layout;
use crate::read::{Purpose, Reader};
use crate::words::is_letter;

/// The rules of a text, and what its directives say of them.
#[derive(Default)]
struct Found {
    rules: Vec<Rule>,
    /// `@pass`, as rules with no name.
    passes: Vec<Rule>,
    /// The number of rules above `@terminals`.
    syntactic: Option<usize>,
}

impl Reader<'_> {
    pub(in crate::read) fn ebnf(&mut self, layout: &Layout, notation: Notation) {
        // A title is prose, and is not to be scanned.
        let is_title = |line: &&Range<usize>| {
            let line = &layout.text[(*line).clone()];
            let after_name = &line[run(line, is_letter)..];
            // The layout has judged each line with a head, but knows no `Name* =` and no long name.
            let is_rule = match notation {
                Notation::Iso => line.contains('='),
                _ if head(line, 0).is_some() => false,
                _ => (after_name.trim_start_matches(['*', ' '])).starts_with(&layout.arrow),
            };
            !is_rule && !line.starts_with('@')
        };
        let titles: Vec<_> = layout
            .preamble
            .iter()
            .take_while(is_title)
            .cloned()
            .collect();
        let first = layout
            .preamble
            .get(titles.len())
            .map(|line| line.start)
            .or(layout.rules.first().map(|rule| rule.head.start));
        let Some(first) = first else {
            return self.no_rules(layout);
        };
        self.note_style(layout, notation);
        // The layout does not see a rule whose name holds a space.
        if notation == Notation::Iso && self.syntax.style.terminator.is_empty() {
            let style = &mut self.syntax.style;
            (style.arrow, style.terminator) = (" = ".to_owned(), ";".to_owned());
        }
        self.adopt_declarations(layout);
        for at in layout
            .erased
            .iter()
            .map(|(at, _)| at)
            .chain(&layout.actions)
        {
            erase(&mut self.page.text, at.clone());
        }
        for comment in layout.comments.iter().filter(|at| at.start < first) {
            self.claim(comment.clone(), Purpose::Comment);
        }
        let tokens = self.scan(first..self.page.text.len(), notation);
        self.note_habits(&tokens);
        let found = self.ebnf_rules(&tokens, notation);
        let names = found.rules.iter().map(|rule| rule.name.clone()).collect();
        self.preamble(layout, &titles, &names, &HashSet::new());
        self.divide(&found, notation);
    }

    fn ebnf_rules(&mut self, mut tokens: &[Token], notation: Notation) -> Found {
        let mut found = Found::default();
        while let Some(first) = tokens.first() {
            let head = self.head_length(tokens).unwrap_or(0);
            let starts = |at: usize| {
                let is_free = tokens[at].indent.is_some() || self.is_terminator(&tokens[at - 1]);
                is_free
                    && (tokens[at].sort == Sort::Directive
                        || self.head_length(&tokens[at..]).is_some())
            };
            let length = (head.max(1)..tokens.len())
                .find(|&at| starts(at))
                .unwrap_or(tokens.len());
            let (rule, rest) = tokens.split_at(length);
            tokens = rest;
            let at = first.at.start..rule[length - 1].at.end;
            if first.sort == Sort::Directive {
                self.claim(at.clone(), Purpose::Declaration);
            }
            match self.text(first) {
                _ if head > 0 => {
                    let is_first = found.rules.is_empty();
                    (found.rules).extend(self.ebnf_rule(rule, head, is_first, notation));
                }
                "@terminals" if length == 1 => {
                    found.syntactic = found.syntactic.or(Some(found.rules.len()))
                }
                "@pass" => {
                    let body = &rule[1 + usize::from(
                        rule.get(1).is_some_and(|token| token.sort == Sort::Arrow),
                    )..];
                    let branches = self.right_side(body, first.at.clone(), notation, false);
                    found.passes.extend(branches.ok().map(|branches| Rule {
                        name: String::new(),
                        name_at: first.at.clone(),
                        branches,
                        at,
                    }));
                }
                "@terminals" => self.stray(&rule[1]),
                directive if first.sort == Sort::Directive => self.error(
                    first.at.clone(),
                    format!("`{directive}` is not supported"),
                    "the directives of EBNF are `@terminals` and `@pass`",
                ),
                _ => self.stray(first),
            }
        }
        found
    }

    /// The number of tokens in the `[1] Name ::=` or `Name* =` that starts `tokens`.
    fn head_length(&self, tokens: &[Token]) -> Option<usize> {
        let name = usize::from(tokens.first()?.sort == Sort::Number);
        let arrow = name + 1 + usize::from(self.text(tokens.get(name + 1)?) == "*");
        (matches!(tokens[name].sort, Sort::Name(_)) && tokens.get(arrow)?.sort == Sort::Arrow)
            .then_some(arrow + 1)
    }

    fn is_terminator(&self, token: &Token) -> bool {
        token.sort == Sort::Mark && matches!(self.text(token), ";" | ".")
    }

    fn stray(&mut self, first: &Token) {
        let line =
            first.at.start..first.at.start + run(&self.page.text[first.at.start..], |c| c != '\n');
        let text = self.page.text[line.clone()].to_owned();
        self.unreadable(&text, line);
    }

    fn ebnf_rule(
        &mut self,
        tokens: &[Token],
        head: usize,
        is_first: bool,
        notation: Notation,
    ) -> Option<Rule> {
        let (head, mut body) = tokens.split_at(head);
        let index = usize::from(head[0].sort == Sort::Number);
        let Sort::Name(name) = &head[index].sort else {
            return None;
        };
        if head.len() == index + 3 {
            self.syntax.options.start = Some(self.name(name, head[index].at.clone()));
        }
        let mut end = tokens.last()?.at.end;
        let mut depth = 0;
        let closing = body.iter().position(|token| {
            depth += i32::from(matches!(self.text(token), "(" | "[" | "{"))
                - i32::from(matches!(self.text(token), ")" | "]" | "}"));
            depth <= 0 && self.is_terminator(token)
        });
        match closing.map(|at| (at, body.get(at + 1))) {
            // A mark with more after it on its line is left for the parser to refuse.
            Some((_, Some(next))) if next.indent.is_none() => {}
            Some((at, next)) => {
                next.inspect(|next| self.stray(next));
                (end, body) = (body[at].at.end, &body[..at]);
            }
            None if body.last().is_some_and(|last| self.is_terminator(last)) => {
                body = &body[..body.len() - 1]
            }
            None => {
                if let Some(at) = self.loose_line(body, head[0].indent.unwrap_or(0)) {
                    self.stray(&body[at]);
                    body = &body[..at];
                }
            }
        }
        if let [rest @ .., last] = body
            && is_first
            && self.text(last) == "$"
            && last.sort == Sort::Mark
        {
            body = rest;
        }
        if let Some(bar) = body.first()
            && self.text(bar) == "|"
            && bar.indent.is_some()
        {
            self.warn_of_first_bar(head.last()?.at.clone());
        }
        let Ok(branches) = self.right_side(body, head.last()?.at.clone(), notation, false) else {
            self.broken.insert(name.clone());
            return None;
        };
        self.claim(head[0].at.start..end, Purpose::Rule);
        Some(Rule {
            name: name.clone(),
            name_at: head[index].at.clone(),
            branches,
            at: head[0].at.start..end,
        })
    }

    /// The first line that neither a bar, a bracket nor its indent joins to an unterminated rule.
    fn loose_line(&self, body: &[Token], margin: usize) -> Option<usize> {
        let mut depth = 0;
        let mut previous = "|";
        body.iter().position(|token| {
            let text = self.text(token);
            let is_loose = depth <= 0
                && token.indent.is_some_and(|indent| indent <= margin)
                && text != "|"
                && token.sort != Sort::Arrow
                && !matches!(previous, "|" | ",");
            depth += i32::from(matches!(text, "(" | "[" | "{"))
                - i32::from(matches!(text, ")" | "]" | "}"));
            previous = text;
            is_loose
        })
    }

    /// Makes tokens of the rules that spell them, and definitions of the rest.
    fn divide(&mut self, found: &Found, notation: Notation) {
        let rules = &found.rules;
        let uses = Uses::new(rules);
        let lexical = match found.syntactic {
            Some(count) => rules[count..]
                .iter()
                .map(|rule| rule.name.as_str())
                .collect(),
            None if self.settings.split == Some(Split::Letters) => HashSet::new(),
            None => self.guess_lexical(rules, &uses, notation),
        };
        let mut passed = Vec::new();
        for pass in &found.passes {
            passed.append(&mut pass.names());
        }
        let needed = uses.needed(&uses.fragments(&lexical, passed), &lexical);
        let is_syntax = |rule: &&Rule| {
            needed.contains(rule.name.as_str()) && !lexical.contains(rule.name.as_str())
        };

        let mut declared = HashSet::new();
        let mut patterns = Patterns::new(self, rules);
        for rule in rules.iter().filter(|rule| {
            needed.contains(rule.name.as_str())
                && !is_syntax(rule)
                && declared.insert(rule.name.as_str())
        }) {
            patterns.token(rule);
        }
        for pass in &found.passes {
            patterns.part(pass.branches.iter().collect(), pass, true);
        }
        let mut terms = Terms::new(self, rules);
        rules
            .iter()
            .filter(is_syntax)
            .for_each(|rule| terms.define(rule));

        let mut spelled = Vec::new();
        for rule in rules {
            if !is_syntax(&rule) {
                spelled.push(rule.at.clone());
            }
        }
        for pass in &found.passes {
            spelled.push(pass.at.clone());
        }
        let heading = if found.syntactic.is_some() {
            "\n@terminals\n\n"
        } else {
            "\n"
        };
        self.keep_as_epilogue(heading, &spelled);
    }

    fn guess_lexical<'r>(
        &mut self,
        rules: &'r [Rule],
        uses: &Uses<'r>,
        notation: Notation,
    ) -> HashSet<&'r str> {
        let spelling = uses.spelling(notation == Notation::W3c);
        let lexical = &spelling.lexical;
        let written = self.syntax.options.start.as_ref();
        let named = (self.chosen_start()).or(written.map(|name| name.text.clone()));
        // In a macro, the start rule may be outside this text.
        let own = rules.iter().find(|rule| Some(&rule.name) == named.as_ref());
        let start = match (own, rules.first()) {
            (Some(rule), _) => Some(rule),
            (None, Some(first)) if lexical.contains(first.name.as_str()) => uses.root(),
            (None, first) => first,
        };
        let Some(start) = start else {
            return HashSet::new();
        };
        if named.is_none() && start.name != rules[0].name {
            let message = format!(
                "`{}` is read as the start rule, since the first rule only spells a word",
                start.name
            );
            self.guess(
                start.name_at.clone(),
                message,
                "start",
                [&start.name, &rules[0].name],
                "starts at that one",
            );
            self.syntax.options.start = Some(self.name(&start.name, start.name_at.clone()));
        }
        let met = uses.needed(&uses.fragments(lexical, Vec::new()), lexical);
        let tokens: Vec<_> = rules
            .iter()
            .filter(|rule| lexical.contains(rule.name.as_str()) && met.contains(rule.name.as_str()))
            .collect();
        // Syntax that uses `letter` itself goes character by character throughout.
        let is_alphabet = |rule: &&Rule| {
            let singles = rule
                .branches
                .iter()
                .filter(|branch| is_one_character(branch, &spelling.alphabets));
            singles.count() >= rule.branches.len().min(2)
        };
        let is_scannerless = notation != Notation::W3c && tokens.iter().any(is_alphabet);
        let is_settled = self.settings.split.is_some();
        if tokens.is_empty()
            || lexical.contains(start.name.as_str())
            || is_scannerless && !is_settled
        {
            return HashSet::new();
        }
        if !is_settled
            && (notation != Notation::W3c
                || tokens
                    .iter()
                    .any(|rule| rule.name.starts_with(char::is_lowercase)))
        {
            let names: Vec<_> = tokens
                .iter()
                .take(8)
                .map(|rule| rule.name.as_str())
                .collect();
            let reading = if tokens.len() == 1 {
                "is read as a token"
            } else {
                "are read as tokens"
            };
            let more = if tokens.len() > names.len() {
                " and others"
            } else {
                ""
            };
            let message = format!(
                "`{}`{more} {reading}, with no spaces inside",
                names.join("`, `")
            );
            self.guess(
                tokens[0].name_at.clone(),
                message,
                "split",
                ["words", "letters"],
                "keeps every rule a rule",
            );
        }
        spelling.lexical
    }
}

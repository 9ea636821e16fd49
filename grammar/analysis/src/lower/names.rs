//! Declares rules and tokens, and resolves each name and literal to one of them.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::Map;
use ll1_syntax::nearest::nearest;
use ll1_syntax::source::Span;
use ll1_syntax::{Definition, Name};

use super::{Lowering, named_rule};
use crate::model::{
    Id, Node, Operation, RuleId, RuleKind, Symbol, Token, TokenId, TokenKind, Type,
};

/// A token is known by its text or by its name; `"if"` and `if` may be different tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(&'a str),
    Name(&'a str),
}

#[derive(Default)]
pub(super) struct Names<'a> {
    pub(super) rules: Map<&'a str, RuleId>,
    /// Declared tokens in written order. One gets its id when it is first used.
    declared: Vec<(Key<'a>, Token)>,
    declarations: Map<Key<'a>, usize>,
    tokens: Map<Key<'a>, TokenId>,
    undefined: usize,
}

/// Past this many undefined names, no more time goes on guessing what they meant.
const MAX_SUGGESTIONS: usize = 50;

impl<'a> Lowering<'a> {
    pub(super) fn declare_tokens(&mut self) {
        let syntax = self.syntax;
        for (index, declaration) in syntax.tokens.iter().enumerate() {
            if let Some(name) = &declaration.name {
                self.declare_token(
                    Key::Name(&name.text),
                    name,
                    TokenKind::Pattern(index),
                    Type::Text,
                );
            }
        }
        for name in syntax.scanning.layout_tokens() {
            self.declare_token(Key::Name(&name.text), name, TokenKind::Layout, Type::Text);
        }
        self.check_skip_names();
        let Some(block) = &syntax.extern_tokens else {
            return;
        };
        let scanning = &syntax.scanning;
        let needs_text = [
            (
                scanning.layout.as_ref().map(|layout| layout.span),
                "`layout`",
            ),
            (
                scanning
                    .contextual
                    .first()
                    .map(|first| first.terminal.name.span),
                "contextual tokens",
            ),
            (
                scanning.fragments.first().map(|first| first.name.span),
                "a `fragment`",
            ),
        ];
        for (span, what) in needs_text {
            if let Some(span) = span {
                let message = format!("a grammar with `extern token` cannot also have {what}");
                let error = Diagnostic::error(Kind::Token, span, message);
                self.report(error.related(block.ty, "the caller's lexer finds all the tokens"));
            }
        }
        if let Some(declaration) = syntax.tokens.first() {
            let message = "a grammar with `extern token` cannot also declare `token` or `skip`";
            let error = Diagnostic::error(Kind::Token, declaration.regex.span, message);
            self.report(error.related(block.ty, "the caller's lexer finds all the tokens"));
        }
        for (index, token) in block.tokens.iter().enumerate() {
            let (name, literal) = (&token.terminal.name, token.terminal.literal);
            let key = if literal {
                Key::Text(&name.text)
            } else {
                Key::Name(&name.text)
            };
            let ty = token
                .payload
                .map_or(Type::UNIT, |code| self.written_type(code, &[]));
            self.declare_token(key, name, TokenKind::Extern { index, literal }, ty);
        }
    }

    /// A leaf of a tree has only its name to say whether it is a token or skipped text.
    fn check_skip_names(&mut self) {
        for declaration in &self.syntax.tokens {
            if let Some(name) = &declaration.skip_name
                && let Some(&token) = self.names.declarations.get(&Key::Name(&name.text))
            {
                let message = format!("`{}` names both skipped text and a token", name.text);
                let error = Diagnostic::error(Kind::Name, name.span, message);
                self.report(error.related(
                    self.names.declared[token].1.span,
                    "declared as a token here",
                ));
            }
        }
    }

    fn declare_token(&mut self, key: Key<'a>, name: &Name, kind: TokenKind, ty: Type) {
        if let Some(&earlier) = self.names.declarations.get(&key) {
            let error = Diagnostic::error(
                Kind::Name,
                name.span,
                format!("token `{}` is declared twice", name.text),
            );
            return self
                .report(error.related(self.names.declared[earlier].1.span, "first declared here"));
        }
        self.names
            .declarations
            .insert(key, self.names.declared.len());
        self.names.declared.push((
            key,
            Token {
                name: name.text.clone(),
                kind,
                span: name.span,
                ty,
                expected: None,
            },
        ));
    }

    /// Gives each name a rule, and each definition the rule that it adds to.
    pub(super) fn declare_rules(
        &mut self,
        definitions: Vec<&'a Definition>,
    ) -> Vec<(RuleId, &'a Definition)> {
        let mut declared = Vec::new();
        for definition in definitions {
            let rule = match self.names.rules.get(definition.name.text.as_str()).copied() {
                Some(rule) if self.agrees(rule, definition) => rule,
                Some(_) => continue,
                None => self.declare_rule(definition),
            };
            self.definitions[rule].push(definition);
            self.grammar.rules[rule].rewrite |= definition.rewrite || self.syntax.options.rewrite;
            if let Some(code) = definition.ty {
                self.grammar.rules[rule].ty = self.written_type(code, &[]);
            }
            declared.push((rule, definition));
        }
        declared
    }

    fn declare_rule(&mut self, definition: &'a Definition) -> RuleId {
        let name = &definition.name;
        if let Some(&token) = self.names.declarations.get(&Key::Name(&name.text)) {
            let error = Diagnostic::error(
                Kind::Name,
                name.span,
                format!("`{}` is both a rule and a token", name.text),
            );
            let error = error.related(
                self.names.declared[token].1.span,
                "declared as a token here",
            );
            self.report(error.help("rename one of them"));
        }
        for (index, parameter) in definition.parameters.iter().enumerate() {
            if definition.parameters[..index]
                .iter()
                .any(|earlier| earlier.text == parameter.text)
            {
                let message = format!(
                    "`{}` has two parameters named `{}`",
                    name.text, parameter.text
                );
                self.report(Diagnostic::error(Kind::Name, parameter.span, message));
            }
        }
        let kind = if definition.parameters.is_empty() {
            RuleKind::Written
        } else {
            RuleKind::Template
        };
        let rule = RuleId::new(self.grammar.rules.len());
        self.grammar
            .rules
            .push(named_rule(rule, &name.text, kind, name.span));
        self.grammar.nodes.push(Node { rule, label: None });
        self.definitions.push(Vec::new());
        self.names.rules.insert(&name.text, rule);
        rule
    }

    /// Whether a further definition of `rule` has its parameters. A different type is reported too.
    fn agrees(&mut self, rule: RuleId, definition: &Definition) -> bool {
        let (first, name) = (self.definitions[rule][0], &definition.name);
        let earlier = self.definitions[rule]
            .iter()
            .find_map(|earlier| earlier.ty.filter(|_| definition.ty.is_some()));
        let text = |code| {
            self.sources
                .text(code)
                .split_whitespace()
                .collect::<String>()
        };
        if let Some((earlier, ty)) = earlier
            .zip(definition.ty)
            .filter(|&(earlier, ty)| text(earlier) != text(ty))
        {
            let error = Diagnostic::error(
                Kind::Value,
                ty,
                format!("`{}` is given two different types", name.text),
            );
            self.report(error.related(earlier, "the first type"));
        }
        let agrees = first.parameters.len() == definition.parameters.len();
        if !agrees {
            let message = format!(
                "`{}` is defined again with a different number of parameters",
                name.text
            );
            self.report(
                Diagnostic::error(Kind::Name, name.span, message)
                    .related(first.name.span, "first defined here"),
            );
        }
        agrees
    }

    pub(super) fn find_entries(&mut self) {
        let named = self.syntax.options.start.as_ref().and_then(|name| {
            let rule = self.names.rules.get(name.text.as_str()).copied();
            if rule.is_none() {
                let error = Diagnostic::error(
                    Kind::Name,
                    name.span,
                    format!("there is no rule `{}` to start from", name.text),
                );
                let rules = self.grammar.rules.values().map(|rule| rule.name.as_str());
                self.report(suggest(error, nearest(&name.text, rules)));
            }
            rule
        });
        let public = self
            .definitions
            .iter()
            .filter(|(_, all)| all.iter().any(|definition| definition.public));
        let first = self
            .grammar
            .rules
            .iter()
            .find(|(_, rule)| rule.kind == RuleKind::Written)
            .map(|(id, _)| id);
        let entries = named
            .or(first)
            .into_iter()
            .chain(public.map(|(rule, _)| rule))
            .collect_vec();
        for entry in entries {
            let rule = &self.grammar.rules[entry];
            if rule.kind == RuleKind::Template {
                let message = format!(
                    "`{}` has parameters, so it cannot be an entry point",
                    rule.name
                );
                let help = format!(
                    "add a rule that gives it arguments: `pub Start -> {}<…>;`",
                    rule.name
                );
                self.report(Diagnostic::error(Kind::Name, rule.span, message).help(help));
            } else if !self.grammar.entries.contains(&entry) {
                self.grammar.entries.push(entry);
            }
        }
    }

    pub(super) fn literal(&mut self, text: &'a str, span: Span) -> TokenId {
        if let Some(token) = self.known_token(Key::Text(text)) {
            return token;
        }
        if let Some(block) = &self.syntax.extern_tokens {
            let error = Diagnostic::error(
                Kind::Name,
                span,
                format!("{text:?} is not one of the `extern token`s"),
            );
            let name = self.sources.text(block.ty);
            self.report(error.help(format!(
                "add `{text:?} = …` to `extern token {name}`, with the pattern that matches it"
            )));
        }
        self.add_token(
            Key::Text(text),
            Token {
                name: text.to_owned(),
                kind: TokenKind::Literal,
                span,
                ty: Type::Text,
                expected: None,
            },
        )
    }

    /// The rule or token that `name` stands for. An undefined name is reported once, and from then
    /// on is a token of its own, which conflicts with nothing.
    pub(super) fn resolve(&mut self, name: &'a Name) -> Symbol {
        if let Some(&rule) = self.names.rules.get(name.text.as_str()) {
            return Symbol::Rule(rule);
        }
        if let Some(token) = self.known_token(Key::Name(&name.text)) {
            return Symbol::Token(token);
        }
        if self.is_end_of_input(name) {
            return Symbol::Token(self.add_token(Key::Name("EOF"), self.end_of_input()));
        }
        let is_it = |skip: &Name| skip.text == name.text;
        if let Some(skip) = self
            .syntax
            .tokens
            .iter()
            .find_map(|token| token.skip_name.as_ref().filter(|skip| is_it(skip)))
        {
            let message = format!("`{}` is skipped, so no rule can match it", name.text);
            let error = Diagnostic::error(Kind::Name, name.span, message)
                .related(skip.span, "declared here");
            self.report(error.help("declare it with `token` in place of `skip`"));
            return self.stand_in(name);
        }
        if self.spells_names() {
            let key = Key::Text(&name.text);
            return Symbol::Token(
                self.known_token(key)
                    .unwrap_or_else(|| self.add_token(key, spelled(name))),
            );
        }
        self.report_undefined(name);
        self.stand_in(name)
    }

    /// Whether a name with no rule or declaration is a token that matches its own spelling.
    fn spells_names(&self) -> bool {
        let is_textbook = self.names.declared.is_empty() && self.syntax.extern_tokens.is_none();
        is_textbook || self.syntax.options.implicit_tokens
    }

    /// Whether `name`, which is no rule, is `EOF` in a grammar where that is the end of input.
    pub(super) fn is_end_of_input(&self, name: &Name) -> bool {
        name.text == "EOF"
            && (self.syntax.options.eof || !self.spells_names())
            && !self.names.declarations.contains_key(&Key::Name("EOF"))
    }

    /// A token in place of a name that was refused.
    pub(super) fn stand_in(&mut self, name: &'a Name) -> Symbol {
        let key = Key::Name(&name.text);
        Symbol::Token(
            self.known_token(key)
                .unwrap_or_else(|| self.add_token(key, spelled(name))),
        )
    }

    fn report_undefined(&mut self, name: &Name) {
        let text = &name.text;
        let error = Diagnostic::error(
            Kind::Name,
            name.span,
            format!("there is no rule or token named `{text}`"),
        );
        self.names.undefined += 1;
        let rules = self
            .grammar
            .rules
            .values()
            .filter(|rule| rule.kind.is_named())
            .map(|rule| rule.name.as_str());
        let tokens = self
            .names
            .declared
            .iter()
            .filter(|(key, _)| matches!(key, Key::Name(_)));
        let candidates = rules.chain(tokens.map(|(_, token)| token.name.as_str()));
        let near = if self.names.undefined <= MAX_SUGGESTIONS {
            nearest(text, candidates)
        } else {
            None
        };
        let help = match text.as_str() {
            "INDENT" | "DEDENT" => "to have the scanner follow indentation, add \
                 `layout { newline NEWLINE; indent INDENT; dedent DEDENT; }`"
                .to_owned(),
            _ => format!("define it, or write {text:?} in quotes to match that very text"),
        };
        self.report(suggest(error.help(help), near));
    }

    fn known_token(&mut self, key: Key<'a>) -> Option<TokenId> {
        self.names.tokens.get(&key).copied().or_else(|| {
            let token = self.names.declared[*self.names.declarations.get(&key)?]
                .1
                .clone();
            Some(self.add_token(key, token))
        })
    }

    fn add_token(&mut self, key: Key<'a>, token: Token) -> TokenId {
        let id = self.grammar.tokens.push(token);
        self.names.tokens.insert(key, id);
        id
    }

    /// Adds the declared tokens that no rule uses, and the end of input.
    pub(super) fn add_remaining_tokens(&mut self) {
        for index in 0..self.names.declared.len() {
            self.known_token(self.names.declared[index].0);
        }
        let used =
            (self.grammar.tokens.ids()).find(|&id| self.grammar.tokens[id].kind == TokenKind::End);
        match used {
            Some(end) => self.move_to_end(end),
            None => _ = self.grammar.tokens.push(self.end_of_input()),
        }
    }

    fn end_of_input(&self) -> Token {
        Token {
            name: "$".to_owned(),
            kind: TokenKind::End,
            span: self.syntax.span,
            ty: Type::UNIT,
            expected: None,
        }
    }

    /// Makes `moved` the last token, as the end of input must be although a rule has named it.
    fn move_to_end(&mut self, moved: TokenId) {
        let last = self.grammar.end();
        let renumber = |token: &mut TokenId| {
            if *token == moved {
                *token = last;
            } else if *token > moved {
                *token = TokenId::new(token.index() - 1);
            }
        };
        let mut tokens = self.grammar.tokens.values().cloned().collect_vec();
        tokens[moved.index()..].rotate_left(1);
        self.grammar.tokens = tokens.into_iter().collect();
        self.names.tokens.values_mut().for_each(renumber);
        for outline in &mut self.grammar.outlines {
            outline.sequence.for_each_token(&renumber);
        }
        for production in self.grammar.productions.values_mut() {
            for symbol in &mut production.symbols {
                if let Symbol::Token(token) = symbol {
                    renumber(token);
                }
            }
            for step in &mut production.steps {
                if let Operation::Token(token) = &mut step.operation {
                    renumber(token);
                }
            }
        }
    }
}

fn spelled(name: &Name) -> Token {
    Token {
        name: name.text.clone(),
        kind: TokenKind::Spelled,
        span: name.span,
        ty: Type::Text,
        expected: None,
    }
}

fn suggest(error: Diagnostic, near: Option<&str>) -> Diagnostic {
    match near {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error,
    }
}

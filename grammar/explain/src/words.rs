//! Names the parts of a grammar in messages, by what the user wrote and never by an invented rule.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::{
    Grammar, Production, ProductionId, RuleId, RuleKind, Symbol, TokenId, TokenSet,
};
use ll1_analysis::table::Table;
use ll1_syntax::Syntax;
use ll1_syntax::source::{Sources, Span};

use crate::prose::{WIDTH, cut, list};

/// Quoted grammar text is cut to this many characters.
const MAX_QUOTED: usize = 48;

/// An analysed grammar, with the text that it was read from.
pub(crate) struct Words<'a> {
    pub(crate) syntax: &'a Syntax,
    pub(crate) sources: &'a Sources,
    pub(crate) analysis: &'a Analysis,
    /// The table on which conflicts are judged.
    pub(crate) table: &'a Table,
    /// That table's grammar.
    pub(crate) grammar: &'a Grammar,
    /// The grammar as written.
    pub(crate) written: &'a Grammar,
}

/// What a parser may choose at a conflict, with the span of the alternative, option or repetition.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    Alternative(Span),
    Empty,
    Enter(Span),
    Skip(Span),
    Repeat(Span),
    Stop(Span),
    /// To go on with an alternative that rewriting substituted into another, rather than to end.
    GoOn(Span),
    /// To end an alternative that rewriting joined with a longer one.
    End(Span),
    /// To take no more operators, or no more rounds of what was left recursion.
    EndRule(RuleId),
}

impl<'a> Words<'a> {
    pub(crate) fn new(syntax: &'a Syntax, sources: &'a Sources, analysis: &'a Analysis) -> Self {
        let table = analysis.parser();
        Self {
            syntax,
            sources,
            analysis,
            table,
            grammar: &table.grammar,
            written: &analysis.written.grammar,
        }
    }

    /// The written rule that `rule` is, or is part of.
    pub(crate) fn owner(&self, rule: RuleId) -> RuleId {
        self.grammar.rules[rule].owner
    }

    /// Where the alternative or operator of a production is written.
    pub(crate) fn span_of(&self, id: ProductionId) -> Span {
        self.grammar.productions[id].span
    }

    /// Whether the user has a name for `symbol`.
    pub(crate) fn is_named(&self, symbol: Symbol) -> bool {
        symbol.rule().is_none_or(|rule| self.owner(rule) == rule)
    }

    /// Whether `span` is in the token form, where attributes can be written.
    pub(crate) fn is_in_tokens(&self, span: Span) -> bool {
        self.syntax.style.is_rust() && self.sources.home(span.source) == self.syntax.span.source
    }

    /// What the grammar's author calls a rule. To a textbook, a rule is one production.
    pub(crate) fn rule_noun(&self) -> &'static str {
        if self.syntax.style.is_rust() {
            "rule"
        } else {
            "nonterminal"
        }
    }

    /// What the grammar's author calls a token, as a symbol in a rule.
    pub(crate) fn token_noun(&self) -> &'static str {
        if self.syntax.style.is_rust() {
            "token"
        } else {
            "terminal"
        }
    }

    /// The name of the [owner](Self::owner) of `rule`.
    pub(crate) fn rule(&self, rule: RuleId) -> String {
        format!("`{}`", self.grammar.rules[self.owner(rule)].name)
    }

    pub(crate) fn rules(&self, rules: &[RuleId]) -> String {
        let mut names = Vec::new();
        for &rule in rules {
            names.push(self.rule(rule));
        }
        list(&names)
    }

    /// A token, a named rule, or the text of a part.
    pub(crate) fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) if self.grammar.rules[rule].kind.is_part() => {
                self.quote(self.grammar.rules[rule].span)
            }
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    pub(crate) fn token(&self, token: TokenId) -> String {
        if token == self.grammar.end() {
            return "the end of input".to_owned();
        }
        format!("`{}`", self.spell(&[token]))
    }

    pub(crate) fn tokens(&self, tokens: &TokenSet) -> String {
        let mut names = Vec::new();
        for token in tokens.iter() {
            names.push(self.token(token));
        }
        list(&names)
    }

    /// The name of each token, in quotes if it could be taken for several.
    pub(crate) fn names(&self, tokens: &[TokenId]) -> Vec<String> {
        let mut names = Vec::new();
        for &token in tokens {
            let name = &self.grammar.tokens[token].name;
            let is_odd = name
                .chars()
                .any(|character| character.is_whitespace() || character.is_control());
            names.push(if is_odd {
                format!("{name:?}")
            } else {
                name.clone()
            });
        }
        names
    }

    /// Tokens as input, with spaces between them.
    pub(crate) fn spell(&self, tokens: &[TokenId]) -> String {
        self.names(tokens).join(" ")
    }

    /// A whole input, in quotes.
    pub(crate) fn sentence(&self, tokens: &[TokenId]) -> String {
        match tokens {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", cut(&self.spell(tokens), WIDTH - 4)),
        }
    }

    /// The text at `span`, in quotes.
    pub(crate) fn quote(&self, span: Span) -> String {
        format!("`{}`", self.text(span))
    }

    /// The text at `span`, on one short line.
    pub(crate) fn text(&self, span: Span) -> String {
        let mut line = String::new();
        for word in self.sources.text(span).split_whitespace().take(MAX_QUOTED) {
            line += word;
            line.push(' ');
        }
        cut(line.trim_end(), MAX_QUOTED)
    }

    /// The whole written alternative that holds `span`: `` `S -> a b` ``.
    pub(crate) fn alternative_at(&self, span: Span) -> String {
        let Some(production) = self.written_alternative(span) else {
            return self.quote(span);
        };
        let name = &self.written.rules[production.rule].name;
        format!("`{name} -> {}`", self.text(production.span))
    }

    fn written_alternative(&self, span: Span) -> Option<&Production> {
        let mut productions = self.written.productions.values();
        productions.find(|production| {
            production.span.contains(span) && self.owner(production.rule) == production.rule
        })
    }

    /// What it means, in the user's rules, to take one production.
    pub(crate) fn choice(&self, id: ProductionId) -> Choice {
        let production = &self.grammar.productions[id];
        let rule = &self.grammar.rules[production.rule];
        let is_empty = production.symbols.is_empty();
        // Such a production has the span of the outer alternative, which the input may never
        // finish.
        if rule.kind == RuleKind::Rewritten
            && self
                .grammar
                .productions_of(production.rule)
                .any(|production| production.symbols.is_empty())
            && let Some(first) = production.symbol_steps().next()
            && !production.span.contains(first.span)
            && let Some(inner) = self.written_alternative(first.span)
        {
            return Choice::GoOn(inner.span);
        }
        let mut written = self.written.productions.values();
        let Some(original) = written.find(|candidate| candidate.span == production.span) else {
            return Choice::EndRule(production.rule);
        };
        let part = if rule.kind.is_part() {
            rule
        } else {
            &self.written.rules[original.rule]
        };
        let is_operator = production.span != part.span && part.productions.len() <= 2;
        match (part.kind, is_empty) {
            (RuleKind::Optional, false) if is_operator => Choice::Enter(part.span),
            (RuleKind::Optional, true) => Choice::Skip(part.span),
            (RuleKind::More | RuleKind::Items, false) if is_operator => Choice::Repeat(part.span),
            (RuleKind::More | RuleKind::Items, true) => Choice::Stop(part.span),
            _ if original.symbols.is_empty() => Choice::Empty,
            (RuleKind::Written | RuleKind::Instance, true) => Choice::End(production.span),
            _ => Choice::Alternative(production.span),
        }
    }

    /// The choice of one production, as a noun.
    pub(crate) fn choice_name(&self, id: ProductionId) -> String {
        match self.choice(id) {
            Choice::Alternative(span) => self.quote(span),
            Choice::Empty => "the empty alternative".to_owned(),
            Choice::Enter(span) => format!("entering {}", self.quote(span)),
            Choice::Skip(span) => format!("skipping {}", self.quote(span)),
            Choice::Repeat(span) | Choice::GoOn(span) => {
                format!("going on with {}", self.quote(span))
            }
            Choice::Stop(span) => format!("leaving {}", self.quote(span)),
            Choice::End(span) => format!("ending {}", self.quote(span)),
            Choice::EndRule(rule) => format!("ending {}", self.rule(rule)),
        }
    }

    /// The choice of one production, as what the parser does.
    pub(crate) fn choice_action(&self, id: ProductionId) -> String {
        match self.choice(id) {
            Choice::Alternative(_) | Choice::Empty => format!("takes {}", self.choice_name(id)),
            Choice::Enter(span) => format!("enters {}", self.quote(span)),
            Choice::Skip(span) => format!("skips {}", self.quote(span)),
            Choice::Repeat(span) | Choice::GoOn(span) => {
                format!("goes on with {}", self.quote(span))
            }
            Choice::Stop(span) => format!("leaves {}", self.quote(span)),
            Choice::End(span) => format!("ends {}", self.quote(span)),
            Choice::EndRule(rule) => format!("ends {}", self.rule(rule)),
        }
    }
}

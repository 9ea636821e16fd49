//! Writes a grammar's symbols, productions and sets as a textbook prints them.

use std::collections::HashSet;

use ll1_analysis::model::{Grammar, Id, IdVec, ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// The most symbols that one cell of a trace or line of a derivation shows, unless told otherwise.
/// It keeps the output linear in the length of the input.
pub const DEFAULT_WINDOW: usize = 40;

/// A distinct name for each symbol of one grammar.
pub struct Spelling<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    tokens: IdVec<TokenId, String>,
    rules: IdVec<RuleId, String>,
}

impl<'g> Spelling<'g> {
    /// Names the symbols of `grammar`, with `end` for the end of input. A token is bare unless it
    /// could be taken for something else.
    pub fn new(grammar: &'g Grammar, end: &str) -> Self {
        let rules = rule_names(grammar);
        let mut taken: HashSet<&str> = rules.values().map(String::as_str).collect();
        taken.extend([end, "ε", "->", "=>", "…", ""]);
        let tokens = grammar.tokens.iter().map(|(id, token)| {
            let is_space = |c: char| c.is_whitespace() || c.is_control();
            if id == grammar.end() {
                end.to_owned()
            } else if taken.insert(&token.name) && !token.name.contains(is_space) {
                token.name.clone()
            } else {
                format!("{:?}", token.name)
            }
        });
        Self {
            grammar,
            tokens: tokens.collect(),
            rules: rules.map(|name| name.replace(char::is_control, " ")),
        }
    }

    /// A token.
    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token]
    }

    /// A rule.
    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rules[rule]
    }

    /// A token or a rule.
    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    /// `E' -> + T E'`, or `E' -> ε`.
    pub fn production(&self, id: ProductionId) -> String {
        let production = &self.grammar.productions[id];
        let right = self.window(production.symbols.iter().copied(), usize::MAX);
        format!("{} -> {}", self.rule(production.rule), or_epsilon(right))
    }

    /// The number by which people know a production, from 1.
    pub fn number(id: ProductionId) -> String {
        (id.index() + 1).to_string()
    }

    /// The first `most` of `symbols`, and `…` if there are more.
    pub fn window(&self, symbols: impl Iterator<Item = Symbol>, most: usize) -> String {
        self.words(symbols, most).join(" ")
    }

    /// As [`window`](Self::window), but written from right to left.
    pub fn window_back(&self, symbols: impl Iterator<Item = Symbol>, most: usize) -> String {
        let mut words = self.words(symbols, most);
        words.reverse();
        words.join(" ")
    }

    /// `{ +, ), $ }`, with ε last if `epsilon` is set.
    pub fn set(&self, tokens: &TokenSet, epsilon: bool) -> String {
        let members = tokens.iter().map(|token| match self.token(token) {
            "," => "\",\"",
            name => name,
        });
        let members: Vec<_> = members.chain(epsilon.then_some("ε")).collect();
        if members.is_empty() {
            return "{ }".to_owned();
        }
        format!("{{ {} }}", members.join(", "))
    }

    fn words(&self, mut symbols: impl Iterator<Item = Symbol>, most: usize) -> Vec<&str> {
        let shown = symbols.by_ref().take(most);
        let mut words: Vec<_> = shown.map(|symbol| self.symbol(symbol)).collect();
        words.extend(symbols.next().map(|_| "…"));
        words
    }
}

/// `ε` in place of no symbols.
pub fn or_epsilon(symbols: String) -> String {
    if symbols.is_empty() {
        return "ε".to_owned();
    }
    symbols
}

/// The rules that have productions: templates and absorbed rules have no row in any table.
pub fn live_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> + Clone + '_ {
    let is_live = |&rule: &RuleId| !grammar.rules[rule].productions.is_empty();
    grammar.rules.ids().filter(is_live)
}

/// A distinct name for each rule. The same `X*` written twice is two rules: `X*` and `X*#2`.
pub fn rule_names(grammar: &Grammar) -> IdVec<RuleId, String> {
    let mut names = grammar.rules.map(|rule| rule.name.clone());
    let mut taken = HashSet::new();
    for rule in live_rules(grammar) {
        let mut number = 1;
        while !taken.insert(names[rule].clone()) {
            number += 1;
            names[rule] = format!("{}#{number}", grammar.rules[rule].name);
        }
    }
    names
}

//! What the rules say about the tokens on either side of a position.

use std::cell::OnceCell;

use ll1_syntax::source::Span;

use crate::model::{Grammar, IdVec, Symbol, TokenId, TokenKind, TokenSet};
use crate::table::Table;

/// Worked out on demand, since few grammars need it.
pub(super) struct Neighbours<'a> {
    table: &'a Table,
    positions: OnceCell<Vec<Position>>,
    after: OnceCell<IdVec<TokenId, TokenSet>>,
}

/// The position before one symbol of a production.
pub(super) struct Position {
    pub symbol: Symbol,
    pub span: Span,
    /// The symbol before it, if that is a token.
    pub previous: Option<TokenId>,
    /// Tokens that are candidates whenever the parser is here.
    pub here: TokenSet,
    /// The tokens that can follow the symbol.
    pub next: TokenSet,
}

impl<'a> Neighbours<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self {
            table,
            positions: OnceCell::new(),
            after: OnceCell::new(),
        }
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.table.grammar
    }

    /// Every position that some entry point leads to.
    pub fn positions(&self) -> &[Position] {
        self.positions.get_or_init(|| positions(self.table))
    }

    /// The tokens that can come straight after `token`. After the end stand those that can come
    /// first.
    pub fn after(&self, token: TokenId) -> &TokenSet {
        &self.all_after()[token]
    }

    /// The tokens that may be candidates at the same time as `token`.
    pub fn beside(&self, token: TokenId) -> TokenSet {
        let mut beside = TokenSet::default();
        for tokens in self.all_after().values() {
            if tokens.contains(token) {
                beside |= tokens;
            }
        }
        beside
    }

    /// `token` as a declaration names it.
    pub fn spelling(&self, token: TokenId) -> String {
        let token = &self.grammar().tokens[token];
        match token.kind {
            TokenKind::Literal | TokenKind::Spelled => format!("{:?}", token.name),
            _ => token.name.clone(),
        }
    }

    fn all_after(&self) -> &IdVec<TokenId, TokenSet> {
        self.after.get_or_init(|| {
            let grammar = self.grammar();
            let mut after = grammar.tokens.map(|_| TokenSet::default());
            for position in self.positions() {
                if let Symbol::Token(token) = position.symbol {
                    after[token] |= &position.next;
                }
            }
            for &entry in &grammar.entries {
                after[grammar.end()] |= &self.table.sets.first[entry];
            }
            after
        })
    }
}

fn positions(Table { grammar, sets, .. }: &Table) -> Vec<Position> {
    let (reachable, mut positions) = (grammar.reachable(), Vec::new());
    for production in grammar.productions.values() {
        if !reachable[production.rule] {
            continue;
        }
        let mut here = TokenSet::default();
        let mut next = sets.follow[production.rule].clone();
        let (mut index, end) = (production.symbols.len(), positions.len());
        for step in production.symbol_steps().rev() {
            index -= 1;
            let (symbol, after) = (production.symbols[index], next.clone());
            let first = match symbol {
                Symbol::Token(token) => TokenSet::from_iter([token]),
                Symbol::Rule(rule) => sets.first[rule].clone(),
            };
            if !sets.all_nullable(&[symbol]) {
                (here, next) = Default::default();
            }
            here |= &first;
            next |= &first;
            if index == 0 {
                here |= &sets.first[production.rule];
            }
            let previous = match production.symbols[..index].last() {
                Some(&Symbol::Token(token)) => Some(token),
                _ => None,
            };
            positions.push(Position {
                symbol,
                span: step.span,
                previous,
                here: here.clone(),
                next: after,
            });
        }
        positions[end..].reverse();
    }
    positions
}

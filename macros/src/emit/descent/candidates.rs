//! Works out, for a grammar with contextual tokens, exactly which can come after each symbol.
//!
//! FOLLOW is not exact enough: in `{{ {"a": {"b": c}} }}`, a `}}` can follow an expression, but not
//! the one within braces. So a rule that a contender can follow is passed `follow`, the candidates
//! after this very call. Those after a symbol are then what the rest of its production *takes*, and
//! whatever of `follow` that rest *passes* by matching nothing.

use ll1_analysis::graph::post_order;
use ll1_analysis::lexer::{Lexer, Role};
use ll1_analysis::model::{
    IdVec, MinPrecedence, Operation, Production, RuleId, RuleKind, Step, TokenSet,
};
use ll1_analysis::table::Table;
use proc_macro2::TokenStream;

use super::steps::Scope;
use crate::emit::scanner::contender_bits;

pub(super) struct Candidates<'a> {
    table: &'a Table,
    lexer: &'a Lexer,
    /// The path of the runtime's `scan` module.
    scan: TokenStream,
    contenders: TokenSet,
    /// The number of minimum precedences that a rule can be given.
    levels: u16,
    /// What each rule does: for each minimum precedence, or just once if it takes none.
    moves: IdVec<RuleId, Vec<Moves>>,
    /// The contenders that can follow each rule somewhere, operators among them.
    follow: IdVec<RuleId, TokenSet>,
}

/// What some symbols do with each contender as the lookahead.
#[derive(Clone, Default, PartialEq)]
struct Moves {
    takes: TokenSet,
    passes: TokenSet,
}

/// An expression of the runtime's type `Candidates`.
pub(super) struct Expression {
    pub code: TokenStream,
    /// Whether the ordinary scanner alone finds the next token, whatever its value.
    pub is_ordinary: bool,
}

impl<'a> Candidates<'a> {
    pub fn new(table: &'a Table, lexer: &'a Lexer, scan: TokenStream) -> Self {
        let grammar = &table.grammar;
        let mut levels = 1;
        for step in grammar
            .productions
            .values()
            .flat_map(|production| &production.steps)
        {
            if let Operation::Rule(_, MinPrecedence::Operand(level) | MinPrecedence::Fixed(level)) =
                step.operation
            {
                levels = levels.max(level + 1);
            }
        }
        let mut candidates = Self {
            table,
            lexer,
            scan,
            contenders: lexer
                .contenders
                .iter()
                .map(|contender| contender.token)
                .collect(),
            levels,
            moves: grammar.rules.map(|_| vec![Moves::default()]),
            follow: grammar.rules.map(|_| TokenSet::default()),
        };
        for rule in post_order(&table.sets.left_corners(grammar)) {
            let varies = grammar.rules[rule].kind == RuleKind::Operators
                || grammar
                    .productions_of(rule)
                    .any(Production::inherits_minimum);
            let levels = 0..if varies { levels } else { 1 };
            candidates.moves[rule] = levels
                .map(|level| candidates.of_rule(rule, level))
                .collect();
        }
        while candidates.grow_follow() {}
        candidates
    }

    /// Adds to `follow` what each call shows, and tells whether that was anything.
    fn grow_follow(&mut self) -> bool {
        let mut has_grown = false;
        for production in self.table.grammar.productions.values() {
            for (index, step) in production.steps.iter().enumerate() {
                let Operation::Rule(rule, _) = step.operation else {
                    continue;
                };
                // With the lowest minimum the rest takes the most, and with the highest it passes the most.
                for level in [0, self.levels - 1] {
                    let rest = &production.steps[index + 1..];
                    let Moves { mut takes, passes } =
                        self.of_steps(rest, self.contenders.clone(), level);
                    takes |= &(&passes & &self.follow[production.rule]);
                    has_grown |= !(&takes - &self.follow[rule]).is_empty();
                    self.follow[rule] |= &takes;
                }
            }
        }
        has_grown
    }

    /// The Rust type of `follow`, if `rule` is passed it.
    pub fn parameter(&self, rule: RuleId) -> Option<TokenStream> {
        let (scan, words) = (&self.scan, self.lexer.contenders.len().div_ceil(64));
        let is_needed = !self.follow[rule].is_empty();
        is_needed.then(|| code!(#scan::Candidates<#words>))
    }

    /// The candidates for the first token of `entry`.
    pub fn first(&self, entry: RuleId) -> Expression {
        self.expression(
            &[Moves {
                takes: self.moves[entry][0].takes.clone(),
                ..Moves::default()
            }],
            None,
        )
    }

    /// The candidates after an entry point, where only the end of input can come.
    pub fn none(&self) -> TokenStream {
        self.expression(&[Moves::default()], None).code
    }

    /// The candidates after `step`, which is one of `production`.
    pub fn after(&self, production: &Production, step: &Step, scope: &Scope) -> Expression {
        let steps = &production.steps;
        let index = steps.iter().position(|other| other.output == step.output);
        let rest = &steps[index.map_or(steps.len(), |index| index + 1)..];
        let mut by_level = Vec::new();
        for level in 0..if scope.minimum.is_some() {
            self.levels
        } else {
            1
        } {
            let mut moves = self.of_steps(rest, self.contenders.clone(), level);
            moves.passes = &(&moves.passes - &moves.takes) & &self.follow[production.rule];
            by_level.push(moves);
        }
        self.expression(&by_level, Some(scope))
    }

    fn expression(&self, by_level: &[Moves], scope: Option<&Scope>) -> Expression {
        let (scan, mut possible) = (&self.scan, TokenSet::default());
        let mut cases = Vec::new();
        for Moves { takes, passes } in by_level {
            possible |= takes;
            possible |= passes;
            let (taken, passed) = (self.bits(takes), self.bits(passes));
            let follow = scope
                .and_then(|scope| scope.follow.as_ref())
                .filter(|_| !passes.is_empty());
            let more = follow.map(|follow| code!(.or(#passed, #follow)));
            cases.push(code!(#scan::Candidates(#taken) #more));
        }
        let varies = by_level.iter().any(|moves| *moves != by_level[0]);
        let code = match scope
            .and_then(|scope| scope.minimum.as_ref())
            .filter(|_| varies)
        {
            Some(level) => {
                let levels = 0..self.levels;
                let highest = &cases[cases.len() - 1];
                code!(match #level { #(#levels => #cases,)* _ => #highest })
            }
            None => cases.swap_remove(0),
        };
        let mut contenders = self.lexer.contenders.iter();
        let has_contextual = contenders.any(|contender| {
            contender.role != Role::Ordinary && possible.contains(contender.token)
        });
        Expression {
            code,
            is_ordinary: !has_contextual && self.lexer.layout.is_none(),
        }
    }

    fn bits(&self, tokens: &TokenSet) -> TokenStream {
        let contenders = &self.lexer.contenders;
        let members: Vec<_> = (0..contenders.len())
            .filter(|&index| tokens.contains(contenders[index].token))
            .collect();
        contender_bits(contenders.len(), &members)
    }

    fn of_rule(&self, rule: RuleId, level: u16) -> Moves {
        let (grammar, predicted) = (&self.table.grammar, &self.table.predicted);
        let applies = |production: &Production| production.level.is_none_or(|own| own >= level);
        let mut applying = grammar.rules[rule].productions.clone();
        applying.retain(|&id| applies(&grammar.productions[id]));
        // The rest go to a nullable production, as in the descent. Among them are the operators that
        // are too weak here, which FOLLOW leaves out.
        let mut others = self.contenders.clone();
        for &id in &applying {
            others = &others - &predicted[id];
        }
        let mut all = Moves::default();
        for id in applying {
            let production = &grammar.productions[id];
            let mut chosen = &predicted[id] & &self.contenders;
            if self.table.sets.all_nullable(&production.symbols) {
                chosen |= &(&others - &production.excluded);
            }
            let moves = self.of_steps(&production.steps, chosen, level);
            all.takes |= &moves.takes;
            all.passes |= &moves.passes;
        }
        all
    }

    /// What `steps` do with the tokens `waiting`, in a rule whose minimum precedence is `level`.
    fn of_steps(&self, steps: &[Step], mut waiting: TokenSet, level: u16) -> Moves {
        let mut takes = TokenSet::default();
        for step in steps {
            match step.operation {
                Operation::Token(token) if std::mem::take(&mut waiting).contains(token) => {
                    takes.insert(token)
                }
                Operation::Rule(rule, given) if !waiting.is_empty() => {
                    let level = match given {
                        MinPrecedence::None => 0,
                        MinPrecedence::Inherited => level,
                        MinPrecedence::Operand(level) | MinPrecedence::Fixed(level) => level,
                    };
                    let moves = self.moves[rule]
                        .get(usize::from(level))
                        .unwrap_or(&self.moves[rule][0]);
                    takes |= &(&waiting & &moves.takes);
                    waiting = &waiting & &moves.passes;
                }
                _ => {}
            }
        }
        Moves {
            takes,
            passes: waiting,
        }
    }
}

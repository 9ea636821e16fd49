//! Gathers what factoring needs to know of each rule.

use ll1_syntax::map::Map;

use super::splice::is_action;
use crate::graph;
use crate::graph::Components;
use crate::model::{
    Grammar, IdVec, MinPrecedence, Operation, Production, RuleId, RuleKind, Step, Symbol, TokenSet,
    Type,
};
use crate::sets;
use crate::sets::Sets;

/// How far factoring looks into the rules that an alternative mentions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Into any rule.
    Deep,
    /// Into any rule to find a common prefix, but only into its own parts to see where they end.
    Parts,
    /// Into none: only prefixes that are written alike.
    Surface,
}

pub(super) struct Survey {
    pub(super) grammar: Grammar,
    pub(super) sets: Sets,
    corners: Components<RuleId>,
    /// The tokens with which a rule can go on at a point where it can also end.
    continuations: IdVec<RuleId, TokenSet>,
    /// The same, not counting the named rules within it.
    own_continuations: IdVec<RuleId, TokenSet>,
    /// Whether matching the rule can run an action or a guard.
    pub(super) has_effects: IdVec<RuleId, bool>,
    /// For a part, the first one that is written alike and does nothing but match; else itself.
    twin: IdVec<RuleId, RuleId>,
}

impl Survey {
    pub(super) fn new(grammar: Grammar) -> Self {
        let sets = Sets::new(&grammar);
        let mut with_code = Vec::new();
        for production in grammar.productions.values() {
            if production.guard.is_some() || production.steps.iter().any(is_action) {
                with_code.push(production.rule);
            }
        }
        let has_effects = graph::reversed(&grammar.calls()).reachable(with_code);
        Self {
            corners: Components::new(&sets.left_corners(&grammar)),
            continuations: continuations(&grammar, &sets, &|_| true),
            own_continuations: continuations(&grammar, &sets, &|rule| {
                grammar.rules[rule].owner != rule
            }),
            twin: twins(&grammar),
            has_effects,
            sets,
            grammar,
        }
    }

    /// The tokens on which `production` can conflict with another: those that begin it, with the
    /// end of input standing for ε, or none if it has a guard.
    pub(super) fn starts(&self, production: &Production) -> TokenSet {
        if production.guard.is_some() {
            return TokenSet::default();
        }
        let mut tokens = self.sets.first_of(&production.symbols);
        if self.sets.all_nullable(&production.symbols) {
            tokens.insert(self.grammar.end());
        }
        &tokens - &production.excluded
    }

    /// Whether two steps match the same thing, and can be run as one.
    pub(super) fn are_alike(&self, one: &Step, other: &Step) -> bool {
        match (&one.operation, &other.operation) {
            (&Operation::Rule(ours, our_minimum), &Operation::Rule(theirs, their_minimum)) => {
                // A rule with inputs is opened instead, unless it is one that never can be.
                let stays_whole =
                    one.inputs.is_empty() || self.grammar.rules[ours].kind == RuleKind::Operators;
                self.twin[ours] == self.twin[theirs] && our_minimum == their_minimum && stays_whole
            }
            (ours, theirs) => ours == theirs,
        }
    }

    /// If `step` calls a rule that may be substituted, its rank, which is above that of any rule
    /// that it begins with.
    pub(super) fn rank(&self, step: &Step) -> Option<usize> {
        let Operation::Rule(rule, minimum) = step.operation else {
            return None;
        };
        let climbs = matches!(minimum, MinPrecedence::Operand(_))
            || matches!(
                self.grammar.rules[rule].kind,
                RuleKind::Operators | RuleKind::Nonassoc
            );
        let is_whole = self
            .grammar
            .productions_of(rule)
            .all(|production| production.excluded.is_empty());
        (!climbs && is_whole && !self.corners.is_cyclic(rule)).then(|| self.corners.rank(rule))
    }

    /// Whether the rule that `step` calls could take a token that is meant for `rest`, as
    /// `("," X)*` can before `","?`.
    pub(super) fn overruns(&self, step: &Step, rest: &[Symbol], reach: Reach) -> bool {
        let Some(Symbol::Rule(rule)) = step.symbol() else {
            return false;
        };
        let tokens = match reach {
            Reach::Deep => &self.continuations[rule],
            Reach::Parts if self.grammar.rules[rule].owner != rule => &self.own_continuations[rule],
            Reach::Parts | Reach::Surface => return false,
        };
        !tokens.is_empty()
            && tokens.intersects(&self.sets.first_of(rest))
            && self.rank(step).is_some()
    }

    /// Whether any symbol of `production` overruns those after it.
    pub(super) fn overruns_anywhere(&self, production: &Production, reach: Reach) -> bool {
        production
            .symbol_steps()
            .enumerate()
            .any(|(index, step)| self.overruns(step, &production.symbols[index + 1..], reach))
    }
}

/// A nullable rule goes on with its FIRST, unless a preference, a guard or precedence settles that.
/// Any rule goes on with whatever the rules at its end do, if they are `counted`.
fn continuations(
    grammar: &Grammar,
    sets: &Sets,
    counted: &dyn Fn(RuleId) -> bool,
) -> IdVec<RuleId, TokenSet> {
    let mut tokens = grammar.rules.map(|_| TokenSet::default());
    let mut includes = grammar.rules.map(|_| Vec::new());
    let is_settled =
        |production: &Production| production.prefer.is_some() || production.guard.is_some();
    for rule in grammar.rules.ids() {
        let productions = grammar.productions_of(rule);
        let may_stop = productions
            .clone()
            .any(|production| sets.all_nullable(&production.symbols) && !is_settled(production));
        for production in productions {
            if may_stop
                && !is_settled(production)
                && grammar.rules[rule].kind != RuleKind::Operators
            {
                tokens[rule] |= &sets.first_of(&production.symbols);
            }
            for &symbol in sets.trailing(&production.symbols) {
                includes[rule].extend(symbol.rule().filter(|&other| counted(other)));
            }
        }
    }
    sets::close(tokens, &includes)
}

/// Two parts that are written alike, such as the `X*` of two alternatives, are a common prefix.
fn twins(grammar: &Grammar) -> IdVec<RuleId, RuleId> {
    let is_part = |rule: RuleId| grammar.rules[rule].owner != rule;
    let mut do_more_than_match = Vec::new();
    for (id, rule) in grammar.rules.iter() {
        let only_matches = |production: &Production| {
            production.guard.is_none()
                && production.prefer.is_none()
                && production.steps.len() == production.symbols.len()
        };
        if is_part(id) && (rule.ty != Type::UNIT || !grammar.productions_of(id).all(only_matches)) {
            do_more_than_match.push(id);
        }
    }
    let mut enclosing_parts = graph::reversed(&grammar.calls());
    for callers in enclosing_parts.values_mut() {
        callers.retain(|&caller| is_part(caller));
    }
    let is_unique = enclosing_parts.reachable(do_more_than_match);

    let mut first_with_text = Map::new();
    let mut twins = IdVec::default();
    for (id, rule) in grammar.rules.iter() {
        // A part is named by its text, which says too little if it is cut short or has parameters.
        let name_is_exact =
            grammar.rules[rule.owner].kind == RuleKind::Written && !rule.name.ends_with('…');
        if rule.kind.is_part() && name_is_exact && !is_unique[id] && !rule.productions.is_empty() {
            twins.push(*first_with_text.get_or_insert(rule.name.clone(), id));
        } else {
            twins.push(id);
        }
    }
    twins
}

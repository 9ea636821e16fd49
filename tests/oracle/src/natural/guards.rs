//! What guards mean for the grammar as written.
//!
//! An alternative may be used only where its guard holds. And where it holds and the next token
//! fits, the later alternatives of the same rule may not be used. A guard on an alternative that
//! begins with an operand of its own rule is asked after that operand.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use super::Natural;
use crate::{Sets, Symbol, Tree};

/// The test of a guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    /// It always gives this.
    Constant(bool),
    /// The token this far ahead begins with a letter before this one, or is the end of input.
    Before(usize, char),
}

impl Guard {
    /// Whether it holds, given the text of the token `n` ahead.
    pub fn holds<'a>(self, text: impl FnOnce(usize) -> &'a str) -> bool {
        match self {
            Self::Constant(outcome) => outcome,
            Self::Before(distance, letter) => text(distance).chars().next() < Some(letter),
        }
    }
}

/// As a closure.
impl fmt::Display for Guard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(outcome) => write!(f, "|_| {outcome}"),
            Self::Before(distance, letter) => {
                let next = format!("ahead.text({distance}).chars().next()");
                write!(f, "|ahead| {next} < Some('{letter}')")
            }
        }
    }
}

/// What the guards say of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Allowed,
    /// A guard that holds may or may not be asked. That depends on FOLLOW, which rewriting can
    /// make smaller, or on how left recursion is removed.
    Open,
    Forbidden,
}

/// Judges the trees of one input.
pub(super) struct Referee<'a> {
    grammar: &'a Natural,
    tokens: &'a [usize],
    sets: Sets,
    /// For each rule, the rules that it can begin with.
    corners: Vec<BTreeSet<usize>>,
    /// The guarded productions that went on after a left operand, and where.
    went_on: HashSet<(usize, usize)>,
    /// Those that could have.
    could_go_on: HashSet<(usize, usize)>,
}

impl<'a> Referee<'a> {
    pub fn new(grammar: &'a Natural, tokens: &'a [usize]) -> Self {
        let mut referee = Self {
            grammar,
            tokens,
            sets: grammar.plain.sets(),
            corners: vec![BTreeSet::new(); grammar.plain.rules.len()],
            went_on: HashSet::new(),
            could_go_on: HashSet::new(),
        };
        for _ in &grammar.plain.rules {
            for (rule, symbols) in &grammar.plain.productions {
                let corners = referee.corners_of(symbols);
                referee.corners[*rule].extend(corners);
            }
        }
        referee
    }

    pub fn verdict(&mut self, tree: &Tree) -> Verdict {
        self.went_on.clear();
        self.could_go_on.clear();
        let verdict = self.visit(tree, &mut 0, false);
        let is_unclear = self
            .guarded()
            .any(|production| self.is_round_a_cycle(production));
        if is_unclear || !self.could_go_on.is_subset(&self.went_on) {
            verdict.max(Verdict::Open)
        } else {
            verdict
        }
    }

    /// With `hides_recursion`, `tree` stands first in a rule that can come again straight after it.
    /// If it is empty there, only later tokens show it, so its other alternatives are not tried.
    fn visit(&mut self, tree: &Tree, at: &mut usize, hides_recursion: bool) -> Verdict {
        let Tree::Node(production, children) = tree else {
            *at += 1;
            return Verdict::Allowed;
        };
        let (production, start) = (*production, *at);
        let (mut verdict, mut after_first) = (Verdict::Allowed, None);
        let (rule, ref own_symbols) = self.grammar.plain.productions[production];
        for (index, child) in children.iter().enumerate() {
            let is_before_own_rule =
                *at == start && self.corners_of(&own_symbols[index + 1..]).contains(&rule);
            verdict = verdict.max(self.visit(child, at, hides_recursion || is_before_own_rule));
            after_first.get_or_insert(*at);
        }
        let asked_at = match after_first {
            Some(after) if self.left_operand(production).is_some() => {
                self.went_on.insert((production, after));
                after
            }
            _ => start,
        };
        if !self.holds(production, asked_at) && !self.is_round_a_cycle(production) {
            return Verdict::Forbidden;
        }
        let meaning = &self.grammar.meanings[production];
        for other in self.guarded() {
            let (other_rule, symbols) = &self.grammar.plain.productions[other];
            if let Some(operand) = self.left_operand(other) {
                let fits = self.fit(&symbols[1..], operand, *at) != Verdict::Allowed;
                if operand == rule && fits && self.holds(other, *at) {
                    self.could_go_on.insert((other, *at));
                }
            } else if meaning.stops_before == Some(*other_rule) && self.holds(other, *at) {
                verdict = verdict.max(self.fit(symbols, rule, *at).min(Verdict::Open));
            } else if *other_rule == rule
                && (meaning.guard.is_none() || other < production)
                && self.left_operand(production).is_none()
                && self.holds(other, start)
            {
                let fit = self.fit(symbols, rule, start);
                let is_cyclic = self.corners[rule].contains(&rule);
                verdict = verdict.max(if is_cyclic || (hides_recursion && *at == start) {
                    fit.min(Verdict::Open)
                } else {
                    fit
                });
            }
        }
        verdict
    }

    /// What becomes of the alternatives that compete with `symbols`, whose guard holds at `at`.
    fn fit(&self, symbols: &[Symbol], rule: usize, at: usize) -> Verdict {
        let next = self.tokens.get(at).copied();
        let selects = |follow: &BTreeSet<_>| self.sets.first_then(symbols, follow).contains(&next);
        if selects(&BTreeSet::new()) {
            Verdict::Forbidden
        } else if selects(&self.sets.follow[rule]) {
            Verdict::Open
        } else {
            Verdict::Allowed
        }
    }

    fn guarded(&self) -> impl Iterator<Item = usize> + use<'a> {
        let meanings = &self.grammar.meanings;
        (0..meanings.len()).filter(|&production| meanings[production].guard.is_some())
    }

    fn holds(&self, production: usize, at: usize) -> bool {
        let names = &self.grammar.plain.tokens;
        let text = |distance: usize| {
            self.tokens
                .get(at + distance)
                .map_or("", |&token| &names[token])
        };
        let guard = self.grammar.meanings[production].guard;
        guard.is_none_or(|guard| guard.holds(text))
    }

    /// The rule of the left operand of `production`, if it has one.
    fn left_operand(&self, production: usize) -> Option<usize> {
        let (rule, symbols) = &self.grammar.plain.productions[production];
        let is_operator = self.grammar.meanings[production].role.has_left_operand();
        match symbols.first() {
            Some(&Symbol::Rule(first)) if is_operator || first == *rule => Some(first),
            _ => None,
        }
    }

    /// Whether `production` is left recursive through other rules, so that it is not defined where
    /// its guard is asked.
    fn is_round_a_cycle(&self, production: usize) -> bool {
        let (rule, symbols) = &self.grammar.plain.productions[production];
        self.left_operand(production).is_none() && self.corners_of(symbols).contains(rule)
    }

    fn corners_of(&self, symbols: &[Symbol]) -> BTreeSet<usize> {
        let mut corners = BTreeSet::new();
        for symbol in symbols {
            let Symbol::Rule(rule) = *symbol else { break };
            corners.insert(rule);
            corners.extend(&self.corners[rule]);
            if !self.sets.nullable[rule] {
                break;
            }
        }
        corners
    }
}

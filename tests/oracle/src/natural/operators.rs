//! Makes a random rule of operators, and its `precedence` block.

use std::collections::BTreeSet;

use super::Natural;
use super::random::Maker;
use super::written::{Alternative, Fixity, Repeat, Role, Rule, Term};
use crate::Symbol;

const FIXITIES: [Fixity; 5] = [
    Fixity::Left,
    Fixity::Right,
    Fixity::Nonassoc,
    Fixity::Postfix,
    Fixity::Prefix,
];

impl Natural {
    /// Whether one of the other rules may have come out with an operator by chance. The
    /// `precedence` block would apply to it, and the oracle would not know.
    pub(super) fn has_stray_operator(&self) -> bool {
        if self.written.levels.is_empty() {
            return false;
        }
        let (plain, sets) = (&self.plain, self.plain.sets());
        let letters: String = self
            .written
            .levels
            .iter()
            .flat_map(|level| &level.1)
            .collect();
        let has_level = |token: &usize| letters.contains(&plain.tokens[*token]);
        let mut productions = plain.productions.iter().zip(&self.meanings);
        productions.any(|((rule, symbols), meaning)| {
            let [first @ Symbol::Rule(operand), ref rest @ ..] = symbols[..] else {
                return false;
            };
            let may_wrap = plain
                .productions_of(operand)
                .any(|production| matches!(production.1, [Symbol::Rule(_)]));
            let next = sets.first_then(rest, &BTreeSet::new());
            meaning.role == Role::None
                && !meaning.extends_list
                && (operand == *rule || may_wrap)
                && (rest.last() == Some(&first) || next.iter().flatten().any(has_level))
        })
    }
}

impl Maker {
    /// Makes `rule` one of operators. If it `is_mixed`, their parts and places vary more.
    pub(super) fn add_operators(&mut self, rule: usize, is_mixed: bool) {
        self.add_levels(if is_mixed { 4 } else { 6 });
        let mut forms = vec![(Role::Atom, 'x'), (Role::Atom, 'y')];
        for (level, (fixity, letters)) in (1..).zip(&self.written.levels) {
            forms.extend(
                letters
                    .iter()
                    .map(|&letter| (Role::Operator(*fixity, level), letter)),
            );
        }
        let mut alternatives = Vec::new();
        for (role, letter) in forms {
            let mut terms = Vec::new();
            terms.extend(role.has_left_operand().then_some(Term::Rule(rule)));
            terms.push(Term::Token(letter));
            if letter == 'y' || (letter != 'x' && self.happens(3)) {
                self.add_middle(&mut terms, rule, is_mixed);
            }
            terms.extend(role.has_right_operand().then_some(Term::Rule(rule)));
            let mut alternative = self.form(rule, terms, role);
            if is_mixed && role.has_left_operand() {
                alternative.guard = self.maybe_guard();
                alternative.is_preferred = self.happens(self.chances.preference);
            }
            while is_mixed && self.happens(2) {
                alternative = self.wrap(rule, alternative);
            }
            alternatives.push(alternative);
        }
        self.written.rules[rule] = Rule {
            alternatives,
            rewrite: true,
        };
    }

    /// Prefix operators draw on the same letters as the others, like `-`. Both begin with the last
    /// letter that the other rules use.
    fn add_levels(&mut self, most: usize) {
        let first = char::from(b'a' + self.letters - 1);
        let (mut before, mut after) = (first..='w', first..='w');
        for index in 0..self.rng.usize(2..=most) {
            let fixity = FIXITIES[self.rng.usize(..if index == 0 { 4 } else { 5 })];
            let letters = match fixity {
                Fixity::Prefix => &mut before,
                _ => &mut after,
            };
            let letters = letters.take(self.rng.usize(1..=2)).collect();
            self.written.levels.push((fixity, letters));
        }
        self.rng.shuffle(&mut self.written.levels);
    }

    /// Adds an operand and the token after it, as in `E ? E : E`. That may be an operator too.
    fn add_middle(&mut self, terms: &mut Vec<Term>, rule: usize, is_mixed: bool) {
        terms.push(match self.rng.u8(..if is_mixed { 6 } else { 1 }) {
            1 => self.symbol(),
            2 => Term::Repeat(Box::new(Repeat {
                item: Term::Rule(rule),
                operator: ['*', '+'][self.rng.usize(..2)],
                separator: Some('Z'),
                trailing: self.rng.bool(),
                is_greedy: false,
            })),
            _ => Term::Rule(rule),
        });
        terms.push(Term::Token(if is_mixed && self.rng.bool() {
            let levels = &self.written.levels;
            levels[self.rng.usize(..levels.len())].1[0]
        } else {
            self.rng.char('A'..='C')
        }));
    }

    fn form(&mut self, rule: usize, terms: Vec<Term>, role: Role) -> Alternative {
        let typed = self.typed[rule];
        let terms = terms.into_iter().map(|term| (term, typed)).collect();
        Alternative {
            role,
            ..self.alternative(terms, typed)
        }
    }

    /// Moves `alternative` to a rule of its own, or to a template whose argument is one of its
    /// symbols. Gives what stands in its place.
    fn wrap(&mut self, rule: usize, mut alternative: Alternative) -> Alternative {
        let index = self.rng.usize(..alternative.terms.len());
        let term = &mut alternative.terms[index].0;
        let is_plain = matches!(term, Term::Token(_) | Term::Rule(_));
        let (call, rules) = if is_plain && self.rng.bool() {
            let argument = Box::new(std::mem::replace(term, Term::Parameter));
            let templates = &mut self.written.templates;
            (Term::Instance(templates.len(), argument), templates)
        } else {
            let rules = &mut self.written.rules;
            (Term::Rule(rules.len()), rules)
        };
        rules.push(Rule {
            alternatives: vec![alternative],
            rewrite: true,
        });
        self.form(rule, vec![call], Role::Wrapper)
    }
}

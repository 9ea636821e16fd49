//! Makes a grammar from a seed. Most are ambiguous or beyond rewriting, and the caller drops those.

use fastrand::Rng;

use super::written::{Alternative, Repeat, Rule, Term, Written};
use super::{Guard, Natural};

/// Each chance is in tenths.
#[derive(Default)]
pub(super) struct Chances {
    /// That a term is a group or a repetition.
    pub ebnf: u8,
    pub guard: u8,
    pub preference: u8,
}

pub(super) struct Maker {
    pub rng: Rng,
    pub written: Written,
    pub chances: Chances,
    /// Whether each rule has actions.
    pub typed: Vec<bool>,
    /// Tokens are this many letters from `a` on.
    pub letters: u8,
    /// The templates that a term may use.
    templates: usize,
    is_in_template: bool,
    actions: usize,
}

impl Natural {
    /// A grammar with EBNF, actions and `#[rewrite]`. One in forty is a table of operators.
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_table = rng.u8(..40) == 0;
        let mut maker = Maker::new(rng, if is_table { 1 } else { 4 });
        if is_table {
            maker.add_operators(0, false);
        } else {
            maker.add_rules();
        }
        Self::new(maker.written)
    }

    /// A grammar that may also have guards at any depth, preferences, parameters, `then`, and a
    /// rule with operators of several parts, some of them in rules of their own.
    pub fn mixed(seed: u64) -> Self {
        let mut maker = Maker::new(Rng::with_seed(seed), 4);
        maker.letters += 2;
        maker.chances.guard = [0, 0, 1, 3][maker.rng.usize(..4)];
        maker.chances.preference = [0, 0, 0, 1][maker.rng.usize(..4)];
        maker.written.greedy = maker.rng.u8(..20) == 0;
        maker.templates = maker.rng.usize(..5).saturating_sub(2);
        maker.add_rules();
        maker.is_in_template = true;
        for _ in 0..maker.templates {
            let template = maker.rule(maker.typed[0]);
            maker.written.templates.push(template);
        }
        maker.is_in_template = false;
        if maker.rng.u8(..4) == 0 {
            let rule = maker.rng.usize(..maker.typed.len());
            maker.add_operators(rule, true);
        } else if maker.rng.bool() {
            maker.add_guarded_prefixes();
        }
        let Maker {
            mut rng,
            mut written,
            ..
        } = maker;
        if rng.u8(..5) == 0 {
            for rule in written.rules.iter_mut().chain(&mut written.templates) {
                rule.rewrite = rng.bool();
            }
        }
        let mut grammar = Self::new(written);
        if grammar.has_stray_operator() {
            return Self::mixed(rng.u64(..));
        }
        if rng.u8(..4) == 0 {
            let token = rng.choice(&grammar.plain.tokens);
            grammar.written.primed = token.and_then(|name| name.chars().next());
        }
        grammar
    }
}

impl Maker {
    fn new(mut rng: Rng, most_rules: usize) -> Self {
        let (rules, has_actions) = (rng.usize(1..=most_rules), rng.u8(..4) > 0);
        let typed = (0..rules).map(|rule| has_actions && (rule == 0 || rng.u8(..4) > 0));
        Self {
            typed: typed.collect(),
            letters: rng.u8(3..=7),
            chances: Chances {
                ebnf: rng.u8(..4),
                ..Chances::default()
            },
            written: Written {
                rules: vec![Rule::default(); rules],
                ..Written::default()
            },
            rng,
            templates: 0,
            is_in_template: false,
            actions: 0,
        }
    }

    pub fn happens(&mut self, tenths: u8) -> bool {
        tenths > 0 && self.rng.u8(..10) < tenths
    }

    fn add_rules(&mut self) {
        for index in 0..self.typed.len() {
            self.written.rules[index] = self.rule(self.typed[index]);
        }
    }

    /// Gives a rule alternatives that begin alike, but through new rules with guards, which
    /// rewriting has to open.
    fn add_guarded_prefixes(&mut self) {
        self.chances.guard = 6;
        let (rule, first) = (self.rng.usize(..self.typed.len()), self.argument());
        let typed = self.typed[rule];
        for _ in 0..self.rng.usize(2..=3) {
            let mut prefix = first.clone();
            for _ in 0..self.rng.usize(..3) {
                // An action in the prefix mostly has to wait, which a guard forbids.
                let has_action = typed && self.happens(3);
                let mut alternatives = vec![self.beginning_with(prefix, 0, has_action)];
                if self.rng.bool() {
                    let other = if self.rng.bool() {
                        first.clone()
                    } else {
                        self.argument()
                    };
                    alternatives.push(self.beginning_with(other, 0, has_action));
                }
                if self.happens(2) {
                    alternatives.push(self.random_alternative(0, 0, has_action));
                }
                self.rng.shuffle(&mut alternatives);
                prefix = Term::Rule(self.written.rules.len());
                self.written.rules.push(Rule {
                    alternatives,
                    rewrite: true,
                });
            }
            let mut alternative = self.beginning_with(prefix, 1, typed);
            alternative.guard = alternative.guard.filter(|_| self.happens(2));
            self.written.rules[rule].alternatives.push(alternative);
        }
    }

    fn beginning_with(&mut self, first: Term, least: usize, typed: bool) -> Alternative {
        let length = least + self.rng.usize(..2);
        let mut alternative = self.random_alternative(length, 2, typed);
        alternative.terms.insert(0, (first, typed));
        alternative
    }

    fn rule(&mut self, typed: bool) -> Rule {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let length = match self.rng.u8(..6) {
                0 => 0,
                _ => self.rng.usize(1..=3),
            };
            let mut alternative = self.random_alternative(length, 0, typed);
            if let Some(earlier) = alternatives.last().filter(|_| self.rng.u8(..3) == 0) {
                let shared = earlier.terms.iter().take(self.rng.usize(1..=2));
                let shared =
                    shared.map(|(term, bound)| (term.clone(), *bound && self.rng.u8(..4) > 0));
                alternative.terms.splice(..0, shared);
            }
            alternatives.push(alternative);
        }
        Rule {
            alternatives,
            rewrite: true,
        }
    }

    fn random_alternative(&mut self, length: usize, depth: usize, typed: bool) -> Alternative {
        let terms = (0..length).map(|_| (self.term(depth, typed), typed && self.rng.u8(..4) > 0));
        let terms = terms.collect();
        Alternative {
            guard: self.maybe_guard(),
            is_preferred: self.happens(self.chances.preference),
            ..self.alternative(terms, typed)
        }
    }

    pub fn alternative(&mut self, terms: Vec<(Term, bool)>, typed: bool) -> Alternative {
        self.actions += 1;
        Alternative {
            terms,
            action: typed.then_some(self.actions),
            ..Alternative::default()
        }
    }

    pub fn maybe_guard(&mut self) -> Option<Guard> {
        if !self.happens(self.chances.guard) {
            return None;
        }
        Some(match self.rng.u8(..6) {
            0 | 1 => Guard::Constant(true),
            2 => Guard::Constant(false),
            _ => Guard::Before(self.rng.usize(..3), self.letter()),
        })
    }

    fn term(&mut self, depth: usize, typed: bool) -> Term {
        if depth > 1 || self.rng.u8(..10) >= self.chances.ebnf {
            return self.symbol();
        }
        let item = if self.rng.bool() {
            self.symbol()
        } else {
            self.group(depth, typed)
        };
        let operator = match self.rng.u8(..4) {
            0 => return item,
            1 => '?',
            _ => ['*', '+'][self.rng.usize(..2)],
        };
        let separator = (operator != '?' && self.rng.bool()).then(|| self.letter());
        Term::Repeat(Box::new(Repeat {
            item,
            operator,
            separator,
            trailing: separator.is_some() && self.rng.bool(),
            is_greedy: self.happens(3 * self.chances.preference),
        }))
    }

    fn group(&mut self, depth: usize, typed: bool) -> Term {
        if self.rng.bool() {
            let alternatives = (0..self.rng.usize(1..=2)).map(|_| {
                let length = self.rng.usize(1..=2);
                self.random_alternative(length, depth + 1, typed)
            });
            return Term::Group(alternatives.collect());
        }
        // With no action, the one bound term is the group's value.
        let mut terms = vec![(Term::Token(self.letter()), false), (self.symbol(), typed)];
        self.rng.shuffle(&mut terms);
        Term::Group(vec![Alternative {
            terms,
            ..Alternative::default()
        }])
    }

    pub fn symbol(&mut self) -> Term {
        if self.templates > 0 && self.happens(2) {
            let template = self.rng.usize(..self.templates);
            Term::Instance(template, Box::new(self.argument()))
        } else {
            self.argument()
        }
    }

    fn argument(&mut self) -> Term {
        if self.is_in_template && self.happens(4) {
            Term::Parameter
        } else if self.happens(4) {
            Term::Rule(self.rng.usize(..self.typed.len()))
        } else {
            Term::Token(self.letter())
        }
    }

    pub fn letter(&mut self) -> char {
        char::from(b'a' + self.rng.u8(..self.letters))
    }
}

//! A seed in; a grammar out. Most are ambiguous or beyond rewriting, and the caller drops those.

use fastrand::Rng;

use super::{Alternative, Natural, Term};

struct Maker {
    rng: Rng,
    rules: usize,
    /// Whether each rule has actions.
    typed: Vec<bool>,
    letters: u8,
    actions: usize,
    /// The chance, in tenths, that a term is a group or a repetition.
    ebnf: u8,
}

impl Natural {
    /// The grammar with this seed. One in forty is a table of operators.
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        if rng.u8(..40) == 0 {
            return Self::random_operators(&mut rng);
        }
        let (rules, has_actions) = (rng.usize(1..=4), rng.u8(..4) > 0);
        let typed = (0..rules)
            .map(|rule| has_actions && (rule == 0 || rng.u8(..4) > 0))
            .collect();
        let (letters, ebnf) = (rng.u8(3..=7), rng.u8(..4));
        let mut maker = Maker {
            rng,
            rules,
            typed,
            letters,
            actions: 0,
            ebnf,
        };
        Self::new(
            (0..rules).map(|rule| maker.rule(rule)).collect(),
            Vec::new(),
        )
    }
}

impl Maker {
    fn rule(&mut self, rule: usize) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let least = usize::from(self.rng.u8(..6) > 0);
            let mut alternative = self.alternative(least, 0, self.typed[rule]);
            if let Some(earlier) = alternatives.last().filter(|_| self.rng.u8(..3) == 0) {
                let shared = earlier.terms.iter().take(self.rng.usize(1..=2));
                let shared =
                    shared.map(|(term, bound)| (term.clone(), *bound && self.rng.u8(..4) > 0));
                alternative.terms.splice(..0, shared);
            }
            alternatives.push(alternative);
        }
        alternatives
    }

    fn alternative(&mut self, least: usize, depth: usize, typed: bool) -> Alternative {
        let length = if least == 0 {
            0
        } else {
            self.rng.usize(1..=3 - depth.min(1))
        };
        let terms = (0..length)
            .map(|_| (self.term(depth, typed), typed && self.rng.u8(..4) > 0))
            .collect();
        self.actions += 1;
        Alternative {
            terms,
            action: typed.then_some(self.actions),
        }
    }

    fn term(&mut self, depth: usize, typed: bool) -> Term {
        if depth > 1 || self.rng.u8(..10) >= self.ebnf {
            return self.symbol();
        }
        let item = if self.rng.bool() {
            self.symbol()
        } else {
            self.group(depth, typed)
        };
        match self.rng.u8(..4) {
            0 => item,
            1 => Term::Optional(Box::new(item)),
            _ => {
                let separator = self.rng.bool().then(|| self.letter());
                Term::List {
                    item: Box::new(item),
                    least: self.rng.usize(..2),
                    trailing: separator.is_some() && self.rng.bool(),
                    separator,
                }
            }
        }
    }

    fn group(&mut self, depth: usize, typed: bool) -> Term {
        if self.rng.bool() {
            return Term::Group(
                (0..self.rng.usize(1..=2))
                    .map(|_| self.alternative(1, depth + 1, typed))
                    .collect(),
            );
        }
        // With no action, the one bound term is the group's value.
        let mut terms = vec![(Term::Token(self.letter()), false), (self.symbol(), typed)];
        self.rng.shuffle(&mut terms);
        Term::Group(vec![Alternative {
            terms,
            action: None,
        }])
    }

    fn symbol(&mut self) -> Term {
        if self.rng.u8(..5) < 2 {
            Term::Rule(self.rng.usize(..self.rules))
        } else {
            Term::Token(self.letter())
        }
    }

    fn letter(&mut self) -> char {
        char::from(b'a' + self.rng.u8(..self.letters))
    }
}

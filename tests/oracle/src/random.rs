//! Makes seeded random grammars, sentences and damaged sentences.

use fastrand::Rng;

use crate::{Grammar, Symbol};

/// The most that a random grammar has of each part.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Rules, up to 26. They are named `A`, `B`, and so on.
    pub rules: usize,
    /// Tokens, up to 26. They are named `a`, `b`, and so on.
    pub tokens: usize,
    /// Alternatives of one rule.
    pub alternatives: usize,
    /// Symbols in one alternative.
    pub symbols: usize,
}

impl Default for Size {
    fn default() -> Self {
        Self {
            rules: 5,
            tokens: 6,
            alternatives: 3,
            symbols: 4,
        }
    }
}

impl Grammar {
    /// Any grammar with no duplicate alternative. It is numbered as [`read`](Self::read) would.
    pub fn random(rng: &mut Rng, size: Size) -> Self {
        let rules = rng.usize(1..=size.rules);
        let lines: Vec<_> = (0..rules)
            .map(|rule| line(rule, &random_alternatives(rng, rules, size)))
            .collect();
        Self::read(&lines.concat())
    }

    /// A grammar in which every rule is reached and derives a sentence.
    pub fn random_reduced(rng: &mut Rng, size: Size) -> Self {
        Self::random_such(rng, size, Self::is_reduced)
    }

    /// An LL(1) grammar in which every rule is reached and derives a sentence.
    pub fn random_ll1(rng: &mut Rng, size: Size) -> Self {
        Self::random_such(rng, size, |grammar| {
            grammar.is_reduced() && grammar.is_ll1()
        })
    }

    /// A grammar that passes `test`.
    ///
    /// Few large grammars pass a strict test, so drawing whole ones would give only tiny ones.
    /// This walks from one that passes, and keeps each redrawn or added rule that still does.
    pub fn random_such(rng: &mut Rng, size: Size, test: impl Fn(&Self) -> bool) -> Self {
        let passes = |lines: &[String]| test(&Self::read(&lines.concat()));
        let mut lines = Vec::new();
        while lines.is_empty() || !passes(&lines) {
            let rules = rng.usize(1..=size.rules);
            lines = (0..rules)
                .map(|rule| line(rule, &random_alternatives(rng, rules, size)))
                .collect();
        }
        for _ in 0..rng.usize(..=12 * size.rules) {
            let mut changed = lines.clone();
            if changed.len() < size.rules && rng.bool() {
                let added = changed.len();
                changed.push(line(added, &random_alternatives(rng, added + 1, size)));
            }
            let rule = rng.usize(..lines.len());
            changed[rule] = line(rule, &random_alternatives(rng, changed.len(), size));
            if passes(&changed) {
                lines = changed;
            }
        }
        Self::read(&lines.concat())
    }

    /// A sentence, made by `choices` free choices of production and then the quickest way out.
    /// `None` if there is no sentence.
    pub fn random_sentence(&self, rng: &mut Rng, mut choices: usize) -> Option<Vec<usize>> {
        let exits = self.exits();
        let usable = |symbols: &[Symbol]| {
            !symbols
                .iter()
                .any(|symbol| matches!(*symbol, Symbol::Rule(rule) if exits[rule].is_none()))
        };
        let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Rule(self.start)]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => sentence.push(token),
                Symbol::Rule(rule) => {
                    let mut symbols = exits[rule]?;
                    if choices > 0 {
                        choices -= 1;
                        let options: Vec<_> = self
                            .productions_of(rule)
                            .filter(|production| usable(production.1))
                            .collect();
                        symbols = rng.choice(options)?.1;
                    }
                    pending.extend(symbols.iter().rev());
                }
            }
        }
        Some(sentence)
    }

    /// Inserts, deletes or replaces one token. The outcome may still be a sentence.
    pub fn damage(&self, rng: &mut Rng, tokens: &mut Vec<usize>) {
        let at = rng.usize(..=tokens.len());
        let removed = usize::from(at < tokens.len() && rng.u8(..3) > 0);
        let added = rng
            .choice(0..self.tokens.len())
            .filter(|_| removed == 0 || rng.bool());
        tokens.splice(at..at + removed, added);
    }

    /// For each rule, a right side that leads to a sentence without coming back to the rule.
    fn exits(&self) -> Vec<Option<&[Symbol]>> {
        let mut exits = vec![None; self.rules.len()];
        for _ in &self.rules {
            let known = exits.clone();
            for (rule, symbols) in &self.productions {
                if !symbols
                    .iter()
                    .any(|symbol| matches!(*symbol, Symbol::Rule(inner) if known[inner].is_none()))
                {
                    exits[*rule].get_or_insert(symbols.as_slice());
                }
            }
        }
        exits
    }
}

fn random_alternatives(rng: &mut Rng, rules: usize, size: Size) -> Vec<String> {
    let mut alternatives = Vec::new();
    for _ in 0..rng
        .usize(1..=size.alternatives)
        .max(rng.usize(1..=size.alternatives))
    {
        let symbols = (0..rng.usize(..=size.symbols)).map(|_| match rng.u8(..5) {
            0 | 1 => format!(" {}", letter(b'A', rng.usize(..rules))),
            _ => format!(" {}", letter(b'a', rng.usize(..size.tokens))),
        });
        let alternative: String = symbols.collect();
        if !alternatives.contains(&alternative) {
            alternatives.push(alternative);
        }
    }
    alternatives
}

fn line(rule: usize, alternatives: &[String]) -> String {
    format!("{} ->{}\n", letter(b'A', rule), alternatives.join(" |"))
}

fn letter(first: u8, index: usize) -> char {
    char::from(first + index as u8)
}

//! What `ll1` is tested against: slow, general methods that answer for any grammar.
//!
//! It shares no code with `ll1`, and takes ambiguous grammars too.
//!
//! ```
//! use ll1_oracle::Grammar;
//!
//! let grammar = Grammar::read("E -> E + E | x");
//! let sentence = grammar.tokens_of("x + x + x");
//! assert!(grammar.accepts(&sentence));
//! assert_eq!(grammar.derivations(&sentence), 2);
//! assert_eq!(grammar.check(&sentence[..2]).unwrap_err().at, 2);
//! ```

mod earley;
mod forest;
mod random;
mod sentences;
mod sets;

use std::fmt;

pub mod natural;

pub use earley::Rejection;
pub use forest::Tree;
pub use random::Size;
pub use sets::Sets;

/// A context-free grammar. Tokens and rules are their positions in its lists of names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    /// The tokens' names.
    pub tokens: Vec<String>,
    /// The rules' names.
    pub rules: Vec<String>,
    /// Each production's rule and right side.
    pub productions: Vec<(usize, Vec<Symbol>)>,
    /// The start rule.
    pub start: usize,
}

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(usize),
    /// A nonterminal.
    Rule(usize),
}

impl Grammar {
    /// Reads rules such as `S -> a S | ε`, each ended by `;` or a line end, with spaces between
    /// all symbols. A name with no rule is a token. Both are numbered in order of appearance.
    pub fn read(text: &str) -> Self {
        let rules = || {
            text.split([';', '\n'])
                .filter_map(|rule| rule.split_once("->"))
        };
        let mut grammar = Self::default();
        let left: Vec<_> = rules()
            .map(|(name, _)| intern(&mut grammar.rules, name.trim()))
            .collect();
        for (rule, (_, alternatives)) in left.into_iter().zip(rules()) {
            for alternative in alternatives.split('|') {
                let names = alternative.split_whitespace().filter(|&name| name != "ε");
                let symbols =
                    names.map(
                        |name| match grammar.rules.iter().position(|rule| rule == name) {
                            Some(rule) => Symbol::Rule(rule),
                            None => Symbol::Token(intern(&mut grammar.tokens, name)),
                        },
                    );
                let symbols = symbols.collect();
                grammar.productions.push((rule, symbols));
            }
        }
        grammar
    }

    /// The tokens named in `text`, with spaces between them.
    ///
    /// # Panics
    ///
    /// If a name is no token's.
    pub fn tokens_of(&self, text: &str) -> Vec<usize> {
        let find = |name| self.tokens.iter().position(|token| token == name);
        text.split_whitespace()
            .map(|name| find(name).unwrap_or_else(|| panic!("no token `{name}`")))
            .collect()
    }

    /// The names of `tokens`, with spaces between them.
    pub fn text_of(&self, tokens: &[usize]) -> String {
        let names: Vec<_> = tokens.iter().map(|&token| &*self.tokens[token]).collect();
        names.join(" ")
    }

    /// A symbol's name.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Rule(rule) => &self.rules[rule],
        }
    }

    /// The productions of `rule`, with their numbers.
    pub fn productions_of(&self, rule: usize) -> impl Iterator<Item = (usize, &[Symbol])> {
        let all = self.productions.iter().enumerate();
        all.filter(move |(_, production)| production.0 == rule)
            .map(|(index, production)| (index, production.1.as_slice()))
    }
}

/// One line for each rule, as a textbook prints it.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rule, name) in self.rules.iter().enumerate() {
            let alternatives = self.productions_of(rule).map(|(_, symbols)| {
                let names: Vec<_> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
                if names.is_empty() {
                    "ε".into()
                } else {
                    names.join(" ")
                }
            });
            writeln!(
                f,
                "{name} -> {}",
                alternatives.collect::<Vec<_>>().join(" | ")
            )?;
        }
        Ok(())
    }
}

pub(crate) fn intern(names: &mut Vec<String>, name: &str) -> usize {
    names
        .iter()
        .position(|known| known == name)
        .unwrap_or_else(|| {
            names.push(name.into());
            names.len() - 1
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_have_as_many_trees_as_the_catalan_numbers_say() {
        let grammar = Grammar::read("E -> E + E | x");
        let trees = |sums| {
            grammar
                .trees(
                    &grammar.tokens_of(&format!("x{}", " + x".repeat(sums))),
                    100,
                )
                .len()
        };
        assert_eq!([0, 1, 2, 3, 4, 5].map(trees), [1, 1, 2, 5, 14, 42]);
    }

    #[test]
    fn a_cycle_or_two_ways_to_nothing_is_ambiguous() {
        for text in [
            "S -> S | a",
            "S -> A a; A -> B | ε; B -> ε",
            "S -> S S | a | ε",
        ] {
            assert_eq!(Grammar::read(text).derivations(&[0]), 2, "{text}");
        }
    }

    #[test]
    fn earley_and_enumeration_agree() {
        for seed in 0..100 {
            let size = Size {
                tokens: 2,
                ..Size::default()
            };
            let grammar = Grammar::random(&mut fastrand::Rng::with_seed(seed), size);
            let sentences = grammar.sentences(4);
            // A leading 1 marks the length of a word in binary.
            for code in 1..32usize {
                let word: Vec<_> = (0..code.ilog2()).map(|bit| code >> bit & 1).collect();
                assert_eq!(
                    grammar.accepts(&word),
                    sentences.contains(&word),
                    "{grammar}{word:?}"
                );
                assert_eq!(
                    grammar.tree(&word).is_some(),
                    sentences.contains(&word),
                    "{grammar}{word:?}"
                );
            }
        }
    }
}

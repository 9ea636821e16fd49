//! Precedence as a ban on certain trees, which owes nothing to the way `ll1` climbs it.
//!
//! In `a * not b + c`, with `not` the loosest, `(a * not b) + c` is banned: going down the right
//! edge of the left operand of `+`, one meets an operator that is looser than `+` and would have
//! taken it into its own last operand. Likewise down the left edge of a right operand. And an
//! operand that a token must follow has that token as an operator on no edge.
//!
//! The bans that hold at a node are few, so they go into the rule's name, and Earley's parser can
//! run on the result.

use super::plain::Meaning;
use super::written::{Fixity, Role};
use crate::{Grammar, Symbol, Tree};

/// A grammar whose trees are those of the plain one that precedence allows.
pub(super) struct Narrowed {
    pub grammar: Grammar,
    /// For each production, the one of the plain grammar that it copies.
    originals: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Bans {
    /// No operator below this level may have a left operand on the left edge.
    left_edge: usize,
    /// No operator below this level may have a right operand on the right edge.
    right_edge: usize,
    /// The token that must follow.
    closer: Option<Symbol>,
}

impl Narrowed {
    pub fn new(plain: &Grammar, meanings: &[Meaning]) -> Self {
        let nullable = plain.nullable();
        let is_nullable = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if nullable[rule]);
        let mut rules = vec![(plain.start, Bans::default())];
        let (mut productions, mut originals) = (Vec::new(), Vec::new());
        let mut done = 0;
        while let Some(&(rule, bans)) = rules.get(done) {
            for (original, symbols) in plain.productions_of(rule) {
                let meaning = &meanings[original];
                if bans.forbid(meaning, symbols) {
                    continue;
                }
                let mut copies = symbols.to_vec();
                for (index, symbol) in copies.iter_mut().enumerate() {
                    let Symbol::Rule(inner) = symbol else {
                        continue;
                    };
                    let next = symbols[index + 1..]
                        .iter()
                        .find(|symbol| !is_nullable(symbol));
                    let is_last = index + 1 == symbols.len();
                    let key = (*inner, bans.of_child(meaning, index == 0, is_last, next));
                    *inner = rules
                        .iter()
                        .position(|&known| known == key)
                        .unwrap_or_else(|| {
                            rules.push(key);
                            rules.len() - 1
                        });
                }
                productions.push((done, copies));
                originals.push(original);
            }
            done += 1;
        }
        let name =
            |(copy, &(rule, _)): (usize, &(usize, Bans))| format!("{}_{copy}", plain.rules[rule]);
        let grammar = Grammar {
            tokens: plain.tokens.clone(),
            rules: rules.iter().enumerate().map(name).collect(),
            productions,
            start: 0,
        };
        Self { grammar, originals }
    }

    /// The same tree in the plain grammar.
    pub fn original(&self, tree: &Tree) -> Tree {
        match tree {
            Tree::Token(token) => Tree::Token(*token),
            Tree::Node(production, children) => {
                let children = children.iter().map(|child| self.original(child));
                Tree::Node(self.originals[*production], children.collect())
            }
        }
    }
}

impl Bans {
    fn forbid(self, meaning: &Meaning, symbols: &[Symbol]) -> bool {
        let role @ Role::Operator(_, level) = meaning.role else {
            return false;
        };
        // Where an operator has a guard, the guard decides whether the operand stops.
        let is_closer = meaning.guard.is_none() && symbols.get(1) == self.closer.as_ref();
        (role.has_left_operand() && (level < self.left_edge || is_closer))
            || (role.has_right_operand() && level < self.right_edge)
    }

    /// `next` is the first symbol after the child that is not nullable.
    fn of_child(
        self,
        meaning: &Meaning,
        is_first: bool,
        is_last: bool,
        next: Option<&Symbol>,
    ) -> Self {
        match meaning.role {
            Role::Wrapper => self,
            role @ Role::Operator(fixity, level) if is_first && role.has_left_operand() => Self {
                right_edge: level + usize::from(matches!(fixity, Fixity::Right | Fixity::Nonassoc)),
                ..self
            },
            role @ Role::Operator(fixity, level) if is_last && role.has_right_operand() => Self {
                left_edge: level + usize::from(matches!(fixity, Fixity::Left | Fixity::Nonassoc)),
                ..self
            },
            role => {
                let closer = match next {
                    None => self.closer,
                    Some(_) if is_first && meaning.extends_list => self.closer,
                    Some(&token @ Symbol::Token(_)) if role != Role::None => Some(token),
                    Some(_) => None,
                };
                Self {
                    closer,
                    ..Self::default()
                }
            }
        }
    }
}

//! Random tables of operators, read by shifting and reducing as yacc does.

use std::fmt;

use fastrand::Rng;

use super::{Alternative, Natural, Term};
use crate::{Rejection, Symbol, Tree};

/// One alternative of the only rule. Its production has the same number.
#[derive(Clone, Copy)]
pub(super) struct Operator {
    /// A keyword of the `precedence` block, or `atom`.
    fixity: &'static str,
    level: usize,
    first: char,
    /// The token after an inner expression, as in `E ? E : E` and `E [ E ]`.
    closer: Option<char>,
}

impl Operator {
    fn has_left(self) -> bool {
        !matches!(self.fixity, "prefix" | "atom")
    }

    fn has_right(self) -> bool {
        !matches!(self.fixity, "postfix" | "atom")
    }
}

/// Why shifting stopped.
enum Halt {
    /// A second `nonassoc` operator stands at this position.
    Nonassoc(usize),
    Syntax,
}

impl Natural {
    pub(super) fn random_operators(rng: &mut Rng) -> Self {
        let atom = |first, closer| Operator {
            fixity: "atom",
            level: 0,
            first,
            closer,
        };
        let mut operators = vec![atom('x', None), atom('y', Some('z'))];
        // Prefix operators draw on the same letters as the others, like `-`.
        let (mut before, mut after, mut closers) = ('a'..='w', 'a'..='w', 'A'..='Z');
        let fixities = ["left", "right", "nonassoc", "postfix", "prefix"];
        let levels = rng.usize(2..=6);
        let mut chosen: Vec<_> = (0..levels)
            .map(|index| fixities[rng.usize(..if index == 0 { 4 } else { 5 })])
            .collect();
        rng.shuffle(&mut chosen);
        for (level, fixity) in (1..).zip(chosen) {
            for _ in 0..rng.usize(1..=2) {
                let letters = if fixity == "prefix" {
                    &mut before
                } else {
                    &mut after
                };
                let closer = if rng.u8(..4) == 0 {
                    closers.next()
                } else {
                    None
                };
                operators.extend(letters.next().map(|first| Operator {
                    fixity,
                    level,
                    first,
                    closer,
                }));
            }
        }
        let alternative = |(action, operator): (usize, &Operator)| {
            let operand = |present: bool| present.then_some(Term::Rule(0));
            let terms = [
                operand(operator.has_left()),
                Some(Term::Token(operator.first)),
                operand(operator.closer.is_some()),
                operator.closer.map(Term::Token),
                operand(operator.has_right()),
            ];
            Alternative {
                terms: terms
                    .into_iter()
                    .flatten()
                    .map(|term| (term, true))
                    .collect(),
                action: Some(action),
            }
        };
        Self::new(
            vec![operators.iter().enumerate().map(alternative).collect()],
            operators,
        )
    }

    pub(super) fn write_precedence(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(operators) = self.operators.get(2..) else {
            return Ok(());
        };
        f.write_str("precedence { ")?;
        for level in operators.chunk_by(|one, other| one.level == other.level) {
            let letters: Vec<_> = level
                .iter()
                .map(|operator| format!("\"{}\"", operator.first))
                .collect();
            write!(f, "{} {}; ", level[0].fixity, letters.join(" "))?;
        }
        f.write_str("}\n")
    }

    pub(super) fn shift_and_reduce(&self, tokens: &[usize]) -> Result<Tree, Rejection> {
        let viable = self
            .plain
            .check(tokens)
            .err()
            .map_or(tokens.len(), |rejection| rejection.at);
        let at = match self.expression(&tokens[..viable], &mut 0) {
            Ok(tree) if viable == tokens.len() => return Ok(tree),
            Err(Halt::Nonassoc(at)) => at,
            Ok(_) | Err(Halt::Syntax) => viable,
        };
        let mut expected = self.plain.expected_after(&tokens[..at]);
        expected.retain(|&next| {
            let longer: Vec<_> = tokens[..at].iter().copied().chain(next).collect();
            !matches!(self.expression(&longer, &mut 0), Err(Halt::Nonassoc(_)))
        });
        Err(Rejection { at, expected })
    }

    fn expression(&self, tokens: &[usize], at: &mut usize) -> Result<Tree, Halt> {
        // Operators that wait for their last operand, with their children so far.
        let mut waiting: Vec<(usize, Vec<Tree>)> = Vec::new();
        let mut operand: Option<Tree> = None;
        loop {
            let starts = |production: usize| {
                let has_left = self.operators[production].has_left();
                let first = self.plain.productions[production].1[usize::from(has_left)];
                has_left == operand.is_some()
                    && tokens
                        .get(*at)
                        .is_some_and(|&token| first == Symbol::Token(token))
            };
            let next = (0..self.operators.len()).find(|&production| starts(production));
            let level = next.map_or(0, |production| self.operators[production].level);
            while let Some(top) = waiting
                .last()
                .map(|&(top, _)| self.operators[top])
                .filter(|_| operand.is_some())
            {
                if top.level == level && top.fixity == "nonassoc" {
                    return Err(Halt::Nonassoc(*at));
                }
                if top.level < level || (top.level == level && top.fixity == "right") {
                    break;
                }
                operand = waiting.pop().map(|(top, children)| {
                    Tree::Node(top, children.into_iter().chain(operand).collect())
                });
            }
            let Some(production) = next else {
                return operand.ok_or(Halt::Syntax);
            };
            let mut children: Vec<_> = operand
                .take()
                .into_iter()
                .chain([Tree::Token(tokens[*at])])
                .collect();
            *at += 1;
            if self.operators[production].closer.is_some() {
                children.push(self.expression(tokens, at)?);
                children.push(Tree::Token(*tokens.get(*at).ok_or(Halt::Syntax)?));
                *at += 1;
            }
            if self.operators[production].has_right() {
                waiting.push((production, children));
            } else {
                operand = Some(Tree::Node(production, children));
            }
        }
    }
}

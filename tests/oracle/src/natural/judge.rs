//! Holds a parser's answer to the grammar as written.

use std::collections::BTreeSet;

use super::guards::{Referee, Verdict};
use super::{Input, Log, Natural, Outline};

/// An input with this many trees is judged by its verdict alone.
const MAX_TREES: usize = 40;

/// What a parser made of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It is a sentence.
    Accepted {
        /// Its tree.
        tree: Outline,
        /// The value as [`Show`](super::Show) gives it, and the actions, if any were run.
        value: Option<(String, Log)>,
    },
    /// It is not.
    Rejected {
        /// The byte at which the error starts.
        at: usize,
        /// The tokens that were expected there. `None` is the end of input.
        expected: BTreeSet<Option<usize>>,
    },
}

impl Natural {
    /// Says what is wrong with `answer`, if anything.
    ///
    /// With no guard and no preference there is one right answer. A guard leaves the position of
    /// an error open, and a preference also allows a sentence to be rejected.
    pub fn judge(&self, input: &Input, answer: &Answer) -> Result<(), String> {
        let verdict = match answer {
            Answer::Accepted { tree, value } => self.judge_tree(input, tree, value.as_ref()),
            Answer::Rejected { at, expected } => self.judge_error(input, *at, expected),
        };
        verdict.map_err(|error| format!("{self}on `{}` gave {answer:?}, but {error}", input.text))
    }

    /// The trees of `input` that no guard forbids, unless there are too many to list.
    fn trees(&self, input: &Input) -> Option<Vec<(crate::Tree, Verdict)>> {
        let trees = self.narrowed.grammar.trees(&input.tokens, MAX_TREES);
        if trees.len() == MAX_TREES {
            return None;
        }
        let trees = trees.iter().map(|tree| self.narrowed.original(tree));
        if self.guards().next().is_none() {
            return Some(trees.map(|tree| (tree, Verdict::Allowed)).collect());
        }
        let mut referee = Referee::new(self, &input.tokens);
        let judged = trees.map(|tree| {
            let verdict = referee.verdict(&tree);
            (tree, verdict)
        });
        Some(
            judged
                .filter(|entry| entry.1 != Verdict::Forbidden)
                .collect(),
        )
    }

    fn is_exact(&self) -> bool {
        !self.has_preferences() && self.guards().next().is_none()
    }

    fn judge_tree(
        &self,
        input: &Input,
        outline: &Outline,
        value: Option<&(String, Log)>,
    ) -> Result<(), String> {
        let Some(trees) = self.trees(input) else {
            return Ok(());
        };
        let readings: Vec<_> = trees
            .iter()
            .map(|entry| self.read(input, &entry.0))
            .collect();
        let mut fitting = readings.iter().filter(|reading| {
            reading.tree == *outline && value.is_none_or(|value| *value == reading.value)
        });
        if fitting.next().is_none() {
            return Err(format!("its readings are {readings:?}"));
        }
        // Two derivations that differ only within groups are one reading.
        if self.is_exact() && readings.iter().any(|other| other.tree != *outline) {
            return Err(format!("it is ambiguous: {readings:?}"));
        }
        Ok(())
    }

    fn judge_error(
        &self,
        input: &Input,
        at: usize,
        expected: &BTreeSet<Option<usize>>,
    ) -> Result<(), String> {
        let Err(rejection) = self.narrowed.grammar.check(&input.tokens) else {
            let trees = self.trees(input).unwrap_or_default();
            let is_allowed = trees.iter().any(|entry| entry.1 == Verdict::Allowed);
            if self.is_exact() || (is_allowed && !self.has_preferences()) {
                return Err("it is a sentence".to_owned());
            }
            return Ok(());
        };
        let span = input.spans.get(rejection.at);
        let latest = span.map_or(input.text.len(), |span| span.start);
        let is_right = if self.is_exact() {
            at == latest && *expected == rejection.expected
        } else {
            // A guard that was not asked may go either way, which can let `nonassoc` pass a token.
            let possible = self.plain.expected_after(&input.tokens[..rejection.at]);
            at < latest || (at == latest && expected.is_subset(&possible))
        };
        if is_right {
            Ok(())
        } else {
            Err(format!("{:?} is expected at {latest}", rejection.expected))
        }
    }
}

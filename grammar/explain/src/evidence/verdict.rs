//! Examines a conflict: finds its example, and judges what it would take to settle it.

use ll1_analysis::check::{Conflict, Cycle};
use ll1_analysis::model::TokenId;
use ll1_analysis::table::Table;

use super::ambiguity::Ambiguity;
use super::example::{Example, Starts};
use super::lookahead::MAX_LOOKAHEAD;
use super::survey::{Budget, Survey};

/// The most steps that one search for a verdict may take.
pub const MAX_SEARCH: usize = 150_000;

/// The steps that all the searches on one grammar share.
pub const MAX_SEARCHES: usize = 2_000_000;

/// The steps that a search still gets once [`MAX_SEARCHES`] is spent.
const MIN_SEARCH: usize = 2_000;

/// The most tokens of one conflict whose examples are compared for the shortest.
const MAX_EXAMPLE_TOKENS: usize = 4;

/// What it would take to choose between the productions of a conflict.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// No amount of lookahead: one sentence has a derivation through each of two of them.
    Ambiguous(Box<Ambiguity>),
    /// The next so many tokens always tell them apart, whatever came before, and fewer do not.
    Lookahead(usize),
    /// The next [`MAX_LOOKAHEAD`] tokens do not tell them apart, and no ambiguity was found.
    Further {
        /// Whether the search for an ambiguity stopped at a limit.
        ran_out: bool,
    },
    /// Nothing was shown.
    Unknown {
        /// Whether a search stopped at a limit. If not, no sentence comes to the conflict.
        ran_out: bool,
    },
}

/// A conflict, with the evidence for it.
#[derive(Clone, Debug)]
pub struct Examined {
    /// The conflict.
    pub conflict: Conflict,
    /// A shortest example, unless no sentence comes to this choice.
    pub example: Option<Example>,
    /// What it would take to choose.
    pub verdict: Verdict,
}

/// Examines the conflicts of one table, within one budget for them all.
pub struct Examiner<'a> {
    survey: Survey<'a>,
    starts: Starts,
    steps_left: usize,
}

impl<'a> Examiner<'a> {
    /// Prepares for the conflicts of `table`, in time near linear in its size.
    pub fn new(table: &'a Table) -> Self {
        Self {
            survey: Survey::new(table),
            starts: Starts::new(&table.grammar),
            steps_left: MAX_SEARCHES,
        }
    }

    /// Finds the example and the verdict.
    pub fn examine(&mut self, conflict: &Conflict) -> Examined {
        let example = self.shortest_example(conflict);
        let verdict = match example {
            Some(_) => self.verdict(conflict),
            None => Verdict::Unknown { ran_out: false },
        };
        Examined {
            conflict: conflict.clone(),
            example,
            verdict,
        }
    }

    /// Examines the first conflict of `cycle`. If that shows no ambiguity but another does, the
    /// verdict is the other's.
    pub fn examine_cycle(&mut self, cycle: &Cycle) -> Examined {
        let mut examined = self.examine(&cycle.conflicts[0]);
        for other in &cycle.conflicts[1..] {
            if examined.ambiguity().is_none()
                && let verdict @ Verdict::Ambiguous(_) = self.examine(other).verdict
            {
                examined.verdict = verdict;
            }
        }
        examined
    }

    fn shortest_example(&mut self, conflict: &Conflict) -> Option<Example> {
        // An example of a FIRST/FIRST conflict should show two productions starting alike.
        let mut telling = conflict.shared_starts(self.survey.table);
        if telling.is_empty() {
            telling = conflict.tokens.clone();
        }
        let (survey, starts) = (&self.survey, &mut self.starts);
        let mut best: Option<Example> = None;
        for token in telling.iter().take(MAX_EXAMPLE_TOKENS) {
            if let Some(example) = survey.example(&conflict.productions, token, starts)
                && best
                    .as_ref()
                    .is_none_or(|best| example.length() < best.length())
            {
                best = Some(example);
            }
        }
        let mut others = conflict.tokens.iter();
        while best.is_none() {
            best = survey.example(&conflict.productions, others.next()?, starts);
        }
        best
    }

    fn verdict(&mut self, conflict: &Conflict) -> Verdict {
        let (productions, tokens) = (&conflict.productions, &conflict.tokens);
        let mut budget = self.lend();
        let shared = (self.survey).shared_lookahead(productions, tokens, &mut budget);
        self.steps_left += budget.steps;
        match shared {
            Some(0) => return Verdict::Unknown { ran_out: false },
            Some(length) if length < MAX_LOOKAHEAD => return Verdict::Lookahead(length + 1),
            _ => {}
        }
        let mut budget = self.lend();
        let ambiguity = self.survey.ambiguity(productions, &mut budget);
        self.steps_left += budget.steps;
        let ran_out = budget.ran_out;
        match ambiguity {
            Some(ambiguity) => Verdict::Ambiguous(Box::new(ambiguity)),
            None if shared.is_some() => Verdict::Further { ran_out },
            None => Verdict::Unknown { ran_out: true },
        }
    }

    /// Lets one search take a quarter of what is left, so that hard ones do not starve the rest.
    fn lend(&mut self) -> Budget {
        let steps = (self.steps_left / 4).clamp(MIN_SEARCH, MAX_SEARCH);
        self.steps_left = self.steps_left.saturating_sub(steps);
        Budget {
            steps,
            ran_out: false,
        }
    }
}

impl Examined {
    /// The token that the example is about, on which all the productions are predicted.
    pub fn token(&self) -> TokenId {
        match &self.example {
            Some(example) => example.token,
            None => self.conflict.tokens.iter().next().unwrap_or_default(),
        }
    }

    /// One whole sentence for each production; none if there is no example or it is too long.
    pub fn sentences(&self) -> Vec<Vec<TokenId>> {
        let mut sentences = Vec::new();
        if let Some(example) = &self.example
            && example.is_whole()
        {
            for after in &example.after {
                let mut sentence = example.before.tokens.clone();
                sentence.extend_from_slice(&after.tokens);
                sentences.push(sentence);
            }
        }
        sentences
    }

    /// A sentence with two derivations, if one was found.
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        match &self.verdict {
            Verdict::Ambiguous(ambiguity) => Some(ambiguity),
            _ => None,
        }
    }

    /// The fewest tokens of lookahead that were found to settle it.
    pub fn lookahead(&self) -> Option<usize> {
        match self.verdict {
            Verdict::Lookahead(tokens) => Some(tokens),
            _ => None,
        }
    }
}

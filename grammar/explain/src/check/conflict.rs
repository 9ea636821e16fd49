//! A table in; its conflicts out, as data.

use std::collections::HashMap;
use std::fmt;

use ll1_analysis::graph::Components;
use ll1_analysis::model::{ProductionId, RuleId, TokenId, TokenSet};
use ll1_analysis::table::Table;
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::source::Span;

use crate::evidence::{Ambiguity, Example, Explainer, Verdict};

/// The most tokens of one conflict on which an example is sought.
const MAX_EXAMPLE_TOKENS: usize = 4;

/// Productions of one rule that the next token does not choose between.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Why they clash.
    pub kind: ConflictKind,
    /// Their rule, which may be a part of a written one.
    pub rule: RuleId,
    /// The tokens on which they clash. Left recursion can have none.
    pub tokens: TokenSet,
    /// The rivals, in order.
    pub productions: Vec<ProductionId>,
    /// A shortest example, unless no sentence comes to this choice.
    pub example: Option<Example>,
    /// What it would take to choose. Left recursion that is reported as one error may instead have
    /// an ambiguity from another of the conflicts that it causes.
    pub verdict: Verdict,
    /// The primary place of the diagnostic that reports it, if one does.
    pub reported_at: Option<Span>,
    /// Edits that mend it, known to work.
    pub fix: Vec<Edit>,
}

/// The sorts of [`Conflict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    /// Two rivals can start with the same token, or can both be empty.
    FirstFirst,
    /// A token can start one rival and follow another that is empty.
    FirstFollow,
    /// A rival can start with its own rule.
    LeftRecursion,
}

/// Every conflict of `table`, with examples and verdicts but no fixes.
///
/// Nothing is left out as a consequence of something else: each cell that no preference settles is
/// in exactly one conflict, whose rivals are the cell's. Each cycle of left recursion has at least
/// one conflict, even if no cell shows it.
pub fn conflicts(table: &Table) -> Vec<Conflict> {
    let corners = Components::new(&table.sets.left_corners(&table.grammar));
    let mut conflicts = gather(table, |_| true);
    let recurs = |&id: &ProductionId| is_left_recursive(table, &corners, id);
    let mut shown = vec![false; corners.members.len()];
    for conflict in conflicts
        .iter_mut()
        .filter(|it| it.productions.iter().any(recurs))
    {
        conflict.kind = ConflictKind::LeftRecursion;
        shown[corners.rank(conflict.rule)] = true;
    }
    for cycle in corners
        .cycles()
        .iter()
        .filter(|cycle| !shown[corners.rank(cycle[0])])
    {
        let productions = table.grammar.rules[cycle[0]].productions.iter().copied();
        let productions = productions.filter(recurs).collect();
        conflicts.push(Conflict::new(
            ConflictKind::LeftRecursion,
            cycle[0],
            productions,
        ));
    }
    if !conflicts.is_empty() {
        let mut explainer = Explainer::new(table);
        conflicts
            .iter_mut()
            .for_each(|it| it.explain(table, &mut explainer));
    }
    conflicts
}

/// The unsettled cells, gathered by their rivals. Only `counted` productions are rivals.
pub(super) fn gather(table: &Table, counted: impl Fn(ProductionId) -> bool) -> Vec<Conflict> {
    let mut conflicts: Vec<Conflict> = Vec::new();
    let mut known = HashMap::new();
    for clash in table.conflicts() {
        let rivals: Vec<_> = clash
            .productions
            .iter()
            .copied()
            .filter(|&id| counted(id))
            .collect();
        if rivals.len() > 1 {
            let index = *known.entry(rivals).or_insert_with_key(|rivals| {
                conflicts.push(Conflict::new(
                    ConflictKind::FirstFollow,
                    clash.rule,
                    rivals.clone(),
                ));
                conflicts.len() - 1
            });
            conflicts[index].tokens.insert(clash.token);
        }
    }
    for conflict in &mut conflicts {
        if conflict.empty_rivals(table).len() > 1 || !conflict.shared_starts(table).is_empty() {
            conflict.kind = ConflictKind::FirstFirst;
        }
    }
    conflicts
}

/// Whether the production can start with a rule that can start with the production's own.
pub(super) fn is_left_recursive(
    table: &Table,
    corners: &Components<RuleId>,
    id: ProductionId,
) -> bool {
    let production = &table.grammar.productions[id];
    let mut leading = table
        .sets
        .leading(&production.symbols)
        .iter()
        .filter_map(|it| it.rule());
    leading.any(|rule| corners.together(rule, production.rule))
}

impl Conflict {
    /// One whole sentence for each rival; none if there is no example or it is too long.
    pub fn examples(&self) -> Vec<Vec<TokenId>> {
        self.example
            .as_ref()
            .and_then(Example::sentences)
            .unwrap_or_default()
    }

    /// Whether there is an example that is too long to give whole.
    pub fn is_abbreviated(&self) -> bool {
        self.example
            .as_ref()
            .is_some_and(|it| it.sentences().is_none())
    }

    /// A sentence with two trees, if one was found.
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

    pub(super) fn new(kind: ConflictKind, rule: RuleId, productions: Vec<ProductionId>) -> Self {
        Self {
            kind,
            rule,
            tokens: TokenSet::default(),
            productions,
            example: None,
            verdict: Verdict::Unknown,
            reported_at: None,
            fix: Vec::new(),
        }
    }

    /// Finds the example and the verdict.
    pub(super) fn explain(&mut self, table: &Table, explainer: &mut Explainer<'_>) {
        let telling = Some(self.shared_starts(table)).filter(|it| !it.is_empty());
        let telling = telling
            .as_ref()
            .unwrap_or(&self.tokens)
            .iter()
            .take(MAX_EXAMPLE_TOKENS);
        self.example = explainer.example(&self.productions, telling).or_else(|| {
            self.tokens
                .iter()
                .find_map(|token| explainer.example(&self.productions, [token]))
        });
        if self.example.is_some() {
            self.verdict = explainer.verdict(&self.productions, &self.tokens);
        }
    }

    /// The rivals that derive ε.
    pub(super) fn empty_rivals(&self, table: &Table) -> Vec<ProductionId> {
        let is_empty = |&id: &ProductionId| {
            table
                .sets
                .all_nullable(&table.grammar.productions[id].symbols)
        };
        self.productions.iter().copied().filter(is_empty).collect()
    }

    /// Those of its tokens that can start two rivals.
    pub(super) fn shared_starts(&self, table: &Table) -> TokenSet {
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for &id in &self.productions {
            let first = table.sets.first_of(&table.grammar.productions[id].symbols);
            shared |= &(&seen & &first);
            seen |= &first;
        }
        &shared & &self.tokens
    }
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::LeftRecursion => "left recursion",
        })
    }
}

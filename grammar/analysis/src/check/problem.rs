//! What the checks find.

use ll1_syntax::source::Span;

use super::conflict::Conflict;
use crate::model::{ProductionId, RuleId, TokenId};

/// One error in a grammar, or one warning about it.
///
/// Productions are those of [the parser's table](crate::analysis::Analysis::parser), unless a field
/// says otherwise. Rules and tokens have the same ids in every table.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Where to report it.
    pub span: Span,
    /// What it is.
    pub kind: ProblemKind,
    /// The conflicting cells that it stands for. Each such cell is in at least one problem.
    pub cells: Vec<(RuleId, TokenId)>,
}

/// The kinds of [`Problem`]: first the errors, then the warnings.
#[derive(Clone, Debug)]
pub enum ProblemKind {
    /// A conflict, and then the others that have the same alternatives or the same cause.
    Conflicts(Vec<Conflict>),
    /// Rules that can start with one another.
    LeftRecursion(Cycle),
    /// An alternative that matches just what an earlier one does.
    Duplicate {
        /// The name of the rule that holds both.
        rule: String,
        /// The earlier one.
        first: Span,
        /// The copy with its `|`, unless deleting that would lose some code.
        removal: Option<Span>,
    },
    /// A repetition that can go round without reading a token.
    EmptyRepetition {
        /// One of the rules that it was lowered to.
        rule: RuleId,
        /// Its item and separator, where they can be empty, each with the rule that it is.
        empty_parts: Vec<(Span, RuleId)>,
    },
    /// Rules that derive no sentence, because each needs one of them again.
    Unproductive {
        /// The written rules.
        rules: Vec<RuleId>,
        /// For each of their alternatives, the symbol that goes on with the recursion.
        recursions: Vec<Span>,
    },
    /// An alternative that loses every one of its tokens to a preference.
    NeverChosen {
        /// The alternative.
        loser: ProductionId,
        /// The one that is preferred to it.
        winner: ProductionId,
    },
    /// A preference whose alternative conflicts with no other.
    IdlePreference,
    /// An alternative that the parser can choose, but that preferences keep it from finishing.
    Uncompletable {
        /// The rule that it is written in.
        rule: RuleId,
        /// The production of [the machine](crate::analysis::Analysis::machine) that would finish
        /// it.
        production: ProductionId,
    },
    /// A rule that no entry point leads to, and then those that only it leads to.
    UnreachableRules(Vec<RuleId>),
    /// A declared token that no rule mentions.
    UnusedToken(TokenId),
}

/// A cycle of left recursion.
#[derive(Clone, Debug)]
pub struct Cycle {
    /// Its rules in order, so the written ones come first.
    pub rules: Vec<RuleId>,
    /// The productions that are on the cycle.
    pub productions: Vec<ProductionId>,
    /// The first conflict that it causes, which may have no tokens, and then a few others. Any of
    /// them may show that the grammar is ambiguous.
    pub conflicts: Vec<Conflict>,
}

impl Problem {
    pub(super) fn new(span: Span, kind: ProblemKind) -> Self {
        let cells = Vec::new();
        Self { span, kind, cells }
    }

    /// Whether it stops the parser from being made.
    pub fn is_error(&self) -> bool {
        !matches!(
            self.kind,
            ProblemKind::IdlePreference
                | ProblemKind::Uncompletable { .. }
                | ProblemKind::UnreachableRules(_)
                | ProblemKind::UnusedToken(_)
        )
    }
}

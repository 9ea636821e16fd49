//! Regular expressions over the children of a node, which mark the fields.

use ll1_syntax::{Code, Count};

use super::{Repetition, Sequence};

/// The alternative as a whole, or one value within it that has fields of its own.
pub(super) type ScopeId = usize;

/// The scope of a single child, which has no fields.
pub(super) const LEAF: ScopeId = ScopeId::MAX;

pub(super) enum Pattern {
    /// One child, seen as any of these symbols.
    Take(Vec<u16>),
    Sequence(Vec<Pattern>),
    /// Branches, of which the first so many are preferred.
    Choice(Vec<Pattern>, usize),
    /// One or more items.
    List {
        item: Box<Pattern>,
        separator: Box<Pattern>,
        trailing: bool,
        is_greedy: bool,
    },
    /// One value of a field, and the scope that it opens.
    Bind(Target, ScopeId, Box<Pattern>),
    /// Matches nothing, where the parser asked this guard.
    Guard(Code),
}

/// A field of a scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target {
    pub scope: ScopeId,
    pub field: usize,
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// One child, which is a value of `target` if there is one.
    pub fn take(symbols: Vec<u16>, target: Option<Target>) -> Self {
        match target {
            Some(target) => Self::Bind(target, LEAF, Box::new(Self::Take(symbols))),
            None => Self::Take(symbols),
        }
    }

    /// The guard of `written`, and then `parts`.
    pub fn sequence(written: &Sequence, mut parts: Vec<Self>) -> Self {
        if let Some(guard) = written.guard {
            parts.insert(0, Self::Guard(guard));
        }
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::Sequence(parts),
        }
    }

    /// A choice among `branches`, one for each of `written`.
    pub fn choice(written: &[Sequence], branches: Vec<Self>) -> Self {
        if let Some(child) = Self::one_child(&branches) {
            return match branches.iter().find_map(Self::opening_guard) {
                Some(guard) => Self::Sequence(vec![Self::Guard(guard), child]),
                None => child,
            };
        }
        let (mut ordered, mut preferred) = (Vec::new(), 0);
        for (sequence, branch) in written.iter().zip(branches) {
            ordered.insert(
                if sequence.is_preferred {
                    preferred
                } else {
                    ordered.len()
                },
                branch,
            );
            preferred += usize::from(sequence.is_preferred);
        }
        match ordered.len() {
            1 => ordered.remove(0),
            _ => Self::Choice(ordered, preferred),
        }
    }

    pub fn repetition(written: &Repetition, item: Self, separator: Self) -> Self {
        let Repetition {
            count,
            trailing,
            is_greedy,
            ..
        } = *written;
        let some = match count {
            Count::Optional => item,
            _ => Self::List {
                item: Box::new(item),
                separator: Box::new(separator),
                trailing,
                is_greedy,
            },
        };
        match count {
            Count::OneOrMore => some,
            _ => Self::Choice(vec![some, Self::EMPTY], usize::from(is_greedy)),
        }
    }

    fn opening_guard(&self) -> Option<Code> {
        match self {
            Self::Guard(guard) => Some(*guard),
            Self::Sequence(parts) => parts.first()?.opening_guard(),
            _ => None,
        }
    }

    /// A choice among single children that go to one field needs no decision.
    fn one_child(branches: &[Self]) -> Option<Self> {
        let (mut all, mut shared) = (Vec::new(), None);
        for mut branch in branches {
            if let Self::Sequence(parts) = branch
                && let [Self::Guard(_), only] = &parts[..]
            {
                branch = only;
            }
            let (target, child) = match branch {
                Self::Bind(target, LEAF, child) => (Some(*target), &**child),
                _ => (None, branch),
            };
            match child {
                Self::Take(symbols) if *shared.get_or_insert(target) == target => {
                    all.extend(symbols)
                }
                _ => return None,
            }
        }
        Some(Self::take(all, shared?))
    }
}

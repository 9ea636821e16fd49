//! Keeps a guard to the choice that it was written for, when its rule is substituted into another.
//!
//! ```text
//! S -> Show ID | ID "=" ID         Show -> if(g) ID
//! ```
//!
//! Plain substitution gives `S -> if(g) ID ID | ID "=" ID`, in which `g` rules out the assignment.
//! But `g` says only whether `Show` is possible. So factoring goes on twice: with `Show` and all
//! that starts like it where `g` holds, and without `Show` where it does not.
//!
//! ```text
//! S -> if(g) S' | ID "=" ID        S' -> ID S''        S'' -> ID | "=" ID
//! ```

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::prefix::Remainder;
use super::survey::Survey;
use crate::model::{Grammar, GuardId, Production, Symbol, TokenSet};
use crate::table::Table;

/// What is still possible once a guard has been found to hold.
pub(super) struct Branch {
    /// Those that a guard has chosen come first, in the order of the guards.
    pub(super) set: Vec<Remainder>,
    /// The tokens on which the guard is asked.
    pub(super) tokens: TokenSet,
}

impl Branch {
    /// Each of `members` comes with whether it is from the rule of `guard`. The guard's own
    /// alternative stands for that whole rule, and the members from elsewhere stay.
    pub(super) fn where_holds(
        survey: &Survey,
        guard: GuardId,
        members: &[(Remainder, bool)],
    ) -> Self {
        let mut set = Vec::new();
        for (member, _) in members {
            if member.guard == Some(guard) {
                let mut member = member.clone();
                member.guard = None;
                member.passed_guard.get_or_insert(guard);
                set.push(member);
            }
        }
        let tokens = select(survey, &set);
        let mut chosen_earlier = 0;
        for (member, is_sibling) in members {
            if *is_sibling || !survey.sets.select(member).intersects(&tokens) {
                continue;
            }
            if member.passed_guard.is_some() {
                set.insert(chosen_earlier, member.clone());
                chosen_earlier += 1;
            } else {
                set.push(member.clone());
            }
        }
        Self { set, tokens }
    }
}

/// The tokens on which some member of `set` is predicted.
pub(super) fn select(survey: &Survey, set: &[Remainder]) -> TokenSet {
    let mut tokens = TokenSet::default();
    for member in set {
        tokens |= &survey.sets.select(member);
    }
    tokens
}

/// Whether a guard has chosen `earlier` over `later`, which has the same symbols. No sentence is
/// lost by that, as it would be if the guard chose between different ones.
pub(super) fn has_chosen(earlier: &Remainder, later: &Remainder) -> bool {
    let mut steps = earlier.symbol_steps().zip(later.symbol_steps());
    earlier.passed_guard.is_some()
        && earlier.passed_guard != later.passed_guard
        && later.prefer.is_none()
        && (earlier.level, &earlier.excluded) == (later.level, &later.excluded)
        && steps.all(|(one, other)| one.operation == other.operation)
}

/// Whether a guard that `factored` has brought up from a substituted rule would also compete with
/// the alternatives that were left out of the `cluster`.
pub(super) fn would_overreach(
    survey: &Survey,
    cluster: &[&Production],
    factored: &[Production],
) -> bool {
    if cluster[0].guard.is_some() || factored.iter().all(|member| member.guard.is_none()) {
        return false;
    }
    let (mut inside, mut outside) = (TokenSet::default(), TokenSet::default());
    for production in survey.grammar.productions_of(cluster[0].rule) {
        if cluster
            .iter()
            .any(|&member| std::ptr::eq(member, production))
        {
            inside |= &survey.sets.select(production);
        } else {
            outside |= &survey.sets.select(production);
        }
    }
    inside.intersects(&outside)
}

/// A warning for each guard of `original` that has left its rule in `rewritten`, and competes there
/// with another alternative.
pub(super) fn warn_of_lifted(original: &Grammar, rewritten: &Table) -> Vec<Diagnostic> {
    let grammar = &rewritten.grammar;
    let mut homes = original.guards.map(|_| None);
    for production in original.productions.values() {
        if let Some(guard) = production.guard {
            homes[guard] = Some(production);
        }
    }
    let mut warnings: Vec<Diagnostic> = Vec::new();
    for (id, production) in grammar.productions.iter() {
        let Some(guard) = production.guard else {
            continue;
        };
        let Some(home) = homes[guard] else { continue };
        let (span, rule) = (original.guards[guard], &grammar.rules[production.rule]);
        let home_rule = &original.rules[home.rule];
        // Removing direct left recursion moves a guard to the tail, which is where it belongs.
        let is_own_tail =
            home.symbols.first() == Some(&Symbol::Rule(home.rule)) && rule.owner == home_rule.owner;
        let is_at_home = production.rule == home.rule || is_own_tail;
        if is_at_home || warnings.iter().any(|warning| warning.primary.span == span) {
            continue;
        }
        let mut competitors = rule.productions.iter().copied().filter(|&other| {
            other != id && rewritten.predicted[other].intersects(&rewritten.predicted[id])
        });
        let Some(other) = competitors.next_back() else {
            continue;
        };
        let outer = &grammar.rules[rule.owner].name;
        let message = format!(
            "rewriting lets this guard decide a choice in `{outer}`, so valid input may be rejected"
        );
        let warning = Diagnostic::warning(Kind::Preference, span, message)
            .related(grammar.productions[other].span, "this is not tried where the guard holds")
            .note(format!(
                "the guard belongs to `{}`, but rewriting found no other way to make the choice",
                home_rule.name
            ))
            .help(format!(
                "if that is what you mean, put the guard on the alternative of `{outer}` that it is to choose"
            ));
        warnings.push(warning);
    }
    warnings
}

//! Refuses `a < b < c`, by a rule that matches nothing and fails before the second operator.

use super::levels::{Levels, Position};
use crate::model::{
    Grammar, MinPrecedence, Production, RuleId, RuleKind, TokenSet, Type, Variables,
};

/// Adds the rule that comes after the last operand of `operator`, a production of `level`.
///
/// An operator with a guard is refused only where that holds. Elsewhere the token is no operator,
/// and may be meant for the caller.
pub(super) fn add_refusal(
    grammar: &mut Grammar,
    operator: &Production,
    level: u16,
    levels: &Levels<'_>,
) -> RuleId {
    let of_level = levels.infix_operators(level);
    let (mut guarded, mut unguarded) = (Vec::new(), TokenSet::default());
    for other in grammar.productions_of(operator.rule) {
        let Some(at @ (Position::Infix | Position::Postfix)) = Position::of(other, operator.rule)
        else {
            continue;
        };
        let tokens = &levels.operators(other, at) & &of_level;
        match other.guard {
            Some(guard) if !tokens.is_empty() => guarded.push((guard, tokens)),
            _ => unguarded |= &tokens,
        }
    }
    let refusal = add_empty_rule(grammar, operator, unguarded);
    for (guard, tokens) in guarded {
        let mut production = Production {
            rule: refusal,
            span: operator.span,
            guard: Some(guard),
            excluded: &grammar.tokens.ids().collect::<TokenSet>() - &tokens,
            ..Production::default()
        };
        let failure = (
            add_empty_rule(grammar, operator, tokens),
            MinPrecedence::None,
        );
        Variables::default().end_with(grammar, &mut production, failure, Vec::new());
        grammar.add(production);
    }
    refusal
}

fn add_empty_rule(grammar: &mut Grammar, operator: &Production, excluded: TokenSet) -> RuleId {
    let rule = grammar.add_tail(operator.rule, RuleKind::Nonassoc, Vec::new());
    grammar.rules[rule].ty = Type::UNIT;
    grammar.add(Production {
        rule,
        span: operator.span,
        excluded,
        ..Production::default()
    });
    rule
}

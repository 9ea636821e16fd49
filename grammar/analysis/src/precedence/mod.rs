//! Turns a rule such as `E -> E "+" E | "-" E | id` into rules that climb precedence.
//!
//! ```text
//! E  -> id E' | "-" E E'
//! E' -> "+" E E' | ε
//! ```
//!
//! Each call to `E` carries a [minimum precedence](MinPrecedence), and `E'` takes only operators at
//! or above it. An atom so pays for one test, however many levels there are.
//!
//! Before that, `inline` brings in the operators that are written in other rules. After it,
//! `middle` makes an operand such as that of `"|" E "|"` stop at the token that must follow it.

mod chains;
mod copies;
mod inline;
mod levels;
mod middle;
mod nonassoc;

pub use chains::unnest_chains;
pub use copies::copy_for_each_minimum;
use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::{Fixity, Syntax};

use self::levels::{Levels, Position};
use crate::model::{
    Grammar, MinPrecedence, Operation, Production, RuleId, RuleKind, Type, Variable, Variables,
};
use crate::rewrite::{Roots, splice};
use crate::table::Table;

/// Applies the `precedence` block. Gives no grammar if no rule has operators.
pub fn climb(
    syntax: &Syntax,
    written: &Table,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    if syntax.precedence.is_empty() {
        return None;
    }
    let mut levels = Levels::new(syntax, written, diagnostics);
    let mut grammar = written.grammar.clone();
    inline::inline_operators(&mut grammar, &levels);
    let mut has_operators = false;
    for rule in written.grammar.rules.ids() {
        if can_have_operators(&grammar, rule)
            && grammar
                .productions_of(rule)
                .any(|production| levels.govern(rule, production))
        {
            climb_rule(&mut grammar, rule, &mut levels);
            has_operators = true;
        }
    }
    levels.report_unused();
    if !has_operators {
        return None;
    }
    let roots = Roots::of(&written.grammar);
    roots.prune(&mut grammar);
    middle::stop_middle_operands(&mut grammar);
    roots.prune(&mut grammar);
    Some(grammar)
}

fn can_have_operators(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(
        grammar.rules[rule].kind,
        RuleKind::Written | RuleKind::Instance
    )
}

/// Leaves in `rule` the alternatives that begin an operand, and moves the others to a new rule.
fn climb_rule(grammar: &mut Grammar, rule: RuleId, levels: &mut Levels<'_>) {
    let ty = grammar.rules[rule].ty.clone();
    let operators = grammar.add_tail(rule, RuleKind::Operators, vec![Type::Mark, ty.clone()]);
    let mut variables = Variables::default();
    let inputs = [variables.fresh(Type::Mark), variables.fresh(ty)];
    let (mut operands, mut tails) = (Vec::new(), Vec::new());
    for id in grammar.rules[rule].productions.clone() {
        let written = grammar.productions[id].clone();
        let position = Position::of(&written, rule);
        for mut production in one_per_level(grammar, &mut variables, &written, levels) {
            let start = production.steps[0].output;
            let value = variables.value_of(grammar, &mut production);
            let call = (operators, MinPrecedence::Inherited);
            variables.end_with(grammar, &mut production, call, vec![start, value]);
            if matches!(position, Some(Position::Infix | Position::Postfix)) {
                take_left_operand_from(inputs, &mut production);
                tails.push(production.renumbered(&inputs));
            } else {
                production.level = None;
                operands.push(production.renumbered(&[]));
            }
        }
    }
    let stop = Production {
        result: Some(inputs[1]),
        span: grammar.rules[rule].span,
        ..Production::default()
    };
    tails.push(stop.renumbered(&inputs));
    grammar.replace(rule, operands);
    grammar.replace(operators, tails);
}

/// A copy of `written` for each level at which it has operators, or one if it is no operator.
fn one_per_level(
    grammar: &mut Grammar,
    variables: &mut Variables,
    written: &Production,
    levels: &mut Levels<'_>,
) -> Vec<Production> {
    let Some(position) = Position::of(written, written.rule) else {
        return vec![variables.load(grammar, written, &[])];
    };
    let mut copies = Vec::new();
    for reading in levels.readings(written, position) {
        let mut production = variables.load(grammar, written, &[]);
        production.level = Some(reading.level);
        production.excluded = reading.other_operators;
        let level = production.operand_level.take().unwrap_or(reading.level);
        if position != Position::Postfix {
            limit_last_operand(grammar, variables, &mut production, level, levels);
        }
        copies.push(production);
    }
    copies
}

/// Lets the last operand of `production` take only what binds more tightly than `level` does.
fn limit_last_operand(
    grammar: &mut Grammar,
    variables: &mut Variables,
    production: &mut Production,
    level: u16,
    levels: &Levels<'_>,
) {
    let Some(at) = production
        .steps
        .iter()
        .rposition(|step| step.symbol().is_some())
    else {
        return;
    };
    let fixity = levels.fixity(level);
    let minimum = level + u16::from(matches!(fixity, Fixity::Left | Fixity::Nonassoc));
    production.steps[at].operation =
        Operation::Rule(production.rule, MinPrecedence::Operand(minimum));
    if fixity != Fixity::Nonassoc {
        return;
    }
    let refusal = nonassoc::add_refusal(grammar, production, level, levels);
    let call = Operation::Rule(refusal, MinPrecedence::None);
    let call = variables.step(grammar, call, Vec::new(), production.span);
    production.steps.insert(at + 1, call);
}

/// Removes the left operand and the marks before it, which the caller now passes in.
fn take_left_operand_from([start, value]: [Variable; 2], production: &mut Production) {
    let operand = splice::pending(production);
    let removed = production.steps.drain(..=operand).collect_vec();
    for mark in &removed[..operand] {
        production.alias(mark.output, start);
    }
    production.alias(removed[operand].output, value);
}

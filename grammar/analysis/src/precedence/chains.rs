//! Makes a chain of right operators, such as `a ^ b ^ c`, a list for recursive descent.
//!
//! A right operator takes its operand at its own level, so each one in a chain would be one more
//! open call. Taking the operand one level up, and the rest of the chain by right recursion, gives
//! the same tree, and recursive descent makes a loop of right recursion:
//!
//! ```text
//! E' -> "^" E@n E'    becomes    E' -> "^" E@n+1 C E'
//!                                C  -> "^" E@n+1 C | ε
//! ```

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Set;
use ll1_syntax::order::distinct;

use crate::model::{
    Grammar, Id, MinPrecedence, Operation, Production, ProductionId, RuleId, RuleKind, Step,
    TokenSet, Variable,
};
use crate::table::Table;

/// The table with each level of right operators as a list, if it has any such level. The result is
/// fit only to be run: its choices are those of `table`, and are not worked out again.
pub fn unnest_chains(table: &Table) -> Option<Table> {
    let grammar = &table.grammar;
    let mut unnested = None;
    for operators in grammar.rules.ids().filter(|&rule| is_plain(grammar, rule)) {
        let productions = grammar.productions_of(operators);
        for level in distinct(
            productions
                .filter_map(|production| production.level)
                .collect_vec(),
        ) {
            let ids = grammar.rules[operators].productions.iter().copied();
            let links: Option<Vec<_>> = ids
                .filter(|&id| grammar.productions[id].level == Some(level))
                .map(|id| Some((id, right_operand(grammar, &grammar.productions[id])?)))
                .collect();
            if let Some(links) = links {
                unnest(unnested.get_or_insert_with(|| table.clone()), &links);
            }
        }
    }
    unnested
}

/// Whether `rule` is a choice of operators that the level alone decides. A guard would be asked a
/// different number of times than the table machine asks it.
fn is_plain(grammar: &Grammar, rule: RuleId) -> bool {
    let by_level =
        |production: &Production| production.level.is_some() || production.symbols.is_empty();
    grammar.rules[rule].kind == RuleKind::Operators
        && grammar
            .productions_of(rule)
            .all(|production| production.guard.is_none() && by_level(production))
}

/// The position of the last operand of `production`, if it is that of a right operator.
fn right_operand(grammar: &Grammar, production: &Production) -> Option<usize> {
    let (last, steps) = production.steps.split_last()?;
    let position = steps.iter().rposition(|step| step.symbol().is_some())?;
    let Operation::Rule(operand, MinPrecedence::Operand(minimum)) = steps[position].operation
    else {
        return None;
    };
    (production.level == Some(minimum)
        && last.operation == Operation::Rule(production.rule, MinPrecedence::Inherited)
        && always_ends_in(grammar, operand, production.rule))
    .then_some(position)
}

/// Whether all that `rule` does with its minimum precedence is to hand it to `operators`, last of
/// all. Rewriting can leave it otherwise.
fn always_ends_in(grammar: &Grammar, rule: RuleId, operators: RuleId) -> bool {
    let (mut seen, mut pending) = (Set::from_iter([operators, rule]), vec![rule]);
    while let Some(rule) = pending.pop() {
        for production in grammar.productions_of(rule) {
            let inherits = |step: &Step| {
                matches!(step.operation, Operation::Rule(_, MinPrecedence::Inherited))
            };
            let Some((last, earlier)) = production.steps.split_last() else {
                return false;
            };
            let Operation::Rule(callee, MinPrecedence::Inherited) = last.operation else {
                return false;
            };
            if earlier.iter().any(inherits) {
                return false;
            }
            if seen.insert(callee) {
                pending.push(callee);
            }
        }
    }
    true
}

/// `links` are the productions of one level, each with the position of its last operand.
fn unnest(table: &mut Table, links: &[(ProductionId, usize)]) {
    let operators = table.grammar.productions[links[0].0].rule;
    let inputs = table.grammar.rules[operators].inputs.clone();
    let chain = table
        .grammar
        .add_tail(operators, RuleKind::Rewritten, inputs);
    table.sets.nullable.push(true);
    table.sets.first.push(TokenSet::default());
    table.sets.follow.push(TokenSet::default());
    for &(id, operand) in links {
        let first = through_chain(&table.grammar.productions[id], operand, chain);
        let mut next = Production {
            rule: chain,
            level: None,
            ..first.clone()
        };
        let onward = next.steps.pop().map(|step| step.inputs[1]);
        next.result = next.result.and(onward);
        table.grammar.productions[id] = first;
        add(table, next, table.predicted[id].clone());
    }
    let stop = Production {
        rule: chain,
        result: Some(Variable::new(1)),
        span: table.grammar.rules[chain].span,
        ..Production::default()
    };
    add(table, stop, TokenSet::default());
}

/// `production` with its operand taken one level up, and then handed to `chain`.
fn through_chain(production: &Production, operand: usize, chain: RuleId) -> Production {
    let mut production = production.clone();
    let call = production.steps[operand].clone();
    let Operation::Rule(rule, MinPrecedence::Operand(minimum)) = call.operation else {
        unreachable!("`right_operand` found this call")
    };
    let inputs = [0, 1].map(Variable::new);
    let [start, tighter] = [2, 3].map(|n| Variable::new(production.steps.len() + n));
    let step = |operation, inputs, output| Step {
        operation,
        inputs,
        output,
        span: call.span,
    };
    let raised = Operation::Rule(rule, MinPrecedence::Operand(minimum + 1));
    let rest = Operation::Rule(chain, MinPrecedence::None);
    let steps = [
        step(Operation::Mark, Vec::new(), start),
        step(raised, call.inputs.clone(), tighter),
        step(rest, vec![start, tighter], call.output),
    ];
    production.steps.splice(operand..=operand, steps);
    production.symbols = production
        .steps
        .iter()
        .filter_map(Step::symbol)
        .collect_vec();
    production.renumbered(&inputs)
}

fn add(table: &mut Table, production: Production, predicted: TokenSet) {
    table.sets.first[production.rule] |= &predicted;
    table.grammar.add(production);
    table.select.push(predicted.clone());
    table.predicted.push(predicted);
}

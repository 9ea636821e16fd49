//! A grammar with `E -> E "+" E | "-" E | id` in; one that climbs precedence out.
//!
//! ```text
//! E  -> id E' | "-" E E'
//! E' -> "+" E E' | ε
//! ```
//!
//! Each call to `E` carries a [floor](Floor), and `E'` takes only operators at or above it. An atom
//! so pays for one test, however many levels there are.

mod chains;
mod floors;
mod levels;

pub use chains::unnest_chains;
pub use floors::spell_out_floors;

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::{Fixity, Syntax};

use self::levels::{Levels, Position};
use crate::model::{
    Floor, Grammar, Operation, Production, RuleId, RuleKind, Symbol, Type, Variables,
};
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
    let rules: Vec<_> = written
        .grammar
        .rules
        .ids()
        .filter(|&rule| levels.govern(rule))
        .collect();
    let mut grammar = written.grammar.clone();
    for &rule in &rules {
        climb_rule(&mut grammar, rule, &mut levels);
    }
    levels.report_unused();
    grammar.compact();
    (!rules.is_empty()).then_some(grammar)
}

fn climb_rule(grammar: &mut Grammar, rule: RuleId, levels: &mut Levels<'_>) {
    let ty = grammar.rules[rule].ty.clone();
    let operators = grammar.add_tail(rule, RuleKind::Operators, vec![Type::Mark, ty.clone()]);
    let mut variables = Variables::default();
    let inputs = [variables.fresh(Type::Mark), variables.fresh(ty)];
    let (mut operands, mut tails) = (Vec::new(), Vec::new());
    for written in grammar.productions_of(rule).cloned().collect::<Vec<_>>() {
        let position = Position::of(&written);
        let readings = position.map_or_else(
            || vec![None],
            |position| {
                levels
                    .of(&written, position)
                    .into_iter()
                    .map(Some)
                    .collect()
            },
        );
        for reading in readings {
            let mut production = variables.load(grammar, &written, &[]);
            production.level = None;
            if let Some(reading) = &reading {
                production.excluded = reading.other_operators.clone();
            }
            if let Some(reading) = reading
                .as_ref()
                .filter(|_| position != Some(Position::Postfix))
            {
                let operand = production
                    .steps
                    .iter()
                    .rposition(|step| step.symbol().is_some())
                    .unwrap_or_default();
                let floor = reading.level
                    + u16::from(matches!(reading.fixity, Fixity::Left | Fixity::Nonassoc));
                production.steps[operand].operation = Operation::Rule(rule, Floor::Operand(floor));
                if reading.fixity == Fixity::Nonassoc && position == Some(Position::Infix) {
                    let refusal = add_nonassoc(grammar, &written, levels, reading.level);
                    let call = variables.step(
                        grammar,
                        Operation::Rule(refusal, Floor::None),
                        Vec::new(),
                        written.span,
                    );
                    production.steps.insert(operand + 1, call);
                }
            }
            let start = production.steps[0].output;
            let value = variables.value_of(grammar, &mut production);
            variables.end_with(
                grammar,
                &mut production,
                (operators, Floor::Inherited),
                vec![start, value],
            );
            if matches!(position, Some(Position::Infix | Position::Postfix)) {
                // The opening mark and the left operand are now the inputs.
                for (step, input) in production
                    .steps
                    .drain(..2)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .zip(inputs)
                {
                    production.alias(step.output, input);
                }
                production.level = reading.map(|reading| reading.level);
                tails.push(production.renumbered(&inputs));
            } else {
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

/// Adds a rule that matches nothing, and fails before an operator of `level`.
fn add_nonassoc(
    grammar: &mut Grammar,
    written: &Production,
    levels: &Levels<'_>,
    level: u16,
) -> RuleId {
    let rule = grammar.add_tail(written.rule, RuleKind::Nonassoc, Vec::new());
    grammar.rules[rule].ty = Type::UNIT;
    grammar.add(Production {
        rule,
        span: written.span,
        excluded: levels.infix_operators(level),
        ..Production::default()
    });
    rule
}

impl Position {
    /// Where the operator of `production` stands, if it is one.
    fn of(production: &Production) -> Option<Self> {
        let operand = Symbol::Rule(production.rule);
        let [first, .., last] = production.symbols[..] else {
            return None;
        };
        match (first == operand, last == operand) {
            (true, true) => Some(Self::Infix),
            (true, false) => Some(Self::Postfix),
            (false, true) => Some(Self::Prefix),
            (false, false) => None,
        }
    }
}

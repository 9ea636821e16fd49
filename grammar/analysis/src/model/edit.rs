//! Changes to a grammar and to its productions that keep them well formed.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::{Map, Set};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::{
    Grammar, Id, IdVec, MinPrecedence, Operation, Production, Rule, RuleId, RuleKind, Step, Type,
    Variable,
};

impl Grammar {
    /// Adds a rule with no productions that finishes the work of `origin`, and so has its type. Its
    /// name is that of the written rule with primes.
    pub fn add_tail(&mut self, origin: RuleId, kind: RuleKind, inputs: Vec<Type>) -> RuleId {
        let Rule {
            owner,
            span,
            ref ty,
            rewrite,
            ..
        } = self.rules[origin];
        let stem = &self.rules[owner].name;
        let names = self
            .rules
            .values()
            .map(|rule| &rule.name)
            .chain(self.tokens.values().map(|token| &token.name));
        let taken: Set<_> = names
            .filter_map(|name| name.strip_prefix(stem.as_str()))
            .collect();
        let mut suffixes = (1..).map(|n| {
            if n <= 3 {
                "'".repeat(n)
            } else {
                format!("{n}'")
            }
        });
        let suffix = suffixes
            .find(|suffix| !taken.contains(suffix.as_str()))
            .unwrap_or_default();
        let name = format!("{stem}{suffix}");
        self.rules.push(Rule {
            inputs,
            ty: ty.clone(),
            rewrite,
            ..Rule::new(name, kind, owner, span)
        })
    }

    /// Gives `rule` new productions. The old ones linger until [`compact`](Self::compact).
    pub fn replace(&mut self, rule: RuleId, productions: impl IntoIterator<Item = Production>) {
        self.rules[rule].productions.clear();
        for production in productions {
            self.add(Production { rule, ..production });
        }
    }

    /// Drops replaced productions, and numbers the rest so that each rule's tails follow it.
    pub fn compact(&mut self) {
        let mut order = self.rules.ids().collect_vec();
        order.order_by(|&rule| self.rules[rule].owner);
        let mut old = std::mem::take(&mut self.productions);
        for rule in order {
            for id in &mut self.rules[rule].productions {
                *id = self.productions.push(std::mem::take(&mut old[*id]));
            }
        }
    }
}

impl Production {
    /// Whether any step, or the result, reads `variable`.
    pub fn reads(&self, variable: Variable) -> bool {
        self.result == Some(variable)
            || self
                .steps
                .iter()
                .any(|step| step.inputs.contains(&variable))
    }

    /// Whether it passes on the minimum precedence that its rule was given.
    pub fn inherits_minimum(&self) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(step.operation, Operation::Rule(_, MinPrecedence::Inherited)))
    }

    /// Makes every read of `from` a read of `to`.
    pub fn alias(&mut self, from: Variable, to: Variable) {
        self.change_reads(&|read| if read == from { to } else { read });
    }

    fn change_reads(&mut self, change: &dyn Fn(Variable) -> Variable) {
        for step in &mut self.steps {
            for input in &mut step.inputs {
                *input = change(*input);
            }
        }
        self.result = self.result.map(change);
    }

    /// Numbers the variables from 0: first `inputs`, then the steps' outputs in order.
    #[must_use]
    pub fn renumbered(mut self, inputs: &[Variable]) -> Self {
        let mut numbers = Map::new();
        for (index, &input) in inputs.iter().enumerate() {
            numbers.insert(input, Variable::new(index));
        }
        for (index, step) in self.steps.iter().enumerate() {
            numbers.insert(step.output, Variable::new(inputs.len() + index));
        }
        for step in &mut self.steps {
            step.output = numbers[&step.output];
        }
        self.change_reads(&|read| numbers[&read]);
        self
    }
}

/// A pool of variables that are distinct across productions, so that steps can move between them.
#[derive(Debug, Default)]
pub struct Variables(IdVec<Variable, Type>);

impl Variables {
    /// A new variable.
    pub fn fresh(&mut self, ty: Type) -> Variable {
        self.0.push(ty)
    }

    /// The type of `variable`.
    pub fn ty(&self, variable: Variable) -> &Type {
        &self.0[variable]
    }

    /// A step that defines a new variable.
    pub fn step(
        &mut self,
        grammar: &Grammar,
        operation: Operation,
        inputs: Vec<Variable>,
        span: Span,
    ) -> Step {
        let mut step = Step {
            operation,
            inputs,
            output: Variable::default(),
            span,
        };
        step.output = self.fresh(grammar.type_of(&step, |input| self.0[input].clone()));
        step
    }

    /// A copy of one of the grammar's productions that reads `inputs` and defines new variables.
    pub fn load(
        &mut self,
        grammar: &Grammar,
        production: &Production,
        inputs: &[Variable],
    ) -> Production {
        let mut names: IdVec<Variable, Variable> = inputs.iter().copied().collect();
        let mut copy = production.clone();
        for step in &mut copy.steps {
            step.inputs
                .iter_mut()
                .for_each(|input| *input = names[*input]);
            step.output = self.fresh(grammar.type_of(step, |input| self.0[input].clone()));
            names.push(step.output);
        }
        copy.result = copy.result.map(|result| names[result]);
        copy
    }

    /// A copy of a loaded production whose steps define new variables.
    pub fn copy(&mut self, production: &Production) -> Production {
        let mut copy = production.clone();
        let mut names = Map::new();
        for step in &mut copy.steps {
            step.inputs
                .iter_mut()
                .for_each(|input| *input = names.get(input).copied().unwrap_or(*input));
            let output = self.fresh(self.0[step.output].clone());
            names.insert(std::mem::replace(&mut step.output, output), output);
        }
        copy.result = copy
            .result
            .map(|result| names.get(&result).copied().unwrap_or(result));
        copy
    }

    /// The variable that holds the production's value, which is made to exist if it is `()`.
    pub fn value_of(&mut self, grammar: &Grammar, production: &mut Production) -> Variable {
        production.result.unwrap_or_else(|| {
            let unit = self.step(grammar, Operation::Tuple, Vec::new(), production.span);
            let output = unit.output;
            production.steps.push(unit);
            output
        })
    }

    /// Ends `production` with a call to `rule`, whose value becomes its own.
    pub fn end_with(
        &mut self,
        grammar: &Grammar,
        production: &mut Production,
        (rule, minimum): (RuleId, MinPrecedence),
        inputs: Vec<Variable>,
    ) {
        let call = self.step(
            grammar,
            Operation::Rule(rule, minimum),
            inputs,
            production.span,
        );
        production.result = (grammar.rules[rule].ty != Type::UNIT).then_some(call.output);
        production.steps.push(call);
    }
}

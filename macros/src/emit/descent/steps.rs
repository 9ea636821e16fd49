//! Writes the statements for the steps of one production.

use ll1_analysis::model::{Id, IdVec, Operation, Production, Step, TokenId, Type, Variable};
use ll1_syntax::source::Span;
use proc_macro2::TokenStream;

use super::Mode;
use super::function::{Arguments, Value, Writer};
use super::inferred::is_inferred;

/// The variables of one production, so far.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) values: IdVec<Variable, Value>,
    pub(super) minimum: Value,
    pub(super) follow: Value,
}

/// The steps that a production has left after it jumps, to be run when the list ends.
#[derive(Clone)]
pub(super) struct Ending<'a> {
    pub(super) production: &'a Production,
    pub(super) jump: &'a Step,
    pub(super) steps: &'a [Step],
    pub(super) scope: Scope,
}

impl Scope {
    pub(super) fn new(arguments: &Arguments) -> Self {
        Self {
            values: arguments.values.iter().cloned().collect(),
            minimum: arguments.minimum.clone(),
            follow: arguments.follow.clone(),
        }
    }
}

impl<'a> Writer<'a> {
    /// A block that runs `steps`, the last of `production`, and gives its value.
    pub(super) fn block(
        &mut self,
        production: &'a Production,
        steps: &'a [Step],
        mut scope: Scope,
        endings: Option<&[Ending<'a>]>,
    ) -> TokenStream {
        let skipped = production.steps.len() - steps.len();
        let jump = self
            .generator
            .plan
            .jump(production)
            .and_then(|jump| jump.checked_sub(skipped));
        let mut statements = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let (Operation::Rule(target, _), Some(endings), true) =
                (&step.operation, endings, jump == Some(index))
            else {
                statements.push(self.step(production, step, &mut scope));
                continue;
            };
            let arguments = self.arguments_of(production, step, &scope);
            let ending = Ending {
                production,
                jump: step,
                steps: &steps[index + 1..],
                scope: scope.clone(),
            };
            let endings = [endings, &[ending]].concat();
            if self.generator.plan.unit(*target).heads.contains(target) {
                let jump = self.jump(*target, &arguments, endings);
                return code!({ #(#statements)* #jump });
            }
            let value = self.rule(*target, &arguments, Some(&endings));
            statements.push(self.define(
                production,
                step,
                &self.grammar.rules[*target].ty,
                value,
                &mut scope,
            ));
        }
        let result = production
            .result
            .and_then(|result| scope.values[result].clone());
        let span = self.source_of_value(production);
        let is_missing = self.has(&self.grammar.rules[production.rule].ty);
        let result = result
            .or_else(|| is_missing.then(|| self.unit_value()))
            .map(|result| self.generator.blamed_on(span, result));
        code!({ #(#statements)* #result })
    }

    /// The symbol or action that gives the value of `production`.
    fn source_of_value(&self, production: &Production) -> Span {
        let mut value = production.result;
        for step in production.steps.iter().rev() {
            match step.operation {
                _ if Some(step.output) != value => {}
                Operation::Action(action) if self.grammar.actions[action].stand_in => {
                    value = Some(step.inputs[0])
                }
                _ => return step.span,
            }
        }
        production.span
    }

    /// A variable as an expression, which is `()` if the mode does not keep it.
    pub(super) fn value(&self, scope: &Scope, variable: Variable) -> TokenStream {
        scope.values[variable]
            .clone()
            .unwrap_or_else(|| self.unit_value())
    }

    /// The statements for one step of `production`.
    pub(super) fn step(
        &mut self,
        production: &Production,
        step: &Step,
        scope: &mut Scope,
    ) -> TokenStream {
        let mut statements = self.start_node(production, step);
        statements.extend(match self.recovering_step(production, step, scope) {
            Some(value) if self.gives_unit(step) => {
                scope.values.push(None);
                code!(let _ = #value;)
            }
            Some(value) => self.bind(value, scope),
            None => self.plain_step(production, step, scope),
        });
        statements
    }

    fn gives_unit(&self, step: &Step) -> bool {
        matches!(step.operation, Operation::Action(action) if self.grammar.actions[action].ty == Type::UNIT)
    }

    fn plain_step(
        &mut self,
        production: &Production,
        step: &Step,
        scope: &mut Scope,
    ) -> TokenStream {
        let inputs: Vec<_> = step
            .inputs
            .iter()
            .map(|&input| self.value(scope, input))
            .collect();
        let is_parse = self.mode == Mode::Parse;
        let (ty, value) = match &step.operation {
            Operation::Token(token) => return self.token(production, step, *token, scope),
            Operation::Rule(rule, _) => {
                let arguments = self.arguments_of(production, step, scope);
                (
                    self.grammar.rules[*rule].ty.clone(),
                    self.call(*rule, arguments),
                )
            }
            Operation::Mark if self.has(&Type::Mark) && self.is_read(production, step.output) => {
                let here = if self.recovers() {
                    code!((cx.input.lexeme(at).start, cx.end, at))
                } else if is_parse {
                    self.generator.mark()
                } else {
                    code!(cx.sink.mark())
                };
                (Type::Mark, inputs.into_iter().next().unwrap_or(here))
            }
            Operation::Close(node) if !is_parse && self.has(&Type::Mark) => {
                let (node, mark) = (node.index() as u16, &inputs[0]);
                let inline = self.generator.plan.inlines_builder;
                (Type::UNIT, code!(cx.sink.close::<#inline>(#node, #mark)))
            }
            Operation::Action(action) if is_parse => {
                let action = &self.grammar.actions[*action];
                (action.ty.clone(), self.generator.action(action, &inputs))
            }
            Operation::Tuple if is_parse && !inputs.is_empty() => {
                return self.bind(code!((#(#inputs,)*)), scope);
            }
            Operation::Option(content) if is_parse => {
                let rust = self.generator.rust_type(content);
                let value = match inputs.first() {
                    Some(value) => code!(::core::option::Option::<#rust>::Some(#value)),
                    None => self.empty(
                        production,
                        step,
                        code!(::core::option::Option::<#rust>::None),
                    ),
                };
                return self.bind(value, scope);
            }
            Operation::List(item) if is_parse => {
                let (item, private) = (self.generator.rust_type(item), self.generator.private());
                return self.bind(
                    self.empty(production, step, code!(#private::Vec::<#item>::new())),
                    scope,
                );
            }
            Operation::Push if is_parse => {
                let (list, item, private) = (&inputs[0], &inputs[1], self.generator.private());
                let name = self.fresh("list");
                scope.values.push(Some(code!(#name)));
                return code! {
                    let mut #name = #list;
                    #private::descent::push(&mut #name, #item);
                };
            }
            _ => {
                scope.values.push(None);
                return TokenStream::new();
            }
        };
        self.define(production, step, &ty, value, scope)
    }

    fn token(
        &mut self,
        production: &Production,
        step: &Step,
        token: TokenId,
        scope: &mut Scope,
    ) -> TokenStream {
        let is_known = self.known.take() == Some(token);
        let is_wanted =
            self.has(&self.grammar.tokens[token].ty) && self.is_read(production, step.output);
        let name = is_wanted.then(|| self.fresh("text"));
        scope.values.push(name.as_ref().map(|name| code!(#name)));
        if self.recovers() {
            return self.generator.repaired_token(token, name.as_ref());
        }
        let candidates = self.generator.candidates.as_ref();
        let after = candidates.map(|candidates| candidates.after(production, step, scope));
        self.generator
            .token(self.mode, token, is_known, name.as_ref(), after)
    }

    /// Evaluates `value`, and names it if anything reads it.
    fn define(
        &mut self,
        production: &Production,
        step: &Step,
        ty: &Type,
        value: TokenStream,
        scope: &mut Scope,
    ) -> TokenStream {
        if let Some(rust) = self
            .rust_type(ty)
            .filter(|_| self.is_read(production, step.output))
        {
            let name = self.variable(ty);
            scope.values.push(Some(code!(#name)));
            code!(let #name: #rust = #value;)
        } else {
            scope.values.push(None);
            code!(let _ = #value;)
        }
    }

    /// An empty option or list. Rewriting may have parted it from the code that shows its type.
    pub(super) fn empty(
        &self,
        production: &Production,
        step: &Step,
        value: TokenStream,
    ) -> TokenStream {
        let ty = self.grammar.type_of(step, |_| Type::UNIT);
        if self.grammar.rules[production.rule].rewrite && is_inferred(&ty) {
            let witness = self.generator.witness(&ty);
            code!(if false { #witness } else { #value })
        } else {
            value
        }
    }

    fn bind(&mut self, value: TokenStream, scope: &mut Scope) -> TokenStream {
        let name = self.fresh("value");
        scope.values.push(Some(code!(#name)));
        code!(let #name = #value;)
    }

    fn is_read(&self, production: &Production, variable: Variable) -> bool {
        production.result == Some(variable)
            || production
                .steps
                .iter()
                .any(|step| self.runs(step) && step.inputs.contains(&variable))
    }

    /// Whether `step` has any code in this mode.
    pub(super) fn runs(&self, step: &Step) -> bool {
        match (self.mode, &step.operation) {
            (_, Operation::Token(_) | Operation::Rule(..)) => true,
            (_, Operation::Mark) => self.has(&Type::Mark),
            (Mode::Walk, Operation::Close(_)) => self.has(&Type::Mark),
            (Mode::Walk, _) | (Mode::Parse, Operation::Close(_)) => false,
            (Mode::Parse, Operation::Tuple) => !step.inputs.is_empty(),
            (Mode::Parse, _) => true,
        }
    }
}

//! Writes the function for one unit of the plan, and the code that calls it.
//!
//! In every function `cx` is the run's state, `at` the position of the next token, and `depth` the
//! nesting that is left. A function gives `None`, or else the new position. One that has a value
//! gives that, and leaves the position in `cx`: a small value then comes back in registers.

use ll1_analysis::model::{
    Grammar, Id, MinPrecedence, Operation, Production, RuleId, RuleKind, Step, TokenId, Type,
    Variable,
};
use proc_macro2::{Ident, TokenStream};

use super::candidates::Candidates;
use super::list::Loop;
use super::plan::{Unit, is_leaf};
use super::steps::Scope;
use super::{Generator, Mode, entry_name, hidden};

/// A variable of the grammar as an expression; `None` if this mode has no use for it.
pub(super) type Value = Option<TokenStream>;

/// What a rule is called with.
#[derive(Clone, Default)]
pub(super) struct Arguments {
    pub(super) values: Vec<Value>,
    /// The minimum precedence, if the rule takes one.
    pub(super) minimum: Value,
    /// The candidates after the call, if the rule takes them.
    pub(super) follow: Value,
}

/// Writes the body of one function.
pub(super) struct Writer<'a> {
    pub(super) generator: &'a Generator<'a>,
    pub(super) grammar: &'a Grammar,
    pub(super) mode: Mode,
    /// The loops being written, innermost last.
    pub(super) loops: Vec<Loop<'a>>,
    /// The token that is known to come next.
    pub(super) known: Option<TokenId>,
    names: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(generator: &'a Generator<'a>, mode: Mode) -> Self {
        Self {
            generator,
            grammar: &generator.table.grammar,
            mode,
            loops: Vec::new(),
            known: None,
            names: 0,
        }
    }

    pub(super) fn function(mut self, unit: &'a Unit) -> TokenStream {
        if unit.is_split && self.mode == Mode::Walk && self.follow_type(unit.heads[0]).is_none() {
            return self.split(unit);
        }
        let (parameters, start) = if let [head] = unit.heads[..] {
            let (names, types, arguments) = self.parameters(head);
            (code!(#(#names: #types),*), self.unit(unit, head, arguments))
        } else {
            let state = self.fresh("state");
            let types: Vec<_> = unit
                .heads
                .iter()
                .map(|&head| self.parameters(head).1)
                .collect();
            let sum = self.generator.sum(types.len());
            (
                code!(#state: #sum<#((#(#types,)*)),*>),
                self.loop_from(unit, code!(#state)),
            )
        };
        let enter = unit.nests.then(|| code!(let depth = cx.enter(depth, at)?;));
        let check = unit.checks_stack.then(|| code!(cx.check_stack(at)?;));
        let inline = if unit.is_inlined {
            code!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            code!(#[inline])
        };
        let (name, checks) = (self.name(unit), code!(#enter #check));
        let definition = self.definition(unit, &name, &parameters, &checks, &start);
        code!(#inline #definition)
    }

    /// The functions of a rule that [is split](Unit::is_split).
    fn split(&mut self, unit: &'a Unit) -> TokenStream {
        let (name, none) = (self.name(unit), TokenStream::new());
        let (arguments, mut alternatives) = (Arguments::default(), Vec::new());
        let choice = self.choice(unit.heads[0], &arguments, &mut |writer, production| {
            let block = writer.block(production, &production.steps, Scope::new(&arguments), None);
            if is_leaf(production) {
                return block;
            }
            let name = hidden(&format!("{name}_{}", alternatives.len()));
            let check = code!(cx.check_stack(at)?;);
            alternatives.push(writer.definition(unit, &name, &none, &check, &block));
            writer.invocation(unit, &name, &none)
        });
        let enter = unit.nests.then(|| code!(let depth = cx.enter(depth, at)?;));
        let definition = self.definition(unit, &name, &none, &code!(#enter), &choice);
        code! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #definition
            #(#[inline(never)] #alternatives)*
        }
    }

    /// A function that runs the statements `checks`, and gives `value` as the output of `unit`.
    fn definition(
        &self,
        unit: &Unit,
        name: &Ident,
        parameters: &TokenStream,
        checks: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let (ty, store, result, output) = match self.output_type(unit) {
            Some(ty) => (ty.clone(), code!(cx.next = at;), code!(value), ty),
            None => (code!(()), code!(), code!(at), code!(usize)),
        };
        let parameters = code!(mut at: usize, depth: u32, #parameters);
        let signature = self.generator.signature(self.mode, name, &parameters);
        code! {
            #signature -> ::core::option::Option<#output> {
                #checks
                let value: #ty = #value;
                #store
                ::core::option::Option::Some(#result)
            }
        }
    }

    /// An expression that calls a [`definition`](Self::definition), and advances `at`.
    fn invocation(&mut self, unit: &Unit, name: &Ident, passed: &TokenStream) -> TokenStream {
        let call = self.generator.invoke(name, &code!(at, depth, #passed));
        self.known = None;
        if self.output_type(unit).is_some() {
            code!({
                let value = #call?;
                at = cx.next;
                value
            })
        } else {
            code!({ at = #call?; })
        }
    }

    /// The function that matches a whole input against `entry`.
    pub(super) fn entry(self, entry: RuleId) -> TokenStream {
        let ty = self.rust_type(&self.grammar.rules[entry].ty);
        let (verb, end) = (self.generator.verb(self.mode), self.generator.at_end());
        self.entry_function(entry, verb, &ty.unwrap_or_else(|| code!(())), &end)
    }

    /// The function that matches as much of a text as `entry` can take, and gives the rest too.
    pub(super) fn prefix_entry(self, entry: RuleId) -> TokenStream {
        let ty = self.generator.rust_type(&self.grammar.rules[entry].ty);
        let rest = code!(let value = (value, cx.input.text().get(cx.end..)?););
        self.entry_function(entry, "prefix", &code!((#ty, &'input str)), &rest)
    }

    /// A function that matches `entry` as `value`, runs the statements `finish`, and gives that.
    pub(super) fn entry_function(
        mut self,
        entry: RuleId,
        verb: &str,
        ty: &TokenStream,
        finish: &TokenStream,
    ) -> TokenStream {
        let generator = self.generator;
        let signature =
            generator.signature(self.mode, &entry_name(verb, entry), &TokenStream::new());
        let nothing = generator.candidates.as_ref().map(Candidates::none);
        let value = self.outermost_call(entry, &nothing.unwrap_or_default());
        let first = generator.first_position(entry);
        let (depth, _) = generator.limits();
        code! {
            #[inline]
            #signature -> ::core::option::Option<#ty> {
                let (mut at, depth): (usize, u32) = (#first, #depth);
                let value = #value;
                #finish
                ::core::option::Option::Some(value)
            }
        }
    }

    /// A [`call`](Self::call) from no other rule. `follow` are the candidates after it.
    pub(super) fn outermost_call(&mut self, rule: RuleId, follow: &TokenStream) -> TokenStream {
        let mut arguments = self.arguments(
            rule,
            MinPrecedence::None,
            &[],
            &Scope::new(&Arguments::default()),
        );
        arguments.follow = self.follow_type(rule).map(|_| follow.clone());
        self.call(rule, arguments)
    }

    /// An expression that matches `rule`, advances `at`, and gives the rule's value.
    pub(super) fn call(&mut self, rule: RuleId, arguments: Arguments) -> TokenStream {
        let unit = self.generator.plan.unit(rule);
        if !unit.is_function {
            let value = self.unit(unit, rule, arguments);
            return self.unwrap_output(unit, rule, value);
        }
        let passed = if unit.heads.len() == 1 {
            arguments.list()
        } else {
            self.state(unit, rule, &arguments)
        };
        let output = self.invocation(unit, &self.name(unit), &passed);
        let value = self.unwrap_output(unit, rule, output);
        self.if_operator_follows(rule, &arguments, value)
    }

    /// The code of `unit`, entered at `rule`.
    fn unit(&mut self, unit: &'a Unit, rule: RuleId, arguments: Arguments) -> TokenStream {
        if !unit.is_loop {
            return self.rule(rule, &arguments, None);
        }
        let state = self.state(unit, rule, &arguments);
        self.loop_from(unit, state)
    }

    /// New names for the inputs of `rule` that this mode has, their types, and them as arguments.
    pub(super) fn parameters(&mut self, rule: RuleId) -> (Vec<Ident>, Vec<TokenStream>, Arguments) {
        let (mut names, mut types, mut arguments) = (Vec::new(), Vec::new(), Arguments::default());
        let mut declare = |name: Ident, ty: TokenStream| {
            names.push(name.clone());
            types.push(ty);
            code!(#name)
        };
        for ty in &self.grammar.rules[rule].inputs {
            let value = self
                .rust_type(ty)
                .map(|rust| declare(self.variable(ty), rust));
            arguments.values.push(value);
        }
        arguments.minimum = self
            .takes_minimum(rule)
            .then(|| declare(self.fresh("minimum"), code!(u16)));
        arguments.follow = self
            .follow_type(rule)
            .map(|ty| declare(self.fresh("follow"), ty));
        (names, types, arguments)
    }

    /// What the call that is `step` of `production` passes.
    pub(super) fn arguments_of(
        &self,
        production: &Production,
        step: &Step,
        scope: &Scope,
    ) -> Arguments {
        let Operation::Rule(rule, minimum) = step.operation else {
            unreachable!("only a call has arguments")
        };
        let candidates = self
            .follow_type(rule)
            .and(self.generator.candidates.as_ref());
        Arguments {
            follow: candidates.map(|candidates| candidates.after(production, step, scope).code),
            ..self.arguments(rule, minimum, &step.inputs, scope)
        }
    }

    fn follow_type(&self, rule: RuleId) -> Option<TokenStream> {
        self.generator.candidates.as_ref()?.parameter(rule)
    }

    /// What a call to `rule` passes it: `inputs` of the caller's `scope`, and a minimum precedence.
    fn arguments(
        &self,
        rule: RuleId,
        minimum: MinPrecedence,
        inputs: &[Variable],
        scope: &Scope,
    ) -> Arguments {
        let typed = inputs.iter().zip(&self.grammar.rules[rule].inputs);
        let minimum = self
            .takes_minimum(rule)
            .then(|| match (minimum, &scope.minimum) {
                (MinPrecedence::Operand(level) | MinPrecedence::Fixed(level), _) => code!(#level),
                (MinPrecedence::Inherited, Some(own)) => own.clone(),
                (MinPrecedence::Inherited | MinPrecedence::None, _) => code!(0_u16),
            });
        Arguments {
            values: typed
                .map(|(&input, ty)| self.has(ty).then(|| self.value(scope, input)))
                .collect(),
            minimum,
            follow: None,
        }
    }

    fn takes_minimum(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule].kind == RuleKind::Operators
            || self
                .grammar
                .productions_of(rule)
                .any(Production::inherits_minimum)
    }

    /// Whether this mode keeps variables of type `ty`.
    pub(super) fn has(&self, ty: &Type) -> bool {
        match (self.mode, ty) {
            (Mode::Walk, Type::Mark) => self.generator.builds_trees,
            (Mode::Walk, _) => false,
            (Mode::Parse, Type::Mark) => self.generator.needs_ranges,
            (Mode::Parse, _) => *ty != Type::UNIT,
        }
    }

    pub(super) fn rust_type(&self, ty: &Type) -> Option<TokenStream> {
        self.has(ty).then(|| match (self.mode, ty) {
            (Mode::Walk, _) => code!(u32),
            (Mode::Parse, Type::Mark) if self.recovers() => code!((usize, usize, usize)),
            (Mode::Parse, Type::Mark) => code!((usize, usize)),
            (Mode::Parse, _) => self.value_type(ty),
        })
    }

    pub(super) fn variable(&mut self, ty: &Type) -> Ident {
        self.fresh(match ty {
            Type::Mark => "mark",
            Type::Text => "text",
            Type::List(_) => "list",
            _ => "value",
        })
    }

    pub(super) fn fresh(&mut self, stem: &str) -> Ident {
        self.names += 1;
        hidden(&format!("{stem}_{}", self.names))
    }

    /// The rule's name as far as Rust allows it, with its number to keep it apart.
    fn name(&self, unit: &Unit) -> Ident {
        let head = unit.heads[0];
        let rule = &self.grammar.rules[self.grammar.rules[head].owner];
        let letters: String = rule
            .name
            .chars()
            .filter(|c| c.is_ascii_alphanumeric() || *c == '_')
            .collect();
        hidden(&format!(
            "__ll1_{}_rule{}_{letters}",
            self.generator.verb(self.mode),
            head.index()
        ))
    }
}

impl Arguments {
    /// The arguments that exist, each followed by a comma.
    pub(super) fn list(&self) -> TokenStream {
        let values = self
            .values
            .iter()
            .chain([&self.minimum, &self.follow])
            .flatten();
        code!(#(#values,)*)
    }
}

//! Lowers one alternative to the steps that match it and build its value.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Code, Item, Term, TermKind};

use super::{Arguments, Lowering};
use crate::model::{
    Action, Id, MinPrecedence, NodeId, Operation, Production, RuleId, RuleKind, Step, Symbol, Type,
    Variable,
};

/// A production being built.
pub(super) struct Draft {
    production: Production,
    variables: usize,
}

/// A variable with its type.
pub(super) type Value = (Variable, Type);

/// What is asked of an alternative's value.
#[derive(Clone, Copy)]
pub(super) enum Want<'t> {
    /// Nothing reads it. An action still runs.
    Nothing,
    /// Whatever the alternative gives.
    Anything,
    /// The type that its rule or group declares.
    Declared(&'t Type),
}

impl Draft {
    /// An empty production of a rule with this many inputs.
    pub(super) fn new(rule: RuleId, inputs: usize, span: Span) -> Self {
        Self {
            production: Production {
                rule,
                span,
                ..Production::default()
            },
            variables: inputs,
        }
    }

    pub(super) fn rule(&self) -> RuleId {
        self.production.rule
    }

    pub(super) fn push(
        &mut self,
        operation: Operation,
        inputs: Vec<Variable>,
        span: Span,
    ) -> Variable {
        let output = Variable::new(self.variables);
        self.variables += 1;
        self.production.steps.push(Step {
            operation,
            inputs,
            output,
            span,
        });
        output
    }

    pub(super) fn call(&mut self, symbol: Symbol, inputs: Vec<Variable>, span: Span) -> Variable {
        match symbol {
            Symbol::Token(token) => self.push(Operation::Token(token), inputs, span),
            Symbol::Rule(rule) => {
                self.push(Operation::Rule(rule, MinPrecedence::None), inputs, span)
            }
        }
    }

    pub(super) fn prefer(&mut self, attribute: Option<Span>) {
        self.production.prefer = self.production.prefer.or(attribute);
    }

    pub(super) fn finish(self, result: Option<Variable>) -> Production {
        Production {
            result,
            ..self.production
        }
    }
}

impl<'a> Lowering<'a> {
    /// An alternative of a named rule, which is wrapped in a tree node.
    pub(super) fn rule_alternative(
        &mut self,
        rule: RuleId,
        node: NodeId,
        alternative: &'a Alternative,
        arguments: &Arguments<'a>,
    ) -> Production {
        let ty = self.grammar.rules[rule].ty.clone();
        let mut draft = Draft::new(rule, 0, alternative.span);
        let start = draft.push(Operation::Mark, Vec::new(), alternative.span);
        let value = self.alternative(
            &mut draft,
            Some(start),
            alternative,
            Want::Declared(&ty),
            arguments,
        );
        let mut value = value.map(|(variable, _)| variable);
        if let (Some(code), Some(built)) = (self.grammar.rules[rule].recover, value) {
            let stand_in = self.grammar.actions.push(Action {
                code,
                stand_in: true,
                fallible: false,
                uses_state: self.mentions_self(code),
                bindings: Vec::new(),
                ranges: Vec::new(),
                texts: Vec::new(),
                ty,
            });
            let end = draft.push(Operation::Mark, Vec::new(), alternative.span);
            value = Some(draft.push(Operation::Action(stand_in), vec![built, start, end], code));
        }
        draft.push(Operation::Close(node), vec![start], alternative.span);
        draft.production.level = alternative.level.map(|level| level as u16 + 1);
        draft.production.operand_level = alternative.operand_level.map(|level| level as u16 + 1);
        draft.finish(value)
    }

    fn mentions_self(&self, code: Code) -> bool {
        let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
        let mut words = self.sources.text(code).split(is_boundary);
        words.any(|word| word == "self")
    }

    /// An alternative of a group.
    pub(super) fn group_alternative(
        &mut self,
        draft: &mut Draft,
        alternative: &'a Alternative,
        want: Want<'_>,
        arguments: &Arguments<'a>,
    ) -> Option<Value> {
        if let Some(label) = &alternative.label {
            let error = Diagnostic::error(
                Kind::Syntax,
                label.span,
                "a label cannot stand inside a group",
            );
            let help = "a label names a tree node, and only a rule makes one: \
                        move the group to a rule of its own";
            self.report(error.help(help));
        }
        self.alternative(draft, None, alternative, want, arguments)
    }

    fn alternative(
        &mut self,
        draft: &mut Draft,
        start: Option<Variable>,
        alternative: &'a Alternative,
        want: Want<'_>,
        arguments: &Arguments<'a>,
    ) -> Option<Value> {
        draft.prefer(alternative.prefer);
        draft.production.guard = alternative.guard.map(|code| self.grammar.guards.push(code));
        let gives_a_value = matches!(want, Want::Anything | Want::Declared(Type::Written(..)));
        self.check_bindings(alternative, gives_a_value);
        match alternative.action {
            Some(action) => self.with_action(draft, start, alternative, action, want, arguments),
            None => self.without_action(draft, alternative, want, arguments),
        }
    }

    fn with_action(
        &mut self,
        draft: &mut Draft,
        start: Option<Variable>,
        alternative: &'a Alternative,
        written: ll1_syntax::Action,
        want: Want<'_>,
        arguments: &Arguments<'a>,
    ) -> Option<Value> {
        let ty = match want {
            Want::Declared(ty) => ty.clone(),
            Want::Anything | Want::Nothing => Type::Inferred(alternative.span),
        };
        let action = Action {
            code: written.code,
            stand_in: false,
            uses_state: self.mentions_self(written.code),
            fallible: written.fallible,
            bindings: alternative
                .items
                .iter()
                .filter_map(|item| item.binding)
                .collect_vec(),
            ranges: alternative.ranges.clone(),
            texts: alternative.texts.clone(),
            ty: ty.clone(),
        };
        let mark = |draft: &mut Draft| draft.push(Operation::Mark, Vec::new(), alternative.span);
        let start = action
            .spanned()
            .then(|| start.unwrap_or_else(|| mark(draft)));
        let bound = alternative
            .items
            .iter()
            .map(|item| item.binding.is_some())
            .collect_vec();
        let mut inputs = self
            .items(draft, &alternative.items, &bound, arguments)
            .into_iter()
            .map(|(variable, _)| variable)
            .collect_vec();
        if let Some(start) = start {
            inputs.extend([start, mark(draft)]);
        }
        let output = draft.push(
            Operation::Action(self.grammar.actions.push(action)),
            inputs,
            written.code,
        );
        (!matches!(want, Want::Nothing) && ty != Type::UNIT).then_some((output, ty))
    }

    fn without_action(
        &mut self,
        draft: &mut Draft,
        alternative: &'a Alternative,
        want: Want<'_>,
        arguments: &Arguments<'a>,
    ) -> Option<Value> {
        let items = &alternative.items;
        let passed = match want {
            Want::Anything => self.passed_on(items, true, arguments),
            Want::Declared(Type::Written(code, _)) => {
                self.passed_on(items, self.sources.text(*code).contains("str"), arguments)
            }
            Want::Declared(_) | Want::Nothing => vec![false; items.len()],
        };
        let mut values = self.items(draft, items, &passed, arguments);
        if let (Want::Declared(Type::Written(code, _)), false) = (want, values.len() == 1) {
            self.report_missing_action(alternative, *code, values.len());
        }
        if values.len() <= 1 {
            return values.pop();
        }
        let (variables, types) = values.into_iter().unzip();
        Some((
            draft.push(Operation::Tuple, variables, alternative.span),
            Type::Tuple(types),
        ))
    }

    /// Matches `items`, and gives the values of the `wanted` ones.
    fn items(
        &mut self,
        draft: &mut Draft,
        items: &'a [Item],
        wanted: &[bool],
        arguments: &Arguments<'a>,
    ) -> Vec<Value> {
        let mut values = Vec::new();
        for (item, &wanted) in items.iter().zip(wanted) {
            let value = self.term(draft, &item.term, wanted, arguments);
            values.extend(wanted.then_some(value));
        }
        values
    }

    /// Matches `term`. Unless its value is `wanted`, no option, list or tuple is built for it.
    pub(super) fn term(
        &mut self,
        draft: &mut Draft,
        term: &'a Term,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> Value {
        if self.is_full() {
            return (
                draft.push(Operation::Tuple, Vec::new(), term.span),
                Type::UNIT,
            );
        }
        let symbol = match &term.kind {
            TermKind::Literal(text) => Symbol::Token(self.literal(text, term.span)),
            TermKind::Name(name, given) => self.apply(draft.rule(), name, given, arguments),
            TermKind::Group(alternatives, ty) => {
                Symbol::Rule(self.group(draft.rule(), term, alternatives, *ty, wanted, arguments))
            }
            TermKind::Repeat(repeat) => return self.repeat(draft, term, repeat, wanted, arguments),
        };
        (
            draft.call(symbol, Vec::new(), term.span),
            self.symbol_type(symbol),
        )
    }

    fn group(
        &mut self,
        parent: RuleId,
        term: &Term,
        alternatives: &'a [Alternative],
        declared: Option<Code>,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> RuleId {
        let rule = self.add_part(parent, RuleKind::Group, &term.to_string(), term.span);
        let (drafts, ty) = self.choices(rule, 0, (alternatives, declared), wanted, arguments);
        self.grammar.rules[rule].ty = ty;
        self.unnamed
            .extend(drafts.into_iter().map(|(draft, value)| draft.finish(value)));
        rule
    }

    /// A group's alternatives as unfinished productions of `rule`, each with its value, and the
    /// group's type.
    pub(super) fn choices(
        &mut self,
        rule: RuleId,
        inputs: usize,
        (alternatives, declared): (&'a [Alternative], Option<Code>),
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> (Vec<(Draft, Option<Variable>)>, Type) {
        let declared = declared.map(|code| self.written_type(code, arguments));
        let want = match &declared {
            Some(ty) => Want::Declared(ty),
            None if wanted => Want::Anything,
            None => Want::Nothing,
        };
        let (mut drafts, mut types) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            let mut draft = Draft::new(rule, inputs, alternative.span);
            let (variable, ty) = self
                .group_alternative(&mut draft, alternative, want, arguments)
                .unzip();
            drafts.push((draft, variable));
            types.push(ty.unwrap_or(Type::UNIT));
        }
        let known = types
            .iter()
            .find(|ty| !matches!(ty, Type::Inferred(_)))
            .or(types.first())
            .cloned();
        (drafts, declared.or(known).unwrap_or(Type::UNIT))
    }

    /// Which items give their values to an alternative with no action: the bound ones; or else the
    /// rules and named tokens, untyped rules last; or else a lone item, if `text_will_do`.
    fn passed_on(
        &self,
        items: &[Item],
        text_will_do: bool,
        arguments: &Arguments<'a>,
    ) -> Vec<bool> {
        let rank = |item: &Item| {
            if item.binding.is_some() {
                3
            } else {
                self.worth(&item.term, arguments)
            }
        };
        let best = items.iter().map(rank).max().unwrap_or(0);
        let lone = text_will_do && items.len() == 1;
        items
            .iter()
            .map(|item| lone || (best > 0 && rank(item) == best))
            .collect_vec()
    }

    /// 2 if `term` has a value worth passing on, 1 if it is only `()`, and 0 if it is fixed text.
    fn worth(&self, term: &Term, arguments: &Arguments<'a>) -> u8 {
        match &term.kind {
            TermKind::Literal(_) => 0,
            TermKind::Name(name, _)
                if arguments
                    .iter()
                    .any(|(parameter, _)| *parameter == name.text) =>
            {
                2
            }
            TermKind::Name(name, _) => match self.names.rules.get(name.text.as_str()) {
                Some(&rule) if self.grammar.rules[rule].ty == Type::UNIT => 1,
                None if self.is_end_of_input(name) => 0,
                _ => 2,
            },
            TermKind::Group(alternatives, ty)
                if ty.is_some()
                    || alternatives
                        .iter()
                        .any(|alternative| alternative.action.is_some()) =>
            {
                2
            }
            TermKind::Group(alternatives, _) => {
                let items = alternatives
                    .iter()
                    .flat_map(|alternative| &alternative.items);
                items
                    .map(|item| self.worth(&item.term, arguments))
                    .max()
                    .unwrap_or(0)
            }
            TermKind::Repeat(repeat) => self.worth(&repeat.term, arguments),
        }
    }

    fn report_missing_action(&mut self, alternative: &Alternative, ty: Code, values: usize) {
        let ty = self
            .sources
            .text(ty)
            .split_whitespace()
            .collect_vec()
            .join(" ");
        let message = format!("`{alternative}` needs an action to give a value of type `{ty}`");
        let count = match values {
            0 => "is none".to_owned(),
            _ => format!("are {values}"),
        };
        let note = format!(
            "with no action, the one rule or named token passes its value on, \
             but here there {count}"
        );
        let help =
            "bind what you need with `name:Symbol`, and end the alternative with `{ expression }`";
        self.report(
            Diagnostic::error(Kind::Value, alternative.span, message)
                .note(note)
                .help(help),
        );
    }
}

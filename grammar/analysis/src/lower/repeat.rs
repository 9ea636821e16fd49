//! Lowers `?`, `*`, `+` and separated lists to right-recursive rules.
//!
//! ```text
//! X?          X?   -> X | ε
//! X*, X+      X*   -> X+ | ε          X+ -> X X*
//! X* % s      list -> X+ | ε          X+ -> X more      more -> s X+ | ε
//! X* %% s     list -> X+ | ε          X+ -> X more      more -> s list | ε
//! ```
//!
//! `X` stands once in each, so its code is generated once. A list whose value is wanted is passed
//! along as each rule's one input.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::{Count, Repeat, Term, TermKind};

use super::alternative::{Draft, Value};
use super::{Arguments, Lowering};
use crate::model::{Id, Operation, RuleId, RuleKind, Symbol, Type, Variable};

/// Unfinished productions that each match one item, with its value.
type Items = Vec<(Draft, Option<Variable>)>;

impl<'a> Lowering<'a> {
    pub(super) fn repeat(
        &mut self,
        draft: &mut Draft,
        term: &'a Term,
        repeat: &'a Repeat,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> Value {
        if repeat.count == Count::Optional {
            let rule = self.optional(draft.rule(), term, repeat, wanted, arguments);
            return (
                draft.call(Symbol::Rule(rule), Vec::new(), term.span),
                self.grammar.rules[rule].ty.clone(),
            );
        }
        let (rule, item) = self.list(draft.rule(), term, repeat, wanted, arguments);
        let list = wanted.then(|| draft.push(Operation::List(item), Vec::new(), term.span));
        let value = draft.call(
            Symbol::Rule(rule),
            list.into_iter().collect_vec(),
            term.span,
        );
        (value, self.grammar.rules[rule].ty.clone())
    }

    fn optional(
        &mut self,
        parent: RuleId,
        term: &Term,
        repeat: &'a Repeat,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> RuleId {
        let rule = self.add_part(parent, RuleKind::Optional, &term.to_string(), term.span);
        let (items, ty) = self.one_item(rule, 0, repeat, wanted, arguments);
        let wrap = |draft: &mut Draft, content: Vec<Variable>| {
            draft.push(Operation::Option(ty.clone()), content, term.span)
        };
        for (mut draft, value) in items {
            draft.prefer(repeat.greedy);
            let result = wanted.then(|| {
                let value =
                    value.unwrap_or_else(|| draft.push(Operation::Tuple, Vec::new(), term.span));
                wrap(&mut draft, vec![value])
            });
            self.unnamed.push(draft.finish(result));
        }
        let mut empty = Draft::new(rule, 0, repeat.operator);
        let result = wanted.then(|| wrap(&mut empty, Vec::new()));
        self.unnamed.push(empty.finish(result));
        if wanted {
            self.grammar.rules[rule].ty = Type::Option(Box::new(ty));
        }
        rule
    }

    /// The rule that matches the whole list, and the type of one item.
    fn list(
        &mut self,
        parent: RuleId,
        term: &'a Term,
        repeat: &'a Repeat,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> (RuleId, Type) {
        let item = &repeat.term;
        let separator = repeat.separator.as_ref();
        let suffix = separator
            .map(|term| format!(" {} {term}", if repeat.trailing { "%%" } else { "%" }))
            .unwrap_or_default();
        let mut part = |kind, name: String| self.add_part(parent, kind, &name, term.span);
        let has_any = repeat.count == Count::ZeroOrMore || separator.is_none() || repeat.trailing;
        let any = has_any.then(|| part(RuleKind::More, format!("{item}*{suffix}")));
        let guards_the_loop = separator.is_none() && has_guard(item);
        let has_some = repeat.count == Count::OneOrMore || !guards_the_loop;
        let some = has_some.then(|| part(RuleKind::Items, format!("{item}+{suffix}")));
        let more =
            separator.map(|separator| part(RuleKind::More, format!("({separator} {item})*")));
        let Some(next) = more.or(any) else {
            unreachable!("a list with no separator has `X*`")
        };

        let mut ty = Type::UNIT;
        for rule in some.into_iter().chain(any.filter(|_| guards_the_loop)) {
            let items;
            (items, ty) = self.one_item(rule, usize::from(wanted), repeat, wanted, arguments);
            for (mut draft, value) in items {
                draft.prefer(repeat.greedy.filter(|_| Some(rule) == any));
                let list = wanted.then(|| {
                    let value = value
                        .unwrap_or_else(|| draft.push(Operation::Tuple, Vec::new(), term.span));
                    draft.push(Operation::Push, vec![Variable::new(0), value], term.span)
                });
                let result = draft.call(
                    Symbol::Rule(next),
                    list.into_iter().collect_vec(),
                    repeat.operator,
                );
                self.unnamed.push(draft.finish(wanted.then_some(result)));
            }
        }
        if let Some(any) = any {
            self.go_on_or_stop(
                any,
                None,
                some.filter(|_| !guards_the_loop),
                repeat,
                wanted,
                arguments,
            );
        }
        if let Some(more) = more {
            self.go_on_or_stop(
                more,
                separator,
                if repeat.trailing { any } else { some },
                repeat,
                wanted,
                arguments,
            );
        }
        for rule in [any, some, more].into_iter().flatten().filter(|_| wanted) {
            let rule = &mut self.grammar.rules[rule];
            rule.ty = Type::List(Box::new(ty.clone()));
            rule.inputs = vec![rule.ty.clone()];
        }
        let whole = if repeat.count == Count::ZeroOrMore {
            any
        } else {
            some
        };
        (whole.unwrap_or(next), ty)
    }

    /// Adds `rule -> separator next | ε`, or only the ε if there is no `next`.
    fn go_on_or_stop(
        &mut self,
        rule: RuleId,
        separator: Option<&'a Term>,
        next: Option<RuleId>,
        repeat: &Repeat,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) {
        let list = wanted.then(|| Variable::new(0));
        if let Some(next) = next {
            let mut draft = Draft::new(rule, usize::from(wanted), repeat.operator);
            draft.prefer(repeat.greedy);
            if let Some(separator) = separator {
                self.term(&mut draft, separator, false, arguments);
            }
            let result = draft.call(
                Symbol::Rule(next),
                list.into_iter().collect_vec(),
                repeat.term.span,
            );
            self.unnamed.push(draft.finish(wanted.then_some(result)));
        }
        self.unnamed
            .push(Draft::new(rule, usize::from(wanted), repeat.operator).finish(list));
    }

    /// Productions of `rule` that match one item. A group with guards gives its own alternatives,
    /// so that a guard that fails leaves the choice to stop.
    fn one_item(
        &mut self,
        rule: RuleId,
        inputs: usize,
        repeat: &'a Repeat,
        wanted: bool,
        arguments: &Arguments<'a>,
    ) -> (Items, Type) {
        if let (TermKind::Group(alternatives, ty), true) =
            (&repeat.term.kind, has_guard(&repeat.term))
        {
            return self.choices(rule, inputs, (alternatives, *ty), wanted, arguments);
        }
        let mut draft = Draft::new(rule, inputs, repeat.operator);
        let (value, ty) = self.term(&mut draft, &repeat.term, wanted, arguments);
        (vec![(draft, Some(value))], ty)
    }
}

fn has_guard(term: &Term) -> bool {
    let TermKind::Group(alternatives, _) = &term.kind else {
        return false;
    };
    alternatives
        .iter()
        .any(|alternative| alternative.guard.is_some())
}

//! Works out the type of one bound part, and marks the children that make up its value.

use ll1_syntax::Count;
use ll1_syntax::source::Span;

use super::{Finder, Scope};
use crate::model::outline::pattern::{Pattern, Target};
use crate::model::outline::types::{Record, Type};
use crate::model::outline::{Part, Repetition, Sequence};
use crate::model::{Id, RuleId};

/// The longest tuple that the runtime can read.
const MAX_TUPLE: usize = 12;

impl Finder<'_> {
    /// `part` as one value of `target`.
    pub(super) fn value(&mut self, part: &Part, target: Target) -> (Pattern, Type) {
        if !self.spend() {
            return (Pattern::EMPTY, Type::Node);
        }
        match part {
            Part::Token(token) if *token == self.grammar.end() => self.as_nodes(part, &[], target),
            Part::Token(_) => (self.children(part, Some(target)), Type::Node),
            Part::Rule(rule, arguments) => (
                self.take_rule(*rule, Some(target)),
                self.view_type(*rule, arguments),
            ),
            &Part::Parameter(instance, index) => {
                let was_copy = std::mem::replace(&mut self.is_copy, true);
                let (pattern, _) = self.value(&self.arguments[instance][index], target);
                self.is_copy = was_copy;
                (pattern, Type::Parameter(instance, index))
            }
            Part::Repeat(repeat) => self.repeat_value(repeat, None, target),
            Part::Group(sequences, span) => {
                let mut names = Vec::new();
                self.names_in(part, &mut names);
                if names.len() > 1 {
                    return self.record(part, *span, target);
                }
                let passed = self.passed_on(sequences, target);
                passed.unwrap_or_else(|| self.as_nodes(part, sequences, target))
            }
        }
    }

    pub(super) fn type_of(&mut self, part: &Part) -> Type {
        self.value(part, Target { scope: 0, field: 0 }).1
    }

    pub(super) fn view_type(&mut self, rule: RuleId, arguments: &[Part]) -> Type {
        let mut types = Vec::new();
        for argument in arguments {
            types.push(self.type_of(argument));
        }
        Type::View(self.grammar.rules[rule].copy_of.unwrap_or(rule), types)
    }

    pub(super) fn repeat_value(
        &mut self,
        repeat: &Repetition,
        separator: Option<Pattern>,
        target: Target,
    ) -> (Pattern, Type) {
        let scope = self.open_scope();
        let (item, ty) = self.value(&repeat.item, Target { scope, field: 0 });
        let separator = match (separator, &repeat.separator) {
            (Some(pattern), _) => pattern,
            (None, Some(part)) => self.children(part, None),
            (None, None) => Pattern::EMPTY,
        };
        let pattern = Pattern::Bind(
            target,
            scope,
            Box::new(Pattern::repetition(repeat, item, separator)),
        );
        match repeat.count {
            Count::Optional => (pattern, Type::Option(Box::new(ty))),
            Count::ZeroOrMore | Count::OneOrMore => (pattern, Type::Items(Box::new(ty))),
        }
    }

    /// A group with several bindings, as a struct.
    fn record(&mut self, group: &Part, span: Span, target: Target) -> (Pattern, Type) {
        let mut scope = Scope {
            id: self.open_scope(),
            names: Vec::new(),
        };
        let (pattern, fields) = self.lift(group, &mut scope);
        let record = Record {
            path: self.path.clone(),
            span,
            fields,
        };
        let ty = record.ty();
        if !self.is_copy && self.records.iter().all(|known| known.span != span) {
            self.records.push(record);
        }
        (Pattern::Bind(target, scope.id, Box::new(pattern)), ty)
    }

    /// A group whose alternatives pass on values of one type: the bound ones, or else those that
    /// are more than fixed text, or else a lone item.
    fn passed_on(&mut self, sequences: &[Sequence], target: Target) -> Option<(Pattern, Type)> {
        let (mut branches, mut common) = (Vec::new(), None::<Type>);
        for sequence in sequences {
            let items = &sequence.items;
            let has_binding = items.iter().any(|(binding, _)| binding.is_some());
            let mut passes = Vec::new();
            for (binding, part) in items {
                let is_worth = !has_binding && self.has_name(part);
                passes.push(binding.is_some() || is_worth || items.len() == 1);
            }
            let count = passes.iter().filter(|&&passes| passes).count();
            if count == 0 || count > MAX_TUPLE {
                return None;
            }
            let (scope, mut patterns, mut types) = (self.open_scope(), Vec::new(), Vec::new());
            for ((_, part), passes) in items.iter().zip(passes) {
                if passes {
                    let element = Target {
                        scope,
                        field: types.len(),
                    };
                    let (pattern, ty) = self.value(part, if count == 1 { target } else { element });
                    patterns.push(pattern);
                    types.push(ty);
                } else {
                    patterns.push(self.children(part, None));
                }
            }
            let pattern = Pattern::sequence(sequence, patterns);
            let (branch, ty) = match count {
                1 => (pattern, types.remove(0)),
                _ => (
                    Pattern::Bind(target, scope, Box::new(pattern)),
                    Type::Tuple(types),
                ),
            };
            branches.push(branch);
            common = Some(common.as_ref().unwrap_or(&ty).common(&ty)?);
        }
        Some((Pattern::choice(sequences, branches), common?))
    }

    /// Any other group, as the nodes that it matched.
    fn as_nodes(
        &mut self,
        group: &Part,
        sequences: &[Sequence],
        target: Target,
    ) -> (Pattern, Type) {
        let scope = self.open_scope();
        let nodes = self.children(group, Some(Target { scope, field: 0 }));
        let is_short = |sequence: &Sequence| {
            matches!(
                sequence.items[..],
                [] | [(_, Part::Token(_) | Part::Rule(..))]
            )
        };
        let ty = match sequences.iter().all(is_short) {
            true => Type::Option(Box::new(Type::Node)),
            false => Type::Items(Box::new(Type::Node)),
        };
        (Pattern::Bind(target, scope, Box::new(nodes)), ty)
    }

    /// `part` with no regard to its bindings. Each child is a value of `target`, if there is one.
    pub(super) fn children(&mut self, part: &Part, target: Option<Target>) -> Pattern {
        if !self.spend() {
            return Pattern::EMPTY;
        }
        match part {
            // The end of input makes no node.
            Part::Token(token) if *token == self.grammar.end() => Pattern::EMPTY,
            Part::Token(token) => Pattern::take(vec![token.index() as u16], target),
            Part::Rule(rule, arguments) => {
                // The type of an instance is needed for its `cast`, even if no field holds it.
                let named = self.grammar.rules[*rule].copy_of.unwrap_or(*rule);
                self.path.push(self.grammar.rules[named].name.clone());
                self.view_type(*rule, arguments);
                self.path.pop();
                self.take_rule(*rule, target)
            }
            &Part::Parameter(instance, index) => {
                let was_copy = std::mem::replace(&mut self.is_copy, true);
                let pattern = self.children(&self.arguments[instance][index], target);
                self.is_copy = was_copy;
                pattern
            }
            Part::Group(sequences, _) => {
                let mut branches = Vec::new();
                for sequence in sequences {
                    let mut patterns = Vec::new();
                    for (_, part) in &sequence.items {
                        patterns.push(self.children(part, target));
                    }
                    branches.push(Pattern::sequence(sequence, patterns));
                }
                Pattern::choice(sequences, branches)
            }
            Part::Repeat(repeat) => {
                let item = self.children(&repeat.item, target);
                let separator = repeat.separator.as_ref();
                let separator =
                    separator.map_or(Pattern::EMPTY, |part| self.children(part, target));
                Pattern::repetition(repeat, item, separator)
            }
        }
    }

    /// The node of an instance that is wholly missing shows only its template.
    fn take_rule(&self, rule: RuleId, target: Option<Target>) -> Pattern {
        let mut symbols = vec![self.symbol(rule)];
        if let Some(template) = self.grammar.rules[rule].copy_of {
            symbols.push(self.symbol(template));
        }
        Pattern::take(symbols, target)
    }
}

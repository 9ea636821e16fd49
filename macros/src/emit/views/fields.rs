//! Works out the fields of an alternative: their types, and the children that each one holds.
//!
//! A binding has the shape that it has in an action: `X?` is an option, `X*` a list, and a group
//! gives the values that it would pass on. The bindings inside a group that is not bound itself are
//! *lifted* to the alternative: `("," step:E)?` gives it an optional `step`.

use ll1_analysis::model::outline::{Part, Repetition, Sequence};
use ll1_analysis::model::{Grammar, Id, IdVec, RuleId, RuleKind, TokenKind};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::bound_names;
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Code, Count, Name};

use super::program::{Pattern, ScopeId, Target};
use super::types::{Field, Record, Times, Type};
use crate::emit::names::camel_case;

/// The most parts in an alternative, with arguments put in for parameters. Each rule with
/// parameters can double them.
pub const MAX_PARTS: usize = 10_000;

/// The longest tuple that the runtime can read.
const MAX_TUPLE: usize = 12;

/// The fields of one variant or group. Their order gives their numbers.
pub struct Scope {
    id: ScopeId,
    names: Vec<String>,
}

impl Scope {
    pub fn outermost() -> Self {
        Self {
            id: 0,
            names: Vec::new(),
        }
    }

    fn target(&mut self, name: &str) -> Target {
        let known = self.names.iter().position(|known| known == name);
        let field = known.unwrap_or(self.names.len());
        if known.is_none() {
            self.names.push(name.to_owned());
        }
        Target {
            scope: self.id,
            field,
        }
    }
}

pub struct Finder<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    /// The arguments of each instance, as written where it is first used.
    arguments: IdVec<RuleId, &'a [Part]>,
    scopes: ScopeId,
    /// The symbols of the rules with parameters.
    pub templates: Vec<u16>,
    /// The name that a group with several bindings gets here: rule, variant and bindings, joined.
    pub path: String,
    /// Whether what is walked has been, or will be, walked where it is written. It then adds no
    /// record and no error.
    pub is_copy: bool,
    /// How many more parts may be walked.
    pub budget: usize,
    pub records: Vec<Record>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, sources: &'a Sources) -> Self {
        let mut arguments = grammar.rules.map(|_| &[][..]);
        for outline in &grammar.outlines {
            for (_, part) in &outline.sequence.items {
                note_arguments(part, &mut arguments);
            }
        }
        let mut finder = Self {
            grammar,
            sources,
            arguments,
            scopes: 0,
            templates: Vec::new(),
            path: String::new(),
            is_copy: false,
            budget: MAX_PARTS,
            records: Vec::new(),
            errors: Vec::new(),
        };
        for (id, rule) in grammar.rules.iter() {
            if rule.kind == RuleKind::Template {
                finder.templates.push(finder.symbol(id));
            }
        }
        finder
    }

    /// What the runtime sees in a node of `rule`. Tokens have the numbers below.
    pub fn symbol(&self, rule: RuleId) -> u16 {
        (self.grammar.tokens.len() + rule.index()) as u16
    }

    /// The name that `binding` gives to a field. A tuple, and a name that starts with `_`, give none.
    pub fn field_name(&self, binding: Option<Code>) -> Option<Name> {
        let binding = binding.filter(|&code| !self.sources.text(code).starts_with('('))?;
        let name = bound_names(self.sources, binding).pop()?;
        (!name.text.starts_with('_')).then_some(name)
    }

    /// The type of the view of `instance`, with no parameter left in it.
    pub fn instance_type(&mut self, instance: RuleId) -> Type {
        let ty = self.view_type(instance, self.arguments[instance]);
        self.without_parameters(ty)
    }

    fn without_parameters(&mut self, mut ty: Type) -> Type {
        if let Type::Parameter(instance, index) = ty {
            let argument = self.type_of(&self.arguments[instance][index]);
            return self.without_parameters(argument);
        }
        for inner in ty.parts_mut() {
            *inner = self.without_parameters(inner.clone());
        }
        ty
    }

    /// An alternative, and the fields that it gives to `scope`.
    pub fn sequence(&mut self, sequence: &Sequence, scope: &mut Scope) -> (Pattern, Vec<Field>) {
        let (mut patterns, mut fields) = (guard_of(sequence), Vec::new());
        for (binding, part) in &sequence.items {
            let (pattern, found) = match self.field_name(*binding) {
                Some(name) => self.field(name, part, scope),
                None => self.lift(part, scope),
            };
            patterns.push(pattern);
            self.merge(&mut fields, found, false);
        }
        (Pattern::sequence(patterns), fields)
    }

    /// A bound part. The bindings in the separator of a bound list are lifted past the list.
    pub fn field(&mut self, name: Name, part: &Part, scope: &mut Scope) -> (Pattern, Vec<Field>) {
        let (target, outer) = (scope.target(&name.text), self.path.len());
        let (mut separator, mut lifted) = (None, Vec::new());
        if let Part::Repeat(repeat) = part
            && let Some(part) = &repeat.separator
        {
            let (pattern, fields) = self.lift(part, scope);
            (separator, lifted) = (Some(pattern), repeated(fields, Times::Many));
        }
        if !name.text.is_empty() {
            self.path += &camel_case(&name.text, false);
        }
        let (pattern, ty) = match part {
            Part::Repeat(repeat) => self.repeat_value(repeat, separator, target),
            _ => self.value(part, target),
        };
        self.path.truncate(outer);
        let number = target.field;
        let mut fields = vec![Field {
            name,
            number,
            ty,
            times: Times::Once,
        }];
        self.merge(&mut fields, lifted, false);
        (pattern, fields)
    }

    /// A part that is not bound, and the fields within it.
    fn lift(&mut self, part: &Part, scope: &mut Scope) -> (Pattern, Vec<Field>) {
        match part {
            Part::Group(sequences, _) => {
                let (mut branches, mut fields) = (Vec::new(), Vec::new());
                for sequence in sequences {
                    let (branch, found) = self.sequence(sequence, scope);
                    self.merge(&mut fields, found, !branches.is_empty());
                    branches.push(branch);
                }
                (choice(sequences, branches), fields)
            }
            Part::Repeat(repeat) => {
                let (item, mut fields) = self.lift(&repeat.item, scope);
                let mut separator = Pattern::EMPTY;
                if let Some(part) = &repeat.separator {
                    let found;
                    (separator, found) = self.lift(part, scope);
                    self.merge(&mut fields, found, false);
                }
                let times = match repeat.count {
                    Count::Optional => Times::Optional,
                    Count::ZeroOrMore | Count::OneOrMore => Times::Many,
                };
                (repetition(repeat, item, separator), repeated(fields, times))
            }
            _ => (self.children(part, None), Vec::new()),
        }
    }

    /// Adds `found` to `fields`, as what follows them or else as another branch beside them.
    pub fn merge(&mut self, fields: &mut Vec<Field>, found: Vec<Field>, is_branch: bool) {
        for field in fields.iter_mut() {
            if is_branch && found.iter().all(|other| other.number != field.number) {
                field.times = field.times.max(Times::Optional);
            }
        }
        for mut field in found {
            let Some(known) = fields.iter_mut().find(|known| known.number == field.number) else {
                if is_branch {
                    field.times = field.times.max(Times::Optional);
                }
                fields.push(field);
                continue;
            };
            known.times = if is_branch {
                known.times.max(field.times)
            } else {
                Times::Many
            };
            match known.ty.common(&field.ty) {
                Some(ty) => known.ty = ty,
                None if self.is_copy => {}
                None => {
                    let message = format!("the field `{}` would have two types", field.name.text);
                    let error = Diagnostic::error(Kind::Name, field.name.span, message);
                    let error = error.related(known.name.span, "it has another type here");
                    self.errors.push(error.help("rename one of them"));
                }
            }
        }
    }

    /// `part` as one value of `target`.
    fn value(&mut self, part: &Part, target: Target) -> (Pattern, Type) {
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

    fn type_of(&mut self, part: &Part) -> Type {
        self.value(part, Target { scope: 0, field: 0 }).1
    }

    fn view_type(&mut self, rule: RuleId, arguments: &[Part]) -> Type {
        let mut types = Vec::new();
        for argument in arguments {
            types.push(self.type_of(argument));
        }
        Type::View(self.grammar.rules[rule].copy_of.unwrap_or(rule), types)
    }

    fn repeat_value(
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
        let pattern = Pattern::Bind(target, scope, Box::new(repetition(repeat, item, separator)));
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
            name: self.path.clone(),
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
            let (scope, mut patterns, mut types) =
                (self.open_scope(), guard_of(sequence), Vec::new());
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
            let pattern = Pattern::sequence(patterns);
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
        Some((choice(sequences, branches), common?))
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
    fn children(&mut self, part: &Part, target: Option<Target>) -> Pattern {
        if !self.spend() {
            return Pattern::EMPTY;
        }
        match part {
            // The end of input makes no node.
            Part::Token(token) if *token == self.grammar.end() => Pattern::EMPTY,
            Part::Token(token) => Pattern::take(vec![token.index() as u16], target),
            Part::Rule(rule, arguments) => {
                // The type of an instance is needed for its `cast`, even if no field holds it.
                let (outer, named) = (self.path.len(), self.grammar.rules[*rule].copy_of);
                self.path += &camel_case(&self.grammar.rules[named.unwrap_or(*rule)].name, false);
                self.view_type(*rule, arguments);
                self.path.truncate(outer);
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
                    let mut patterns = guard_of(sequence);
                    for (_, part) in &sequence.items {
                        patterns.push(self.children(part, target));
                    }
                    branches.push(Pattern::sequence(patterns));
                }
                choice(sequences, branches)
            }
            Part::Repeat(repeat) => {
                let item = self.children(&repeat.item, target);
                let separator = repeat.separator.as_ref();
                let separator =
                    separator.map_or(Pattern::EMPTY, |part| self.children(part, target));
                repetition(repeat, item, separator)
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

    /// Adds the names of the fields that would be lifted out of `part`.
    fn names_in(&self, part: &Part, names: &mut Vec<String>) {
        match part {
            Part::Group(sequences, _) => {
                for (binding, part) in sequences.iter().flat_map(|sequence| &sequence.items) {
                    let Some(name) = self.field_name(*binding) else {
                        self.names_in(part, names);
                        continue;
                    };
                    if !names.contains(&name.text) {
                        names.push(name.text);
                    }
                    if let Part::Repeat(repeat) = part
                        && let Some(separator) = &repeat.separator
                    {
                        self.names_in(separator, names);
                    }
                }
            }
            Part::Repeat(repeat) => {
                self.names_in(&repeat.item, names);
                if let Some(separator) = &repeat.separator {
                    self.names_in(separator, names);
                }
            }
            _ => {}
        }
    }

    /// Whether `part` has a rule, a parameter or a named token, and so is more than fixed text.
    pub fn has_name(&self, part: &Part) -> bool {
        match part {
            Part::Token(token) => !matches!(
                self.grammar.tokens[*token].kind,
                TokenKind::Literal | TokenKind::Extern { literal: true, .. } | TokenKind::End
            ),
            Part::Rule(..) | Part::Parameter(..) => true,
            Part::Group(sequences, _) => {
                let mut items = sequences.iter().flat_map(|sequence| &sequence.items);
                items.any(|(binding, part)| binding.is_some() || self.has_name(part))
            }
            Part::Repeat(repeat) => self.has_name(&repeat.item),
        }
    }

    fn open_scope(&mut self) -> ScopeId {
        self.scopes += 1;
        self.scopes
    }

    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }
}

fn note_arguments<'a>(part: &'a Part, known: &mut IdVec<RuleId, &'a [Part]>) {
    match part {
        Part::Rule(rule, arguments) => {
            if known[*rule].is_empty() {
                known[*rule] = arguments;
            }
            for argument in arguments {
                note_arguments(argument, known);
            }
        }
        Part::Group(sequences, _) => {
            for (_, part) in sequences.iter().flat_map(|sequence| &sequence.items) {
                note_arguments(part, known);
            }
        }
        Part::Repeat(repeat) => {
            note_arguments(&repeat.item, known);
            if let Some(separator) = &repeat.separator {
                note_arguments(separator, known);
            }
        }
        Part::Token(_) | Part::Parameter(..) => {}
    }
}

fn guard_of(sequence: &Sequence) -> Vec<Pattern> {
    sequence
        .guard
        .map_or(Vec::new(), |guard| vec![Pattern::Guard(guard)])
}

/// A choice among `branches`, one for each of `sequences`, with the preferred ones first.
fn choice(sequences: &[Sequence], branches: Vec<Pattern>) -> Pattern {
    let (mut preferred, mut others) = (Vec::new(), Vec::new());
    for (sequence, branch) in sequences.iter().zip(branches) {
        if sequence.is_preferred {
            preferred.push(branch)
        } else {
            others.push(branch)
        }
    }
    preferred.append(&mut others);
    Pattern::choice(preferred)
}

fn repetition(repeat: &Repetition, item: Pattern, separator: Pattern) -> Pattern {
    let some = match repeat.count {
        Count::Optional => item,
        _ => Pattern::List(Box::new(item), Box::new(separator), repeat.trailing),
    };
    match repeat.count {
        Count::OneOrMore => some,
        _ => Pattern::Choice(vec![some, Pattern::EMPTY]),
    }
}

fn repeated(mut fields: Vec<Field>, times: Times) -> Vec<Field> {
    for field in &mut fields {
        field.times = field.times.max(times);
    }
    fields
}

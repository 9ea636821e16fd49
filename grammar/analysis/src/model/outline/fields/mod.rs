//! Works out the fields of an alternative: their types, and the children that each one holds.
//!
//! A binding has the shape that it has in an action: `X?` is an option, `X*` a list, and a group
//! gives the values that it would pass on. The bindings inside a group that is not bound itself are
//! *lifted* to the alternative: `("," step:E)?` gives it an optional `step`.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::bound_names;
use ll1_syntax::source::Sources;
use ll1_syntax::{Code, Count, Name};

use super::pattern::{Pattern, ScopeId, Target};
use super::program::{Failure, Step, compile};
use super::types::{Field, Record, Times, Type};
use super::{Outline, Part, Sequence, shortcut};
use crate::model::{Grammar, Id, IdVec, RuleId, RuleKind, TokenKind};

mod values;

/// The most parts in an alternative, with arguments put in for parameters. Each rule with
/// parameters can double them.
const MAX_PARTS: usize = 10_000;

/// The fields of one variant or group. Their order gives their numbers.
#[derive(Default)]
struct Scope {
    id: ScopeId,
    names: Vec<String>,
}

impl Scope {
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

/// Finds the fields of one grammar's alternatives.
pub struct Finder<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    /// The arguments of each instance, as written where it is first used.
    arguments: IdVec<RuleId, &'a [Part]>,
    scopes: ScopeId,
    /// The symbols of the rules with parameters.
    templates: Vec<u16>,
    /// How many more parts may be walked.
    budget: usize,
    /// The names that lead to the part being walked: the rule, the variant and the bindings.
    pub path: Vec<String>,
    /// Whether what is walked has been, or will be, walked where it is written. It then adds no
    /// record and no error of naming.
    pub is_copy: bool,
    /// The groups with several bindings that have been met.
    pub records: Vec<Record>,
    /// What keeps the views from being made.
    pub errors: Vec<Diagnostic>,
}

impl<'a> Finder<'a> {
    /// `grammar` is the one as lowered.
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
            path: Vec::new(),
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

    /// The fields of some alternatives that are one variant, and the program of each. An
    /// alternative that `carries` its only symbol has a field with no name, unless it binds that
    /// symbol.
    pub fn variant(
        &mut self,
        outlines: &[&Outline],
        carries: bool,
    ) -> (Vec<Field>, Vec<Result<Vec<Step>, Failure>>) {
        let (mut scope, mut fields, mut programs) = (Scope::default(), Vec::new(), Vec::new());
        let mut patterns = Vec::new();
        for Outline {
            sequence, written, ..
        } in outlines
        {
            self.budget = MAX_PARTS;
            let (pattern, found) = match self.only_symbol(sequence) {
                Some(only) if carries && self.field_name(sequence.items[0].0).is_none() => {
                    let name = Name {
                        text: String::new(),
                        span: written.span,
                    };
                    self.field(name, only, &mut scope)
                }
                _ => self.sequence(sequence, &mut scope),
            };
            self.merge(&mut fields, found, !programs.is_empty());
            programs.push(match self.budget {
                0 => Err(Failure::TooLarge),
                _ => compile(&pattern, &self.templates),
            });
            patterns.push(pattern);
        }
        let any = Pattern::Choice(patterns, 0);
        for field in &mut fields {
            field.shortcut = shortcut::find(&any, field);
        }
        if fields.len() > 1 {
            fields.retain(|field| !field.name.text.is_empty());
        }
        (fields, programs)
    }

    /// The rule, parameter or named token that is all of an alternative.
    pub fn only_symbol<'s>(&self, sequence: &'s Sequence) -> Option<&'s Part> {
        let [(_, only)] = &sequence.items[..] else {
            return None;
        };
        let is_symbol = !matches!(only, Part::Group(..) | Part::Repeat(_));
        (is_symbol && self.has_name(only)).then_some(only)
    }

    /// The name that `binding` gives to a field. A tuple, and a name that starts with `_`, give
    /// none.
    fn field_name(&self, binding: Option<Code>) -> Option<Name> {
        let binding = binding.filter(|&code| !self.sources.text(code).starts_with('('))?;
        let name = bound_names(self.sources, binding).pop()?;
        (!name.text.starts_with('_')).then_some(name)
    }

    /// The type of the view of `instance`, with no parameter left in it.
    pub fn instance_type(&mut self, instance: RuleId) -> Type {
        (self.is_copy, self.budget) = (true, MAX_PARTS);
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
    fn sequence(&mut self, sequence: &Sequence, scope: &mut Scope) -> (Pattern, Vec<Field>) {
        let (mut patterns, mut fields) = (Vec::new(), Vec::new());
        for (binding, part) in &sequence.items {
            let (pattern, found) = match self.field_name(*binding) {
                Some(name) => self.field(name, part, scope),
                None => self.lift(part, scope),
            };
            patterns.push(pattern);
            self.merge(&mut fields, found, false);
        }
        (Pattern::sequence(sequence, patterns), fields)
    }

    /// A bound part. The bindings in the separator of a bound list are lifted past the list.
    fn field(&mut self, name: Name, part: &Part, scope: &mut Scope) -> (Pattern, Vec<Field>) {
        let target = scope.target(&name.text);
        let (mut separator, mut lifted) = (None, Vec::new());
        if let Part::Repeat(repeat) = part
            && let Some(part) = &repeat.separator
        {
            let (pattern, fields) = self.lift(part, scope);
            (separator, lifted) = (Some(pattern), repeated(fields, Times::Many));
        }
        self.path.push(name.text.clone());
        let (pattern, ty) = match part {
            Part::Repeat(repeat) => self.repeat_value(repeat, separator, target),
            _ => self.value(part, target),
        };
        self.path.pop();
        let number = target.field;
        let mut fields = vec![Field {
            name,
            number,
            ty,
            times: Times::Once,
            shortcut: None,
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
                (Pattern::choice(sequences, branches), fields)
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
                (
                    Pattern::repetition(repeat, item, separator),
                    repeated(fields, times),
                )
            }
            _ => (self.children(part, None), Vec::new()),
        }
    }

    /// Adds `found` to `fields`, as what follows them or else as another branch beside them.
    fn merge(&mut self, fields: &mut Vec<Field>, found: Vec<Field>, is_branch: bool) {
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

fn repeated(mut fields: Vec<Field>, times: Times) -> Vec<Field> {
    for field in &mut fields {
        field.times = field.times.max(times);
    }
    fields
}

//! Names each rule's view and variants, and gathers their fields and the shapes of their nodes.

use ll1_analysis::model::outline::{Failure, Field, Finder, Outline, Part, Record, Step, Type};
use ll1_analysis::model::{Grammar, IdVec, NodeId, RuleId, TokenKind};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::Span;
use ll1_syntax::{Name, TermKind};
use proc_macro2::Ident;

use crate::emit::Context;
use crate::emit::names::{Namespace, bare, camel_case, identifier, literal_words};

/// The methods that every view has.
const METHODS: [&str; 5] = ["cast", "node", "span", "text", "is_missing"];

/// All that the module of views holds.
pub struct Plan<'a> {
    /// For each named rule. One with parameters that is never used has no view.
    pub views: IdVec<RuleId, Option<View<'a>>>,
    pub records: Vec<(Ident, Record)>,
    pub shapes: IdVec<NodeId, Shape>,
}

pub struct View<'a> {
    pub name: Ident,
    /// The name of its enum, unless the rule has just one alternative.
    pub kind: Option<Ident>,
    /// With no enum, just one, which has the view's own fields.
    pub variants: Vec<Variant<'a>>,
    /// Each type that it is used as, with the symbols of the nodes that have that type.
    pub casts: Vec<(Type, Vec<u16>)>,
}

pub struct Variant<'a> {
    pub name: Ident,
    /// Several, if they share a label.
    pub outlines: Vec<&'a Outline>,
    pub fields: Vec<Field>,
}

/// The runtime's `Shape`.
pub struct Shape {
    pub symbol: u16,
    pub variant: u16,
    pub steps: Vec<Step>,
}

struct Planner<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
    finder: Finder<'a>,
    shapes: IdVec<NodeId, Shape>,
    types: Namespace<'a>,
}

impl<'a> Plan<'a> {
    /// After an error the plan still has every name that could be made.
    pub fn new(context: &'a Context<'a>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let grammar = &context.analysis.written.grammar;
        let finder = Finder::new(grammar, &context.input.sources);
        let mut planner = Planner {
            context,
            grammar,
            shapes: grammar.nodes.map(|node| Shape {
                symbol: finder.symbol(node.rule),
                variant: 0,
                steps: Vec::new(),
            }),
            finder,
            types: Namespace::new(context.input, "type"),
        };
        let mut outlines = grammar.rules.map(|_| Vec::new());
        let mut instances = grammar.rules.map(|_| Vec::new());
        for outline in &grammar.outlines {
            if outlines[outline.rule].is_empty() {
                instances[grammar.nodes[outline.node].rule].push(outline.rule);
            }
            outlines[outline.rule].push(outline);
        }
        let mut views = IdVec::default();
        for rule in context.names.rules.ids() {
            let is_used = !instances[rule].is_empty();
            views.push(is_used.then(|| planner.view(rule, &instances[rule], &outlines)));
        }
        let mut records = Vec::new();
        planner.types.help = "rename the binding, or make the group a rule of its own";
        for record in planner.finder.records {
            let mut name = String::new();
            for word in record.path.iter().filter(|word| !word.is_empty()) {
                name += &camel_case(word, false);
            }
            let shown = "a group with several bindings".to_owned();
            records.push((planner.types.add(name, shown, record.span), record));
        }
        diagnostics.append(&mut planner.finder.errors);
        diagnostics.append(&mut planner.types.errors);
        Self {
            views,
            records,
            shapes: planner.shapes,
        }
    }
}

impl<'a> Planner<'a> {
    /// A rule with no parameters is its own one instance. The first gives the names and types.
    fn view(
        &mut self,
        id: RuleId,
        instances: &[RuleId],
        outlines: &IdVec<RuleId, Vec<&'a Outline>>,
    ) -> View<'a> {
        let rule = &self.grammar.rules[id];
        let (stem, first) = (camel_case(&rule.name, false), &outlines[instances[0]]);
        let shown = format!("the rule `{}`", rule.name);
        let name = self.types.add(stem.clone(), shown.clone(), rule.span);
        let kind = (first.len() > 1).then(|| {
            let kind = format!("{}Kind", bare(&name));
            self.types
                .add(kind, format!("the alternatives of {shown}"), rule.span)
        });
        let (mut variants, numbers) = match kind {
            Some(_) => self.name_variants(first),
            None => (
                vec![Variant {
                    name: name.clone(),
                    outlines: first.clone(),
                    fields: Vec::new(),
                }],
                vec![Some(0)],
            ),
        };
        let mut casts: Vec<(Type, Vec<u16>)> = Vec::new();
        for &instance in instances {
            self.finder.is_copy = instance != instances[0];
            for (number, variant) in variants.iter_mut().enumerate() {
                self.finder.path = vec![stem.clone()];
                if kind.is_some() {
                    self.finder.path.push(bare(&variant.name));
                }
                let mut own = outlines[instance].clone();
                let mut numbers = numbers.iter();
                own.retain(|_| numbers.next() == Some(&Some(number)));
                let fields = self.variant(&own, number, kind.is_some());
                if !self.finder.is_copy {
                    variant.fields = fields;
                    continue;
                }
                // One method serves every instance.
                for (shared, own) in variant.fields.iter_mut().zip(fields) {
                    shared.shortcut = shared.shortcut.filter(|&it| own.shortcut == Some(it));
                }
            }
            let (ty, symbol) = (
                self.finder.instance_type(instance),
                self.finder.symbol(instance),
            );
            match casts.iter_mut().find(|(known, _)| *known == ty) {
                Some((_, symbols)) => symbols.push(symbol),
                None if instance == id => casts.push((ty, vec![symbol])),
                None => casts.push((ty, vec![symbol, self.finder.symbol(id)])),
            }
        }
        if kind.is_none() {
            variants[0]
                .fields
                .retain(|field| self.is_free_method(&field.name, &rule.name));
        }
        View {
            name,
            kind,
            variants,
            casts,
        }
    }

    fn is_free_method(&mut self, Name { text, span }: &Name, rule: &str) -> bool {
        let is_taken = METHODS.contains(&text.as_str());
        if is_taken {
            let message = format!("the view of `{rule}` already has a method `{text}`");
            let help = format!(
                "rename the binding: every view has `{}`",
                METHODS.join("`, `")
            );
            self.finder
                .errors
                .push(Diagnostic::error(Kind::Name, *span, message).help(help));
        }
        !is_taken
    }

    /// The variants, and the number of each alternative's. Alternatives with one label share one.
    fn name_variants(
        &mut self,
        outlines: &[&'a Outline],
    ) -> (Vec<Variant<'a>>, Vec<Option<usize>>) {
        let mut names = Namespace::new(self.context.input, "variant");
        names.help = "end the alternative with a label of its own: `# Name`";
        let label_of =
            |outline: &'a Outline| outline.written.label.as_ref().map(|label| &label.text);
        let (mut variants, mut numbers) = (Vec::<Variant<'a>>::new(), Vec::new());
        for &outline in outlines {
            let (label, written) = (label_of(outline), &outline.written);
            let same = variants
                .iter()
                .position(|known| label.is_some() && label_of(known.outlines[0]) == label);
            if let Some(number) = same {
                variants[number].outlines.push(outline);
                numbers.push(same);
                continue;
            }
            let span = written
                .label
                .as_ref()
                .map_or(written.span, |label| label.span);
            let name = match label {
                Some(label) => Some(identifier(label)),
                None => self.implied_name(outline),
            };
            let problem = match name.as_deref() {
                None if written.items.is_empty() => {
                    "the empty alternative has no name for its variant".to_owned()
                }
                None => format!("`{written}` has no name for its variant"),
                Some("Broken") => {
                    "the variant `Broken` is kept for text that is missing".to_owned()
                }
                Some(name @ ("_" | "Self" | "self" | "super" | "crate")) => {
                    format!("`{name}` cannot name a variant in Rust")
                }
                Some(name) => {
                    let name = names.add(name.to_owned(), format!("`{written}`"), span);
                    numbers.push(Some(variants.len()));
                    variants.push(Variant {
                        name,
                        outlines: vec![outline],
                        fields: Vec::new(),
                    });
                    continue;
                }
            };
            let mut error = Diagnostic::error(Kind::Name, span, problem).help(names.help);
            if name.is_none() {
                error = error
                    .note("a variant is named by its label, its only symbol or its first literal");
            }
            self.finder.errors.push(error);
            numbers.push(None);
        }
        self.finder.errors.append(&mut names.errors);
        (variants, numbers)
    }

    /// The name of an alternative with no label: that of its only symbol or its first literal.
    fn implied_name(&self, outline: &Outline) -> Option<String> {
        if let Some(only) = self.finder.only_symbol(&outline.sequence) {
            let TermKind::Name(name, _) = &outline.written.items[0].term.kind else {
                return None;
            };
            return Some(camel_case(&name.text, matches!(only, Part::Token(_))));
        }
        for (_, part) in &outline.sequence.items {
            if let Part::Token(token) = part
                && !self.finder.has_name(part)
            {
                let token = &self.grammar.tokens[*token];
                return literal_words(if token.kind == TokenKind::End {
                    "eof"
                } else {
                    &token.name
                });
            }
        }
        None
    }

    /// Fills in the shapes of one variant's alternatives, and gives its fields.
    fn variant(&mut self, outlines: &[&Outline], number: usize, is_in_enum: bool) -> Vec<Field> {
        let (fields, programs) = self.finder.variant(outlines, is_in_enum);
        for (outline, program) in outlines.iter().zip(programs) {
            let shape = &mut self.shapes[outline.node];
            (shape.symbol, shape.variant) = (self.finder.symbol(outline.rule), number as u16);
            match program {
                Ok(steps) => shape.steps = steps,
                // A conflict makes the children ambiguous too.
                Err(_) if self.context.is_stub => {}
                Err(failure) => self.report(&failure, outline.written.span),
            }
        }
        fields
    }

    fn report(&mut self, failure: &Failure, alternative: Span) {
        const SAME_TREE: &str =
            "groups make no nodes, so the tree is the same either way, but the fields differ";
        let error = match *failure {
            Failure::Ambiguous(Some(guard)) => Diagnostic::error(
                Kind::Value,
                guard,
                "a view cannot tell what this guard chose",
            )
            .note(SAME_TREE)
            .help("move what the guard stands before into a rule of its own"),
            Failure::Ambiguous(None) => {
                let message = "a view cannot tell how this alternative was matched";
                Diagnostic::error(Kind::Value, alternative, message)
                    .note("it can match some texts in two ways, and a preference chooses only after rewriting")
                    .note(SAME_TREE)
                    .help("give the parts that start alike rules of their own")
            }
            Failure::TooLarge => Diagnostic::error(
                Kind::Limit,
                alternative,
                "this alternative is too large for a typed view",
            )
            .help("give some of its groups rules of their own"),
        };
        // Each instance of a rule with parameters meets the same error.
        let errors = &mut self.finder.errors;
        if errors
            .iter()
            .all(|known| known.primary.span != error.primary.span)
        {
            errors.push(error);
        }
    }
}

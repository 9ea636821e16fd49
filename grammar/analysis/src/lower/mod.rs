//! Lowers a grammar as written to a plain BNF [`Grammar`].
//!
//! Names are resolved, templates are instantiated, each group and EBNF operator becomes a rule of
//! its own, and each alternative becomes the steps that build its value and its tree node. The
//! grammar is whole even after errors, so that later stages can report theirs in the same build.

mod alternative;
mod attributes;
mod bindings;
mod names;
mod outline;
mod repeat;
mod replaced;
mod template;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::{Map, Set};
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Code, Definition, Syntax};

use crate::model::outline::Outline;
use crate::model::{
    Grammar, Id, IdVec, Node, NodeId, Production, Rule, RuleId, RuleKind, Symbol, Type,
};

/// The most rules, productions or tokens that a grammar may have at any stage. The tables number
/// them in 16 bits and keep some numbers for themselves.
pub const MAX_ITEMS: usize = 30_000;

/// Names made from a part's text are cut to this many characters.
const MAX_NAME: usize = 60;

/// Lowers `syntax`. With no rules, or past a limit, the grammar is one rule that derives ε.
pub fn lower(syntax: &Syntax, sources: &Sources) -> (Grammar, Vec<Diagnostic>) {
    let mut lowering = Lowering::new(syntax, sources);
    let definitions = replaced::definitions_in_force(syntax, sources);
    lowering.declare_tokens();
    let definitions = lowering.declare_rules(definitions);
    for rule in lowering.definitions.ids() {
        lowering.rule_attributes(rule);
    }
    lowering.find_entries();
    lowering.refuse_endless_templates();
    for (rule, definition) in definitions {
        if lowering.grammar.rules[rule].kind == RuleKind::Written {
            lowering.define(rule, rule, definition, &[]);
        }
    }
    lowering.instantiate();
    lowering.finish()
}

/// The error for a grammar that has grown past [`MAX_ITEMS`], if it has.
pub fn too_large(grammar: &Grammar, span: Span) -> Option<Diagnostic> {
    let counts = [
        (grammar.rules.len(), "rules"),
        (grammar.productions.len(), "alternatives"),
        (grammar.tokens.len(), "tokens"),
        (grammar.nodes.len(), "labels"),
    ];
    let (_, what) = counts.into_iter().find(|&(count, _)| count > MAX_ITEMS)?;
    let error = Diagnostic::error(
        Kind::Limit,
        span,
        format!("the grammar has more than {MAX_ITEMS} {what}"),
    );
    Some(error.note(
        "groups, repetitions, instances of a rule with parameters and precedence levels all count",
    ))
}

/// The symbol that each parameter of a template stands for.
type Arguments<'a> = [(&'a str, Symbol)];

struct Lowering<'a> {
    syntax: &'a Syntax,
    sources: &'a Sources,
    grammar: Grammar,
    diagnostics: Vec<Diagnostic>,
    /// The messages given so far: a template's error is met once for each instance.
    reported: Set<(Span, String)>,
    names: names::Names<'a>,
    definitions: IdVec<RuleId, Vec<&'a Definition>>,
    instances: template::Instances,
    labels: Map<(RuleId, &'a str), NodeId>,
    /// Productions of unnamed rules, held back so that the written ones are numbered first.
    unnamed: Vec<Production>,
}

impl<'a> Lowering<'a> {
    fn new(syntax: &'a Syntax, sources: &'a Sources) -> Self {
        Self {
            syntax,
            sources,
            grammar: Grammar {
                greedy: syntax.options.greedy,
                ..Grammar::default()
            },
            diagnostics: Vec::new(),
            reported: Set::new(),
            names: names::Names::default(),
            definitions: IdVec::default(),
            instances: template::Instances::default(),
            labels: Map::new(),
            unnamed: Vec::new(),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self
            .reported
            .insert((diagnostic.primary.span, diagnostic.message.clone()))
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Adds the alternatives of `definition`, which defines `named`, to `rule`.
    fn define(
        &mut self,
        rule: RuleId,
        named: RuleId,
        definition: &'a Definition,
        arguments: &Arguments<'a>,
    ) {
        if rule != named {
            self.inherit_attributes(rule, named);
        }
        for alternative in &definition.alternatives {
            let has_views = self.syntax.views.is_some();
            let node = match &alternative.label {
                // A view learns the alternative and the instance from the sort of the node.
                label if has_views => self.grammar.nodes.push(Node {
                    rule: named,
                    label: label.as_ref().map(|label| label.text.clone()),
                }),
                None => NodeId::new(named.index()),
                Some(label) => *self.labels.get_or_insert_with((named, &label.text), |_| {
                    self.grammar.nodes.push(Node {
                        rule: named,
                        label: Some(label.text.clone()),
                    })
                }),
            };
            let production = self.rule_alternative(rule, node, alternative, arguments);
            if has_views && !self.is_full() {
                let sequence = self.sequence(rule, alternative, arguments);
                let written = alternative.clone();
                self.grammar.outlines.push(Outline {
                    rule,
                    node,
                    written,
                    sequence,
                });
            }
            if rule == named {
                self.grammar.add(production);
            } else {
                self.unnamed.push(production);
            }
        }
    }

    /// Adds a rule with no productions yet, as a part of `parent`.
    fn add_part(&mut self, parent: RuleId, kind: RuleKind, name: &str, span: Span) -> RuleId {
        let Rule { owner, rewrite, .. } = self.grammar.rules[parent];
        self.grammar.rules.push(Rule {
            rewrite,
            ..Rule::new(shortened(name), kind, owner, span)
        })
    }

    /// Whether the grammar is already past its limit, so that no more of it need be lowered.
    fn is_full(&self) -> bool {
        self.grammar.rules.len() > MAX_ITEMS
    }

    fn written_type(&self, code: Code, arguments: &Arguments<'a>) -> Type {
        let text = self.sources.text(code);
        if text.split_whitespace().collect::<String>() == "()" {
            return Type::UNIT;
        }
        let is_used = |name: &str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word == name)
        };
        let used = arguments.iter().filter(|(name, _)| is_used(name));
        Type::Written(
            code,
            used.map(|&(name, symbol)| (name.to_owned(), self.symbol_type(symbol)))
                .collect_vec(),
        )
    }

    fn symbol_type(&self, symbol: Symbol) -> Type {
        match symbol {
            Symbol::Token(token) => self.grammar.tokens[token].ty.clone(),
            Symbol::Rule(rule) => self.grammar.rules[rule].ty.clone(),
        }
    }

    fn finish(mut self) -> (Grammar, Vec<Diagnostic>) {
        for production in std::mem::take(&mut self.unnamed) {
            self.grammar.add(production);
        }
        self.add_remaining_tokens();
        self.token_attributes();
        let span = self.syntax.span;
        let refusal = if self.grammar.entries.is_empty() {
            Some(
                Diagnostic::error(Kind::Syntax, span, "the grammar has no rule to start from")
                    .help("write a rule such as `S -> a S | b;`"),
            )
        } else {
            too_large(&self.grammar, span)
        };
        if let Some(refusal) = refusal {
            self.diagnostics.push(refusal);
            return (self.placeholder(), self.diagnostics);
        }
        (self.grammar, self.diagnostics)
    }

    /// The grammar `S -> ε`.
    fn placeholder(&self) -> Grammar {
        let mut grammar = Grammar::default();
        let span = self.syntax.span;
        let rule = grammar
            .rules
            .push(named_rule(RuleId::new(0), "S", RuleKind::Written, span));
        grammar
            .tokens
            .push(self.grammar.tokens[self.grammar.end()].clone());
        grammar.nodes.push(Node { rule, label: None });
        grammar.entries.push(rule);
        grammar.add(Production {
            rule,
            span,
            ..Production::default()
        });
        grammar
    }
}

/// A rule that is its own owner, with no productions yet.
fn named_rule(id: RuleId, name: &str, kind: RuleKind, span: Span) -> Rule {
    Rule::new(name.to_owned(), kind, id, span)
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(MAX_NAME) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name.to_owned(),
    }
}

//! Makes one instance of a rule with parameters for each distinct list of arguments.

use std::collections::VecDeque;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::{Map, Set};
use ll1_syntax::source::Span;
use ll1_syntax::{Definition, Name, Term, TermKind};

use super::alternative::Draft;
use super::{Arguments, Lowering, named_rule, shortened};
use crate::graph::Components;
use crate::model::{Id, IdVec, RuleId, RuleKind, Symbol, Type, Variable};

/// The most parts in the type of an argument. Each instance can double it.
pub const MAX_TYPE_SIZE: usize = 1_000;

#[derive(Default)]
pub(super) struct Instances {
    made: Map<(RuleId, Vec<Symbol>), RuleId>,
    /// The rule for an argument that is more than a name, by its span and the parameters in it.
    wrapped: Map<(Span, Vec<Symbol>), Symbol>,
    /// Instances whose alternatives are still to be lowered, with their template and arguments.
    pending: VecDeque<(RuleId, RuleId, Vec<Symbol>)>,
    /// Uses that would instantiate for ever.
    endless: Set<Span>,
}

impl<'a> Lowering<'a> {
    /// The symbol for `name<given>`.
    pub(super) fn apply(
        &mut self,
        parent: RuleId,
        name: &'a Name,
        given: &'a [Term],
        arguments: &Arguments<'a>,
    ) -> Symbol {
        let parameter = arguments
            .iter()
            .find(|(parameter, _)| *parameter == name.text);
        let symbol = parameter.map_or_else(|| self.resolve(name), |&(_, symbol)| symbol);
        let template = symbol
            .rule()
            .filter(|&rule| self.grammar.rules[rule].kind == RuleKind::Template);
        let takes = template.map_or(0, |template| self.definitions[template][0].parameters.len());
        if takes != given.len() {
            self.report_arity(name, takes, given.len());
        }
        let Some(template) = template else {
            return symbol;
        };
        if takes != given.len() || self.instances.endless.contains(&name.span) {
            return self.stand_in(name);
        }
        let symbols = given
            .iter()
            .map(|term| self.argument(parent, term, arguments))
            .collect_vec();
        if symbols
            .iter()
            .any(|&symbol| size(&self.symbol_type(symbol)) > MAX_TYPE_SIZE)
        {
            let message = format!(
                "the type of an argument of `{}` has more than {MAX_TYPE_SIZE} parts",
                name.text
            );
            self.report(
                Diagnostic::error(Kind::Limit, name.span, message)
                    .help("make the argument a rule of its own"),
            );
            return self.stand_in(name);
        }
        Symbol::Rule(self.instance(template, symbols))
    }

    fn report_arity(&mut self, name: &Name, takes: usize, given: usize) {
        let count = |n: usize| match n {
            0 => "no arguments".to_owned(),
            1 => "1 argument".to_owned(),
            _ => format!("{n} arguments"),
        };
        let message = format!(
            "`{}` takes {}, but is given {}",
            name.text,
            count(takes),
            count(given)
        );
        self.report(Diagnostic::error(Kind::Name, name.span, message));
    }

    /// An argument as one symbol.
    fn argument(&mut self, parent: RuleId, term: &'a Term, arguments: &Arguments<'a>) -> Symbol {
        match &term.kind {
            TermKind::Literal(text) => return Symbol::Token(self.literal(text, term.span)),
            TermKind::Name(name, given) => return self.apply(parent, name, given, arguments),
            TermKind::Group(..) | TermKind::Repeat(_) => {}
        }
        let used = arguments
            .iter()
            .filter(|(parameter, _)| mentions(term, parameter));
        let key = (term.span, used.map(|&(_, symbol)| symbol).collect_vec());
        if let Some(&symbol) = self.instances.wrapped.get(&key) {
            return symbol;
        }
        let rule = self.add_part(parent, RuleKind::Group, &term.to_string(), term.span);
        let mut draft = Draft::new(rule, 0, term.span);
        let (value, ty) = self.term(&mut draft, term, true, arguments);
        self.grammar.rules[rule].ty = ty;
        self.unnamed.push(draft.finish(Some(value)));
        self.instances.wrapped.insert(key, Symbol::Rule(rule));
        Symbol::Rule(rule)
    }

    fn instance(&mut self, template: RuleId, symbols: Vec<Symbol>) -> RuleId {
        let key = (template, symbols.clone());
        if let Some(&rule) = self.instances.made.get(&key) {
            return rule;
        }
        let names = symbols
            .iter()
            .map(|&symbol| self.grammar.name(symbol))
            .collect_vec();
        let original = &self.grammar.rules[template];
        let name = shortened(&format!("{}<{}>", original.name, names.join(", ")));
        let id = RuleId::new(self.grammar.rules.len());
        let mut rule = named_rule(id, &name, RuleKind::Instance, original.span);
        rule.rewrite = original.rewrite;
        let typed = self.definitions[template]
            .iter()
            .find_map(|definition| Some((definition.ty?, *definition)));
        if let Some((code, definition)) = typed {
            rule.ty = self.written_type(code, &bind(definition, &symbols));
        }
        self.grammar.rules.push(rule);
        self.instances.made.insert(key, id);
        self.instances.pending.push_back((id, template, symbols));
        id
    }

    /// Lowers the instances met so far, and those that they lead to.
    pub(super) fn instantiate(&mut self) {
        while let Some((rule, template, symbols)) = self.instances.pending.pop_front() {
            for definition in self.definitions[template].clone() {
                self.define(rule, template, definition, &bind(definition, &symbols));
            }
        }
    }

    /// Instantiation is endless exactly when a parameter is passed round a cycle of templates and
    /// grows on the way, as `X` does in `Nest<X> -> X | Nest<(X X)>`.
    pub(super) fn refuse_endless_templates(&mut self) {
        // A node for each parameter, with an edge to each parameter that it is passed to.
        let mut passed_to: IdVec<Variable, Vec<Variable>> = IdVec::default();
        let nodes: IdVec<RuleId, Vec<Variable>> = self.definitions.map(|definitions| {
            let parameters = definitions[0].parameters.iter();
            parameters.map(|_| passed_to.push(Vec::new())).collect_vec()
        });
        let mut growing = Vec::new();
        for (template, definitions) in self.definitions.iter() {
            for definition in definitions {
                for (parameter, &from) in definition.parameters.iter().zip(&nodes[template]) {
                    definition.for_each_term(&mut |term| {
                        let TermKind::Name(name, given) = &term.kind else {
                            return;
                        };
                        let Some(&callee) = self.names.rules.get(name.text.as_str()) else {
                            return;
                        };
                        for (argument, &to) in given.iter().zip(&nodes[callee]) {
                            if !mentions(argument, &parameter.text) {
                                continue;
                            }
                            passed_to[from].push(to);
                            if !is_name(argument, &parameter.text) {
                                growing.push((from, to, name, parameter, argument));
                            }
                        }
                    });
                }
            }
        }
        let cycles = Components::new(&passed_to);
        for (from, to, name, parameter, argument) in growing {
            if cycles.together(from, to) && self.instances.endless.insert(name.span) {
                self.report(endless(&name.text, &parameter.text, argument));
            }
        }
    }
}

fn endless(template: &str, parameter: &str, argument: &Term) -> Diagnostic {
    let message = format!("`{template}` would be instantiated without end");
    let note = format!(
        "`{parameter}` comes back as `{argument}`, so each instance needs one with a larger argument"
    );
    let help = format!("in a recursive use, pass `{parameter}` on unchanged");
    Diagnostic::error(Kind::Name, argument.span, message)
        .note(note)
        .help(help)
}

fn bind<'a>(definition: &'a Definition, symbols: &[Symbol]) -> Vec<(&'a str, Symbol)> {
    definition
        .parameters
        .iter()
        .map(|name| name.text.as_str())
        .zip(symbols.iter().copied())
        .collect_vec()
}

fn mentions(term: &Term, parameter: &str) -> bool {
    let mut found = false;
    term.for_each_term(&mut |term| found |= is_name(term, parameter));
    found
}

fn is_name(term: &Term, text: &str) -> bool {
    matches!(&term.kind, TermKind::Name(name, _) if name.text == text)
}

fn size(ty: &Type) -> usize {
    1 + match ty {
        Type::Mark | Type::Text | Type::Inferred(_) => 0,
        Type::Written(_, arguments) => arguments.iter().map(|(_, ty)| size(ty)).sum(),
        Type::Tuple(parts) => parts.iter().map(size).sum(),
        Type::Option(content) | Type::List(content) => size(content),
    }
}

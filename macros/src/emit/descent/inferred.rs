//! Groups with an action and no written type, which rustc must infer.
//!
//! It can within a function, given the action to look at. Across functions it cannot, and the user
//! is asked for the type.

use ll1_analysis::model::{Grammar, IdVec, Operation, Type, Variable};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::distinct;
use ll1_syntax::source::Span;
use proc_macro2::TokenStream;

use super::Generator;
use super::plan::Plan;

/// The groups with no written type whose values enter or leave a function.
pub fn untyped_groups(grammar: &Grammar) -> Vec<Diagnostic> {
    if !grammar
        .actions
        .values()
        .any(|action| matches!(action.ty, Type::Inferred(_)))
    {
        return Vec::new();
    }
    let mut groups = Vec::new();
    for &head in Plan::new(grammar).functions().flat_map(|unit| &unit.heads) {
        let rule = &grammar.rules[head];
        rule.inputs
            .iter()
            .chain([&rule.ty])
            .for_each(|ty| find(ty, &mut groups));
    }
    let error = |span| {
        Diagnostic::error(Kind::Value, span, "this group needs a type")
            .note("its value is passed to another rule, or across a choice that rewriting put off")
            .help("write the type after the group: `( … ): Type`")
    };
    distinct(groups).into_iter().map(error).collect()
}

impl Generator<'_> {
    /// An expression of type `ty`, to be checked and never run.
    pub(super) fn witness(&self, ty: &Type) -> TokenStream {
        let private = self.private();
        match ty {
            Type::Mark => code!((0, 0)),
            Type::Option(content) => {
                let content = self.witness(content);
                code!(::core::option::Option::Some(#content))
            }
            Type::List(item) => {
                let item = self.witness(item);
                code!(#private::Vec::from([#item]))
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.witness(part));
                code!((#(#parts,)*))
            }
            Type::Text | Type::Written(..) | Type::Inferred(_) => {
                self.action_of(ty).unwrap_or_else(|| {
                    let ty = self.rust_type(ty);
                    code!(#private::descent::never::<#ty>())
                })
            }
        }
    }

    /// If `ty` is inferred, the action that it is inferred from, run on witnesses.
    fn action_of(&self, ty: &Type) -> Option<TokenStream> {
        let Type::Inferred(span) = ty else {
            return None;
        };
        let written = &self.context.analysis.written.grammar;
        let production = written.productions.values().find(|production| {
            production.span == *span
                && written.rules[production.rule].kind.is_part()
                && production
                    .steps
                    .iter()
                    .any(|step| matches!(step.operation, Operation::Action(_)))
        })?;
        let mut types: IdVec<Variable, Type> = written.rules[production.rule]
            .inputs
            .iter()
            .cloned()
            .collect();
        for step in &production.steps {
            if let Operation::Action(action) = step.operation {
                let inputs: Vec<_> = step
                    .inputs
                    .iter()
                    .map(|&input| self.witness(&types[input]))
                    .collect();
                return Some(self.action(&written.actions[action], &inputs));
            }
            types.push(written.type_of(step, |input| types[input].clone()));
        }
        None
    }
}

pub(super) fn is_inferred(ty: &Type) -> bool {
    let mut groups = Vec::new();
    find(ty, &mut groups);
    !groups.is_empty()
}

fn find(ty: &Type, groups: &mut Vec<Span>) {
    match ty {
        Type::Inferred(span) => groups.push(*span),
        Type::Written(_, arguments) => arguments.iter().for_each(|(_, ty)| find(ty, groups)),
        Type::Tuple(parts) => parts.iter().for_each(|part| find(part, groups)),
        Type::Option(content) | Type::List(content) => find(content, groups),
        Type::Mark | Type::Text => {}
    }
}

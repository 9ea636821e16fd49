//! A grammar in; an error for each group whose type would have to be named out.
//!
//! rustc infers the type of a group with an action within a function, but not across one.

use std::collections::BTreeSet;

use ll1_grammar::diagnostic::{Diagnostic, Kind};
use ll1_grammar::model::{Grammar, Type};
use ll1_grammar::source::Span;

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
    let mut groups = BTreeSet::new();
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
    groups.into_iter().map(error).collect()
}

fn find(ty: &Type, groups: &mut BTreeSet<Span>) {
    match ty {
        Type::Inferred(span) => drop(groups.insert(*span)),
        Type::Written(_, arguments) => arguments.iter().for_each(|(_, ty)| find(ty, groups)),
        Type::Tuple(parts) => parts.iter().for_each(|part| find(part, groups)),
        Type::Option(content) | Type::List(content) => find(content, groups),
        Type::Mark | Type::Text => {}
    }
}

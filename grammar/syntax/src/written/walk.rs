//! Visits every term of a rule, outer ones first.

use super::{Alternative, Definition, Term, TermKind};

impl Definition {
    /// Calls `visit` on each term, at any depth.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        for_each_in(&self.alternatives, visit);
    }
}

impl Term {
    /// Calls `visit` on this term and each one within it.
    pub fn for_each_term<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
        match &self.kind {
            TermKind::Literal(_) => {}
            TermKind::Name(_, arguments) => {
                arguments.iter().for_each(|term| term.for_each_term(visit))
            }
            TermKind::Group(alternatives, _) => for_each_in(alternatives, visit),
            TermKind::Repeat(repeat) => {
                repeat.term.for_each_term(visit);
                repeat
                    .separator
                    .iter()
                    .for_each(|term| term.for_each_term(visit));
            }
        }
    }
}

fn for_each_in<'a>(alternatives: &'a [Alternative], visit: &mut dyn FnMut(&'a Term)) {
    for item in alternatives
        .iter()
        .flat_map(|alternative| &alternative.items)
    {
        item.term.for_each_term(visit);
    }
}

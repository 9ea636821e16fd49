//! Records an alternative as it was written, for a grammar that asks for typed views.

use ll1_syntax::{Alternative, Term, TermKind};

use super::{Arguments, Lowering};
use crate::model::outline::{Part, Repetition, Sequence};
use crate::model::{RuleId, Symbol};

impl<'a> Lowering<'a> {
    /// `alternative` has been lowered already, so resolving its names again adds nothing.
    pub(super) fn sequence(
        &mut self,
        rule: RuleId,
        alternative: &'a Alternative,
        arguments: &Arguments<'a>,
    ) -> Sequence {
        let mut items = Vec::new();
        for item in &alternative.items {
            items.push((item.binding, self.part(rule, &item.term, arguments)));
        }
        Sequence {
            items,
            is_preferred: alternative.prefer.is_some(),
            guard: alternative.guard,
        }
    }

    fn part(&mut self, rule: RuleId, term: &'a Term, arguments: &Arguments<'a>) -> Part {
        match &term.kind {
            TermKind::Literal(text) => Part::Token(self.literal(text, term.span)),
            TermKind::Name(name, given) => {
                if let Some(index) = arguments
                    .iter()
                    .position(|(parameter, _)| *parameter == name.text)
                {
                    return Part::Parameter(rule, index);
                }
                let callee = match self.apply(rule, name, given, arguments) {
                    Symbol::Token(token) => return Part::Token(token),
                    Symbol::Rule(callee) => callee,
                };
                let mut parts = Vec::new();
                if !self.grammar.rules[callee].kind.is_named() {
                    for argument in given {
                        parts.push(self.part(rule, argument, arguments));
                    }
                }
                Part::Rule(callee, parts)
            }
            TermKind::Group(alternatives, _) => {
                let mut sequences = Vec::new();
                for alternative in alternatives {
                    sequences.push(self.sequence(rule, alternative, arguments));
                }
                Part::Group(sequences, term.span)
            }
            TermKind::Repeat(repeat) => Part::Repeat(Box::new(Repetition {
                item: self.part(rule, &repeat.term, arguments),
                count: repeat.count,
                separator: (repeat.separator.as_ref()).map(|term| self.part(rule, term, arguments)),
                trailing: repeat.trailing,
                is_greedy: repeat.greedy.is_some() || self.grammar.greedy,
            })),
        }
    }
}

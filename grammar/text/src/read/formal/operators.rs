//! ANTLR's `e : e '*' e | e '+' e | …` in; a level of precedence for each such alternative out.

use ll1_syntax::{Alternative, Fixity, Item, Level, TermKind};

use super::expression::Rule;
use crate::read::Reader;

impl Reader<'_> {
    /// An earlier alternative binds more tightly. `rules` are those that have been defined.
    pub(super) fn rank_operators(&mut self, rules: &[Rule]) {
        let syntax = &mut self.syntax;
        for (definition, rule) in syntax.rules.iter_mut().zip(rules) {
            let is_operand = |item: &Item| match &item.term.kind {
                TermKind::Name(name, _) => name.text == rule.name,
                _ => false,
            };
            let operands = |alternative: &Alternative| match &alternative.items[..] {
                [first, .., last] => [is_operand(first), is_operand(last)],
                _ => [false; 2],
            };
            let is_infix = |it: &Alternative| it.items.len() > 2 && operands(it) == [true; 2];
            if !definition.alternatives.iter().any(is_infix) {
                continue;
            }
            for (alternative, branch) in
                definition.alternatives.iter_mut().zip(&rule.branches).rev()
            {
                let fixity = match operands(alternative) {
                    [false, false] => continue,
                    [false, true] => Fixity::Prefix,
                    [true, false] => Fixity::Postfix,
                    [true, true] if branch.binds_right => Fixity::Right,
                    [true, true] => Fixity::Left,
                };
                alternative.level = Some(syntax.precedence.len());
                let operators = Vec::new();
                syntax.precedence.push(Level { fixity, operators });
            }
        }
    }
}

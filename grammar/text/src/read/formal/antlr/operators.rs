//! Gives each operator alternative of ANTLR's `e : e '*' e | e '+' e | …` a level of precedence.

use ll1_syntax::{Alternative, Fixity, Item, Level, TermKind};

use crate::read::Reader;
use crate::read::formal::expression::Rule;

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
            // A list such as `list ',' x | x` needs no ranks, and is left to the rewriter.
            let has = |shape| {
                definition
                    .alternatives
                    .iter()
                    .any(|alternative| operands(alternative) == shape)
            };
            if !(has([true, true]) || has([true, false]) && has([false, true])) {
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

//! Lets an operand see in one test that no operator follows which it may take.
//!
//! Most operands are followed by a `,`, a `)` or a looser operator. To try each level in turn would
//! cost a branch for each, so a table gives the tightest operator that can start with each byte.

use ll1_analysis::model::{Production, RuleId, RuleKind};
use proc_macro2::{Literal, TokenStream};

use super::function::{Arguments, Writer};
use super::steps::Scope;

impl Writer<'_> {
    /// `code`, which matches `rule`. If that is a rule of operators, the test comes first.
    pub(super) fn if_operator_follows(
        &mut self,
        rule: RuleId,
        arguments: &Arguments,
        code: TokenStream,
    ) -> TokenStream {
        let (Some(scanner), Some(minimum)) = (&self.generator.scanner, &arguments.minimum) else {
            return code;
        };
        let is_stop = |production: &&Production| {
            let Production {
                steps,
                guard,
                level,
                excluded,
                ..
            } = production;
            steps.is_empty() && guard.is_none() && level.is_none() && excluded.is_empty()
        };
        let stop = self.grammar.productions_of(rule).find(is_stop);
        let (Some(stop), RuleKind::Operators) = (stop, self.grammar.rules[rule].kind) else {
            return code;
        };
        // For each byte, the least minimum at which `stop` is sure to be chosen.
        let mut stops_from = [0; 256];
        for &id in &self.grammar.rules[rule].productions {
            let production = &self.grammar.productions[id];
            let least = match production.level {
                Some(level) if level < 0xff => level as u8 + 1,
                None if is_stop(&production) => continue,
                _ => return code,
            };
            let tokens = self.generator.table.predicted[id].iter();
            for byte in tokens.flat_map(|token| scanner.starts(token).iter()) {
                let known = &mut stops_from[usize::from(byte)];
                *known = least.max(*known);
            }
        }
        let (table, byte) = (
            Literal::byte_string(&stops_from),
            scanner.byte(&code!(cx.input), &code!(at)),
        );
        let stop = self.block(stop, &[], Scope::new(arguments), None);
        code!((if #minimum < #table[#byte as usize] as u16 { #code } else #stop))
    }
}

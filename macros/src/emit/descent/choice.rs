//! Writes the `match` that chooses among a rule's productions.
//!
//! A nullable production is the `match`'s default. On a token that cannot follow the rule, the
//! failure then comes a little later, and the table machine names the error either way. Where
//! there is none, the production that starts with a name is the default, so that no branch waits
//! for the name to be scanned and looked up.

use std::cmp::Reverse;

use ll1_analysis::model::{Operation, Production, RuleId, RuleKind, TokenId, TokenSet};
use ll1_syntax::order::OrderBy;
use proc_macro2::TokenStream;

use super::function::{Arguments, Writer};
use super::steps::{Ending, Scope};

impl<'a> Writer<'a> {
    /// An expression that matches `rule` and gives its value. Within a loop, `endings` holds what
    /// the rules that jumped here still have to do.
    pub(super) fn rule(
        &mut self,
        rule: RuleId,
        arguments: &Arguments,
        endings: Option<&[Ending<'a>]>,
    ) -> TokenStream {
        let Some(ending) = self.generator.plan.shared_ending(rule) else {
            let choice = self.choice(rule, arguments, &mut |writer, production| {
                writer.block(
                    production,
                    &production.steps,
                    Scope::new(arguments),
                    endings,
                )
            });
            let choice = self.if_operator_follows(rule, arguments, choice);
            return self.between_items(rule, choice);
        };
        let Operation::Rule(callee, _) = ending.operation else {
            unreachable!("an ending is a call")
        };
        let choice = self.choice(rule, arguments, &mut |writer, production| {
            let mut scope = Scope::new(arguments);
            let (own, call) = production.steps.split_at(production.steps.len() - 1);
            let steps: Vec<_> = own
                .iter()
                .map(|step| writer.step(production, step, &mut scope))
                .collect();
            let passed = writer.arguments_of(production, &call[0], &scope).list();
            let passed = (!passed.is_empty()).then(|| code!((#passed)));
            code!({ #(#steps)* #passed })
        });
        let (names, types, passed) = self.parameters(callee);
        let call = self.call(callee, passed);
        code!({
            let (#(#names,)*): (#(#types,)*) = #choice;
            #call
        })
    }

    /// The `match` that chooses a production of `rule`, whose code `body` gives.
    pub(super) fn choice(
        &mut self,
        rule: RuleId,
        arguments: &Arguments,
        body: &mut dyn FnMut(&mut Self, &'a Production) -> TokenStream,
    ) -> TokenStream {
        let (table, grammar) = (self.generator.table, self.grammar);
        let mut ids = grammar.rules[rule].productions.clone();
        if self.recovers() && grammar.rules[rule].kind == RuleKind::Nonassoc {
            // It refuses nothing here, and must leave a guard's answer to the operator itself.
            ids.retain(|&id| grammar.productions[id].guard.is_none());
        }
        ids.order_by(|&id| grammar.productions[id].guard.is_none());
        let is_plain =
            |production: &Production| production.guard.is_none() && production.level.is_none();
        if let [only] = ids[..] {
            let production = &grammar.productions[only];
            if is_plain(production) && production.excluded.is_empty() {
                return body(self, production);
            }
        }

        // Of two nullable productions, a preference leaves only one with the tokens that follow.
        let nullable = ids.iter().copied().filter(|&id| {
            is_plain(&grammar.productions[id])
                && table.sets.all_nullable(&grammar.productions[id].symbols)
        });
        let default =
            nullable.max_by_key(|&id| (&table.predicted[id] & &table.sets.follow[rule]).len());
        let default = default.or_else(|| {
            ids.iter().copied().find(|&id| {
                let production = &grammar.productions[id];
                is_plain(production)
                    && production.excluded.is_empty()
                    && self.generator.must_classify(&table.predicted[id])
            })
        });
        ids.retain(|&id| Some(id) != default && !table.predicted[id].is_empty());
        let refused = default
            .map(|id| grammar.productions[id].excluded.clone())
            .unwrap_or_default();
        let mut tokens = refused.clone();
        ids.iter().for_each(|&id| tokens |= &table.predicted[id]);
        let lookahead = self.generator.lookahead(&tokens);

        ids.order_by(|&id| {
            let Production { guard, level, .. } = grammar.productions[id];
            let cost = lookahead.cost(&table.predicted[id]);
            guard.is_none().then_some((Reverse(level), cost))
        });

        let known = self.known;
        let mut arms = Vec::new();
        for id in ids {
            let (production, tokens) = (&grammar.productions[id], &table.predicted[id]);
            let level = production.level.zip(arguments.minimum.as_ref());
            let arm = lookahead.arm(
                level.map(|(level, minimum)| code!(#minimum <= #level)),
                tokens,
                production
                    .guard
                    .map(|guard| self.generator.guard(self.mode, guard)),
            );
            self.known = if production.guard.is_none() {
                only_member(tokens).or(known)
            } else {
                None
            };
            let body = body(self, production);
            arms.push(code!(#arm => #body));
        }
        let fail = code!({
            return ::core::option::Option::None;
        });
        // To resynchronise, the machine may have let a second `nonassoc` operator through.
        if !refused.is_empty() && !self.recovers() {
            let arm = lookahead.arm(None, &refused, None);
            arms.push(code!(#arm => #fail));
        }
        let next = match default {
            Some(_) if self.recovers() => code!(cx.input.lookahead_if_optional(at)),
            _ => lookahead.expression().clone(),
        };
        self.known = None;
        let default = default.map_or(fail, |id| body(self, &grammar.productions[id]));
        self.known = None;
        code!(match #next { #(#arms,)* _ => #default })
    }
}

fn only_member(tokens: &TokenSet) -> Option<TokenId> {
    tokens.iter().next().filter(|_| tokens.len() == 1)
}

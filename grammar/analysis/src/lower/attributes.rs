//! Carries `#[expected]`, `#[recover]` and `#[prefix]` to the rules and tokens that they stand
//! before.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::Span;

use super::Lowering;
use crate::model::{RuleId, TokenKind, Type};

impl Lowering<'_> {
    /// Gathers the attributes of all the definitions of a named rule.
    pub(super) fn rule_attributes(&mut self, id: RuleId) {
        let (mut expected, mut recover, mut prefix) = (None, None, None);
        let mut is_public = false;
        for definition in self.definitions[id].clone() {
            is_public |= definition.public;
            prefix = prefix.or(definition.prefix);
            if let Some(name) = &definition.expected {
                self.set_once(&mut expected, name.span, "expected");
                self.grammar.rules[id].expected = Some(name.text.clone());
            }
            if let Some(closure) = definition.recover {
                self.set_once(&mut recover, closure, "recover");
            }
        }
        let name = self.grammar.rules[id].name.clone();
        if let Some(closure) = recover
            && self.grammar.rules[id].ty == Type::UNIT
        {
            let message = format!("`#[recover]` gives a value, but `{name}` has no type");
            let help = format!(
                "write `{name}: Type -> …`, or remove the attribute: `recover` needs none for a tree"
            );
            self.report(Diagnostic::error(Kind::Value, closure, message).help(help));
            recover = None;
        }
        if let Some(span) = prefix {
            if !is_public {
                let message =
                    format!("`#[prefix]` changes a `parse` method, but `{name}` has none");
                let help = format!("write `#[prefix] pub {name}`");
                self.report(Diagnostic::error(Kind::Syntax, span, message).help(help));
                prefix = None;
            } else if let Some(block) = &self.syntax.extern_tokens {
                let message = "`#[prefix]` gives the rest of a text, so it needs a text";
                let error = Diagnostic::error(Kind::Syntax, span, message);
                self.report(error.related(block.ty, "this parser is given tokens"));
                prefix = None;
            }
        }
        let rule = &mut self.grammar.rules[id];
        (rule.recover, rule.prefix) = (recover, prefix.is_some());
    }

    fn set_once(&mut self, slot: &mut Option<Span>, span: Span, attribute: &str) {
        if let Some(first) = slot.replace(span) {
            let message = format!("`#[{attribute}]` is given twice for one rule");
            let error = Diagnostic::error(Kind::Syntax, span, message);
            self.report(error.related(first, "it is also given here"));
        }
    }

    /// An instance has the attributes of its template.
    pub(super) fn inherit_attributes(&mut self, instance: RuleId, template: RuleId) {
        let original = &self.grammar.rules[template];
        let (expected, recover) = (original.expected.clone(), original.recover);
        let rule = &mut self.grammar.rules[instance];
        (rule.copy_of, rule.expected, rule.recover) = (Some(template), expected, recover);
    }

    pub(super) fn token_attributes(&mut self) {
        for token in self.grammar.tokens.values_mut() {
            let expected = match (token.kind, &self.syntax.extern_tokens) {
                (TokenKind::Pattern(index), _) => &self.syntax.tokens[index].expected,
                (TokenKind::Extern { index, .. }, Some(block)) => &block.tokens[index].expected,
                (TokenKind::Layout, _) => {
                    let phrases = [
                        "the end of the line",
                        "an indented line",
                        "the end of the block",
                    ];
                    let made = self.syntax.scanning.layout_tokens();
                    let role = made.iter().position(|name| name.text == token.name);
                    token.expected = role.map(|role| phrases[role].to_owned());
                    continue;
                }
                _ => continue,
            };
            token.expected = expected.as_ref().map(|name| name.text.clone());
        }
    }
}

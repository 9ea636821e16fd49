//! Proposes fixes for `E -> E + E | E * E | id`, which no rewriting fixes because it is ambiguous.
//!
//! Only the user knows how tightly each operator binds. Both fixes give each one a level of its
//! own, in written order, and say so.

use ll1_analysis::model::{RuleId, Symbol, TokenKind, TokenSet};
use ll1_syntax::{Alternative, Definition, Fixity, Item, Level, Name, Term, TermKind, Terminal};
use ll1_text::spelling;

use super::paste::{is_replaceable, replace_rules};
use super::proposal::{Proposal, definitions, separator_at};
use crate::prose::wrap;
use crate::words::Words;

/// A `precedence` block, for the token form.
pub(super) fn precedence(words: &Words<'_>, rule: RuleId) -> Option<Proposal> {
    let span = definitions(words, rule).first()?.span;
    if !words.is_in_tokens(span) || !words.syntax.precedence.is_empty() {
        return None;
    }
    let (mut proposal, mut block) = (Proposal::new(words), "precedence {".to_owned());
    let kinds = [
        (Fixity::Left, "left"),
        (Fixity::Prefix, "prefix"),
        (Fixity::Postfix, "postfix"),
    ];
    for (fixity, keyword) in kinds {
        for tokens in operator_tokens(words, rule, fixity) {
            let mut operators = Vec::new();
            block += &format!(" {keyword}");
            for token in tokens.iter() {
                let token = &words.written.tokens[token];
                let literal = matches!(
                    token.kind,
                    TokenKind::Literal | TokenKind::Extern { literal: true, .. }
                );
                let spell = if literal {
                    spelling::literal
                } else {
                    spelling::name
                };
                block += &format!(" {}", spell(&words.syntax.style, &token.name));
                let (text, span) = (token.name.clone(), token.span);
                operators.push(Terminal {
                    name: Name { text, span },
                    literal,
                });
            }
            block.push(';');
            proposal.syntax.precedence.push(Level { fixity, operators });
        }
    }
    if proposal.syntax.precedence.first()?.fixity != Fixity::Left {
        return None;
    }
    block += " }";
    let fix = &mut proposal.fix;
    fix.help = "say how tightly each operator binds, loosest first; these levels are a guess, so \
                reorder or join them as you mean"
        .to_owned();
    let mut indent = "";
    for line in wrap(&block).lines() {
        fix.advice.listing.push(format!("{indent}{line}"));
        indent = "    ";
    }
    fix.insert(span, block + &separator_at(words, span));
    Some(proposal)
}

/// For each operator of `rule` with this fixity, the tokens that start it and no earlier one.
fn operator_tokens(words: &Words<'_>, rule: RuleId, wanted: Fixity) -> Vec<TokenSet> {
    let (itself, sets) = (Symbol::Rule(rule), &words.analysis.written.sets);
    let (mut levels, mut seen) = (Vec::new(), TokenSet::default());
    // An operator may have a rule of its own, as in `E -> Sum | x; Sum -> E "+" E`.
    let mut productions = Vec::new();
    for &id in &words.written.rules[rule].productions {
        match words.written.productions[id].symbols[..] {
            [Symbol::Rule(inner)] if inner != rule => {
                productions.extend_from_slice(&words.written.rules[inner].productions)
            }
            _ => productions.push(id),
        }
    }
    for id in productions {
        let production = &words.written.productions[id];
        if let [first, .., last] = production.symbols[..]
            && fixity(first == itself, last == itself) == Some(wanted)
        {
            let operator = &production.symbols[usize::from(first == itself)..];
            let tokens = &sets.first_of(operator) - &seen;
            seen |= &tokens;
            if !tokens.is_empty() {
                levels.push(tokens);
            }
        }
    }
    levels
}

/// The textbook's ladder of rules, with one rung for each infix operator:
/// `E -> T E'; E' -> + T E' | ε`, and the same again for `T`.
pub(super) fn ladder(words: &Words<'_>, rule: RuleId) -> Option<Proposal> {
    let old = definitions(words, rule);
    let model = *old.first()?;
    let name = &model.name.text;
    let is_itself =
        |item: &Item| matches!(&item.term.kind, TermKind::Name(used, _) if used.text == *name);
    let [mut infix, mut prefix, mut postfix, mut atoms]: [Vec<&[Item]>; 4] = Default::default();
    for definition in old {
        for alternative in &definition.alternatives {
            let items = &alternative.items[..];
            let [first, middle @ .., last] = items else {
                atoms.push(items);
                continue;
            };
            match fixity(is_itself(first), is_itself(last)) {
                Some(Fixity::Prefix) => prefix.push(&items[..items.len() - 1]),
                Some(Fixity::Postfix) => postfix.push(&items[1..]),
                Some(_) => infix.push(middle),
                None => atoms.push(items),
            }
        }
    }
    if infix.is_empty() || atoms.is_empty() || !is_replaceable(words, rule) {
        return None;
    }

    let mut ladder = Ladder {
        words,
        model,
        names: Vec::new(),
        rules: Vec::new(),
    };
    let mut level = name.clone();
    for operator in infix {
        let (tail, next) = (
            ladder.fresh_name(&level, true),
            ladder.fresh_name(name, false),
        );
        ladder.add(&level, &[], &[&next, &tail]);
        ladder.add(&tail, operator, &[&next, &tail]);
        ladder.add(&tail, &[], &[]);
        level = next;
    }
    for operator in prefix {
        ladder.add(&level, operator, &[&level]);
    }
    if postfix.is_empty() {
        for atom in atoms {
            ladder.add(&level, atom, &[]);
        }
    } else {
        let tail = ladder.fresh_name(&level, true);
        for atom in atoms {
            ladder.add(&level, atom, &[&tail]);
        }
        for operator in postfix {
            ladder.add(&tail, operator, &[&tail]);
        }
        ladder.add(&tail, &[], &[]);
    }
    let (mut proposal, _) = replace_rules(words, vec![(rule, ladder.rules)])?;
    proposal.fix.help += "; an operator that was written later binds tighter, so reorder them if \
                          that is not what you mean";
    Some(proposal)
}

/// What sort of operator an alternative is, by whether it starts and ends with its own rule.
fn fixity(starts: bool, ends: bool) -> Option<Fixity> {
    match (starts, ends) {
        (true, true) => Some(Fixity::Left),
        (false, true) => Some(Fixity::Prefix),
        (true, false) => Some(Fixity::Postfix),
        (false, false) => None,
    }
}

/// New rules being written.
struct Ladder<'a> {
    words: &'a Words<'a>,
    /// The rule that they replace.
    model: &'a Definition,
    names: Vec<String>,
    rules: Vec<Definition>,
}

impl Ladder<'_> {
    fn fresh_name(&mut self, base: &str, may_have_primes: bool) -> String {
        let grammar = self.words.written;
        let is_taken = |name: &str| {
            !may_have_primes && name.ends_with('\'')
                || grammar.rules.values().any(|rule| rule.name == name)
                || grammar.tokens.values().any(|token| token.name == name)
                || self.names.iter().any(|taken| taken == name)
        };
        let name = self.words.syntax.style.fresh_name(base, is_taken);
        self.names.push(name.clone());
        name
    }

    /// Adds `rule -> items calls`, to the last definition if that is of the same rule.
    fn add(&mut self, rule: &str, items: &[Item], calls: &[&str]) {
        let span = self.model.name.span;
        let name = |text: &str| Name {
            text: text.to_owned(),
            span,
        };
        let mut alternative = Alternative {
            items: items.to_vec(),
            span: self.model.span,
            ..Alternative::default()
        };
        for call in calls {
            let term = Term {
                kind: TermKind::Name(name(call), Vec::new()),
                span,
            };
            alternative.items.push(Item {
                binding: None,
                term,
            });
        }
        match self.rules.last_mut() {
            Some(last) if last.name.text == rule => last.alternatives.push(alternative),
            _ => self.rules.push(Definition::new(
                name(rule),
                vec![alternative],
                self.model.span,
            )),
        }
    }
}

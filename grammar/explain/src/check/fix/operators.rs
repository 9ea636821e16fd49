//! Fixes for `E -> E + E | E * E | id`, which no rewriting mends because it is ambiguous.
//!
//! Only the user knows how tightly each operator binds. Both fixes give each one a level of its
//! own, in written order, and say so.

use ll1_analysis::model::{RuleId, Symbol, TokenKind, TokenSet};
use ll1_syntax::order::OrderBy;
use ll1_syntax::{Alternative, Definition, Fixity, Item, Level, Name, Term, TermKind, Terminal};
use ll1_text::spelling;

use super::{Advice, Mender, Proposal, insertion};
use crate::check::words::wrap;

impl Mender<'_> {
    /// A `precedence` block, for the token form.
    pub(super) fn precedence(&self, rules: &[RuleId]) -> Option<Proposal> {
        let (grammar, sets) = (self.words.written, &self.words.analysis.written.sets);
        let &[rule] = rules else { return None };
        let place = self.definitions(rule).next()?.span;
        let itself = Symbol::Rule(rule);
        let mut levels = Vec::new();
        for production in grammar.productions_of(rule) {
            let [first, .., last] = production.symbols[..] else {
                continue;
            };
            if let Some(fixity) = fixity(first == itself, last == itself) {
                levels.push((
                    fixity,
                    sets.first_of(&production.symbols[usize::from(first == itself)..]),
                ));
            }
        }
        levels.order_by(|&(fixity, _)| fixity as u8);
        if levels.first()?.0 != Fixity::Left
            || !self.is_in_tokens(place)
            || !self.syntax.precedence.is_empty()
        {
            return None;
        }
        let mut proposal = self.unchanged();
        let mut lines = Vec::new();
        for same in levels.chunk_by(|one, other| one.0 == other.0) {
            let (fixity, mut seen) = (same[0].0, TokenSet::default());
            for (_, tokens) in same {
                let operators: Vec<_> = (tokens - &seen)
                    .iter()
                    .map(|token| {
                        let token = &grammar.tokens[token];
                        let literal = matches!(
                            token.kind,
                            TokenKind::Literal | TokenKind::Extern { literal: true, .. }
                        );
                        Terminal {
                            name: Name {
                                text: token.name.clone(),
                                span: token.span,
                            },
                            literal,
                        }
                    })
                    .collect();
                seen |= tokens;
                let style = &self.syntax.style;
                let spell = |it: &Terminal| {
                    if it.literal {
                        spelling::literal(style, &it.name.text)
                    } else {
                        spelling::name(style, &it.name.text)
                    }
                };
                let spelled: Vec<_> = operators.iter().map(spell).collect();
                if !operators.is_empty() {
                    lines.push(format!(
                        "{} {};",
                        format!("{fixity:?}").to_lowercase(),
                        spelled.join(" ")
                    ));
                    proposal.syntax.precedence.push(Level { fixity, operators });
                }
            }
        }
        let block = format!("precedence {{ {} }}", lines.join(" "));
        let help = "say how tightly each operator binds, loosest first; these levels are a guess, \
                    so reorder or join them as you mean";
        proposal.advice = Advice {
            help: format!(
                "{}\n    {}",
                wrap(help),
                wrap(&block).replace('\n', "\n        ")
            ),
            edits: vec![insertion(
                place,
                format!("{block}{}", self.separator_at(place)),
            )],
        };
        Some(proposal)
    }

    /// The textbook's ladder of rules, one for each operator.
    pub(super) fn layers(&self, rules: &[RuleId]) -> Option<Proposal> {
        let &[rule] = rules else { return None };
        let definition = self
            .definitions(rule)
            .next()
            .filter(|_| self.is_replaceable(rule))?;
        let name = &definition.name;
        let is_itself =
            |item: &Item| matches!(&item.term.kind, TermKind::Name(it, _) if it.text == name.text);
        let (mut infix, mut prefix, mut postfix, mut atoms) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for alternative in self.definitions(rule).flat_map(|it| &it.alternatives) {
            let items = &alternative.items[..];
            let [first, .., last] = items else {
                atoms.push(items.to_vec());
                continue;
            };
            match fixity(is_itself(first), is_itself(last)) {
                Some(Fixity::Prefix) => prefix.push(items[..items.len() - 1].to_vec()),
                Some(Fixity::Postfix) => postfix.push(items[1..].to_vec()),
                Some(_) => infix.push(items[1..items.len() - 1].to_vec()),
                None => atoms.push(items.to_vec()),
            }
        }
        if infix.is_empty() || atoms.is_empty() {
            return None;
        }

        let mut ladder = Ladder {
            mender: self,
            model: definition,
            names: Vec::new(),
            rules: Vec::new(),
        };
        let mut level = name.text.clone();
        for operator in infix {
            let (tail, next) = (ladder.fresh(&level, true), ladder.fresh(&name.text, false));
            let operand = [ladder.call(&next), ladder.call(&tail)];
            ladder.add(&level, vec![operand.to_vec()]);
            ladder.add(&tail, vec![[&operator[..], &operand].concat(), Vec::new()]);
            level = next;
        }
        let tail = (!postfix.is_empty()).then(|| ladder.fresh(&level, true));
        let ending = |items: Vec<Item>, rule: Option<&String>| {
            items
                .into_iter()
                .chain(rule.map(|it| ladder.call(it)))
                .collect()
        };
        let prefixed = prefix.into_iter().map(|items| ending(items, Some(&level)));
        let operands = prefixed
            .chain(atoms.into_iter().map(|items| ending(items, tail.as_ref())))
            .collect();
        let suffixes = postfix
            .into_iter()
            .map(|items| ending(items, tail.as_ref()))
            .chain([Vec::new()])
            .collect();
        ladder.add(&level, operands);
        if let Some(tail) = tail {
            ladder.add(&tail, suffixes);
        }
        let remark = "; an operator that was written later binds tighter, so reorder them if that \
                      is not what you mean";
        Some(self.replacement(vec![(rule, ladder.rules)], remark)?.0)
    }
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
    mender: &'a Mender<'a>,
    model: &'a Definition,
    names: Vec<String>,
    rules: Vec<Definition>,
}

impl Ladder<'_> {
    fn fresh(&mut self, base: &str, may_have_primes: bool) -> String {
        let grammar = self.mender.words.written;
        let is_taken = |name: &str| {
            let mut names = grammar
                .rules
                .values()
                .map(|it| &it.name)
                .chain(grammar.tokens.values().map(|it| &it.name))
                .chain(&self.names);
            !may_have_primes && name.ends_with('\'') || names.any(|it| it == name)
        };
        let name = self.mender.syntax.style.fresh_name(base, is_taken);
        self.names.push(name.clone());
        name
    }

    fn name(&self, text: &str) -> Name {
        Name {
            text: text.to_owned(),
            span: self.model.name.span,
        }
    }

    fn call(&self, rule: &str) -> Item {
        let term = Term {
            kind: TermKind::Name(self.name(rule), Vec::new()),
            span: self.model.name.span,
        };
        Item {
            binding: None,
            term,
        }
    }

    fn add(&mut self, rule: &str, alternatives: Vec<Vec<Item>>) {
        let alternative = |items| Alternative {
            items,
            span: self.model.span,
            ..Alternative::default()
        };
        let alternatives = alternatives.into_iter().map(alternative).collect();
        self.rules.push(Definition {
            name: self.name(rule),
            docs: Vec::new(),
            rewrite: false,
            alternatives,
            ..self.model.clone()
        });
    }
}

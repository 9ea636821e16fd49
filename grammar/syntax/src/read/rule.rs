//! A rule's head, and its alternatives with their attributes, guards, actions and labels.

use super::Reader;
use super::attribute::Attribute;
use super::cursor::{Index, error};
use super::lex::Sort;
use crate::collect::CollectVec;
use crate::source::Span;
use crate::{Action, Alternative, Code, Definition, Item, Name, Term, TermKind};

/// What other notations write for `->`, longest first.
const WRONG_ARROWS: [&str; 7] = ["::=", "-->", ":=", "=>", "<-", "=", "→"];

impl Reader<'_> {
    /// Whether the word at `at` names a rule being defined, even if it is also a keyword.
    pub(super) fn is_rule_head(&self, at: Index) -> bool {
        self.has_arrow(at)
            || ((self.wrong_arrow_end(at + 1).is_some() || self.is(at + 1, ":"))
                && !matches!(self.word(at), Some("token" | "skip" | "include")))
    }

    /// Whether `Name<Parameters>: Type ->` stands at `at`.
    pub(super) fn has_arrow(&self, at: Index) -> bool {
        let end = self.angles_end(at + 1).unwrap_or(at + 1);
        let typed = self.after(end, ":").and_then(|ty| self.rule_type_end(ty));
        self.word(at).is_some() && self.is_arrow(typed.unwrap_or(end))
    }

    /// Whether a rule's `->` stands at `at`, perhaps after the docs of its first alternative.
    pub(super) fn is_arrow(&self, at: Index) -> bool {
        self.is(self.docs_end(at), "->")
    }

    pub(super) fn wrong_arrow_end(&self, at: Index) -> Option<Index> {
        let end = WRONG_ARROWS.iter().find_map(|arrow| self.after(at, arrow));
        end.filter(|_| !self.is(at, "=="))
    }

    /// A rule, whose `attributes` and `visibility`, from `start` on, have been taken.
    pub(super) fn rule(
        &mut self,
        start: Index,
        attributes: &[Attribute<'_>],
        visibility: Option<Span>,
    ) -> Option<()> {
        let name = self.name("a rule")?;
        let parameters = self.parameters()?;
        let mut docs = Vec::new();
        let (ty, arrow) = self.type_and_arrow(&name, &mut docs)?;
        let mut rule = Definition::new(name, Vec::new(), arrow);
        self.rule_attributes(&mut rule, attributes);
        if let Some(span) = visibility.filter(|&span| self.text(span) != "pub") {
            let help = "write `pub`; the entry point is as visible as the parser's `struct`";
            self.report(error(span, "a rule's visibility cannot be restricted").help(help));
        }
        let alternatives = self.alternatives(arrow, docs);
        let ended = self.terminator(&format!("the rule `{}`", rule.name.text));
        self.syntax.rules.push(Definition {
            parameters,
            ty,
            public: visibility.is_some(),
            alternatives,
            span: self.since(start),
            ..rule
        });
        ended
    }

    fn parameters(&mut self) -> Option<Vec<Name>> {
        let mut parameters = Vec::new();
        if self.sees("<-") || self.eat("<").is_none() {
            return Some(parameters);
        }
        loop {
            parameters.push(self.name("the name of a parameter")?);
            let has_comma = self.eat(",").is_some();
            if self.eat(">").is_some() {
                return Some(parameters);
            }
            if !has_comma {
                return self.expected("`,` or `>` after a parameter");
            }
        }
    }

    /// Adds to `docs` the doc comments that stand before the arrow.
    fn type_and_arrow(
        &mut self,
        name: &Name,
        docs: &mut Vec<Code>,
    ) -> Option<(Option<Code>, Span)> {
        let mut ty = None;
        if self.wrong_arrow_end(self.at).is_none()
            && let Some(colon) = self.eat(":")
        {
            let end = self.rule_type_end(self.at);
            let is_arrow = |end| self.is_arrow(end) || self.wrong_arrow_end(end).is_some();
            match end {
                Some(end) if is_arrow(end) || self.arrow_ahead() => ty = Some(self.take_to(end)),
                None if self.arrow_ahead() => return self.expected("the rule's type after `:`"),
                _ => {
                    self.report(self.wrong_arrow(colon));
                    return Some((None, colon));
                }
            }
        }
        if self.is_arrow(self.at) {
            *docs = self.take_docs();
        }
        if let Some(arrow) = self.eat("->") {
            return Some((ty, arrow));
        }
        let Some(end) = self.wrong_arrow_end(self.at) else {
            return self.fail(self.no_arrow(name, ty));
        };
        let arrow = self.take_to(end);
        self.report(self.wrong_arrow(arrow));
        Some((ty, arrow))
    }

    /// Whether a `->` comes before the next `;`.
    fn arrow_ahead(&self) -> bool {
        let mut at = self.at;
        while let Some(token) = self.token(at).filter(|_| !self.is(at, ";")) {
            if self.is(at, "->") {
                return true;
            }
            at = token.after;
        }
        false
    }

    /// Alternatives with `|` between them, the first coming after `docs` and the token at
    /// `opener`.
    pub(super) fn alternatives(&mut self, opener: Span, docs: Vec<Code>) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(opener, docs)];
        loop {
            let mut docs = Vec::new();
            if self.sees_docs_before_bar() {
                docs = self.take_docs();
            }
            let Some(bar) = self.eat("|") else {
                return alternatives;
            };
            alternatives.push(self.alternative(bar, docs));
        }
    }

    /// A doc comment on the line above a `|` belongs to the alternative after it.
    fn sees_docs_before_bar(&self) -> bool {
        self.is(self.docs_end(self.at), "|")
    }

    fn take_docs(&mut self) -> Vec<Code> {
        self.attributes().iter().map(|doc| doc.span).collect_vec()
    }

    /// The index after the doc comments at `at`, if there are any.
    fn docs_end(&self, mut at: Index) -> Index {
        while let Some(end) = self.attribute_end(at)
            && (end == at + 1 || self.is(at + 2, "doc"))
        {
            at = end;
        }
        at
    }

    fn ends_alternative(&self) -> bool {
        let ends_rule = || self.sees(";") || self.starts_declaration(self.at);
        self.at_end() || self.sees_docs_before_bar() || (self.depth == 0 && ends_rule())
    }

    fn alternative(&mut self, opener: Span, docs: Vec<Code>) -> Alternative {
        let mut alternative = Alternative {
            docs,
            ..Alternative::default()
        };
        let mut span: Option<Span> = None;
        let mut greedy = None;
        let mut is_lost = false;
        while !self.ends_alternative() {
            let (start, reported) = (self.at, self.diagnostics.len());
            let read = match self.decoration(&mut alternative, &mut greedy) {
                Some(read) => read,
                None => {
                    let read = self.symbol(&mut alternative, greedy.take());
                    span = Some(span.unwrap_or(self.tokens[start].span).to(self.previous()));
                    read
                }
            };
            // One error often spoils the next few tokens too.
            if is_lost && !read {
                self.diagnostics.truncate(reported);
            }
            is_lost = !read;
            if !read {
                alternative.items.push(self.stand_in(start));
            }
        }
        if let Some(attribute) = greedy {
            self.misplaced(attribute);
        }
        alternative.span = span.unwrap_or(opener);
        alternative
    }

    /// A token like no other, so that an error adds no conflict and leaves no rule empty.
    fn stand_in(&self, start: Index) -> Item {
        let span = self.since(start);
        let kind = TermKind::Literal(format!("<error {}>", self.diagnostics.len()));
        Item {
            binding: None,
            term: Term { kind, span },
        }
    }
}

impl<'a> Reader<'a> {
    /// Takes attributes, a guard, an action or a label, if one stands here, and says if it is
    /// sound.
    fn decoration(
        &mut self,
        alternative: &mut Alternative,
        greedy: &mut Option<Attribute<'a>>,
    ) -> Option<bool> {
        let is_first = alternative.items.is_empty() && alternative.action.is_none();
        if self.attribute_end(self.at).is_some() {
            for attribute in self.attributes() {
                match attribute {
                    _ if attribute.is("prefer") && is_first => {
                        alternative.prefer = Some(attribute.span);
                    }
                    _ if attribute.name == "doc" && is_first => {
                        alternative.docs.push(attribute.span);
                    }
                    _ if attribute.is("greedy") => *greedy = Some(attribute),
                    _ => self.misplaced(attribute),
                }
            }
            Some(true)
        } else if self.sees_guard() {
            Some(self.guard(alternative, is_first).is_some())
        } else if self.sees("{") {
            Some(self.action(alternative).is_some())
        } else if self.sees("#") && self.word(self.at + 1).is_some() {
            Some(self.label(alternative).is_some())
        } else {
            None
        }
    }

    /// A textbook's `if ( E )` is two symbols; a guard has no space there, or holds a closure.
    fn sees_guard(&self) -> bool {
        self.sees("if")
            && self.is(self.at + 1, "(")
            && (self.gap_before(self.at + 1).is_empty() || self.is_closure(self.at + 2))
    }

    fn is_closure(&self, at: Index) -> bool {
        self.is(self.after(at, "move").unwrap_or(at), "|")
    }

    fn guard(&mut self, alternative: &mut Alternative, is_first: bool) -> Option<()> {
        let start = self.at;
        self.take_to(self.tokens[start + 1].after);
        let span = self.since(start);
        if !self.is_closure(start + 2) {
            let help = "write `if(|ahead| condition)`; to match the word, write `\"if\"`";
            return self.fail(error(span, "a guard must be a closure").help(help));
        }
        if alternative.guard.is_some() {
            let twice = error(span, "an alternative has only one guard");
            return self.fail(twice.help("join the conditions with `&&`"));
        }
        if !is_first {
            let late = error(span, "a guard must come first in its alternative");
            return self.fail(late.help("to choose later, start a group: `A (if(…) B | C)`"));
        }
        let last = self.tokens[self.at - 2].span;
        alternative.guard = Some(self.tokens[start + 2].span.to(last));
        Some(())
    }

    fn action(&mut self, alternative: &mut Alternative) -> Option<()> {
        let fallible = self.is(self.at + 1, "?");
        let code = self.take();
        let more_symbols = matches!(
            self.sort(self.at),
            Some(Sort::Word | Sort::Quoted | Sort::Open(_) | Sort::Mark('*' | '+' | '?'))
        );
        if more_symbols && !self.ends_alternative() {
            self.eat("*")
                .or_else(|| self.eat("+"))
                .or_else(|| self.eat("?"));
            return self.fail(
                error(code, "an action must end its alternative")
                    .note("braces hold Rust code; a repetition is written `( … )*`")
                    .help("to run code part of the way along, close a group: `(A { … }) B`"),
            );
        }
        if let Some(first) = alternative.action {
            let twice = error(code, "an alternative has only one action");
            return self.fail(twice.related(first.code, "it already has this one"));
        }
        alternative.action = Some(Action { code, fallible });
        Some(())
    }

    fn label(&mut self, alternative: &mut Alternative) -> Option<()> {
        let hash = self.take();
        let label = self.name("a label")?;
        let span = hash.to(label.span);
        if !self.ends_alternative() && !self.sees("{") || alternative.label.is_some() {
            let help = "to match a `#`, write `\"#\"`";
            return self.fail(error(span, "a label must end its alternative").help(help));
        }
        alternative.label = Some(label);
        Some(())
    }
}

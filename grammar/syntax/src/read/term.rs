//! The symbols of an alternative: bindings, names, literals, groups and repetitions.

use super::attribute::Attribute;
use super::cursor::{Index, error};
use super::lex::Sort;
use super::{MAX_NESTING, Reader};
use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;
use crate::{Alternative, Code, Count, Item, Repeat, Term, TermKind};

/// The words that cannot name a variable even when raw.
const PATH_KEYWORDS: [&str; 4] = ["self", "Self", "super", "crate"];

impl<'a> Reader<'a> {
    /// Adds one symbol, `ε`, `name:@` or `name:@@` to `alternative`, and says if it is sound. Takes
    /// at least one token.
    pub(super) fn symbol(
        &mut self,
        alternative: &mut Alternative,
        mut greedy: Option<Attribute<'a>>,
    ) -> bool {
        let binding = self.binding();
        for attribute in self.attributes() {
            match attribute.is("greedy") {
                true => greedy = Some(attribute),
                false => self.misplaced(attribute),
            }
        }
        let mut read = true;
        if let Some(binding) = binding.filter(|_| self.sees("@")) {
            self.take();
            match self.eat("@") {
                Some(_) => alternative.texts.push(binding),
                None => alternative.ranges.push(binding),
            }
        } else if binding.is_some() && (!self.starts_term() || self.sees_epsilon()) {
            let binding = binding.map_or(String::new(), |binding| self.quote(binding));
            self.report(self.expectation(&format!("a symbol for {binding} to name")));
            read = false;
        } else if self.sees_epsilon() {
            self.take();
        } else if !self.starts_term() {
            read = self.stray(alternative);
        } else if let Some(mut term) = self.term() {
            if let TermKind::Repeat(repeat) = &mut term.kind {
                repeat.greedy = greedy.take().map(|attribute| attribute.span);
            }
            if binding.is_none() {
                self.warn_of_idle_parentheses(&term);
            }
            alternative.items.push(Item { binding, term });
        } else {
            read = false;
        }
        if let Some(attribute) = greedy.filter(|_| read) {
            self.misplaced(attribute);
        }
        read
    }

    fn starts_term(&self) -> bool {
        let sort = self.sort(self.at);
        matches!(sort, Some(Sort::Word | Sort::Quoted | Sort::Open('(')))
    }

    fn sees_epsilon(&self) -> bool {
        match self.word(self.at) {
            Some(word @ ("ε" | "ϵ" | "epsilon")) => !self.defined.contains(word),
            _ => false,
        }
    }

    /// `name:`, `mut name:` or `(first, second):`.
    fn binding(&mut self) -> Option<Code> {
        let start = self.at;
        let end = match self.word(start) {
            Some("mut") if self.word(start + 1).is_some() => start + 2,
            Some(_) => start + 1,
            None => self.tuple_pattern_end(start)?,
        };
        if !self.is(end, ":") || self.is(end, "::") || self.is(end, ":=") {
            return None;
        }
        let binding = self.take_to(end);
        self.take();
        for at in start..end {
            let word = self.word(at).unwrap_or_default();
            if PATH_KEYWORDS.contains(&word) || word.ends_with('\'') {
                let message = format!("`{word}` cannot name a variable in Rust");
                self.report(error(self.tokens[at].span, message).help("choose another name"));
            }
        }
        Some(binding)
    }

    /// The index after the tuple pattern at `at`. Its comma tells it from a group with a type.
    fn tuple_pattern_end(&self, at: Index) -> Option<Index> {
        let end = self.after(at, "(")?;
        let mut has_comma = false;
        for token in &self.tokens[at..end] {
            match token.sort {
                Sort::Mark(',') => has_comma = true,
                Sort::Word | Sort::Mark('.') | Sort::Open('(') | Sort::Close => {}
                _ => return None,
            }
        }
        has_comma.then_some(end)
    }

    /// An atom, with any operator and separator.
    fn term(&mut self) -> Option<Term> {
        let term = self.atom();
        let Some(count) = self.count() else {
            return term;
        };
        let operator = self.take();
        let term = term?;
        if self.count().is_some() {
            return self.several_counts(&term, operator);
        }
        let mut repeat = Repeat {
            term,
            count,
            operator,
            separator: None,
            trailing: false,
            greedy: None,
        };
        if let Some(first) = self.eat("%") {
            // Rust has no `%%`, so other macros may hand it on with a space in the middle.
            repeat.trailing = self.eat("%").is_some();
            repeat.separator = Some(self.separator(first.to(self.previous()), count)?);
        }
        Some(Term {
            span: repeat.term.span.to(self.previous()),
            kind: TermKind::Repeat(Box::new(repeat)),
        })
    }

    /// Takes the rest of `X?+ % ","`, and reports it with the one operator that means the same.
    fn several_counts(&mut self, term: &Term, first: Span) -> Option<Term> {
        while self.count().is_some() {
            self.take();
        }
        let span = first.to(self.previous());
        let (symbol, written) = (self.text(term.span), self.text(span));
        let is_all = |mark| written.chars().all(|c| c == mark);
        let count = if is_all('+') { "+" } else { "*" };
        let help = if let Some(percent) = self.eat("%") {
            self.eat("%");
            self.separator(percent.to(self.previous()), Count::ZeroOrMore)?;
            let list = self.text(percent.to(self.previous()));
            format!("write `{symbol}{count} {list}`")
        } else {
            let count = if is_all('?') { "?" } else { count };
            format!("write `{symbol}{count}`, or `{written:?}` to match that text")
        };
        self.fail(error(span, "a symbol takes only one of `?`, `*` and `+`").help(help))
    }

    /// The operator that stands here. One with a space on both sides is a textbook's terminal.
    fn count(&self) -> Option<Count> {
        let count = match self.sort(self.at)? {
            Sort::Mark('?') => Count::Optional,
            Sort::Mark('*') => Count::ZeroOrMore,
            Sort::Mark('+') => Count::OneOrMore,
            _ => return None,
        };
        let sides = [self.at, self.operator_end(self.at)];
        let stands_alone = sides.iter().all(|&at| !self.gap_before(at).is_empty());
        (!stands_alone).then_some(count)
    }

    fn separator(&mut self, percent: Span, count: Count) -> Option<Term> {
        if !self.starts_term() {
            let expected = self.expectation(&format!("a separator after {}", self.quote(percent)));
            return self.fail(expected.help("a list with commas is written `X* % \",\"`"));
        }
        let separator = self.atom()?;
        if count == Count::Optional {
            let message = "only `*` and `+` take a separator";
            return self.fail(error(percent.to(separator.span), message));
        }
        Some(separator)
    }

    fn atom(&mut self) -> Option<Term> {
        let start = self.at;
        let kind = match self.sort(self.at) {
            Some(Sort::Quoted) => TermKind::Literal(self.string("a literal")?.text),
            Some(Sort::Open('(')) => self.group()?,
            _ => TermKind::Name(self.name("a symbol")?, self.arguments()?),
        };
        let span = self.since(start);
        Some(Term { kind, span })
    }

    fn group(&mut self) -> Option<TermKind> {
        let Some(opener) = self.room_to_nest() else {
            self.take();
            return None;
        };
        self.depth += 1;
        let alternatives = self.within(|reader| reader.alternatives(opener, Vec::new()));
        self.depth -= 1;
        let ty = match self.eat(":") {
            Some(_) => Some(self.ty("the group's type after `:`")?),
            None => None,
        };
        Some(TermKind::Group(alternatives, ty))
    }

    /// `<A, B>` after a name. With a space before it only, `<` starts a name from BNF.
    fn arguments(&mut self) -> Option<Vec<Term>> {
        let touches = |index| self.gap_before(index).is_empty();
        let end = self.angles_end(self.at);
        if !self.sees("<") || !touches(self.at) && (end.is_none() || touches(self.at + 1)) {
            return Some(Vec::new());
        }
        let arguments = self.room_to_nest().and_then(|_| {
            self.take();
            self.depth += 1;
            let arguments = self.argument_list();
            self.depth -= 1;
            arguments
        });
        if arguments.is_none() {
            self.at = end.map_or(self.at, |end| end.max(self.at));
            while end.is_none() && !self.at_end() && !self.sees(";") && !self.sees("|") {
                self.take();
            }
        }
        arguments
    }

    fn argument_list(&mut self) -> Option<Vec<Term>> {
        let mut arguments = Vec::new();
        loop {
            arguments.push(self.term()?);
            let has_comma = self.eat(",").is_some();
            if self.eat(">").is_some() {
                return Some(arguments);
            }
            if !has_comma {
                let help = "put several symbols in parentheses to make them one argument";
                let expected = self.expectation("`,` or `>` after an argument");
                return self.fail(match self.starts_term() {
                    true => expected.help(help),
                    false => expected,
                });
            }
        }
    }

    /// The span of the bracket that opens here, unless it is one too many.
    fn room_to_nest(&mut self) -> Option<Span> {
        let opener = self.tokens[self.at].span;
        if self.depth < MAX_NESTING {
            return Some(opener);
        }
        let message = format!("groups and arguments are nested more than {MAX_NESTING} deep");
        let help = "give an inner part a rule of its own";
        self.fail(Diagnostic::error(Kind::Limit, opener, message).help(help))
    }
}

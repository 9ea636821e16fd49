//! Errors for habits brought from textbooks and other tools, each with what to write here.

use super::Reader;
use super::cursor::error;
use super::lex::Sort;
use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;
use crate::{Alternative, Code, Item, Name, Term, TermKind};

const TEXT_FORM: &str = "a grammar in a string, `ll1_grammar!(r\"…\")`, is read as a textbook's";

impl Reader<'_> {
    /// Reports and takes what stands in an alternative but is no symbol. Says whether its meaning
    /// was plain enough to add to `alternative`.
    pub(super) fn stray(&mut self, alternative: &mut Alternative) -> bool {
        let start = self.at;
        if let Some(habit) = self.habit(alternative) {
            self.report(habit);
            return false;
        }
        if self.sees("'") || self.sort(start) == Some(Sort::Lifetime) {
            let span = self.take();
            let help = "put a terminal in double quotes; a name cannot have a prime";
            self.report(error(span, format!("unexpected {}", self.quote(span))).help(help));
            return false;
        }
        let span = self.take_to(self.operator_end(start));
        self.report(self.unquoted(span, alternative));
        let kind = TermKind::Literal(self.text(span).to_owned());
        alternative.items.push(Item {
            binding: None,
            term: Term { kind, span },
        });
        true
    }

    fn unquoted(&self, span: Span, alternative: &Alternative) -> Diagnostic {
        let text = self.text(span);
        let before = alternative.items.last().map(|item| &item.term);
        let before = before.filter(|term| !matches!(term.kind, TermKind::Repeat(_)));
        let last_error = self.diagnostics.last().map(|error| error.primary.span);
        let before = before.filter(|term| last_error.is_none_or(|at| !term.span.contains(at)));
        let before = before.map(|term| self.text(term.span));
        let (message, otherwise) = match (text, before.filter(|text| !text.contains('\n'))) {
            ("?" | "*" | "+", Some(before)) => (
                format!("`{text}` with a space on both sides could be a terminal or an operator"),
                format!(", or `{before}{text}` for the operator"),
            ),
            (_, before) => (
                format!("the terminal `{text}` needs quotes"),
                match (text, before) {
                    ("%" | "%%", Some(x)) => format!("; a separated list is `{x}* {text} \",\"`"),
                    ("," | "~", Some(_)) => "; only spaces go between symbols".into(),
                    ("/", Some(_)) => "; `|` goes between alternatives".into(),
                    ("@", _) => "; `name:@` gives the alternative's byte range".into(),
                    ("@@", _) => "; `name:@@` gives the alternative's text".into(),
                    (";", _) => ", or close the group before the rule ends".into(),
                    _ => String::new(),
                },
            ),
        };
        error(span, message).help(format!("write `{text:?}` to match that text{otherwise}"))
    }

    /// Takes a construct of another notation, if one stands here.
    fn habit(&mut self, alternative: &Alternative) -> Option<Diagnostic> {
        let start = self.at;
        let after_literal = matches!(
            alternative.items.last().map(|item| &item.term.kind),
            Some(TermKind::Literal(_))
        );
        let range = self.after(start, "..=").or_else(|| self.after(start, ".."));
        let angles = self.angles_end(start);
        let (message, help) = if self.eat("[").is_some() {
            (
                "square brackets mean nothing in a rule",
                "write `( … )?` for an optional part, `\"[\" … \"]\"` to match brackets, \
                 or `token NAME = \"[…]\";` for a class of characters",
            )
        } else if let Some(end) = angles.filter(|_| self.gap_before(start + 1).is_empty()) {
            self.take_to(end);
            (
                "angle brackets go only around a rule's arguments",
                "write a name bare, and a binding as `name:Symbol`",
            )
        } else if range.is_some_and(|end| self.sort(end) == Some(Sort::Quoted)) && after_literal {
            self.take_to(range? + 1);
            (
                "a rule cannot hold a range of characters",
                "declare a token: `token LETTER = \"[a-z]\";`",
            )
        } else if let Some(arrow) = self.eat("=>") {
            while !self.at_end() && !self.sees(";") && !self.sees("|") {
                self.take();
            }
            let help = "write an action in braces, `A B { … }`, or `\"=>\"` to match that text";
            return Some(error(arrow, "an action needs no `=>`").help(help));
        } else {
            return None;
        };
        Some(error(self.since(start), message).help(help))
    }

    /// Warns of `( E )` where the parentheses do nothing, so were probably meant as terminals.
    pub(super) fn warn_of_idle_parentheses(&mut self, term: &Term) {
        let TermKind::Group(alternatives, None) = &term.kind else {
            return;
        };
        let [only] = &alternatives[..] else { return };
        let is_name =
            |item: &Item| item.binding.is_none() && matches!(item.term.kind, TermKind::Name(..));
        if only.action.is_none() && only.guard.is_none() && only.items.iter().all(is_name) {
            let message = "these parentheses only group, and match no text";
            let help = "write `\"(\"` and `\")\"` to match them, or else leave them out";
            self.report(Diagnostic::warning(Kind::Guess, term.span, message).help(help));
        }
    }

    pub(super) fn wrong_arrow(&self, span: Span) -> Diagnostic {
        let arrow = self.text(span);
        let wrong = error(span, format!("a rule is written with `->`, not `{arrow}`"));
        match arrow {
            ":" => wrong.help("write `Name -> …;`, or `Name: Type -> …;` to give it a value"),
            "=" if self.sort(self.at) == Some(Sort::Quoted) && self.is(self.at + 1, ";") => {
                wrong.help("write `Name -> …;` for a rule, or `token NAME = \"…\";` for a token")
            }
            _ => wrong.help(format!("write `->`; {TEXT_FORM}")),
        }
    }

    /// The error for a rule's `name`, and its type if any, with no arrow after them.
    pub(super) fn no_arrow(&self, name: &Name, ty: Option<Code>) -> Diagnostic {
        if let Some(ty) = ty {
            return self.expectation(&format!("`->` after the type {}", self.quote(ty)));
        }
        let word = name.text.as_str();
        let help = match (word, Self::keyword_near(word)) {
            ("include_str", _) => "write `include \"path\";`, from the crate's manifest".into(),
            ("use" | "fn" | "enum" | "impl" | "type" | "const", _) => {
                "put Rust items outside the macro: actions see everything in scope there".into()
            }
            (_, Some(keyword)) => format!("did you mean `{keyword}`?"),
            _ => return self.expectation(&format!("`->` after `{word}`")),
        };
        error(name.span, format!("`{word}` starts no rule or declaration")).help(help)
    }

    pub(super) fn no_declaration(&self) -> Diagnostic {
        let expected = self.expectation("a rule or a declaration");
        match self.sort(self.at) {
            Some(Sort::Mark('|')) => expected.help("remove the `;` that ends the rule before it"),
            Some(Sort::Mark('<')) => expected.help(format!("write names bare; {TEXT_FORM}")),
            Some(Sort::Open('{')) => expected.help("an action goes before its rule's `;`"),
            _ => expected,
        }
    }
}

//! The top level of a grammar: the header, tokens, precedence, strings and includes.

use super::Reader;
use super::attribute::TokenAttributes;
use super::cursor::{Index, error};
use super::lex::Sort;
use super::{Embedded, Text};
use crate::diagnostic::{Diagnostic, Kind};
use crate::nearest::nearest;
use crate::source::Span;
use crate::{Code, ExternToken, ExternTokens, Fixity, Level, Terminal, Views};

const KEYWORDS: [&str; 11] = [
    "struct",
    "token",
    "skip",
    "fragment",
    "contextual",
    "immediate",
    "layout",
    "extern",
    "precedence",
    "include",
    "pub",
];

const FIXITIES: [(&str, Fixity); 5] = [
    ("left", Fixity::Left),
    ("right", Fixity::Right),
    ("nonassoc", Fixity::Nonassoc),
    ("prefix", Fixity::Prefix),
    ("postfix", Fixity::Postfix),
];

impl Reader<'_> {
    /// Reads everything, starting afresh at the next declaration after an error.
    pub(super) fn declarations(&mut self) {
        while !self.at_end() {
            let start = self.at;
            if self.eat(";").is_some() || self.declaration().is_some() {
                continue;
            }
            while !self.at_end() && self.eat(";").is_none() {
                let starts_line = self.at > start && self.gap_before(self.at).contains('\n');
                if starts_line && self.starts_declaration(self.at) {
                    break;
                }
                self.take();
            }
        }
    }

    /// Whether what stands at `at` can only be the start of a rule or other declaration.
    pub(super) fn starts_declaration(&self, mut at: Index) -> bool {
        let starts_line = self.gap_before(at).contains('\n');
        while let Some(end) = self.attribute_end(at) {
            at = end;
        }
        if self.is(at, "pub") && !self.has_arrow(at) {
            at = self.after(at + 1, "(").unwrap_or(at + 1);
        }
        let Some(word) = self.word(at) else {
            return self.is_option(at);
        };
        let could_be_keyword = starts_line && !self.defined.contains(word);
        let is_string = self.sort(at + 1) == Some(Sort::Quoted);
        let is_named = self.word(at + 1).is_some() && self.is(at + 2, "=");
        self.has_arrow(at)
            || (starts_line && self.wrong_arrow_end(at + 1).is_some())
            || match word {
                "token" | "fragment" => is_named,
                "skip" => is_named || could_be_keyword && (is_string || self.is(at + 1, "none")),
                "include" => could_be_keyword && is_string,
                "precedence" => could_be_keyword && self.is(at + 1, "{"),
                "mod" => could_be_keyword && self.word(at + 1).is_some() && self.is(at + 2, ";"),
                "extern" => could_be_keyword && self.is(at + 1, "token"),
                _ => false,
            }
    }

    fn declaration(&mut self) -> Option<()> {
        if self.is_option(self.at) {
            self.options();
            return Some(());
        }
        let start = self.at;
        let attributes = self.attributes();
        let is_keyword = |reader: &Self| !reader.is_rule_head(reader.at);
        let mut visibility = None;
        if self.sees("pub") && is_keyword(self) {
            let end = self.after(self.at + 1, "(").unwrap_or(self.at + 1);
            visibility = Some(self.take_to(end));
        }
        let keyword = match self.word(self.at) {
            Some("struct") if is_keyword(self) => return self.header(start),
            Some("mod") if is_keyword(self) => return self.views(start),
            Some(word) if is_keyword(self) && KEYWORDS.contains(&word) => word,
            Some(_) => return self.rule(start, &attributes, visibility),
            None => "",
        };
        if !matches!(keyword, "token" | "skip") {
            for &attribute in &attributes {
                self.misplaced(attribute);
            }
        }
        if let Some(span) = visibility.filter(|_| !keyword.is_empty()) {
            self.report(error(
                span,
                "only a rule, the `struct` or the `mod` can be `pub`",
            ));
        }
        match keyword {
            "token" | "skip" => self.token_declaration(&attributes),
            "fragment" => self.fragment(),
            "contextual" | "immediate" => self.contextual(),
            "layout" => self.layout(),
            "extern" => self.extern_tokens(),
            "precedence" => self.precedence(),
            "include" => self.include(),
            _ if self.sort(self.at) == Some(Sort::Quoted) => self.embedded_string(),
            _ if self.is_option(self.at) => Some(()),
            _ => self.fail(self.no_declaration()),
        }
    }

    /// The keyword that `word` is most likely a typo for.
    pub(super) fn keyword_near(word: &str) -> Option<&'static str> {
        nearest(word, KEYWORDS)
    }

    /// Reports `what` if it has been given before.
    pub(super) fn once(&mut self, what: &str, span: Span) {
        if let Some(first) = self.given.insert(what.to_owned(), span) {
            let twice = error(span, format!("the {what} is given twice"));
            self.report(twice.related(first, "it is also given here"));
        }
    }

    /// Takes the `;` that ends `what`. The grammar's last may be left out.
    pub(super) fn terminator(&mut self, what: &str) -> Option<()> {
        if self.at_end() || self.eat(";").is_some() {
            return Some(());
        }
        if !self.starts_declaration(self.at) {
            return self.expected(&format!("`;` after {what}"));
        }
        let missing = error(self.previous(), format!("missing `;` after {what}"));
        self.report(missing);
        Some(())
    }

    /// `struct Name<…>;` or `struct Name<…> { … }`, whose attributes begin at `start`.
    fn header(&mut self, start: Index) -> Option<()> {
        self.take();
        let name = self.name("the parser's name after `struct`")?;
        self.once("parser's `struct`", name.span);
        self.at = self.angles_end(self.at).unwrap_or(self.at);
        self.eat("(");
        if self.sees("where") {
            while !self.at_end() && !self.sees("{") && !self.sees(";") {
                self.take();
            }
        }
        let ended = match self.eat("{").or_else(|| self.eat(";")) {
            Some(_) => Some(()),
            None if self.at_end() => self.expected("`;` after the parser's `struct`"),
            None => self.terminator("the parser's `struct`"),
        };
        let header = self.since(start);
        self.syntax.header.get_or_insert(header);
        ended
    }

    /// `mod name;`, whose attributes begin at `start`.
    fn views(&mut self, start: Index) -> Option<()> {
        self.take();
        let name = self.name("a name after `mod`")?;
        self.once("`mod` of typed views", name.span);
        let head = self.since(start);
        self.syntax.views.get_or_insert(Views { name, head });
        self.terminator("the module's name")
    }

    /// `extern token Type { "+" = Pattern, NAME: Payload = Pattern }`.
    fn extern_tokens(&mut self) -> Option<()> {
        let keyword = self.take();
        let keywords = keyword.to(self.expect("token", "`extern`")?);
        self.once("`extern token` block", keywords);
        let ty = self.ty("the type of your lexer's tokens")?;
        if !self.sees("{") {
            return self.expected("`{` after the type of the tokens");
        }
        let mut tokens = Vec::new();
        self.within(|reader| {
            while !reader.at_end() {
                tokens.extend(reader.extern_token());
                while !reader.at_end() && reader.eat(",").is_none() {
                    reader.take();
                }
            }
        });
        self.syntax.extern_tokens = Some(ExternTokens { ty, tokens });
        Some(())
    }

    fn extern_token(&mut self) -> Option<ExternToken> {
        let attributes = self.attributes();
        let TokenAttributes { docs, expected } = self.token_attributes(&attributes);
        let terminal = self.terminal("a token's name or quoted text")?;
        let payload = match self.eat(":") {
            Some(_) => Some(self.ty("the type of the token's value")?),
            None => None,
        };
        if let Some(arrow) = self.eat("=>") {
            self.report(error(arrow, "expected `=`, found `=>`"));
        } else {
            self.expect("=", "the token")?;
        }
        let start = self.at;
        let mut in_guard = false;
        while !self.at_end() && !self.sees(",") {
            in_guard |= self.sees("if");
            let operators = ["..=", "==", "!=", "<=", ">="];
            if let Some(end) = operators.iter().find_map(|mark| self.after(self.at, mark)) {
                self.at = end;
                continue;
            }
            if self.sees("=") || self.sees(";") {
                let help = "put a `,` between one token and the next";
                return self.fail(self.expectation("`,` after a pattern").help(help));
            }
            // In a guard, `<` compares unless it follows `::`.
            let opens_generics = !in_guard || self.is(self.at - 2, "::");
            let generics_end = self.angles_end(self.at).filter(|_| opens_generics);
            self.at = generics_end.unwrap_or(self.tokens[self.at].after);
        }
        if self.at == start {
            return self.expected("a pattern such as `Tok::Plus`");
        }
        Some(ExternToken {
            terminal,
            payload,
            pattern: self.since(start),
            docs,
            expected,
        })
    }

    /// Takes a type, or reports that `what` was expected.
    pub(super) fn ty(&mut self, what: &str) -> Option<Code> {
        match self.type_end(self.at) {
            Some(end) => Some(self.take_to(end)),
            None => self.expected(what),
        }
    }

    pub(super) fn terminal(&mut self, what: &str) -> Option<Terminal> {
        let literal = self.sort(self.at) == Some(Sort::Quoted);
        let name = match literal {
            true => self.string(what)?,
            false => self.name(what)?,
        };
        Some(Terminal { name, literal })
    }

    /// `precedence { left "+" "-"; right "^"; }`.
    fn precedence(&mut self) -> Option<()> {
        let keyword = self.take();
        self.once("`precedence` block", keyword);
        if !self.sees("{") {
            return self.expected("`{` after `precedence`");
        }
        self.within(|reader| {
            while !reader.at_end() {
                if reader.level().is_none() {
                    while !reader.at_end() && reader.eat(";").is_none() {
                        reader.take();
                    }
                }
            }
        });
        Some(())
    }

    fn level(&mut self) -> Option<()> {
        for attribute in self.attributes() {
            self.misplaced(attribute);
        }
        let Some(fixity) = self.fixity() else {
            return self.expected("`left`, `right`, `nonassoc`, `prefix` or `postfix`");
        };
        self.take();
        let mut operators = vec![self.operator()?];
        while !self.at_end() && self.eat(";").is_none() {
            if self.fixity().is_some() && !self.defined.contains(self.word(self.at)?) {
                self.report(error(self.previous(), "missing `;` after this level"));
                break;
            }
            operators.push(self.operator()?);
        }
        self.syntax.precedence.push(Level { fixity, operators });
        Some(())
    }

    fn fixity(&self) -> Option<Fixity> {
        let (_, fixity) = FIXITIES.iter().find(|(word, _)| self.sees(word))?;
        Some(*fixity)
    }

    fn operator(&mut self) -> Option<Terminal> {
        let what = "an operator: quoted text or a token's name";
        if self.sees(",") {
            let help = "put only spaces between the operators of a level";
            return self.fail(self.expectation(what).help(help));
        }
        self.terminal(what)
    }

    /// `include "path";`.
    fn include(&mut self) -> Option<()> {
        self.take();
        let path = self.string("the file's path in a string")?;
        if self.included.insert(path.text.clone()) {
            if !self.read_included(&path.text) {
                self.embed(Text::File(path));
            }
        } else {
            let message = format!("`{}` is included twice", path.text);
            self.report(Diagnostic::error(Kind::Name, path.span, message));
        }
        self.terminator("the path")
    }

    /// A grammar in a string.
    fn embedded_string(&mut self) -> Option<()> {
        let next = self.at + 1;
        let is_last = next >= self.end || self.is(next, ";") || self.is(next, ",");
        let is_character = self.text(self.tokens[self.at].span).ends_with('\'');
        if is_character || !(is_last || self.starts_declaration(next)) {
            return self.fail(self.no_declaration());
        }
        let literal = self.string("a grammar")?;
        self.embed(Text::String(literal.span));
        self.eat(",");
        Some(())
    }

    fn embed(&mut self, text: Text) {
        let position = self.syntax.rules.len();
        self.embedded.push(Embedded { text, position });
    }
}

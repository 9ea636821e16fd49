//! The declarations that say how text is scanned: tokens, skips, fragments, contextual tokens and
//! layout.

use super::Reader;
use super::attribute::Attribute;
use super::cursor::error;
use super::lex::Sort;
use crate::source::Span;
use crate::{Code, Contextual, Fragment, Layout, Name, Terminal, TokenDeclaration};

const REGEX: &str = "a regular expression in a string, such as `\"[0-9]+\"`";

const TERMINAL: &str = "a token's name or quoted text";

/// The lines of a `layout` block that name a token.
const LAYOUT_TOKENS: [&str; 3] = ["newline", "indent", "dedent"];

impl Reader<'_> {
    /// `token NAME = "regex" then path;`, `skip NAME = "regex" then path;` or `skip none;`. A skip
    /// need have no name.
    pub(super) fn token_declaration(&mut self, attributes: &[Attribute<'_>]) -> Option<()> {
        let (mut name, mut skip_name) = (None, None);
        let is_token = self.sees("token");
        let (mut not_before, mut prefer, mut others) = (None, None, Vec::new());
        for &attribute in attributes {
            if attribute.name == "not_before" {
                self.not_before(attribute, &mut not_before);
            } else if attribute.is("prefer") {
                prefer = Some(attribute.span);
            } else if is_token {
                others.push(attribute);
            } else {
                self.misplaced(attribute);
            }
        }
        let described = self.token_attributes(&others);
        self.take();
        if is_token {
            name = Some(self.name("the token's name")?);
            self.expect("=", "the token's name")?;
        } else if self.is(self.at + 1, "=") {
            skip_name = Some(self.name("the name of the skipped text")?);
            self.take();
        } else if self.eat("none").is_some() {
            if let Some(span) = prefer.or(not_before.map(|regex| regex.span)) {
                self.report(error(
                    span,
                    "`skip none` has no pattern for this to apply to",
                ));
            }
            self.syntax.options.skip_none = true;
            return self.terminator("`skip none`");
        }
        let regex = self.string(REGEX)?;
        let then = match self.eat("then") {
            Some(_) => Some(self.function()?),
            None => None,
        };
        if let (Some(prefer), Some(_)) = (prefer, &not_before) {
            let message = "a pattern cannot have both `#[prefer]` and `#[not_before]`";
            let note = "one makes every match win, and the other lets a match be refused";
            self.report(error(prefer, message).note(note));
        }
        self.syntax.tokens.push(TokenDeclaration {
            skip_name,
            then,
            docs: described.docs,
            expected: described.expected,
            not_before,
            prefer,
            ..TokenDeclaration::new(name, regex)
        });
        self.terminator("the token's pattern")
    }

    fn function(&mut self) -> Option<Code> {
        match self.path_end(self.at) {
            Some(end) => Some(self.take_to(end)),
            None => self.expected("the path of a `fn(&str) -> Option<usize>` after `then`"),
        }
    }

    /// `fragment NAME = "regex";`.
    pub(super) fn fragment(&mut self) -> Option<()> {
        self.take();
        let name = self.name("the fragment's name")?;
        self.expect("=", "the fragment's name")?;
        let regex = self.string(REGEX)?;
        self.syntax
            .scanning
            .fragments
            .push(Fragment { name, regex });
        self.terminator("the fragment's pattern")
    }

    /// `contextual KEY "[[";` or `immediate CHARS;`.
    pub(super) fn contextual(&mut self) -> Option<()> {
        let immediate = self.sees("immediate");
        let keyword = self.take();
        if self.sees("token") && self.is(self.at + 2, "=") {
            let (keyword, name) = (self.text(keyword), self.word(self.at + 1).unwrap_or("NAME"));
            let message = format!("`{keyword}` names tokens that are declared elsewhere");
            let help = format!("write `token {name} = …;` and then `{keyword} {name};`");
            self.report(error(self.previous(), message).help(help));
            return self.token_declaration(&[]);
        }
        for terminal in self.terminals()? {
            let contextual = Contextual {
                terminal,
                immediate,
            };
            self.syntax.scanning.contextual.push(contextual);
        }
        self.terminator("the tokens")
    }

    /// One or more tokens, up to a `;`.
    fn terminals(&mut self) -> Option<Vec<Terminal>> {
        let mut terminals = vec![self.terminal(TERMINAL)?];
        while !(self.at_end() || self.sees(";") || self.starts_declaration(self.at)) {
            if self.sees(",") {
                let help = "put only spaces between the tokens";
                return self.fail(self.expectation(TERMINAL).help(help));
            }
            terminals.push(self.terminal(TERMINAL)?);
        }
        Some(terminals)
    }

    /// `layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }`.
    pub(super) fn layout(&mut self) -> Option<()> {
        let span = self.take();
        self.once("`layout` block", span);
        if !self.sees("{") {
            return self.expected("`{` after `layout`");
        }
        let (mut names, mut brackets) = ([None, None, None], Vec::new());
        let is_read = self.within(|reader| {
            while !reader.at_end() {
                reader.layout_line(&mut names, &mut brackets)?;
            }
            Some(())
        });
        if is_read.is_some() {
            self.syntax.scanning.layout = self.layout_of(span, names, brackets);
        }
        Some(())
    }

    fn layout_line(
        &mut self,
        names: &mut [Option<Name>; 3],
        brackets: &mut Vec<[Terminal; 2]>,
    ) -> Option<()> {
        if let Some(index) = LAYOUT_TOKENS.iter().position(|word| self.sees(word)) {
            let keyword = self.take();
            self.once(&format!("`{}` token", LAYOUT_TOKENS[index]), keyword);
            names[index] = Some(self.name("a name for the token")?);
        } else if self.eat("brackets").is_some() {
            let mut terminals = self.terminals()?.into_iter();
            while let Some(open) = terminals.next() {
                let Some(close) = terminals.next() else {
                    let help =
                        "list each opening bracket and then its closer: `brackets \"(\" \")\";`";
                    return self
                        .fail(error(open.name.span, "this bracket has no partner").help(help));
                };
                brackets.push([open, close]);
            }
        } else if self.sort(self.at) == Some(Sort::Doc) {
            self.take();
            return Some(());
        } else {
            return self.expected("`newline`, `indent`, `dedent` or `brackets`");
        }
        self.terminator("this line of `layout`")
    }

    fn layout_of(
        &mut self,
        span: Span,
        names: [Option<Name>; 3],
        brackets: Vec<[Terminal; 2]>,
    ) -> Option<Layout> {
        let [Some(newline), indent, dedent] = names else {
            let message = "`layout` needs a token for the end of a line";
            return self.fail(error(span, message).help("add `newline NEWLINE;`"));
        };
        let block = match (indent, dedent) {
            (Some(indent), Some(dedent)) => Some([indent, dedent]),
            (None, None) => None,
            (Some(only), None) | (None, Some(only)) => {
                let message = "`layout` needs both `indent` and `dedent`, or neither";
                return self.fail(error(only.span, message));
            }
        };
        Some(Layout {
            span,
            newline,
            block,
            brackets,
        })
    }
}

//! Attributes: `#![options]` for the grammar, and `#[…]` before a rule, alternative or symbol.

use super::Reader;
use super::cursor::{Index, error};
use super::lex::Sort;
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Kind};
use crate::nearest::nearest;
use crate::source::Span;
use crate::{Code, Definition, Name};

const OPTIONS: [&str; 7] = [
    "rewrite",
    "greedy",
    "ignore_case",
    "start",
    "max_depth",
    "max_stack",
    "prefer",
];

/// The options that say how to read a string or an included file.
const READING_OPTIONS: [&str; 4] = ["notation", "epsilon", "split", "terminator"];

/// Each attribute, and what it stands before.
const ATTRIBUTES: [(&str, &str); 7] = [
    ("rewrite", "a rule"),
    ("expected", "a rule or a token"),
    ("recover", "a rule"),
    ("prefix", "a rule"),
    ("not_before", "a token or a skip"),
    ("prefer", "an alternative, a token or a skip"),
    ("greedy", "`X?`, `X*` or `X+`"),
];

/// `#[name …]`, or a doc comment.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The index after its name.
    arguments: Index,
    has_arguments: bool,
}

/// What the attributes before a token say.
#[derive(Default)]
pub struct TokenAttributes {
    pub docs: Vec<Code>,
    pub expected: Option<Name>,
}

impl Attribute<'_> {
    /// Whether it is `#[name]` and no more.
    pub fn is(&self, name: &str) -> bool {
        self.name == name && !self.has_arguments
    }
}

impl<'a> Reader<'a> {
    /// The index after the attribute or doc comment at `at`.
    pub(super) fn attribute_end(&self, at: Index) -> Option<Index> {
        match self.sort(at)? {
            Sort::Doc => Some(at + 1),
            _ => self.after(self.after(at, "#")?, "["),
        }
    }

    /// Takes all the attributes that stand here.
    pub(super) fn attributes(&mut self) -> Vec<Attribute<'a>> {
        let mut attributes = Vec::new();
        while let Some(end) = self.attribute_end(self.at) {
            let name = match end - self.at {
                1 => "doc",
                _ => self.word(self.at + 2).unwrap_or_default(),
            };
            attributes.push(Attribute {
                name,
                arguments: self.at + 3,
                has_arguments: end - self.at > 4,
                span: self.take_to(end),
            });
        }
        attributes
    }

    /// Gives a rule what its `attributes` say.
    pub(super) fn rule_attributes(&mut self, rule: &mut Definition, attributes: &[Attribute<'_>]) {
        for &attribute in attributes {
            match attribute.name {
                "doc" => rule.docs.push(attribute.span),
                "expected" => self.expected_name(attribute, &mut rule.expected),
                "recover" => self.recovery(attribute, &mut rule.recover),
                _ if attribute.is("prefix") => rule.prefix = Some(attribute.span),
                _ if attribute.is("rewrite") => rule.rewrite = true,
                _ => self.misplaced(attribute),
            }
        }
    }

    pub(super) fn token_attributes(&mut self, attributes: &[Attribute<'_>]) -> TokenAttributes {
        let mut token = TokenAttributes::default();
        for &attribute in attributes {
            match attribute.name {
                "doc" => token.docs.push(attribute.span),
                "expected" => self.expected_name(attribute, &mut token.expected),
                _ => self.misplaced(attribute),
            }
        }
        token
    }

    /// `#[expected = "a name"]`.
    fn expected_name(&mut self, attribute: Attribute<'_>, name: &mut Option<Name>) {
        let at = attribute.arguments;
        let is_sound = self.is(at, "=")
            && self.sort(at + 1) == Some(Sort::Quoted)
            && self.sort(at + 2) == Some(Sort::Close);
        if !is_sound {
            let wrong = error(attribute.span, "`#[expected]` takes a name in a string");
            return self.report(wrong.help("write `#[expected = \"an expression\"]`"));
        }
        let next = std::mem::replace(&mut self.at, at + 1);
        let given = self.string("a name");
        self.at = next;
        match given {
            Some(given) if given.text.trim().is_empty() => {
                self.report(error(given.span, "the name in `#[expected]` is empty"));
            }
            _ if name.is_some() => self.given_twice(attribute),
            _ => *name = given,
        }
    }

    /// `#[not_before("regex")]`.
    pub(super) fn not_before(&mut self, attribute: Attribute<'_>, regex: &mut Option<Name>) {
        let at = attribute.arguments;
        let is_sound = self.after(at, "(") == Some(at + 3)
            && self.sort(at + 1) == Some(Sort::Quoted)
            && self.sort(at + 3) == Some(Sort::Close);
        if !is_sound {
            let wrong = error(
                attribute.span,
                "`#[not_before]` takes a regular expression in a string",
            );
            self.report(wrong.help("write `#[not_before(\"[.a-z]\")]`"));
        } else if regex.is_some() {
            self.given_twice(attribute);
        } else {
            let next = std::mem::replace(&mut self.at, at + 1);
            *regex = self.string("a regular expression");
            self.at = next;
        }
    }

    /// `#[recover(closure)]`.
    fn recovery(&mut self, attribute: Attribute<'_>, closure: &mut Option<Code>) {
        let at = attribute.arguments;
        let end = self.after(at, "(").unwrap_or(at);
        if end <= at + 2 || self.sort(end) != Some(Sort::Close) {
            let message = "`#[recover]` takes a closure from a byte range to the rule's value";
            let help = "write `#[recover(|span| Expr::Error(span))]`";
            self.report(error(attribute.span, message).help(help));
        } else if closure.is_some() {
            self.given_twice(attribute);
        } else {
            *closure = Some(self.tokens[at + 1].span.to(self.tokens[end - 2].span));
        }
    }

    fn given_twice(&mut self, Attribute { name, span, .. }: Attribute<'_>) {
        self.report(error(span, format!("`#[{name}]` is given twice")));
    }

    /// Reports an attribute that means nothing where it stands. A doc comment may stand anywhere.
    pub(super) fn misplaced(&mut self, attribute: Attribute<'_>) {
        let Attribute { name, span, .. } = attribute;
        if name == "doc" {
            return;
        }
        let diagnostic = match ATTRIBUTES.iter().find(|(known, _)| *known == name) {
            Some(_)
                if attribute.has_arguments
                    && !matches!(name, "expected" | "recover" | "not_before") =>
            {
                error(span, format!("`#[{name}]` takes no arguments"))
            }
            Some((_, target)) => {
                let misplaced = error(span, format!("`#[{name}]` belongs just before {target}"));
                if matches!(name, "rewrite" | "greedy") {
                    misplaced.help(format!("for the whole grammar, write `#![{name}]`"))
                } else {
                    misplaced
                }
            }
            None if OPTIONS.contains(&name) || READING_OPTIONS.contains(&name) => {
                error(span, format!("`{name}` is an option of the whole grammar"))
                    .help("start it with `#![`")
            }
            None => error(span, format!("unknown attribute `{name}`")).help(
                match nearest(name, ATTRIBUTES.map(|(known, _)| known)) {
                    Some(near) => format!("did you mean `#[{near}]`?"),
                    None => format!(
                        "a grammar knows `{}`; Rust's own attributes go on the parser's `struct`",
                        ATTRIBUTES.map(|(known, _)| known).join("`, `")
                    ),
                },
            ),
        };
        self.report(diagnostic);
    }

    /// Whether `#![` stands at `at`.
    pub(super) fn is_option(&self, at: Index) -> bool {
        self.is(at, "#") && self.is(at + 1, "!") && self.is(at + 2, "[")
    }

    /// `#![name]`, `#![name = value]`, or several with commas between.
    pub(super) fn options(&mut self) {
        self.at += 2;
        self.within(|reader| {
            loop {
                reader.option()?;
                if !reader.at_end() {
                    reader.expect(",", "an option")?;
                }
                if reader.at_end() {
                    return Some(());
                }
            }
        });
    }

    fn option(&mut self) -> Option<()> {
        let name = self.name("the name of an option")?;
        let key = name.text.as_str();
        if key == "doc" {
            self.at = self.end;
            return Some(());
        }
        let mut known = OPTIONS.into_iter().chain(READING_OPTIONS);
        if !known.clone().any(|option| option == key) {
            let help = match nearest(key, known.clone()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => {
                    let last = known.next_back().unwrap_or_default();
                    let rest = known.collect_vec().join("`, `");
                    format!("the options are `{rest}` and `{last}`")
                }
            };
            return self.fail(error(name.span, format!("unknown option `{key}`")).help(help));
        }
        if key == "prefer" {
            let production = self.value(&name)?;
            self.syntax.options.prefer.push(production);
            return Some(());
        }
        self.once(&format!("option `{key}`"), name.span);
        match key {
            "rewrite" => self.syntax.options.rewrite = self.flag(&name)?,
            "greedy" => self.syntax.options.greedy = self.flag(&name)?,
            "ignore_case" => self.syntax.options.ignore_case = self.flag(&name)?,
            "start" => self.syntax.options.start = Some(self.value(&name)?),
            "max_depth" => self.syntax.options.max_depth = Some(self.number(&name)?),
            "max_stack" => self.syntax.options.max_stack = Some(self.number(&name)?),
            _ => self.reading_option(&name)?,
        }
        Some(())
    }

    fn flag(&mut self, name: &Name) -> Option<bool> {
        if self.at_end() || self.sees(",") {
            return Some(true);
        }
        let span = self.tokens[self.at].span.to(self.tokens[self.end - 1].span);
        let name = &name.text;
        self.fail(
            error(span, format!("`{name}` takes no value"))
                .help(format!("write `#![{name}]`, or leave it out")),
        )
    }

    /// `= word`, `= 12` or `= "string"`.
    fn value(&mut self, name: &Name) -> Option<Name> {
        self.expect("=", &format!("`{}`", name.text))?;
        match self.sort(self.at) {
            Some(Sort::Quoted) => self.string("a value"),
            Some(Sort::Number) => {
                let span = self.take();
                let text = self.text(span).to_owned();
                Some(Name { text, span })
            }
            _ => self.name("a value"),
        }
    }

    fn number(&mut self, name: &Name) -> Option<u32> {
        self.expect("=", &format!("`{}`", name.text))?;
        let start = self.at;
        while !self.at_end() && !self.sees(",") {
            self.take();
        }
        if self.at == start {
            return self.expected("a number");
        }
        let span = self.since(start);
        product(self.text(span)).or_else(|| {
            let message = format!("`{}` takes a number from 1 to {}", name.text, u32::MAX);
            let note = "a macro cannot read a constant, but `64 * 1024` is fine";
            self.fail(Diagnostic::error(Kind::Limit, span, message).note(note))
        })
    }

    fn reading_option(&mut self, name: &Name) -> Option<()> {
        let value = self.value(name)?;
        self.reading_options.push(name.clone());
        match self.settings.set(&name.text, &value.text) {
            Ok(()) => Some(()),
            Err(message) => self.fail(error(value.span, message)),
        }
    }
}

/// The value of numbers with `*` between them, unless it is 0 or too large.
fn product(text: &str) -> Option<u32> {
    text.split('*').try_fold(1, |product: u32, factor| {
        let digits = factor.trim().replace('_', "");
        let factor = match digits.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => digits.parse(),
        };
        product.checked_mul(factor.ok().filter(|&factor| factor > 0)?)
    })
}

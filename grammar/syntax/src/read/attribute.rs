//! Attributes: `#![options]` for the grammar, and `#[…]` before a rule, alternative or symbol.

use super::Reader;
use super::cursor::{Index, error};
use super::lex::Sort;
use crate::Name;
use crate::diagnostic::{Diagnostic, Kind};
use crate::nearest::nearest;
use crate::source::Span;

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
const ATTRIBUTES: [(&str, &str); 3] = [
    ("rewrite", "a rule"),
    ("prefer", "an alternative"),
    ("greedy", "`X?`, `X*` or `X+`"),
];

/// `#[name …]`, or a doc comment.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub span: Span,
    has_arguments: bool,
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
                has_arguments: end - self.at > 4,
                span: self.take_to(end),
            });
        }
        attributes
    }

    /// Reports an attribute that means nothing where it stands. A doc comment may stand anywhere.
    pub(super) fn misplaced(&mut self, attribute: Attribute<'_>) {
        let Attribute { name, span, .. } = attribute;
        if name == "doc" {
            return;
        }
        let diagnostic = match ATTRIBUTES.iter().find(|(known, _)| *known == name) {
            Some(_) if attribute.has_arguments => {
                error(span, format!("`#[{name}]` takes no arguments"))
            }
            Some((_, place)) => {
                let misplaced = error(span, format!("`#[{name}]` belongs just before {place}"));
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
                    None => "a grammar knows `#[rewrite]`, `#[prefer]` and `#[greedy]`; \
                             Rust's own attributes go on the parser's `struct`"
                        .into(),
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
                    let rest = known.collect::<Vec<_>>().join("`, `");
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

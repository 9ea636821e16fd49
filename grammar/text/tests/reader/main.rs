//! The text reader and the printer.

mod accounting;
mod combined;
mod corpus;
mod courses;
mod damage;
mod detection;
mod ebnf;
mod habits;
mod printing;
mod textbook;
mod tools;

use ll1_analysis::analysis::Analysis;
use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::Sources;
use ll1_text::read::read;
use ll1_tools::print;

/// A text and what was read from it.
struct Read {
    sources: Sources,
    syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
}

impl Read {
    fn new(text: &str) -> Self {
        Self::with(text, &[])
    }

    fn with(text: &str, flags: &[(&str, &str)]) -> Self {
        let mut settings = Settings::default();
        for (name, value) in flags {
            settings.set(name, value).unwrap();
        }
        let mut sources = Sources::default();
        let source = sources.add("grammar", text);
        let (syntax, diagnostics) = read(&sources, source, &settings);
        Self {
            sources,
            syntax,
            diagnostics,
        }
    }

    /// The rules on one line, with literals in quotes and names bare.
    fn rules(&self) -> String {
        rules(&self.syntax)
    }

    /// The right side of the rule `name`.
    fn rule(&self, name: &str) -> String {
        let rules = self
            .syntax
            .rules
            .iter()
            .filter(|rule| rule.name.text == name);
        let alternatives = rules.flat_map(|rule| &rule.alternatives);
        alternatives
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" | ")
    }

    /// Each diagnostic as `line:column severity: message`.
    fn messages(&self) -> Vec<String> {
        let show = |found: &Diagnostic| {
            let (line, column) = self.sources.line_column(found.primary.span);
            let severity = if found.is_error() { "error" } else { "warning" };
            format!("{line}:{column} {severity}: {}", found.message)
        };
        self.diagnostics.iter().map(show).collect()
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The names of the tokens, with `-` for a skip.
    fn tokens(&self) -> String {
        let names = self
            .syntax
            .tokens
            .iter()
            .map(|token| token.name.as_ref().map_or("-", |name| &name.text));
        names.collect::<Vec<_>>().join(" ")
    }

    /// Whether the `regex` crate finds that the token `name` matches all of `text`.
    fn matches(&self, name: &str, text: &str) -> bool {
        let mut tokens = self.syntax.tokens.iter();
        let token =
            tokens.find(|token| token.name.as_ref().is_some_and(|known| known.text == name));
        let whole = format!("^(?:{})$", token.unwrap().regex.text);
        regex::Regex::new(&whole).unwrap().is_match(text)
    }

    fn start(&self) -> &str {
        let named = self.syntax.options.start.as_ref();
        &named.unwrap_or(&self.syntax.rules[0].name).text
    }

    fn analysis(&self) -> Analysis {
        Analysis::new(&self.syntax, &self.sources)
    }

    fn printed(&self) -> String {
        print::grammar(&self.syntax, &self.syntax.style, &self.sources)
    }
}

fn rules(syntax: &Syntax) -> String {
    let lines = syntax.rules.iter().map(|rule| {
        let alternatives: Vec<_> = rule.alternatives.iter().map(ToString::to_string).collect();
        format!("{} -> {}", rule.name.text, alternatives.join(" | "))
    });
    lines.collect::<Vec<_>>().join("; ")
}

/// Asserts that `text` is read as `rules`, with exactly these messages.
#[track_caller]
fn check(text: &str, rules: &str, messages: &[&str]) {
    let read = Read::new(text);
    assert_eq!(read.messages(), messages, "{text}");
    assert_eq!(read.rules(), rules, "{text}");
}

/// Asserts that `text` draws exactly these messages.
#[track_caller]
fn refuse(text: &str, messages: &[&str]) {
    assert_eq!(Read::new(text).messages(), messages, "{text}");
}

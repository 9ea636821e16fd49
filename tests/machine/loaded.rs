//! Loads a grammar into a machine whose answers are easy to compare.

use std::ops::Range;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::encode::Encoded;
use ll1_runtime::machine::{Guards, Machine, NoGuards, ParseError, Repair, Sink, Text};
use ll1_runtime::push::Push;
use ll1_runtime::scan::ERROR;
use ll1_runtime::tables::Tables;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

pub const JSON: &str = r##"
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    Value -> "null" | "true" | "false" | NUMBER | STRING | Array | Object;
    Array -> "[" Value* % "," "]";
    Object -> "{" Member* % "," "}";
    Member -> STRING ":" Value;
"##;

pub const PL0: &str = r##"
    #![ignore_case]
    token ident = "[a-z][a-z0-9]*";
    token number = "[0-9]+";
    Program -> Block ".";
    Block -> ("const" (ident "=" number)+ % "," ";")? ("var" ident+ % "," ";")? Procedure* Statement;
    Procedure -> "procedure" ident ";" Block ";";
    Statement -> ident ":=" Expression | "call" ident | "read" ident | "write" Expression
        | "begin" Statement (";" Statement)* "end" | "if" Condition "then" Statement
        | "while" Condition "do" Statement | ;
    Condition -> "odd" Expression | Expression ("=" | "#" | "<" | "<=" | ">" | ">=") Expression;
    Expression -> ("+" | "-")? Term (("+" | "-") Term)*;
    Term -> Factor (("*" | "/") Factor)*;
    Factor -> ident | number | "(" Expression ")";
"##;

/// A grammar that is ready to run.
pub struct Loaded {
    pub analysis: Analysis,
    encoded: Encoded,
}

/// A tree in post-order.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Flat(pub Vec<Entry>);

/// A branch holds the index of its first descendant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Token(u16, Range<usize>),
    Missing(u16),
    Node(u16, usize),
    Error(usize),
}

/// Loads a grammar in the token form, which must have no error.
#[track_caller]
pub fn load(text: &str) -> Loaded {
    let loaded = Loaded::new(text);
    assert!(
        loaded.is_sound(),
        "{text}\n{:#?}",
        loaded.analysis.diagnostics
    );
    loaded
}

impl Loaded {
    /// Loads any grammar. Its conflicts are not explained, which would take most of the time.
    #[track_caller]
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::default();
        let body = Span::new(sources.add("grammar", text), 0..text.len());
        let (syntax, errors) =
            ll1_text::include::read(&mut sources, body, &Settings::default(), &mut |_| {
                Err(String::new())
            });
        assert!(
            !errors.iter().any(|error| error.is_error()),
            "{text}\n{errors:#?}"
        );
        let analysis = Analysis::new(&syntax, &sources);
        Self {
            encoded: Encoded::new(&analysis),
            analysis,
        }
    }

    pub fn is_sound(&self) -> bool {
        !self.analysis.has_errors() && self.analysis.machine().is_deterministic()
    }

    pub fn size(&self) -> usize {
        self.encoded.bytes.len()
    }

    pub fn tables(&self) -> Tables<'_> {
        self.encoded.tables()
    }

    pub fn source<'a>(&'a self, text: &'a str) -> Text<'a, 'a> {
        Text::new(self.tables().scanner().unwrap(), &[], text)
    }

    pub fn machine<'a>(&'a self, text: &'a str) -> Machine<'a, Text<'a, 'a>, NoGuards> {
        self.guarded(text, NoGuards)
    }

    pub fn guarded<'a, G: Guards>(
        &'a self,
        text: &'a str,
        guards: G,
    ) -> Machine<'a, Text<'a, 'a>, G> {
        let start = self.tables().entries().get(0) as u16;
        Machine::new(self.tables(), start, self.source(text), guards)
    }

    pub fn push(&self) -> Push<'_> {
        Push::new(self.tables(), 0).unwrap()
    }

    pub fn accepts(&self, text: &str) -> bool {
        ll1_runtime::accepts::accepts(&self.tables(), 0, text)
    }

    pub fn token(&self, name: &str) -> u16 {
        let tables = self.tables();
        (0..=tables.end())
            .find(|&token| tables.token_name(token) == name)
            .unwrap()
    }

    /// The names of `tokens`, sorted.
    pub fn names(&self, tokens: impl IntoIterator<Item = u16>) -> String {
        let tables = self.tables();
        let mut names: Vec<_> = tokens
            .into_iter()
            .map(|token| tables.token_name(token))
            .collect();
        names.sort_unstable();
        names.join(" ")
    }

    #[track_caller]
    pub fn error(&self, text: &str) -> ParseError {
        *self.machine(text).check().unwrap_err()
    }

    #[track_caller]
    pub fn flat(&self, text: &str) -> Flat {
        let mut flat = Flat::default();
        self.machine(text).tree(&mut flat).unwrap();
        flat
    }

    #[track_caller]
    pub fn tree(&self, text: &str) -> String {
        self.show(&self.flat(text), text)
    }

    pub fn recover(&self, text: &str) -> (Flat, Vec<ParseError>) {
        let mut flat = Flat::default();
        let errors = self.machine(text).recover(&mut flat);
        (flat, errors)
    }

    /// An S-expression, with `<x>` for a missing token and `!` for an error node.
    pub fn show(&self, flat: &Flat, text: &str) -> String {
        let tables = self.tables();
        let mut done: Vec<(usize, String)> = Vec::new();
        for (index, entry) in flat.0.iter().enumerate() {
            let mut branch = |name: String, first: usize| {
                let children = done.split_off(done.partition_point(|child| child.0 < first));
                let parts: Vec<_> = [name]
                    .into_iter()
                    .chain(children.into_iter().map(|child| child.1))
                    .collect();
                (first, format!("({})", parts.join(" ")))
            };
            let shown = match *entry {
                Entry::Token(_, ref span) => (index, text[span.clone()].to_string()),
                Entry::Missing(token) => (index, format!("<{}>", tables.token_name(token))),
                Entry::Error(first) => branch("!".into(), first),
                Entry::Node(node, first) => {
                    let name = tables
                        .node_label(node)
                        .unwrap_or(tables.rule_name(tables.node_rule(node)));
                    branch(name.into(), first)
                }
            };
            done.push(shown);
        }
        assert_eq!(done.len(), 1, "one root: {done:?}");
        done.remove(0).1
    }

    /// The offset of an error, and what recovery did about it.
    pub fn describe(&self, error: &ParseError, text: &str) -> String {
        let tables = self.tables();
        let repair = match error.repair.as_ref().unwrap() {
            Repair::Insert { token, at } => format!("insert {} at {at}", tables.token_name(*token)),
            Repair::Delete(found) => format!("delete {}", &text[found.start..found.end]),
            Repair::Replace { found, token } => format!(
                "replace {} by {}",
                &text[found.start..found.end],
                tables.token_name(*token)
            ),
            Repair::Resync { skipped, missing } => {
                let missing: Vec<_> = missing
                    .iter()
                    .map(|&token| tables.token_name(token))
                    .collect();
                format!(
                    "skip '{}', miss '{}'",
                    &text[skipped.clone()],
                    missing.join(" ")
                )
            }
        };
        format!("{}: {repair}", error.found.start)
    }
}

impl Flat {
    /// Checks that the tokens are in order and cover all of `text` but its whitespace, that whatever
    /// is no token lies in an error node, and that one node holds everything.
    #[track_caller]
    pub fn assert_lossless(&self, text: &str) {
        let (mut offset, mut invalid) = (0, None);
        for (index, entry) in self.0.iter().enumerate() {
            match entry {
                Entry::Token(kind, span) => {
                    assert_eq!(text[offset..span.start].trim(), "");
                    offset = span.end;
                    invalid = invalid.or((*kind == ERROR).then_some(index));
                }
                Entry::Error(first) => assert!(invalid.take().is_none_or(|start| *first <= start)),
                _ => assert_eq!(invalid, None),
            }
        }
        assert_eq!(text[offset..].trim(), "");
        assert!(matches!(self.0.last(), Some(Entry::Node(_, 0))));
    }
}

impl Sink for Flat {
    fn mark(&mut self) -> u32 {
        self.0.len() as u32
    }

    fn token(&mut self, token: u16, start: usize, end: usize) {
        self.0.push(Entry::Token(token, start..end));
    }

    fn missing(&mut self, token: u16, _: usize) {
        self.0.push(Entry::Missing(token));
    }

    fn close(&mut self, node: u16, mark: u32) {
        self.0.push(Entry::Node(node, mark as usize));
    }

    fn error(&mut self, mark: u32) {
        self.0.push(Entry::Error(mark as usize));
    }
}

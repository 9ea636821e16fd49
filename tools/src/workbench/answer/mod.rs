//! Answers the page's questions about a grammar, in JSON.

mod diagrams;
mod problems;
mod reasons;
mod rewritten;
mod tables;
mod trace;
mod view;

use std::path::Path;

use fastrand::Rng;
use ll1_analysis::model::Symbol;
use ll1_analysis::table::Table;
use ll1_explain::evidence::Shortest;
use ll1_syntax::source::{SourceId, Span};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::reasons::Reasons;
pub use self::tables::every_table;
use super::limits::check_size;
use super::offsets::Offsets;
use super::settings::{Flags, Settings};
use crate::input::Input;
use crate::load::{self, Includes, Loaded, Unreadable};
use crate::render::spelling::Spelling;
use crate::sample::{Random, Writer, saturated};

/// The most tokens in the shortest sentence, for an example to be given.
const MAX_EXAMPLE: usize = 1000;

/// What the page sends. The server keeps no state for a page, so each request has the whole text.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    text: String,
    #[serde(default)]
    settings: Settings,
    question: Question,
}

/// What the page can ask.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    /// The verdict, the problems and the sets.
    View,
    /// The steps of parsing this input.
    Trace(String),
    /// A table to show or hand in.
    Table(tables::Wanted),
    /// Why a member is in a set.
    Why(reasons::Member),
    /// A sentence, drawn with this seed.
    Sample(u64),
    /// The grammar without left recursion and common prefixes.
    Rewritten,
    /// The railroad diagrams.
    Diagrams,
    /// The grammar as a call of the macro.
    Rust,
}

/// Answers requests, and analyses a text once however many of them in a row are about it.
#[derive(Default)]
pub struct Answerer {
    latest: Option<(String, Settings, Result<Subject, Unreadable>)>,
}

/// A grammar that could be read.
pub struct Subject {
    loaded: Loaded,
    /// If the lexer is the caller's: the grammar with each token matched by its name.
    scannable: Option<Loaded>,
    flags: Flags,
    offsets: Offsets,
    /// Whether to say "nonterminal" and "terminal", where a programmer says "rule" and "token".
    is_textbook: bool,
}

impl Answerer {
    /// The answer, or the reason that there is none. No file is read.
    pub fn answer(&mut self, request: Request) -> Result<Value, String> {
        let Request {
            text,
            settings,
            question,
        } = request;
        check_size("grammar", &text)?;
        match &question {
            Question::Trace(input) => check_size("input", input)?,
            Question::Table(wanted) => check_size("input", wanted.input())?,
            _ => {}
        }
        let known = self
            .latest
            .take()
            .filter(|last| last.0 == text && last.1 == settings);
        let (.., subject) = self.latest.insert(match known {
            Some(known) => known,
            None => {
                let (name, flags) = (settings.file_name(), settings.flags()?);
                let loaded = load::from_text(name, &text, &flags.reading, Includes::Refused);
                (
                    text,
                    settings,
                    loaded.map(|loaded| Subject::new(loaded, flags)),
                )
            }
        });
        match (subject, question) {
            (Ok(subject), question) => subject.answer(&question),
            (Err(unreadable), Question::View) => Ok(view::of_unreadable(unreadable)),
            (Err(_), _) => Err("the grammar cannot be read".to_owned()),
        }
    }
}

impl Subject {
    /// Prepares to answer questions about `loaded`.
    pub fn new(loaded: Loaded, flags: Flags) -> Self {
        let has_own_lexer = loaded.syntax.extern_tokens.is_some();
        let scannable = has_own_lexer.then(|| loaded.clone().without_extern_tokens().ok());
        Self {
            offsets: Offsets::new(&loaded.sources),
            scannable: scannable.flatten(),
            is_textbook: !load::is_rust(&loaded.sources, SourceId::default(), &flags.reading),
            loaded,
            flags,
        }
    }

    /// The answer, or the reason that there is none.
    pub fn answer(&self, question: &Question) -> Result<Value, String> {
        match question {
            Question::View => view::of(self),
            Question::Trace(input) => trace::trace(self, input),
            Question::Table(wanted) => tables::table(self, wanted),
            Question::Why(member) => reasons::why(self, *member),
            Question::Sample(seed) => self.sample(*seed).map(Value::from),
            Question::Rewritten => rewritten::rewritten(self),
            Question::Diagrams => Ok(diagrams::diagrams(&self.loaded.syntax)),
            Question::Rust => Ok(crate::fix::rust(&self.loaded).into()),
        }
    }

    /// The grammar that parses inputs.
    fn runnable(&self) -> &Loaded {
        self.scannable.as_ref().unwrap_or(&self.loaded)
    }

    /// The table whose tokens, rules and productions the page knows by number.
    fn table(&self) -> &Table {
        self.runnable().table()
    }

    fn spelling(&self) -> Spelling<'_> {
        Spelling::new(
            &self.table().grammar,
            self.flags.end.as_deref().unwrap_or("$"),
        )
    }

    fn input(&self, text: &str) -> Result<Input<'_>, String> {
        let Flags { end, guards, .. } = &self.flags;
        Input::new(
            self.runnable(),
            String::new(),
            text.to_owned(),
            end.as_deref(),
            *guards,
        )
        .map_err(|failure| headline(&failure.text))
    }

    fn span(&self, span: Span) -> Option<[u32; 2]> {
        self.offsets.span(&self.loaded.sources, span)
    }

    /// The longest of a few short sentences: the very shortest is often empty, and shows nothing.
    fn sample(&self, seed: u64) -> Result<String, String> {
        const SPARE_TOKENS: usize = 8;
        const DRAWS: usize = 4;
        let analysis = &self.runnable().analysis;
        let grammar = &analysis.written.grammar;
        let least = saturated(Shortest::new(grammar).length(Symbol::Rule(grammar.start())));
        if least > MAX_EXAMPLE {
            return Err(format!(
                "the grammar has no sentence of up to {MAX_EXAMPLE} tokens"
            ));
        }
        let unwritten = "no text was found for the grammar's tokens";
        let writer = Writer::new(analysis, analysis.lexer.as_ref().ok_or(unwritten)?);
        let (random, mut rng) = (Random::new(grammar), Rng::with_seed(seed));
        let sentences = (0..DRAWS).map(|_| random.sentence(least + SPARE_TOKENS, &mut rng));
        let texts = sentences.filter_map(|tokens| writer.write(&tokens, None));
        texts.max_by_key(String::len).ok_or(unwritten.to_owned())
    }
}

/// The first line of an error that was laid out for a terminal.
pub fn headline(rendered: &str) -> String {
    let plain = anstream::adapter::strip_str(rendered).to_string();
    let line = plain.lines().next().unwrap_or_default();
    line.trim_start_matches("error: ").to_owned()
}

/// The last part of a path.
pub fn base_name(path: &str) -> String {
    let name = Path::new(path).file_name();
    name.map_or(path.into(), |name| name.to_string_lossy())
        .into_owned()
}

/// The first `most` characters of `text`, and `…` if there are more.
fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A tree as the page takes it: each node's label, kind and parent, in pre-order.
#[derive(Default)]
struct Picture {
    nodes: Vec<(String, &'static str, isize)>,
    open: Vec<usize>,
}

impl Picture {
    fn open(&mut self, label: &str) {
        self.add(label, "rule");
        self.open.push(self.nodes.len() - 1);
    }

    fn token(&mut self, label: &str) {
        self.add(label, "token");
    }

    fn close(&mut self) {
        if self.open.last() == Some(&(self.nodes.len() - 1)) {
            self.add("ε", "empty");
        }
        self.open.pop();
    }

    fn add(&mut self, label: &str, kind: &'static str) {
        let parent = self.open.last().map_or(-1, |&parent| parent as isize);
        self.nodes.push((label.to_owned(), kind, parent));
    }
}

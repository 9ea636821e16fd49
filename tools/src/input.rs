//! Scans an input with a grammar's lexer, and runs the table machine on it.

use std::cell::Cell;

use clap::ValueEnum;
use ll1_analysis::encode::Encoded;
use ll1_analysis::model::{GuardId, Id, TokenId};
use ll1_runtime::error::{Error, Reporter};
use ll1_runtime::machine::{Guards, Machine, ParseError, Source, Text};
use ll1_runtime::scan::{ERROR, Lexeme, ScanTables, Then};
use ll1_runtime::tree::{Builder, Tree};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::{SourceId, Sources, Span};

use crate::failure::Failure;
use crate::load::Loaded;
use crate::render::BAD;
use crate::render::diagnostic::{MAX_EXCERPTS, render};

/// The marks with which courses end an input.
const END_MARKERS: [&str; 4] = ["$", "#", "⊣", "＃"];

/// What is taken to be the outcome of every guard.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Assumption {
    /// Every guard holds
    Hold,
    /// No guard holds
    Fail,
}

/// An input, scanned by one grammar's lexer.
pub struct Input<'a> {
    loaded: &'a Loaded,
    encoded: Encoded,
    /// The one text, without any end marker.
    sources: Sources,
    /// The lexemes, the end of input last.
    lexemes: Vec<Lexeme>,
    end: String,
    assumption: Option<Assumption>,
    /// The first guard that the machine asked about.
    asked: Cell<Option<u16>>,
}

/// The lexemes of `text`, the end of input last.
pub fn scan(tables: ScanTables<'_>, thens: &[Then], text: &str) -> Vec<Lexeme> {
    let mut source = Text::new(tables, thens, text);
    let mut lexemes = vec![source.next()];
    while lexemes.last().is_some_and(|last| last.kind != tables.end()) {
        lexemes.push(source.next());
    }
    lexemes
}

/// The same where tokens may depend on what the grammar's parser can take. Every guard gives `holds`.
pub fn scan_in_context(encoded: &Encoded, thens: &[Then], text: &str, holds: bool) -> Vec<Lexeme> {
    let (tables, scanner) = (encoded.tables(), ScanTables::new(&encoded.scanner));
    if !scanner.needs_context() {
        return scan(scanner, thens, text);
    }
    let guards = |_: u16, _: &mut dyn FnMut(usize) -> Lexeme| holds;
    let start = tables.entries().get(0) as u16;
    Machine::new(tables, start, Text::new(scanner, thens, text), guards).lexemes()
}

/// Takes off a closing end marker and its twin at the start, or a lone ε, where they are no
/// tokens of the grammar. Gives the marker.
fn strip_markers<'a>(
    tables: ScanTables<'_>,
    text: &mut String,
    chosen: Option<&'a str>,
) -> Option<&'a str> {
    let is_token = |word: &str| {
        scan(tables, &[], word)
            .iter()
            .all(|lexeme| lexeme.kind != ERROR)
    };
    let mut markers = chosen.into_iter().chain(END_MARKERS);
    let trimmed = text.trim_end();
    let marker = markers.find(|&marker| trimmed.ends_with(marker) && !is_token(marker));
    let marker = marker.filter(|marker| {
        let start = trimmed.len() - marker.len();
        let covers = |lexeme: &Lexeme| lexeme.start < trimmed.len() && start < lexeme.end;
        (scan(tables, &[], text).iter()).any(|lexeme| lexeme.kind == ERROR && covers(lexeme))
    });
    if let Some(marker) = marker {
        text.truncate(trimmed.len() - marker.len());
        if text.starts_with(marker) {
            text.replace_range(..marker.len(), "");
        }
    }
    if matches!(text.trim(), "ε" | "λ") && !is_token(text.trim()) {
        text.clear();
    }
    marker
}

/// Refuses a text in which a token's length is up to a `then` function.
fn require_no_then(
    loaded: &Loaded,
    scan: impl Fn(&[Then]) -> Vec<Lexeme>,
    lexemes: &[Lexeme],
) -> Result<(), Failure> {
    let thens = loaded.analysis.lexer.iter().flat_map(|lexer| &lexer.thens);
    for (index, &code) in thens.enumerate() {
        // A scanner lets a token end with its pattern if it lacks the function, so the scans
        // differ just if one of the first `index + 1` is called.
        let refusing: Vec<Then> = vec![|_| None; index + 1];
        if scan(&refusing) != lexemes {
            let message = "the input has a token that only Rust code can scan";
            let error = Diagnostic::error(Kind::Limit, code, message)
                .label("the command cannot run this function")
                .help("use the generated parser for this input");
            return Err(Failure::rendered(render([&error], &loaded.sources)));
        }
    }
    Ok(())
}

impl<'a> Input<'a> {
    /// Scans `text`, which messages call `name`. `end` is the end marker, if the user chose one.
    pub fn new(
        loaded: &'a Loaded,
        name: String,
        mut text: String,
        end: Option<&str>,
        assumption: Option<Assumption>,
    ) -> Result<Self, Failure> {
        let Some(lexer) = &loaded.analysis.lexer else {
            return Err(Failure::new("the grammar's tokens cannot be scanned"));
        };
        let encoded = Encoded::new(&loaded.analysis);
        // A contextual token might match the marker.
        let marker = match lexer.contenders.is_empty() {
            true => strip_markers(ScanTables::new(&encoded.scanner), &mut text, end),
            false => None,
        };
        let holds = assumption == Some(Assumption::Hold);
        let scan = |thens: &[Then]| scan_in_context(&encoded, thens, &text, holds);
        let lexemes = scan(&[]);
        require_no_then(loaded, scan, &lexemes)?;
        let mut sources = Sources::default();
        sources.add(name, text);
        Ok(Self {
            loaded,
            encoded,
            sources,
            lexemes,
            end: end.or(marker).unwrap_or("$").to_owned(),
            assumption,
            asked: Cell::new(None),
        })
    }

    /// The text from the lexeme at `position` on.
    pub fn text_from(&self, position: usize) -> &str {
        &self.text()[self.lexemes[position].start..]
    }

    /// The number of lexemes before the end.
    pub fn len(&self) -> usize {
        self.lexemes.len() - 1
    }

    /// Whether there is no lexeme before the end.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The end marker to show.
    pub fn end(&self) -> &str {
        &self.end
    }

    /// The token at `position`, or `None` if the text there makes none.
    pub fn token(&self, position: usize) -> Option<TokenId> {
        let kind = self.lexemes[position].kind;
        (kind != ERROR).then(|| TokenId::new(kind.into()))
    }

    /// The text of the lexeme at `position`.
    pub fn text_of(&self, position: usize) -> &str {
        let Lexeme { start, end, .. } = self.lexemes[position];
        &self.text()[start..end]
    }

    /// An error for the first text that makes no token, if there is any.
    pub fn lexical_error(&self) -> Vec<Error> {
        let index = self.lexemes.iter().position(|lexeme| lexeme.kind == ERROR);
        self.errors(index.map(|index| ParseError::lexical(self.lexemes[index], index)))
    }

    /// A machine at the start of the input.
    pub fn machine(&self) -> Machine<'_, impl Source, impl Guards> {
        let start = self.loaded.analysis.machine().grammar.start();
        let source = Text::new(ScanTables::new(&self.encoded.scanner), &[], self.text());
        let guards = |guard: u16, _: &mut dyn FnMut(usize) -> Lexeme| {
            self.asked.set(self.asked.get().or(Some(guard)));
            self.assumption == Some(Assumption::Hold)
        };
        Machine::new(self.encoded.tables(), start.index() as u16, source, guards)
    }

    /// Refuses the result of a run in which a guard decided something.
    pub fn require_no_guard(&self, loaded: &Loaded) -> Result<(), Failure> {
        let (Some(guard), None) = (self.asked.get(), self.assumption) else {
            return Ok(());
        };
        let code = loaded.analysis.machine().grammar.guards[GuardId::new(guard.into())];
        let error = Diagnostic::error(Kind::Limit, code, "this input depends on a guard")
            .label("the command cannot run Rust code")
            .help("assume an outcome with `--guards hold` or `--guards fail`");
        Err(Failure::rendered(render([&error], &loaded.sources)))
    }

    /// The runtime's errors for the machine's errors.
    pub fn errors(&self, errors: impl IntoIterator<Item = ParseError>) -> Vec<Error> {
        let (tables, mut reporter) = (self.encoded.tables(), Reporter::new(Some(self.text())));
        let error = |stopped| reporter.describe(&tables, &stopped, None);
        errors.into_iter().map(error).collect()
    }

    /// Parses with recovery, and lends the tree and the errors to `consume`.
    pub fn with_tree<T>(
        &self,
        consume: impl FnOnce(&Tree<'_, usize>, &[Error]) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut builder = Builder::for_text(self.text()).map_err(Failure::new)?;
        let errors = self.errors(self.machine().recover(&mut builder));
        let tables = self.encoded.tables();
        let tree = builder.finish(self.text(), &tables).map_err(Failure::new)?;
        consume(&tree, &errors)
    }

    /// `errors` with their excerpts, for a terminal.
    pub fn report(&self, errors: &[Error]) -> String {
        let mut text = String::new();
        let span = |range| Span::new(SourceId::default(), range);
        let (first, others) = errors.split_at(errors.len().min(MAX_EXCERPTS));
        for error in first {
            let mut diagnostic =
                Diagnostic::error(Kind::Syntax, span(error.span()), error.message());
            if let Some((related, label)) = error.related() {
                let is_opener = error.opener().as_ref() == Some(&related);
                let label = if is_opener {
                    "this is still open"
                } else {
                    label
                };
                diagnostic = diagnostic.related(span(related), label);
            }
            text += &render([&diagnostic], &self.sources);
        }
        let name = &self.sources.get(SourceId::default()).name;
        for error in others {
            text += &format!("{BAD}error{BAD:#}: {name}:{error}\n");
        }
        text
    }

    fn text(&self) -> &str {
        &self.sources.get(SourceId::default()).text
    }
}

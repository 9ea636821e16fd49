//! An argument, a file or standard input in; its tokens, and a table machine on them, out.

use std::cell::Cell;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use encoding_rs::Encoding;
use ll1_grammar::diagnostic::{Diagnostic, Kind};
use ll1_grammar::encode::Encoded;
use ll1_grammar::model::{GuardId, Id, TokenId};
use ll1_grammar::source::{SourceId, Sources, Span};
use ll1_runtime::error::{Error, Reporter};
use ll1_runtime::machine::{Fault, FaultKind, Guards, Machine, Source, Text};
use ll1_runtime::scan::{ERROR, Lexeme, ScanTables, Then};
use ll1_runtime::tree::{Builder, Tree};

use crate::console::{BAD, Console, Failure};
use crate::load::{self, GrammarFile, Loaded};
use crate::render::diagnostic::{MAX_EXCERPTS, render};

/// The marks with which courses end an input.
const END_MARKERS: [&str; 4] = ["$", "#", "⊣", "＃"];

/// Where the input is.
#[derive(clap::Args)]
#[command(next_help_heading = None)]
pub struct InputOptions {
    /// The input: text, the path of a file, or `-` [default: standard input]
    #[arg(value_name = "INPUT", allow_hyphen_values = true, group = "source")]
    argument: Option<String>,
    /// The input as text, even if a file has that name
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    #[arg(group = "source", help_heading = "Input")]
    input: Option<String>,
    /// The file that holds the input
    #[arg(
        id = "input_file",
        long = "file",
        alias = "input-file",
        value_name = "PATH"
    )]
    #[arg(group = "source", help_heading = "Input")]
    file: Option<PathBuf>,
    /// The encoding of the input file [default: detected]
    #[arg(long, value_name = "NAME", value_parser = load::encoding_named)]
    #[arg(help_heading = "Input")]
    input_encoding: Option<&'static Encoding>,
    /// What to assume of the grammar's guards, which are Rust code
    #[arg(long, value_enum, value_name = "OUTCOME", help_heading = "Input")]
    guards: Option<Assumption>,
}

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
    scanner: Vec<u8>,
    /// The one text, without any end marker.
    sources: Sources,
    /// The lexemes, the end of input last.
    lexemes: Vec<Lexeme>,
    end: String,
    assumption: Option<Assumption>,
    /// The first guard that the machine asked about.
    asked: Cell<Option<u16>>,
}

impl InputOptions {
    /// Loads `grammar` in a form that can scan text.
    pub fn load_grammar(
        &self,
        grammar: &GrammarFile,
        console: &mut Console,
    ) -> Result<Loaded, Failure> {
        if let Some(flag) = self.argument.as_deref().filter(|it| is_flag(it)) {
            let failure = Failure::new(format!("unexpected argument `{flag}`"));
            return Err(failure.help("`--help` lists the options; `--input` takes any text"));
        }
        if grammar.is_standard_input() && self.path() == Some(Path::new("-")) {
            let failure = Failure::new("the grammar and the input are both on standard input");
            return Err(failure.help("give the input as an argument, or with `--file`"));
        }
        let loaded = grammar.load(console)?;
        if loaded.syntax.extern_tokens.is_some() {
            console.note("the grammar's lexer is Rust code, so write each token as its name");
        }
        Ok(loaded.without_extern_tokens()?)
    }

    /// Reads and scans the input.
    pub fn read<'a>(
        &self,
        grammar: &GrammarFile,
        loaded: &'a Loaded,
        console: &mut Console,
    ) -> Result<Input<'a>, Failure> {
        let (name, text) = match self.path() {
            Some(path) => {
                if path == Path::new("-") && std::io::stdin().is_terminal() {
                    console.note("type the input, and end it with Ctrl-D (Ctrl-Z on Windows)");
                }
                let file = load::read_file(path, self.input_encoding, "--input-encoding")?;
                file.guess.iter().for_each(|guess| console.note(guess));
                (file.name, file.text)
            }
            None => {
                let text = self.input.as_ref().or(self.argument.as_ref());
                ("<input>".to_owned(), text.cloned().unwrap_or_default())
            }
        };
        let input = Input::new(loaded, name, text, grammar.chosen_end(), self.guards)?;
        if let Some(argument) = self.argument.as_deref()
            && self.path().is_none()
            && looks_like_path(argument)
            && input.lexemes.iter().any(|lexeme| lexeme.kind == ERROR)
        {
            console.note(format_args!(
                "there is no file `{argument}`, so that is the input"
            ));
        }
        Ok(input)
    }

    /// The file to read, or `-`; `None` if the input is on the command line.
    fn path(&self) -> Option<&Path> {
        match (&self.file, &self.input, self.argument.as_deref()) {
            (Some(path), ..) => Some(path),
            (_, Some(_), _) => None,
            (.., None | Some("-")) => Some(Path::new("-")),
            (.., Some(argument)) => {
                let path = Path::new(argument);
                (looks_like_path(argument) && path.exists() && !path.is_dir()).then_some(path)
            }
        }
    }
}

fn is_flag(argument: &str) -> bool {
    let name = argument.strip_prefix("--").unwrap_or_default();
    let name = name.split('=').next().unwrap_or_default();
    name.len() > 2 && name.chars().all(|it| it.is_ascii_lowercase() || it == '-')
}

/// A bare word such as `a` is input even if a file happens to have that name.
fn looks_like_path(argument: &str) -> bool {
    let extension = Path::new(argument).extension().and_then(|it| it.to_str());
    let is_word =
        |it: &str| it.starts_with(char::is_alphabetic) && it.chars().all(char::is_alphanumeric);
    extension.is_some_and(is_word) || argument.contains(['/', std::path::MAIN_SEPARATOR])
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

/// Takes off a closing end marker and its twin at the start, or a lone ε, where they are no
/// tokens of the grammar. Gives the marker.
fn strip_markers<'a>(
    tables: ScanTables<'_>,
    text: &mut String,
    chosen: Option<&'a str>,
) -> Option<&'a str> {
    let is_token = |word: &str| scan(tables, &[], word).iter().all(|it| it.kind != ERROR);
    let mut markers = chosen.into_iter().chain(END_MARKERS);
    let trimmed = text.trim_end();
    let marker = markers.find(|&marker| trimmed.ends_with(marker) && !is_token(marker));
    let marker = marker.filter(|marker| {
        let start = trimmed.len() - marker.len();
        let covers = |it: &Lexeme| it.start < trimmed.len() && start < it.end;
        (scan(tables, &[], text).iter()).any(|it| it.kind == ERROR && covers(it))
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
    tables: ScanTables<'_>,
    text: &str,
    lexemes: &[Lexeme],
) -> Result<(), Failure> {
    let thens = loaded.analysis.lexer.iter().flat_map(|lexer| &lexer.thens);
    for (index, &code) in thens.enumerate() {
        // A scanner lets a token end with its pattern if it lacks the function, so the scans
        // differ just if one of the first `index + 1` is called.
        let refusing: Vec<Then> = vec![|_| None; index + 1];
        if scan(tables, &refusing, text) != lexemes {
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
        let scanner = lexer.encode();
        let tables = ScanTables::new(&scanner);
        let marker = strip_markers(tables, &mut text, end);
        let lexemes = scan(tables, &[], &text);
        require_no_then(loaded, tables, &text, &lexemes)?;
        let mut sources = Sources::default();
        sources.add(name, text);
        Ok(Self {
            loaded,
            encoded: Encoded::new(&loaded.analysis),
            scanner,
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
        self.errors(index.map(|index| Fault {
            kind: FaultKind::Lexical,
            found: self.lexemes[index],
            index,
            expected: Vec::new(),
            opener: None,
            repair: None,
        }))
    }

    /// A machine at the start of the input.
    pub fn machine(&self) -> Machine<'_, impl Source, impl Guards> {
        let start = self.loaded.analysis.machine().grammar.start();
        let source = Text::new(ScanTables::new(&self.scanner), &[], self.text());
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

    /// The runtime's errors for the machine's faults.
    pub fn errors(&self, faults: impl IntoIterator<Item = Fault>) -> Vec<Error> {
        let (tables, mut reporter) = (self.encoded.tables(), Reporter::new(Some(self.text())));
        let error = |fault| reporter.fault(&tables, &fault, None);
        faults.into_iter().map(error).collect()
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

    /// Prints `errors` on standard error.
    pub fn report(&self, errors: &[Error], console: &mut Console) {
        let span = |range| Span::new(SourceId::default(), range);
        let (first, others) = errors.split_at(errors.len().min(MAX_EXCERPTS));
        for error in first {
            let mut diagnostic =
                Diagnostic::error(Kind::Syntax, span(error.span()), error.message());
            if let Some(opener) = error.opener() {
                diagnostic = diagnostic.related(span(opener), "this is still open");
            }
            console.aside(render([&diagnostic], &self.sources));
        }
        let name = &self.sources.get(SourceId::default()).name;
        for error in others {
            console.aside(format_args!("{BAD}error{BAD:#}: {name}:{error}\n"));
        }
    }

    fn text(&self) -> &str {
        &self.sources.get(SourceId::default()).text
    }
}

//! A file or a text, and the flags on how to read it, in; an analysed grammar out.

mod decode;
mod options;
mod rust;

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::{Diagnostic, Kind};
use ll1_grammar::lower::nearest;
use ll1_grammar::read;
use ll1_grammar::source::Sources;
use ll1_grammar::syntax::Syntax;
use ll1_grammar::table::Table;

pub use self::decode::{decode, encoding_named};
pub use self::options::{RUST, Reading, marker};
pub use self::rust::{Includes, is_rust};
use crate::console::{Console, Failure, Status};
use crate::fix::Fixed;
use crate::render::counted;
use crate::render::diagnostic::render_some;

/// The most bytes in a file that the command reads, so that a device or an endless pipe does not
/// use up the memory.
pub const MAX_FILE_SIZE: u64 = 1 << 30;

/// The grammar argument, and the flags that every command shares.
#[derive(Clone, clap::Args)]
pub struct GrammarFile {
    /// A grammar in any notation, a `.rs` file with an `ll1_grammar!`, or `-` for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// Remove left recursion and common prefixes first, as `ll1 fix` does
    #[arg(long)]
    pub fix: bool,
    /// The end marker to show [default: $]
    #[arg(long, value_name = "MARKER", value_parser = options::marker)]
    end: Option<String>,
    /// How to read the grammar.
    #[command(flatten)]
    pub reading: Reading,
}

/// A grammar that could be read, though it may have conflicts.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// Its texts.
    pub sources: Sources,
    /// What they say.
    pub syntax: Syntax,
    /// Its tables. The reader's warnings are the first of the diagnostics.
    pub analysis: Analysis,
}

/// A grammar that could not be read.
#[derive(Clone, Debug)]
pub struct Unreadable {
    /// Its texts.
    pub sources: Sources,
    /// At least one error, and any warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// A decoded file.
pub struct TextFile {
    /// The name for messages.
    pub name: String,
    /// Its text.
    pub text: String,
    /// A note on its encoding, if that was a guess.
    pub guess: Option<String>,
}

/// Reads and decodes a file, or standard input for `-`. `flag` is the one that names an encoding.
pub fn read_file(
    path: &Path,
    encoding: Option<&'static Encoding>,
    flag: &str,
) -> Result<TextFile, Failure> {
    let is_standard_input = path == Path::new("-");
    let name = match is_standard_input {
        true => "<stdin>".to_owned(),
        false => path.display().to_string(),
    };
    let refuse = |why: &dyn std::fmt::Display| Failure::new(format!("cannot read {name}: {why}"));
    let bytes = if is_standard_input {
        read_bytes(std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(read_bytes)
    };
    let bytes = bytes.map_err(|error| refuse(&error))?;
    let decoded = decode(&bytes, encoding, flag).map_err(|why| refuse(&why))?;
    let guess = decoded.guessed.map(|encoding| {
        let guess = encoding.name();
        format!("{name} is not UTF-8, so it is read as {guess}; `{flag}` overrides this guess")
    });
    let text = decoded.text;
    Ok(TextFile { name, text, guess })
}

fn read_bytes(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_SIZE {
        let message = format!("it has more than {MAX_FILE_SIZE} bytes");
        return Err(std::io::Error::other(message));
    }
    Ok(bytes)
}

/// Reads and analyses a grammar. Its text is the first of the sources.
pub fn from_text(
    name: &str,
    text: &str,
    reading: &Reading,
    includes: Includes<'_>,
) -> Result<Loaded, Unreadable> {
    let mut sources = Sources::default();
    let file = sources.add(name, text);
    let is_rust = is_rust(&sources, file, reading);
    let (mut syntax, mut diagnostics) = if is_rust {
        rust::read(&mut sources, file, reading, includes)
    } else {
        read::text::read(&sources, file, &reading.settings())
    };
    syntax.options.rewrite |= reading.rewrite;
    syntax.options.greedy |= reading.greedy;
    syntax.options.ignore_case |= reading.ignore_case;
    if let Some(start) = &reading.start
        && !diagnostics.iter().any(Diagnostic::is_error)
    {
        diagnostics.extend(
            set_start(&mut syntax, start, is_rust)
                .err()
                .map(|error| *error),
        );
    }
    Loaded::new(sources, syntax, diagnostics)
}

fn set_start(syntax: &mut Syntax, start: &str, is_rust: bool) -> Result<(), Box<Diagnostic>> {
    let bare = start.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
    let names = || syntax.rules.iter().map(|rule| &rule.name);
    let as_read = syntax.options.start.as_ref().filter(|_| !is_rust);
    let spellings = [Some(start), bare, as_read.map(|name| name.text.as_str())];
    if let Some(name) = names().find(|name| spellings.contains(&Some(&name.text))) {
        syntax.options.start = Some(name.clone());
        return Ok(());
    }
    let message = format!("`--start` names `{start}`, but there is no such rule");
    let span = names().next().map_or(syntax.span, |name| name.span);
    let mut error = Diagnostic::error(Kind::Name, span, message).label("the first rule");
    if let Some(near) = nearest(start, names().map(|name| name.text.as_str())) {
        error = error.help(format!("did you mean `{near}`?"));
    }
    Err(Box::new(error))
}

impl GrammarFile {
    /// Reads the grammar, prints its warnings, and applies `--fix`.
    pub fn load(&self, console: &mut Console) -> Result<Loaded, Failure> {
        let loaded = self.load_as_written(console)?;
        if !self.fix {
            return Ok(loaded);
        }
        let fixed = Fixed::new(&loaded, false)?;
        if fixed.changed {
            console.note("this is for the rewritten grammar, which `ll1 fix` prints");
        }
        Ok(fixed.loaded)
    }

    /// Reads the grammar and prints its warnings.
    pub fn load_as_written(&self, console: &mut Console) -> Result<Loaded, Failure> {
        let file = read_file(&self.path, self.reading.encoding, "--encoding")?;
        file.guess.iter().for_each(|guess| console.note(guess));
        let includes = Includes::Near(&self.path);
        let loaded = from_text(&file.name, &file.text, &self.reading, includes)?;
        let warnings = loaded.analysis.diagnostics.iter();
        console.aside(render_some(
            warnings.filter(|it| !it.is_error()),
            &loaded.sources,
        ));
        Ok(loaded)
    }

    /// Whether the grammar comes from standard input.
    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    /// The end marker to show.
    pub fn end(&self) -> &str {
        self.chosen_end().unwrap_or("$")
    }

    /// The end marker, if the user chose one.
    pub fn chosen_end(&self) -> Option<&str> {
        self.end.as_deref()
    }
}

impl Loaded {
    /// Analyses `syntax`, unless reading it gave errors or it has a fault other than a conflict.
    pub fn new(
        sources: Sources,
        syntax: Syntax,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Unreadable> {
        if !diagnostics.iter().any(Diagnostic::is_error) {
            let mut analysis = Analysis::new(&syntax, &sources);
            diagnostics.append(&mut analysis.diagnostics);
            if !diagnostics.iter().any(is_fatal) {
                analysis.diagnostics = diagnostics;
                return Ok(Self {
                    sources,
                    syntax,
                    analysis,
                });
            }
            diagnostics.retain(|it| is_fatal(it) || it.kind == Kind::Guess);
        }
        Err(Unreadable {
            sources,
            diagnostics,
        })
    }

    /// The table to show: the machine's, or the one in which the conflicts lie.
    pub fn table(&self) -> &Table {
        if self.analysis.has_errors() {
            self.analysis.parser()
        } else {
            self.analysis.machine()
        }
    }

    /// The errors, which keep a parser from being made.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.analysis.diagnostics.iter().filter(|it| it.is_error())
    }

    /// How many errors there are, in words.
    pub fn counted_errors(&self) -> String {
        let shown = self.errors().filter(|it| it.kind != Kind::Omitted).count();
        let more = if shown < self.errors().count() {
            "more than "
        } else {
            ""
        };
        format!("{more}{}", counted(shown, "error"))
    }

    /// Whether a parser can be made, with a note if not.
    pub fn status(&self, console: &mut Console) -> Status {
        let errors = self.errors().count();
        if errors > 0 {
            let errors = self.counted_errors();
            console.note(format_args!(
                "no LL(1) parser can be made from this grammar; `ll1 check` explains its {errors}"
            ));
        }
        (errors == 0).into()
    }

    /// Refuses a grammar that cannot drive the table machine.
    pub fn require_parser(&self) -> Result<(), Failure> {
        if !self.analysis.has_errors() {
            return Ok(());
        }
        let mut failure = Failure::rendered(render_some(self.errors(), &self.sources));
        failure.text += &Failure::new("no LL(1) parser can be made from this grammar").text;
        failure.status = Status::No;
        Err(failure.help(
            "`--fix` or `--rewrite` may mend it, and `ll1 trace --method backtrack` takes any grammar",
        ))
    }

    /// The same grammar with each `extern token` matched by its own name.
    pub fn without_extern_tokens(mut self) -> Result<Self, Unreadable> {
        if self.syntax.extern_tokens.take().is_none() {
            return Ok(self);
        }
        self.syntax.options.implicit_tokens = true;
        Self::new(self.sources, self.syntax, Vec::new())
    }
}

/// Whether the grammar that was analysed is not the one that was meant.
fn is_fatal(diagnostic: &Diagnostic) -> bool {
    use Kind::{Limit, Name, Syntax, Token, Value};
    diagnostic.is_error() && matches!(diagnostic.kind, Syntax | Name | Value | Token | Limit)
}

impl From<Unreadable> for Failure {
    fn from(unreadable: Unreadable) -> Self {
        Self::rendered(render_some(&unreadable.diagnostics, &unreadable.sources))
    }
}

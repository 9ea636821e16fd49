//! Reads the grammar that the command line names, and the files that it includes.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use ll1_syntax::source::Source;
use ll1_tools::failure::Failure;
use ll1_tools::fix::Fixed;
use ll1_tools::load::{self, Includes, Loaded, Neighbours, Reading, decode, from_text};
use ll1_tools::render::diagnostic::render_some;

use crate::console::Console;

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
    #[arg(long, value_name = "MARKER", value_parser = load::marker)]
    end: Option<String>,
    /// How to read the grammar.
    #[command(flatten)]
    pub reading: Reading,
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

impl GrammarFile {
    /// Reads the grammar, prints its warnings, and applies `--fix`.
    pub fn load(&self, console: &mut Console) -> Result<Loaded, Failure> {
        let file = self.read(console)?;
        self.load_text(&file, &self.reading, console)
    }

    /// Reads and decodes the file.
    pub fn read(&self, console: &mut Console) -> Result<TextFile, Failure> {
        let file = read_file(&self.path, self.reading.encoding, "--encoding")?;
        file.guess.iter().for_each(|guess| console.note(guess));
        Ok(file)
    }

    /// As [`load`](Self::load), for a file that has been read.
    pub fn load_text(
        &self,
        file: &TextFile,
        reading: &Reading,
        console: &mut Console,
    ) -> Result<Loaded, Failure> {
        if !self.fix {
            return self.as_written(file, reading, console);
        }
        let (given, fixed) = self.fixed(file, reading, false, console)?;
        if fixed.changed {
            console.note("this is for the rewritten grammar, which `ll1 fix` prints");
        }
        Ok(fixed.loaded.keeping_origin_of(given))
    }

    /// The grammar as written, and as `ll1 fix` prints it. With `record`, the steps are kept.
    pub fn fixed(
        &self,
        file: &TextFile,
        reading: &Reading,
        record: bool,
        console: &mut Console,
    ) -> Result<(Loaded, Fixed), Failure> {
        // The dangling `else` is `S' -> e S` only once `S` has been factored.
        let waits = !reading.prefer.is_empty()
            && from_text(&file.name, &file.text, reading, Includes::From(self)).is_err();
        let mut reading = reading.clone();
        let later = match waits {
            true => std::mem::take(&mut reading.prefer),
            false => Vec::new(),
        };
        let given = self.as_written(file, &reading, console)?;
        let mut fixed = Fixed::new(&given, record)?;
        if waits {
            fixed.loaded = fixed.loaded.preferring(&later)?;
        }
        Ok((given, fixed))
    }

    fn as_written(
        &self,
        file: &TextFile,
        reading: &Reading,
        console: &mut Console,
    ) -> Result<Loaded, Failure> {
        let loaded = from_text(&file.name, &file.text, reading, Includes::From(self))?;
        console.aside(render_some(&loaded.warnings(), &loaded.sources));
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

impl Neighbours for GrammarFile {
    /// Starts from the manifest of the crate that holds the grammar, or else from its folder.
    fn include(&self, path: &str) -> Result<Source, String> {
        let path = manifest_folder(&self.path).join(path);
        let bytes = std::fs::File::open(&path).and_then(read_bytes);
        let bytes = bytes.map_err(|error| format!("{error}, at {}", path.display()))?;
        let text = String::from_utf8(bytes).map_err(|_| "the macro reads only UTF-8")?;
        let here = std::env::current_dir().unwrap_or_default();
        let name = path
            .strip_prefix(here)
            .unwrap_or(&path)
            .display()
            .to_string();
        Ok(Source { name, text })
    }

    fn sibling(&self, name: &str) -> Result<Source, String> {
        let path = self.path.with_file_name(name);
        let bytes = std::fs::File::open(&path).and_then(read_bytes);
        let bytes = bytes.map_err(|error| format!("{error}, at {}", path.display()))?;
        let text = decode(&bytes, self.reading.encoding, "--encoding")?.text;
        let name = path.display().to_string();
        Ok(Source { name, text })
    }
}

fn manifest_folder(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_default();
    let mut folders = file.ancestors().skip(1);
    let with_manifest = folders.find(|folder| folder.join("Cargo.toml").is_file());
    with_manifest.or(file.parent()).unwrap_or(&file).to_owned()
}

//! Reads the input to parse, from an argument, a file or standard input.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use ll1_tools::failure::Failure;
use ll1_tools::input::{Assumption, Input};
use ll1_tools::load::{self, Loaded};

use crate::console::Console;
use crate::files::{GrammarFile, read_file};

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

impl InputOptions {
    /// Loads `grammar` in a form that can scan text.
    pub fn load_grammar(
        &self,
        grammar: &GrammarFile,
        console: &mut Console,
    ) -> Result<Loaded, Failure> {
        if let Some(flag) = self
            .argument
            .as_deref()
            .filter(|argument| is_flag(argument))
        {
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
                let file = read_file(path, self.input_encoding, "--input-encoding")?;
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
            && !input.lexical_error().is_empty()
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
    name.len() > 2 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-')
}

/// A bare word such as `a` is input even if a file happens to have that name.
fn looks_like_path(argument: &str) -> bool {
    let extension = Path::new(argument)
        .extension()
        .and_then(|extension| extension.to_str());
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric)
    };
    extension.is_some_and(is_word) || argument.contains(['/', std::path::MAIN_SEPARATOR])
}

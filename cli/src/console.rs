//! Where results and notes go, and how the process ends.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use ll1_tools::failure::{Failure, Status};
use ll1_tools::load::Loaded;
use ll1_tools::render::STRONG;

/// Standard output and standard error. Styles are dropped unless the stream is a terminal.
pub struct Console {
    results: BufWriter<AutoStream<io::Stdout>>,
    notes: AutoStream<io::Stderr>,
    error: Option<io::Error>,
}

impl Console {
    /// Opens both streams.
    pub fn new(colour: ColorChoice) -> Self {
        Self {
            results: BufWriter::new(AutoStream::new(io::stdout(), colour)),
            notes: AutoStream::new(io::stderr(), colour),
            error: None,
        }
    }

    /// Prints part of the result. After a failure to write, it prints nothing more.
    pub fn print(&mut self, text: impl Display) {
        if self.is_open() {
            self.error = write!(self.results, "{text}").err();
        }
    }

    /// Prints a line of the result.
    pub fn line(&mut self, text: impl Display) {
        self.print(format_args!("{text}\n"));
    }

    /// Whether anything still reads the result.
    pub fn is_open(&self) -> bool {
        self.error.is_none()
    }

    /// Sends what has been printed so far.
    pub fn flush(&mut self) {
        if self.is_open() {
            self.error = self.results.flush().err();
        }
    }

    /// Prints finished text on standard error.
    pub fn aside(&mut self, text: impl Display) {
        self.flush();
        // There is nowhere left to report a failure to write here.
        let _ = self.notes.write_all(text.to_string().as_bytes());
    }

    /// Prints a one-line note on standard error.
    pub fn note(&mut self, text: impl Display) {
        self.aside(format_args!("{STRONG}note{STRONG:#}: {text}\n"));
    }

    /// Whether a parser can be made from `loaded`, with a note if not.
    pub fn status_of(&mut self, loaded: &Loaded) -> Status {
        let errors = loaded.analysis.error_count();
        if errors > 0 {
            let errors = loaded.counted_errors();
            self.note(format_args!(
                "no LL(1) parser can be made from this grammar; `ll1 check` explains its {errors}"
            ));
        }
        (errors == 0).into()
    }

    /// The exit code. A reader that has left, as `head` does, is no error.
    pub fn finish(mut self, outcome: Result<Status, Failure>) -> ExitCode {
        self.flush();
        let outcome = match &self.error {
            Some(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::new(
                format_args!("cannot write the result: {error}"),
            )),
            _ => outcome,
        };
        let status = outcome.unwrap_or_else(|failure| {
            self.aside(failure.text);
            failure.status
        });
        ExitCode::from(status as u8)
    }
}

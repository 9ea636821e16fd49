//! Where results and notes go, and how the process ends.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

/// The style of a good verdict.
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
/// The style of a bad verdict or a clashing cell.
pub const BAD: Style = AnsiColor::Red.on_default().bold();
/// The style of a heading.
pub const STRONG: Style = Style::new().bold();

/// A command's answer, which is its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The grammar is LL(1), or the input is accepted.
    Yes = 0,
    /// The grammar has conflicts, or the input is rejected.
    No = 1,
    /// Something could not be read, or the question could not be answered.
    Unknown = 2,
}

impl From<bool> for Status {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Why a command stopped without its result.
#[derive(Debug)]
pub struct Failure {
    /// The exit code.
    pub status: Status,
    /// The finished message, for standard error.
    pub text: String,
}

impl Failure {
    /// A failure with a one-line message and [`Status::Unknown`].
    pub fn new(message: impl Display) -> Self {
        Self::rendered(format!("{BAD}error{BAD:#}: {message}\n"))
    }

    /// A failure whose message is already laid out.
    pub fn rendered(text: String) -> Self {
        let status = Status::Unknown;
        Self { status, text }
    }

    /// Adds a line on what to do.
    #[must_use]
    pub fn help(mut self, help: impl Display) -> Self {
        self.text += &format!("{STRONG}help{STRONG:#}: {help}\n");
        self
    }
}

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

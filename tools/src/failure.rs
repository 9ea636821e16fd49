//! How a command ends: its exit code, and the message if it has no result.

use std::fmt::Display;

use crate::render::{BAD, STRONG};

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

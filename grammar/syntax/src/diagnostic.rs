//! What is wrong with a grammar, as data. Only a front end renders it.

pub use crate::source::Edit;
use crate::source::Span;

/// One mistake in a grammar, or one doubt about it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it stops the parser from being made.
    pub severity: Severity,
    /// What sort of mistake it is.
    pub kind: Kind,
    /// One line, in lower case, with no full stop.
    pub message: String,
    /// The place of the mistake. Its text may be empty.
    pub primary: Label,
    /// Other places that bear on it, such as a rival alternative.
    pub related: Vec<Label>,
    /// Explanations, in reading order. Each may run to several lines.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// Edits that mend it, known to work.
    pub fix: Vec<Edit>,
}

/// Whether a diagnostic stops the parser from being made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// No parser is made.
    Error,
    /// The parser is made, but may not be the one intended.
    Warning,
}

/// The sorts of diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The text cannot be read as a grammar.
    Syntax,
    /// The text can be read in two ways, and the likelier was taken.
    Guess,
    /// A name is undefined, defined twice, misspelt, or given the wrong arguments.
    Name,
    /// An alternative cannot give the value that its rule promises.
    Value,
    /// A token's pattern is invalid, can be empty, or can never win.
    Token,
    /// Two alternatives can start with the same token.
    FirstFirst,
    /// A token can both start an alternative and follow an empty one.
    FirstFollow,
    /// A rule can start with itself.
    LeftRecursion,
    /// A rule has the same alternative twice.
    Duplicate,
    /// Something that can be empty is repeated.
    EmptyRepetition,
    /// A rule derives no sentence.
    Unproductive,
    /// A rule, token or operator is never used.
    Unused,
    /// An operator has no level, or two.
    Precedence,
    /// A preference settles nothing, or shuts an alternative out.
    Preference,
    /// The grammar is past a stated limit.
    Limit,
    /// There are more diagnostics than are shown.
    Omitted,
}

/// A place, and what to say of it.
#[derive(Clone, Debug)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// A phrase to show beside it.
    pub text: String,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(kind: Kind, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            kind,
            message: message.into(),
            primary: Label {
                span,
                text: String::new(),
            },
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: Vec::new(),
        }
    }

    /// A warning at `span`.
    pub fn warning(kind: Kind, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(kind, span, message)
        }
    }

    /// Whether it stops the parser from being made.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Sets the phrase beside the primary place.
    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    /// Adds another place.
    #[must_use]
    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.push(Label {
            span,
            text: text.into(),
        });
        self
    }

    /// Adds an explanation.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Says what to do.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }
}

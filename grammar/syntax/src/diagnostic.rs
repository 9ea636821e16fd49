//! What is wrong with a grammar, as data. Only a front end renders it.

pub use crate::source::Edit;
use crate::source::Span;

/// One error in a grammar, or one warning about it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it stops the parser from being made.
    pub severity: Severity,
    /// What sort of error or warning it is.
    pub kind: Kind,
    /// One line, in lower case, with no full stop.
    pub message: String,
    /// Where it is. The label's text may be empty.
    pub primary: Label,
    /// Other spans that bear on it, such as a conflicting alternative.
    pub related: Vec<Label>,
    /// Explanations, in reading order. Each may run to several lines.
    pub notes: Vec<String>,
    /// What shows a conflict to be one. It is read after the notes.
    pub evidence: Box<Evidence>,
    /// What to do about it, in prose.
    pub help: Option<String>,
    /// What the help refers to.
    pub advice: Box<Advice>,
    /// Edits that fix it, known to work.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

/// A span, and what to say of it.
#[derive(Clone, Debug)]
pub struct Label {
    /// The span.
    pub span: Span,
    /// A phrase to show beside it.
    pub text: String,
}

/// The conflicts behind a diagnostic. Most diagnostics have none.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// The conflicting cells of the parser's table that it stands for.
    pub cells: Vec<Cell>,
    /// Input that comes to the conflict.
    pub example: Option<Example>,
    /// What it would take to settle the conflict.
    pub verdict: Option<Verdict>,
    /// Notes that are read after the verdict.
    pub remarks: Vec<String>,
}

/// A cell of a predict table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// The index of its rule.
    pub rule: usize,
    /// The index of its token.
    pub token: usize,
}

/// Sentences that are the same up to the point where a parser must choose. A long one is abridged.
#[derive(Clone, Debug)]
pub struct Example {
    /// What they show. It calls that point `•`.
    pub heading: String,
    /// The input before the point.
    pub before: String,
    /// One way to go on for each choice.
    pub continuations: Vec<Continuation>,
}

/// The rest of a sentence of an [`Example`].
#[derive(Clone, Debug)]
pub struct Continuation {
    /// The input after the point.
    pub after: String,
    /// The choice that it needs, as a phrase.
    pub choice: String,
}

/// Whether a conflict is an ambiguity, or how much lookahead would settle it.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The answer, in prose.
    pub text: String,
    /// The two trees of an ambiguous sentence; none if its two derivations give the same tree.
    pub trees: Vec<Tree>,
    /// Those trees in brackets, cut to fit a line each, for a front end that cannot draw.
    pub listing: Vec<String>,
}

/// One parse tree of an ambiguous sentence.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The choice at the conflict that leads to it, as a phrase.
    pub choice: String,
    /// Its nodes and leaves, in reading order.
    pub pieces: Vec<Piece>,
}

/// One piece of a [`Tree`].
#[derive(Clone, Debug)]
pub enum Piece {
    /// The start of a node, with its name.
    Open(String),
    /// A token.
    Leaf(String),
    /// The end of the latest open node.
    Close,
}

/// The change that a help describes.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    /// Lines of grammar to show under the help.
    pub listing: Vec<String>,
    /// A second way out, to show after those lines.
    pub otherwise: Option<String>,
    /// The options that together make the change, with no edit to the text.
    pub settings: Vec<Setting>,
    /// Whether only the token form can hold the change in the grammar's own text.
    pub needs_token_form: bool,
    /// The edits of a change that no tool should make unasked: it may lose input, or it leaves a
    /// guard's test to be written.
    pub tentative: Vec<Edit>,
    /// A sentence that the change was seen to lose, as the names of its tokens.
    pub rejects: Option<Vec<String>>,
}

/// An option of the command and of the macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// Its name, without dashes.
    pub name: &'static str,
    /// Its value; empty if it takes none.
    pub value: String,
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
            evidence: Box::default(),
            help: None,
            advice: Box::default(),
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

    /// Sets the phrase beside the primary span.
    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    /// Adds another span.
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

    /// Adds an option that does what the help says.
    #[must_use]
    pub fn setting(mut self, name: &'static str, value: impl Into<String>) -> Self {
        let value = value.into();
        self.advice.settings.push(Setting { name, value });
        self
    }
}

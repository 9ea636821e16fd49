//! Makes an error a `miette` diagnostic, to which the caller adds the source code.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan};

use super::{ActionFailure, Cause, Error};

/// Labels the error, and any unclosed bracket or invalid escape.
///
/// `miette` draws nothing past the end of the text, so an error there labels the last character.
///
/// ```
/// ll1::ll1_grammar! {
///     token NUM = "[0-9]+";
///     S: u8 -> "(" n:NUM ")" {? n.parse() };
/// }
/// let shown = |text: &'static str| {
///     let report = miette::Report::new(Parser::parse(text).unwrap_err()).with_source_code(text);
///     let mut shown = String::new();
///     miette::NarratableReportHandler::new().render_report(&mut shown, &*report).unwrap();
///     shown
/// };
/// assert!(shown("(1").contains("label at line 1, column 2: the input ends after this"));
/// assert!(shown("(1").contains("label at line 1, column 1: opened here"));
/// assert_eq!(shown("(300)").matches("number too large").count(), 1);
/// ```
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(["ll1::", self.kind().code()].concat()))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if self.0.counts_tokens {
            return None;
        }
        let (span, label) = match self.0.last_character.clone() {
            Some(last) => (last, "the input ends after this"),
            None => (self.span(), "here"),
        };
        let here = LabeledSpan::new_primary_with_span(Some(label.to_string()), span);
        let related = self
            .related()
            .map(|(span, label)| LabeledSpan::at(span, label));
        Some(Box::new([here].into_iter().chain(related)))
    }

    /// The message already quotes an action's error, which `miette` would print again as the
    /// `source`. This takes that error's place in the chain of causes.
    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        match &self.0.cause {
            Cause::Action(failure) => Some(failure),
            _ => None,
        }
    }
}

impl Diagnostic for ActionFailure {}

impl Display for ActionFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the syntax is right, but the value is not")
    }
}

impl core::error::Error for ActionFailure {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source()
    }
}

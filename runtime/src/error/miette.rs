//! Makes an error a `miette` diagnostic, to which the caller adds the source code.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::Error;

/// Labels the place, and any unclosed bracket.
///
/// ```
/// ll1::ll1_grammar! { S -> "(" x ")"; }
///
/// let text = "(x";
/// let report = miette::Report::new(Parser::check(text).unwrap_err()).with_source_code(text);
/// assert_eq!(report.code().unwrap().to_string(), "ll1::unexpected_end");
/// assert_eq!(report.labels().unwrap().map(|it| it.offset()).collect::<Vec<_>>(), [2, 0]);
/// ```
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(["ll1::", self.kind().code()].concat()))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if self.0.counts_tokens {
            return None;
        }
        let here = LabeledSpan::new_primary_with_span(Some("here".to_string()), self.span());
        let opener = self.opener().map(|it| LabeledSpan::at(it, "opened here"));
        Some(Box::new([here].into_iter().chain(opener)))
    }
}

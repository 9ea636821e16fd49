//! Ends a reading: checks that every piece of the text is accounted for, and orders the messages.

use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;

use super::page::{erase, lines};
use super::reader::{Piece, Reader, Reading};

/// After this many errors the text is surely not a grammar, and no more are listed.
pub const MAX_ERRORS: usize = 100;

/// An error that stands for several lines shows this many of the others.
const MAX_SHOWN: usize = 3;

impl Reader<'_> {
    pub(super) fn finish(mut self) -> Reading {
        if self.is_sound()
            && let Some(line) = self.first_unclaimed()
        {
            let help = "it is no rule, declaration or comment; make it one, or take it out";
            self.error(line, "this text cannot be read", help);
        }
        self.report_misfits();
        if let Some(start) = self.chosen_start() {
            self.syntax.options.start = Some(self.name(start, 0..0));
        }
        self.diagnostics
            .order_by(|diagnostic| diagnostic.primary.span);
        let mut errors = 0;
        let past_the_limit = self.diagnostics.iter().position(|diagnostic| {
            errors += usize::from(diagnostic.is_error());
            errors > MAX_ERRORS
        });
        if let Some(index) = past_the_limit {
            let message = format!(
                "there are more than {MAX_ERRORS} errors; those from here on are not listed"
            );
            let span = self.diagnostics[index].primary.span;
            self.diagnostics.truncate(index);
            self.diagnostics
                .push(Diagnostic::error(Kind::Limit, span, message));
        }
        let mut pieces = Vec::new();
        for (at, purpose) in self.pieces {
            let span = self.page.span(at);
            pieces.push(Piece { span, purpose });
        }
        Reading {
            syntax: self.syntax,
            diagnostics: self.diagnostics,
            pieces,
        }
    }

    fn first_unclaimed(&self) -> Option<Range<usize>> {
        let mut rest = self.page.text.clone();
        for (at, _) in &self.pieces {
            erase(&mut rest, at.clone());
        }
        lines(&rest).into_iter().next()
    }

    /// Gives one error for each cause. If half of the lines fail, the cause is the notation.
    fn report_misfits(&mut self) {
        let mut misfits = std::mem::take(&mut self.misfits);
        misfits.order_by(|misfit| misfit.primary.span);
        let (count, total) = (misfits.len(), lines(&self.page.text).len());
        let is_foreign = count > 2 && count * 2 >= total;
        for _ in 0..=MAX_ERRORS {
            if misfits.is_empty() {
                break;
            }
            let mut error = misfits.remove(0);
            let (cause, mut others) = (error.message.clone(), 0);
            misfits.retain(|other| {
                let is_same = other.message == cause;
                others += usize::from(is_same || is_foreign);
                if (is_same || is_foreign) && others <= MAX_SHOWN {
                    let mut label = other.primary.clone();
                    label.text = if is_same { "likewise" } else { &other.message }.to_owned();
                    error.related.push(label);
                }
                !is_same && !is_foreign
            });
            if others > MAX_SHOWN {
                error = error.note(format!(
                    "{} lines or symbols in all have such an error",
                    others + 1
                ));
            }
            if let Some(notation) = self.syntax.style.notation.filter(|_| is_foreign) {
                let name = notation.name();
                error = error.note(match self.settings.notation {
                    Some(_) => {
                        format!("the text is likely not in {name} notation, as it is said to be")
                    }
                    None => format!("the text is closest to {name} notation, but fits none"),
                });
            }
            self.diagnostics.push(error);
        }
    }
}

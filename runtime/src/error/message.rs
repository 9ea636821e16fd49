//! Words an error as one line of English that is safe to print on a terminal.

use alloc::string::String;
use core::fmt::{self, Display};

use super::{Broken, Error, ErrorKind};
use crate::escape::Escaped;

/// What an error says, without its position.
pub(super) struct Message<'a>(pub(super) &'a Error);

impl Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Escaped(&self.0.0.text);
        match self.0.kind() {
            ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd | ErrorKind::InvalidToken => {
                self.mismatch(f)?;
            }
            _ => text.fmt(f)?,
        }
        match &self.0.0.assumed {
            Some(assumed) if !assumed.words.is_empty() => write!(f, "; {}", assumed.words),
            _ => Ok(()),
        }
    }
}

impl Message<'_> {
    fn mismatch(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0.0;
        if let Some(Broken::Explained { words, .. }) = &details.broken {
            return f.write_str(words);
        }
        match details.expectation.as_str() {
            "" => f.write_str("unexpected ")?,
            expectation => write!(f, "expected {expectation}, found ")?,
        }
        let text = Escaped(&details.text);
        match (self.0.found(), &details.broken) {
            (_, Some(Broken::Layout(phrase))) => f.write_str(phrase),
            (Some(token), _) if text.0.is_empty() => token.fmt(f),
            (Some(_), _) => write!(f, "`{text}`"),
            (None, _) if text.0.is_empty() => f.write_str("a token that the grammar does not have"),
            (None, Some(Broken::Incomplete(token))) => {
                write!(f, "`{text}`, which is only the start of {token}")
            }
            (None, _) => write!(f, "`{text}`, which is not a token"),
        }?;
        match &details.unclosed {
            Some(open) if open.line > 0 && (open.is_keyword || open.line < details.line) => {
                write!(f, "; the {} on line {} is still open", open.name, open.line)
            }
            _ => Ok(()),
        }
    }
}

/// `phrase` without its article.
pub(super) fn bare(phrase: &str) -> &str {
    let mut articles = ["a ", "an ", "the "].into_iter();
    articles
        .find_map(|article| phrase.strip_prefix(article))
        .unwrap_or(phrase)
}

/// `phrase` with "the" for its "a" or "an", if it has one.
pub(super) fn definite(phrase: &str) -> String {
    let noun = bare(phrase);
    let article = if noun.len() < phrase.len() {
        "the "
    } else {
        ""
    };
    [article, noun].concat()
}

//! Words an error as one line of English that is safe to print on a terminal.

use core::fmt::{self, Display, Write};

use super::{Error, ErrorKind};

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
        let count = self.0.expected().len();
        for (index, token) in self.0.expected().enumerate() {
            let before = match index {
                0 => "expected ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{before}{token}")?;
        }
        f.write_str(if count == 0 {
            "unexpected "
        } else {
            ", found "
        })?;
        match (self.0.found(), self.0.0.text.as_str()) {
            (Some(token), "") => token.fmt(f),
            (Some(_), text) => write!(f, "`{}`", Escaped(text)),
            (None, "") => f.write_str("a token that the grammar does not have"),
            (None, text) => write!(f, "`{}`, which is not a token", Escaped(text)),
        }
    }
}

/// Text in which each character that would be invisible, or would steer a terminal, is an escape.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '\0' => f.write_str("\\0"),
            _ if is_hidden(character) => character.escape_default().fmt(f),
            _ => f.write_char(character),
        })
    }
}

/// Controls, whitespace other than the space, and the marks that have no width or set the direction.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || (character.is_whitespace() && character != ' ')
        || matches!(
            character,
            '\u{ad}'
                | '\u{61c}'
                | '\u{200b}'..='\u{200f}'
                | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}'
                | '\u{feff}'
        )
}

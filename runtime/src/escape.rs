//! Makes any text safe to show in a message.

use core::fmt::{self, Display, Write};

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

//! Turns the bytes of a grammar file into the text that the page edits.

use encoding_rs::Encoding;
use serde::Serialize;

use super::limits::check_size;
use super::offsets::with_line_feeds;
use crate::load::decode;

/// The text of a file.
#[derive(Serialize)]
pub struct Opened {
    /// The text, with LF line ends.
    pub text: String,
    /// A note on the encoding, if that was a guess.
    pub guess: Option<String>,
}

impl Opened {
    /// Decodes `bytes` as `encoding`, or else as whichever they seem to be in.
    pub fn new(bytes: &[u8], encoding: Option<&'static Encoding>) -> Result<Self, String> {
        let decoded = decode(bytes, encoding, "ll1 serve --encoding")?;
        let text = with_line_feeds(&decoded.text);
        check_size("grammar", &text)?;
        let guess = decoded.guessed.map(|encoding| {
            format!(
                "the text is not UTF-8, so it is read as {}",
                encoding.name()
            )
        });
        Ok(Self { text, guess })
    }
}

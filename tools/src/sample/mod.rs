//! Finds sentences of any grammar, and text for them.

mod random;
mod shortest;
mod text;

pub use self::random::Random;
pub use self::shortest::shortest;
pub use self::text::Writer;

/// The most tokens in a sentence. The shortest of a 40-line grammar can have 2^40.
pub const MAX_SENTENCE: usize = 100_000;

/// The length of a shortest sentence, or `usize::MAX` if there is none or it is longer.
pub fn saturated(length: Option<u64>) -> usize {
    length
        .and_then(|length| length.try_into().ok())
        .unwrap_or(usize::MAX)
}

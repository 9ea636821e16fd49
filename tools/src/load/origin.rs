//! What a file held besides its grammar, for `ll1 check` to report.

/// What kind of file a grammar came from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The format that was converted to plain text, if any.
    pub format: Option<&'static str>,
    /// The first and last line of each title, stretch of prose or code section that is not read.
    pub left_out: Vec<(usize, usize)>,
}

/// A file of another format, as plain text.
pub(super) struct Converted {
    pub format: &'static str,
    pub text: String,
    /// The words that are known to be one symbol.
    pub words: Vec<String>,
    /// As in [`Origin`].
    pub left_out: Vec<(usize, usize)>,
    /// Whether the text is textbook notation with spaces between all symbols, so that nothing is guessed.
    pub is_exact: bool,
}

impl Origin {
    /// Joins the stretches of `left_out` that touch.
    pub(super) fn new(format: Option<&'static str>, mut left_out: Vec<(usize, usize)>) -> Self {
        left_out.sort_unstable();
        left_out.dedup_by(|next, previous| {
            let touches = next.0 <= previous.1 + 1;
            if touches {
                previous.1 = previous.1.max(next.1);
            }
            touches
        });
        Self { format, left_out }
    }
}

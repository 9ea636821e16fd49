//! What a file held besides its grammar, for `ll1 check` to report.

/// What kind of file a grammar came from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The format that was converted to plain text, if any.
    pub format: Option<&'static str>,
    /// The first and last line of each title, stretch of prose or code section that is not read.
    pub left_out: Vec<(usize, usize)>,
}

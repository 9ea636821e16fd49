//! What the files of an ANTLR grammar hold, before it is made into syntax.

use std::collections::HashSet;

use crate::by_name::ByName;
use crate::read::formal::expression::Rule;

#[derive(Default)]
pub(super) struct Found {
    pub parser: Vec<Rule>,
    pub lexer: Vec<Rule>,
    pub fragments: HashSet<String>,
    /// The rules that have a `caseInsensitive` of their own, and its value.
    pub cases: ByName<bool>,
    /// The rules of earlier files, which override those of the file being read.
    pub overriding: HashSet<String>,
    /// Whether the text starts with `grammar Name;`.
    pub has_heading: bool,
    /// Whether the file being read is one that only lends its tokens.
    pub is_vocabulary: bool,
    /// Whether the file being read is not the first.
    pub is_companion: bool,
    /// The lexer rules that a printed grammar must repeat.
    pub printed: Vec<std::ops::Range<usize>>,
}

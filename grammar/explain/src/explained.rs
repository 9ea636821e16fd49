//! An analysis together with the explanations of its errors.

use std::ops::{Deref, DerefMut};

use ll1_analysis::analysis::Analysis;
use ll1_syntax::Syntax;
use ll1_syntax::source::Sources;

/// An analysis whose diagnostics include those of the checks.
#[derive(Clone, Debug)]
pub struct Explained {
    /// The tables, the lexer and every diagnostic.
    pub analysis: Analysis,
}

impl Explained {
    /// Analyses and checks `syntax`, whose spans index `sources`.
    pub fn new(syntax: &Syntax, sources: &Sources) -> Self {
        let mut analysis = Analysis::new(syntax, sources);
        analysis.diagnostics = crate::report::diagnostics(syntax, sources, &analysis);
        analysis.problems.clear();
        Self { analysis }
    }
}

impl Deref for Explained {
    type Target = Analysis;

    fn deref(&self) -> &Analysis {
        &self.analysis
    }
}

impl DerefMut for Explained {
    fn deref_mut(&mut self) -> &mut Analysis {
        &mut self.analysis
    }
}

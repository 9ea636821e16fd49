//! An analysis together with the explanations of its errors.

use std::ops::{Deref, DerefMut};

use ll1_analysis::analysis::Analysis;
use ll1_syntax::Syntax;
use ll1_syntax::source::Sources;

use crate::check::{self, Conflict};

/// An analysis whose diagnostics include those of the checks.
#[derive(Clone, Debug)]
pub struct Explained {
    /// The tables, the lexer and every diagnostic.
    pub analysis: Analysis,
    /// The conflicts that the diagnostics explain.
    pub conflicts: Vec<Conflict>,
}

impl Explained {
    /// Analyses and checks `syntax`, whose spans index `sources`.
    pub fn new(syntax: &Syntax, sources: &Sources) -> Self {
        let mut analysis = Analysis::new(syntax, sources);
        let (found, conflicts) = check::all(syntax, sources, &analysis);
        analysis.diagnostics.extend(found);
        Self {
            analysis,
            conflicts,
        }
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

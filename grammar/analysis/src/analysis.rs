//! The whole pipeline: syntax in; tables, a lexer and diagnostics out.

use std::borrow::Cow;

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::source::Sources;

use crate::lexer::Lexer;
use crate::lower::{lower, too_large};
use crate::precedence;
use crate::rewrite::{Refusal, rewrite};
use crate::table::{Class, Table};

/// Everything known about one grammar.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The grammar as written, with EBNF lowered to plain rules.
    pub written: Table,
    /// Every error and warning.
    pub diagnostics: Vec<Diagnostic>,
    /// How to find the tokens; `None` if one is in error, or the caller's lexer finds them.
    pub lexer: Option<Lexer>,
    /// What `#[rewrite]` tried and gave up.
    pub refusals: Vec<Refusal>,
    rewritten: Option<Table>,
    levelled: Option<Table>,
}

impl Analysis {
    /// Analyses `syntax`, whose spans index `sources`.
    pub fn new(syntax: &Syntax, sources: &Sources) -> Self {
        let mut analysis = Self::unchecked(syntax, sources);
        let (lexer, token_errors) = Lexer::new(syntax, &analysis.written);
        let mut endless = crate::end_of_input::check(analysis.parser());
        analysis.diagnostics.append(&mut endless);
        analysis.diagnostics.extend(token_errors);
        Self { lexer, ..analysis }
    }

    /// The tables alone, with no lexer and no checks: enough to try out a fix.
    pub fn unchecked(syntax: &Syntax, sources: &Sources) -> Self {
        let (grammar, mut diagnostics) = lower(syntax, sources);
        let written = Table::new(grammar);
        let mut rewritten = precedence::climb(syntax, &written, &mut diagnostics).map(Table::new);
        let mut refusals = Vec::new();
        let climbing = rewritten.as_ref().unwrap_or(&written);
        if climbing.grammar.rules.values().any(|rule| rule.rewrite)
            && climbing.class() == Class::NotLl1
        {
            let outcome = rewrite(&climbing.grammar);
            (rewritten, refusals) = (Some(Table::new(outcome.grammar)), outcome.refusals);
        }
        let levelled = rewritten
            .as_ref()
            .and_then(precedence::spell_out_floors)
            .map(Table::new);
        let largest = levelled.as_ref().or(rewritten.as_ref());
        diagnostics.extend(largest.and_then(|table| too_large(&table.grammar, syntax.span)));
        Self {
            written,
            diagnostics,
            lexer: None,
            refusals,
            rewritten,
            levelled,
        }
    }

    /// The grammar after `precedence` and `#[rewrite]`. Conflicts are judged here.
    pub fn parser(&self) -> &Table {
        self.rewritten.as_ref().unwrap_or(&self.written)
    }

    /// [`parser`](Self::parser) with each chain of right operators as a list: recursive descent is
    /// generated from it. Only the macro needs it, so it is made on each call.
    pub fn descent(&self) -> Cow<'_, Table> {
        precedence::unnest_chains(self.parser()).map_or(Cow::Borrowed(self.parser()), Cow::Owned)
    }

    /// [`parser`](Self::parser) with a plain rule for each precedence floor: the table machine's.
    pub fn machine(&self) -> &Table {
        self.levelled.as_ref().unwrap_or(self.parser())
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

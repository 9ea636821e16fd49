//! Runs the whole pipeline on a grammar as written.

use std::borrow::Cow;

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Sources;

use crate::check::{self, Problem};
use crate::end_of_input;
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
    /// The errors and warnings from making the tables and the lexer.
    pub diagnostics: Vec<Diagnostic>,
    /// What the checks of the tables found: the errors, then the warnings, each in the order of
    /// the text. `ll1-explain` makes diagnostics of them.
    pub problems: Vec<Problem>,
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
        analysis.diagnostics.extend(token_errors);
        analysis.lexer = lexer;
        // Past a limit the grammar is cut short, and what is wrong with it is not the user's doing.
        if !analysis.has_error_of(Kind::Limit) {
            analysis.problems = analysis.find_errors(syntax, sources);
            let mut warnings = analysis.find_warnings(syntax);
            analysis.problems.append(&mut warnings);
        }
        analysis
    }

    /// The tables alone, with no lexer and no problems: enough to try out a fix.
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
            diagnostics.extend(outcome.warnings);
            (rewritten, refusals) = (Some(Table::new(outcome.grammar)), outcome.refusals);
        }
        diagnostics.append(&mut end_of_input::check(
            rewritten.as_ref().unwrap_or(&written),
        ));
        let levelled = rewritten
            .as_ref()
            .and_then(precedence::copy_for_each_minimum)
            .map(Table::new);
        let largest = levelled.as_ref().or(rewritten.as_ref());
        diagnostics.extend(largest.and_then(|table| too_large(&table.grammar, syntax.span)));
        Self {
            written,
            diagnostics,
            problems: Vec::new(),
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

    /// [`parser`](Self::parser) with a plain rule for each minimum precedence: the table machine's.
    pub fn machine(&self) -> &Table {
        self.levelled.as_ref().unwrap_or(self.parser())
    }

    /// Whether anything stops a parser from being made.
    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    /// The number of errors among the diagnostics and the problems.
    pub fn error_count(&self) -> usize {
        let diagnostics = self
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error());
        diagnostics.count() + self.problems.partition_point(Problem::is_error)
    }

    /// The errors that [`new`](Self::new) puts in `problems`.
    pub fn find_errors(&self, syntax: &Syntax, sources: &Sources) -> Vec<Problem> {
        check::find_errors(syntax, sources, &self.written, self.parser())
    }

    fn find_warnings(&self, syntax: &Syntax) -> Vec<Problem> {
        let written = &self.written.grammar;
        let mut warnings = check::find_idle_preferences(written, self.parser());
        if !self.has_errors() && !self.parser().conflict_cells.is_empty() {
            warnings.append(&mut check::find_uncompletable(written, self.machine()));
        }
        // A misspelt name leaves the rule or token that was meant unused.
        if !self.has_error_of(Kind::Name) {
            warnings.append(&mut check::find_unreachable_rules(syntax, written));
            warnings.append(&mut check::find_unused_tokens(syntax, written));
        }
        warnings.order_by(|warning| warning.span);
        warnings
    }

    fn has_error_of(&self, kind: Kind) -> bool {
        let mut diagnostics = self.diagnostics.iter();
        diagnostics.any(|diagnostic| diagnostic.kind == kind && diagnostic.is_error())
    }
}

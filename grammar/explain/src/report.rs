//! Makes diagnostics of the problems that an analysis found.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::check::{Problem, ProblemKind};
use ll1_analysis::model::Id;
use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::{Cell, Diagnostic, Kind, Severity};
use ll1_syntax::source::Sources;

use crate::evidence::{Examiner, Survey};
use crate::fix::{Fix, Fixer};
use crate::message::{cells, conflict, preference, recursion, rules};
use crate::prose::wrap;
use crate::words::Words;

/// The most errors, and the most warnings, that are explained. The rest are counted.
pub const MAX_REPORTED: usize = 20;

/// The [`errors`], and then the [`warnings`].
pub fn diagnostics(syntax: &Syntax, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
    let mut all = errors(syntax, sources, analysis);
    all.append(&mut warnings(syntax, sources, analysis));
    all
}

/// Every error of `analysis`, which is of `syntax`. A conflict costs searches and trials of fixes,
/// so a front end that only needs their number should ask [`Analysis::error_count`].
pub fn errors(syntax: &Syntax, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
    report(&Words::new(syntax, sources, analysis), Severity::Error)
}

/// Every warning of `analysis`, which is of `syntax`.
pub fn warnings(syntax: &Syntax, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
    report(&Words::new(syntax, sources, analysis), Severity::Warning)
}

fn report(words: &Words<'_>, severity: Severity) -> Vec<Diagnostic> {
    let all = &words.analysis.problems;
    let (errors, warnings) = all.split_at(all.partition_point(Problem::is_error));
    let (problems, noun) = match severity {
        Severity::Error => (errors, "error"),
        Severity::Warning => (warnings, "warning"),
    };
    let mut reporter = Reporter {
        words,
        errors,
        diagnostics: words.analysis.diagnostics.clone(),
        searches: None,
        machine: None,
    };
    reporter
        .diagnostics
        .retain(|diagnostic| diagnostic.severity == severity);
    for problem in problems.iter().take(MAX_REPORTED) {
        let mut diagnostic = reporter.explain(problem);
        for &(rule, token) in &problem.cells {
            let (rule, token) = (rule.index(), token.index());
            diagnostic.evidence.cells.push(Cell { rule, token });
        }
        reporter.diagnostics.push(diagnostic);
    }
    if let Some(next) = problems.get(MAX_REPORTED) {
        let message = match problems.len() - MAX_REPORTED {
            1 => format!("1 more {noun} is not shown"),
            count => format!("{count} more {noun}s are not shown"),
        };
        let mut count = Diagnostic::error(Kind::Omitted, next.span, message);
        count.severity = severity;
        if count.is_error() {
            count = count.help("fix the errors above to see the rest");
        }
        reporter
            .diagnostics
            .push(count.label("the next one is here"));
    }
    reporter.diagnostics
}

struct Reporter<'a> {
    words: &'a Words<'a>,
    errors: &'a [Problem],
    diagnostics: Vec<Diagnostic>,
    /// Made for the first conflict.
    searches: Option<(Examiner<'a>, Fixer<'a>)>,
    /// Made for the first alternative that no input completes.
    machine: Option<Survey<'a>>,
}

impl<'a> Reporter<'a> {
    fn explain(&mut self, problem: &Problem) -> Diagnostic {
        let (words, span) = (self.words, problem.span);
        let mut diagnostic = match &problem.kind {
            ProblemKind::Conflicts(conflicts) => {
                let (examiner, fixer) = self.searches();
                let (examined, others) = (examiner.examine(&conflicts[0]), &conflicts[1..]);
                let fix = fixer.fix_conflict(problem, &examined, others);
                return self.with_fix(conflict::error(words, &examined, others), fix);
            }
            ProblemKind::LeftRecursion(cycle) => {
                let (examiner, fixer) = self.searches();
                let examined = examiner.examine_cycle(cycle);
                let fix = fixer.fix_cycle(problem, cycle, &examined);
                return self.with_fix(recursion::error(words, problem, cycle, &examined), fix);
            }
            ProblemKind::Duplicate {
                rule,
                first,
                removal,
            } => rules::duplicate(span, rule, *first, *removal),
            ProblemKind::EmptyRepetition { rule, empty_parts } => {
                rules::empty_repetition(words, span, *rule, empty_parts)
            }
            ProblemKind::Unproductive { rules, recursions } => {
                rules::unproductive(words, span, rules, recursions)
            }
            ProblemKind::NeverChosen { loser, winner } => {
                preference::never_chosen(words, *loser, *winner)
            }
            ProblemKind::IdlePreference => preference::idle(span),
            ProblemKind::Uncompletable { rule, production } => {
                let new_survey = || Survey::new(words.analysis.machine());
                let survey = self.machine.get_or_insert_with(new_survey);
                preference::uncompletable(words, survey, span, *rule, *production)
            }
            ProblemKind::UnreachableRules(rules) => rules::unreachable(words, span, rules),
            ProblemKind::UnusedToken(token) => rules::unused_token(words, span, *token),
        };
        diagnostic
            .notes
            .extend(cells::note(words, &problem.cells, false));
        diagnostic
    }

    fn searches(&mut self) -> &mut (Examiner<'a>, Fixer<'a>) {
        let (words, errors) = (self.words, self.errors);
        (self.searches)
            .get_or_insert_with(|| (Examiner::new(words.table), Fixer::new(words, errors)))
    }

    fn with_fix(&self, mut error: Diagnostic, mut fix: Fix) -> Diagnostic {
        let mut earlier = self.diagnostics.iter();
        if !fix.edits.is_empty()
            && let Some(earlier) = earlier.find(|earlier| earlier.fix == fix.edits)
        {
            fix.help = format!(
                "the same change fixes this and the earlier {}",
                earlier.message
            );
            (fix.advice.listing, fix.advice.otherwise) = (Vec::new(), None);
        }
        (error.fix, *error.advice) = (fix.edits, fix.advice);
        error.help(wrap(&fix.help))
    }
}

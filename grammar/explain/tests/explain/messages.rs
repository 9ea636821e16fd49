//! What holds for the words of every message. `ui-tests` has them word for word.

use ll1_analysis::model::Id;
use ll1_explain::layout;
use ll1_syntax::diagnostic::{Cell, Diagnostic, Kind};

use crate::{Checked, random};

fn all() -> impl Iterator<Item = (&'static Checked, &'static Diagnostic)> {
    let cases = random::PLAIN.iter().chain(&*random::NATURAL);
    cases.flat_map(|(checked, _)| {
        checked
            .errors()
            .into_iter()
            .map(move |error| (checked, error))
    })
}

fn lines(error: &Diagnostic) -> Vec<String> {
    let texts = layout::notes(error).into_iter().chain(layout::help(error));
    texts
        .flat_map(|text| text.lines().map(str::to_owned).collect::<Vec<_>>())
        .collect()
}

#[test]
fn a_typical_message_fits_twenty_lines_of_a_hundred_columns() {
    // rustc indents a message by 7 columns and shows the place in 4 lines; a heading takes 6 more.
    let fits = |error: &Diagnostic| {
        let height = 2 + error.related.len() + lines(error).len() + 4;
        height <= 20
            && lines(error)
                .iter()
                .all(|line| line.chars().count() + 13 <= 100)
    };
    let fitting = all().filter(|(_, error)| fits(error)).count();
    assert!(fitting * 4 > all().count() * 3, "{fitting}");
}

/// No rule of these grammars has a prime or an `@` in its name, as those that ll1 makes up do.
#[test]
fn only_a_fix_names_a_rule_that_the_user_did_not_write() {
    for (checked, error) in all() {
        let labels = error.related.iter().chain([&error.primary]);
        let notes = layout::notes(error);
        let mut texts = labels
            .map(|label| &label.text)
            .chain(&notes)
            .chain([&error.message]);
        let invented = texts.find(|text| text.replace("range:@", "").contains(['\'', '@']));
        assert_eq!(invented, None, "{}", checked.source());
    }
}

#[test]
fn every_conflict_shows_its_alternatives_an_example_or_its_absence_and_what_to_do() {
    let is_conflict = |kind| matches!(kind, Kind::FirstFirst | Kind::FirstFollow);
    for (checked, error) in all().filter(|(_, error)| is_conflict(error.kind)) {
        let (notes, source) = (crate::notes(error), checked.source());
        let others = error
            .related
            .iter()
            .filter(|label| label.text.contains(" can "));
        assert!(
            others.count() > 0 && !error.primary.text.is_empty(),
            "{source}{error:#?}"
        );
        assert!(
            notes.contains('•') || notes.contains("no input"),
            "{source}{notes}"
        );
        let has_reason = error.kind == Kind::FirstFirst || notes.contains(" can follow ");
        assert!(has_reason, "{source}{notes}");
        assert!(error.help.is_some(), "{source}");
    }
}

#[test]
fn every_conflicting_cell_is_accounted_for_and_named() {
    let mut cells = 0;
    for (checked, _) in random::PLAIN.iter().chain(&*random::NATURAL) {
        let (table, source) = (checked.analysis.parser(), checked.source());
        let grammar = &table.grammar;
        for cell in table.conflicts() {
            let (rule, token) = (cell.rule.index(), cell.token.index());
            let mut errors = checked.errors().into_iter();
            let error = errors.find(|error| error.evidence.cells.contains(&Cell { rule, token }));
            let error = error.unwrap_or_else(|| panic!("{source}{cell:?}"));
            let owner = &grammar.rules[grammar.rules[cell.rule].owner].name;
            let text = format!("{} {}", error.message, crate::notes(error));
            let is_labelled = error
                .related
                .iter()
                .any(|label| label.text.starts_with("the same happens"));
            assert!(
                text.contains(&format!("in `{owner}` on ")) || is_labelled,
                "{source}{text}"
            );
            cells += 1;
        }
    }
    assert!(cells > 300, "{cells}");
}

#[test]
fn an_unknown_verdict_says_whether_the_search_ran_out() {
    let verdict = |text| crate::notes(Checked::text(text).errors()[0]);
    assert!(verdict("S -> a S a | b S b | ε").ends_with("two trees reached its limit"));
    assert!(verdict("S -> a a a a b | a a a a c").ends_with("two trees found none"));
}

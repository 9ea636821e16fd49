//! What holds for the words of every message. `ui-tests` has them word for word.

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use crate::{Checked, random};

fn all() -> impl Iterator<Item = (&'static Checked, &'static Diagnostic)> {
    let cases = random::PLAIN.iter().chain(&*random::NATURAL);
    cases.flat_map(|(checked, _)| checked.errors().into_iter().map(move |it| (checked, it)))
}

fn lines(error: &Diagnostic) -> impl Iterator<Item = &str> {
    (error.notes.iter().chain(&error.help)).flat_map(|it| it.lines())
}

#[test]
fn a_typical_message_fits_twenty_lines_of_a_hundred_columns() {
    // rustc indents a message by 7 columns and shows the place in 4 lines; a heading takes 6 more.
    let fits = |error: &Diagnostic| {
        let height = 2 + error.related.len() + lines(error).count() + 4;
        height <= 20 && lines(error).all(|it| it.chars().count() + 13 <= 100)
    };
    let fitting = all().filter(|(_, error)| fits(error)).count();
    assert!(fitting * 4 > all().count() * 3, "{fitting}");
}

/// No rule of these grammars has a prime or an `@` in its name, as those that ll1 makes up do.
#[test]
fn only_a_fix_names_a_rule_that_the_user_did_not_write() {
    for (checked, error) in all() {
        let labels = error.related.iter().chain([&error.primary]);
        let mut texts = labels
            .map(|it| &it.text)
            .chain(&error.notes)
            .chain([&error.message]);
        let invented = texts.find(|it| it.replace("range:@", "").contains(['\'', '@']));
        assert_eq!(invented, None, "{}", checked.source());
    }
}

#[test]
fn every_conflict_shows_a_rival_an_example_or_its_absence_and_what_to_do() {
    let is_conflict = |kind| matches!(kind, Kind::FirstFirst | Kind::FirstFollow);
    for (checked, error) in all().filter(|(_, it)| is_conflict(it.kind)) {
        let (notes, source) = (error.notes.concat(), checked.source());
        let rivals = error.related.iter().filter(|it| it.text.contains(" can "));
        assert!(
            rivals.count() > 0 && !error.primary.text.is_empty(),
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

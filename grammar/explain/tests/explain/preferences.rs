//! The warning for an alternative that a preference keeps every input from completing.

use ll1_analysis::check::ProblemKind;
use ll1_syntax::diagnostic::{Diagnostic, Kind};

use crate::{Checked, brute, notes, random};

/// The text of each alternative that draws the warning.
fn uncompletable(checked: &Checked) -> Vec<&str> {
    assert_eq!(checked.headings(), [""; 0], "{}", checked.source());
    let problems = checked.analysis.problems.iter();
    let found =
        problems.filter(|problem| matches!(problem.kind, ProblemKind::Uncompletable { .. }));
    found
        .map(|problem| checked.sources.text(problem.span))
        .collect()
}

fn rejects(warning: &Diagnostic) -> Option<String> {
    warning
        .advice
        .rejects
        .as_ref()
        .map(|tokens| tokens.join(" "))
}

#[test]
fn a_greedy_repetition_that_starves_an_alternative_is_a_warning_with_a_sentence() {
    let checked = Checked::tokens(r#"#![greedy] S -> X "a" "c" | "k" X "d"; X -> ("a" "b")*;"#);
    assert_eq!(uncompletable(&checked), [r#"X "a" "c""#]);
    let [warning] = &checked.diagnostics[..] else {
        panic!("{:#?}", checked.diagnostics)
    };
    assert!(warning.kind == Kind::Preference && !warning.is_error());
    assert_eq!(rejects(warning).unwrap(), "a c");
    assert!(notes(warning).ends_with(r#"on `a` it always goes on with `("a" "b")*`"#));
}

#[test]
fn every_kind_of_preference_and_alternative_is_covered() {
    for (text, expected) in [
        ("S -> X a c | k X d; X -> #[greedy] (a b)*;", &["X a c"][..]),
        ("S -> X a c | k X d; X -> #[prefer] a b X | ;", &["X a c"]),
        ("#![greedy] S -> X Y; X -> (a b)*; Y -> a c | d;", &["a c"]),
        ("#![greedy] S -> X (a c | d); X -> (a b)*;", &["a c"]),
        ("#![greedy] S -> X Y? e; X -> (a b)*; Y -> a c;", &["Y"]),
        (
            "#![greedy] S -> T | k X d; T -> X a (c | U); U -> u; X -> (a b)*;",
            &["T"],
        ),
        (
            "#![greedy] S -> X a c; X -> (a b)*; pub U -> k X;",
            &["X a c"],
        ),
        (
            "#![greedy] S -> P<a> | k P<d>; P<T> -> X T c; X -> (a b)*;",
            &["P<a>"],
        ),
        (
            "#![rewrite, greedy] S -> S e | k X a c | k X d; X -> (a b)*;",
            &["k X a c"],
        ),
        (
            "#![greedy] precedence { left p; left t; } E -> E p E | E t E | k X a c | n X d; X -> (a b)*;",
            &["k X a c"],
        ),
        ("#![greedy] S -> i S (e S)? | x;", &[]),
        ("#![greedy] S -> X a c | k X; X -> l (a b)* | m;", &[]),
    ] {
        assert_eq!(uncompletable(&Checked::tokens(text)), expected, "{text}");
    }
}

#[test]
fn an_alternative_whose_sentences_are_all_read_otherwise_is_not_said_to_be_rejected() {
    let checked = Checked::tokens("#![greedy] S -> a* a?;");
    assert_eq!(uncompletable(&checked), ["a"]);
    assert_eq!(rejects(&checked.diagnostics[0]), None);
}

#[test]
fn the_warning_comes_just_when_brute_force_never_uses_some_alternative() {
    let mut counts = [0, 0];
    for (checked, oracle) in &*random::PREFERRING {
        let (grammar, source) = (&checked.analysis.machine().grammar, checked.source());
        let accepted = brute::accepted(checked, if oracle.tokens.len() > 2 { 9 } else { 12 });
        let mut unused = grammar
            .productions
            .iter()
            .filter(|entry| !accepted.productions.contains(&entry.0));
        let is_warned = !uncompletable(checked).is_empty();
        assert_eq!(is_warned, unused.clone().count() > 0, "{source}");
        for problem in &checked.analysis.problems {
            if let ProblemKind::Uncompletable { .. } = problem.kind {
                assert!(
                    unused.clone().any(|entry| entry.1.span == problem.span),
                    "{source}"
                );
            }
        }
        for sentence in checked.diagnostics.iter().filter_map(rejects) {
            assert!(
                oracle.accepts(&oracle.tokens_of(&sentence)),
                "{source}{sentence}"
            );
            assert!(!checked.predicts(&sentence), "{source}{sentence}");
        }
        counts[usize::from(unused.next().is_some())] += 1;
    }
    assert!(counts[0] > 10 && counts[1] > 5, "{counts:?}");
}

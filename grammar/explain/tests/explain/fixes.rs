//! Each fix is pasted into the text, which is read and analysed afresh.

use std::collections::BTreeSet;

use ll1_oracle::Grammar;
use ll1_syntax::diagnostic::{Diagnostic, Kind};

use crate::{Checked, for_oracle, random};

/// Languages are compared on all sentences of up to this many tokens.
const LENGTH: usize = 6;

fn language(grammar: &Grammar) -> BTreeSet<String> {
    let sentences = grammar.sentences(LENGTH);
    sentences
        .iter()
        .map(|sentence| grammar.text_of(sentence))
        .collect()
}

/// Each action with the names that it is given, and each rule's type.
fn code(checked: &Checked) -> Vec<String> {
    let text = checked.source().replace("#[greedy] ", "");
    let mut words: Vec<_> = (text.split([' ', '\n', '(', '"']))
        .filter(|word| word.contains([':', '.', ',']))
        .map(str::to_owned)
        .collect();
    words.sort();
    words
}

/// Pastes the fix of `error` in, and checks what must hold after any fix.
fn paste(checked: &Checked, error: &Diagnostic, sentences: &BTreeSet<String>) -> Checked {
    let fixed = checked.fixed(error);
    let (before, after) = (checked.headings(), fixed.headings());
    let both = format!(
        "{}{before:#?}\n{}{after:#?}",
        checked.source(),
        fixed.source()
    );
    assert_eq!(code(&fixed), code(checked), "{both}");
    let written = for_oracle(&fixed.analysis.written.grammar);
    assert_eq!(&language(&written), sentences, "{both}");
    if error.kind != Kind::Duplicate {
        let count = |all: &[&str]| {
            all.iter()
                .filter(|heading| **heading == error.message)
                .count()
        };
        // Another error may fall into two, with no new cell in conflict.
        let cells = |checked: &Checked| checked.analysis.parser().conflicts().count();
        let is_split = !after.is_empty() && before.len() > 1 && cells(&fixed) < cells(checked);
        assert!(after.len() < before.len() || is_split, "{both}");
        assert!(count(&after) < count(&before), "{both}");
    }
    if after.is_empty() {
        let table = fixed.analysis.machine();
        let lost = sentences.iter().find(|sentence| !fixed.predicts(sentence));
        assert_eq!(lost, None, "{both}");
        let has_preferences = ["#[prefer]", "#[greedy]", "precedence"]
            .iter()
            .any(|word| fixed.source().contains(word));
        let parser = for_oracle(&table.grammar);
        assert!(has_preferences || parser.is_ll1(), "{both}");
        assert_eq!(&language(&parser), sentences, "{both}");
    }
    fixed
}

/// Tries every fix, and then follows the first until none is offered. Gives the number of fixes,
/// and of grammars that were left with no error.
fn follow_fixes(cases: &[(Checked, Grammar)]) -> (usize, usize) {
    let (mut fixes, mut fully_fixed) = (0, 0);
    for (given, oracle) in cases.iter().filter(|case| case.0.analysis.has_errors()) {
        let (sentences, mut latest) = (language(oracle), None);
        loop {
            let checked = latest.as_ref().unwrap_or(given);
            let errors = checked
                .errors()
                .into_iter()
                .filter(|error| !error.fix.is_empty());
            let outcomes: Vec<_> = errors
                .map(|error| paste(checked, error, &sentences))
                .collect();
            fixes += outcomes.len();
            fully_fixed += usize::from(checked.errors().is_empty());
            latest = outcomes.into_iter().next();
            if latest.is_none() {
                break;
            }
        }
    }
    (fixes, fully_fixed)
}

#[test]
fn a_fix_removes_its_error_and_keeps_the_language() {
    let (fixes, fully_fixed) = follow_fixes(&random::PLAIN);
    assert!(fixes > 30 && fully_fixed > 10, "{fixes} {fully_fixed}");
}

#[test]
fn a_fix_keeps_actions_and_bindings() {
    let (fixes, fully_fixed) = follow_fixes(&random::NATURAL);
    assert!(fixes > 10 && fully_fixed > 1, "{fixes} {fully_fixed}");
}

/// The text after pasting in the first error's fix, again and again until no error is left.
fn fully_fixed(mut checked: Checked) -> String {
    while let Some(&error) = checked.errors().first() {
        assert!(!error.fix.is_empty(), "{error:#?}");
        checked = checked.fixed(error);
    }
    assert!(checked.diagnostics.is_empty(), "{}", checked.source());
    checked.source().to_owned()
}

#[test]
fn fixes_in_text_are_the_textbooks() {
    for (given, expected) in [
        (
            "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
            "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id",
        ),
        ("S -> a S | a | c", "S -> a S' | c\nS' -> S | ε"),
        (
            "S → Q x\r\nQ → x y Q | ε\r\n",
            "S → x S'\r\nS' → y S | ε\r\n",
        ),
        (
            "S -> A a | b\nA -> S c | d",
            "S -> b S' | d a S'\nS' -> c a S' | ε",
        ),
        ("S -> a b\nS -> c\nS -> a d", "S -> a S' | c\nS' -> b | d"),
    ] {
        assert_eq!(fully_fixed(Checked::text(given)), expected);
    }
}

#[test]
fn fixes_in_tokens_keep_the_users_code() {
    for (given, expected) in [
        (
            r#"L: u8 -> xs:x+ % "," ","? { 1 };"#,
            r#"L: u8 -> xs:x+ %% "," { 1 };"#,
        ),
        (r#"L -> x ("," x)* ","?;"#, r#"L -> x+ %% ",";"#),
        (
            "S: u8 -> n:S a { n + 1 } | b { 0 };",
            "#[rewrite]\nS: u8 -> n:S a { n + 1 } | b { 0 };",
        ),
        (
            "S -> a b # B | a c # C;",
            "#[rewrite]\nS -> a b # B | a c # C;",
        ),
        (
            "S -> i S t:(e S)? { drop(t) } | x;",
            "S -> i S t:#[greedy] (e S)? { drop(t) } | x;",
        ),
        (
            "/// Docs.\npub S -> a b | a;",
            "/// Docs.\npub S -> a S1;\nS1 -> b | ;",
        ),
        ("S -> #[prefer] S a | b;", "S -> b S1;\nS1 -> a S1 | ;"),
        (
            r#"E -> E "+" E | "-" E | x;"#,
            "precedence { left \"+\"; prefix \"-\"; }\nE -> E \"+\" E | \"-\" E | x;",
        ),
    ] {
        assert_eq!(fully_fixed(Checked::tokens(given)), expected);
    }
}

#[test]
fn a_preference_that_would_lose_input_is_described_and_not_applied() {
    let text = r#"S -> I* { }; I -> id G? | G "!"?; G -> "(" I ")";"#;
    let checked = Checked::tokens(text);
    let error = checked.errors()[0];
    let help = crate::help(error);
    assert!(
        error.fix.is_empty() && help.contains("rejects `id ( id ) !`"),
        "{help}"
    );
    let greedy = Checked::tokens(&text.replace("G?", "#[greedy] G?"));
    assert!(greedy.predicts("( id ) !") && !greedy.predicts("id ( id ) !"));
}

#[test]
fn a_fix_for_one_conflict_is_not_offered_for_another_on_the_same_token() {
    let checked = Checked::tokens("S -> b* b* { } | b* a a;");
    assert_eq!(checked.errors().len(), 2);
    for error in checked
        .errors()
        .into_iter()
        .filter(|error| !error.fix.is_empty())
    {
        assert!(!checked.fixed(error).headings().contains(&&*error.message));
    }
}

#[test]
fn a_preference_is_tried_even_beside_a_rule_that_derives_itself() {
    let checked = Checked::tokens("A -> b D { }; C -> d D d | ; D -> c | d C D | D;");
    // The preference would reject the very sentence that has two trees.
    let help = crate::help(checked.errors()[0]);
    assert!(help.starts_with("put a guard"), "{help}");
}

#[test]
fn new_rules_have_no_duplicate_alternative() {
    let text = "#[rewrite] A -> #[prefer] a | b | D; B -> | d; C -> B A D | D C | d c; D -> a | ;";
    let checked = Checked::tokens(text);
    assert_eq!(checked.fixed(checked.errors()[0]).headings(), [""; 0]);
}

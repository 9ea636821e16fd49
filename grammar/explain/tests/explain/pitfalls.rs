//! Small grammars on which other tools have gone wrong.

use ll1_analysis::model::{RuleId, TokenSet};
use ll1_syntax::diagnostic::Kind;

use crate::Checked;

fn rule(checked: &Checked, name: &str) -> RuleId {
    let mut rules = checked.analysis.written.grammar.rules.iter();
    rules.find(|(_, rule)| rule.name == name).unwrap().0
}

fn names(checked: &Checked, tokens: &TokenSet) -> String {
    checked.spell(&tokens.iter().collect::<Vec<_>>())
}

#[test]
fn a_production_of_nullable_rules_is_predicted_on_their_starts_and_on_the_end() {
    let checked = Checked::text("S -> A B; A -> a | ε; B -> b | ε");
    let table = &checked.analysis.written;
    let row = table.select.values().next().unwrap();
    assert_eq!(names(&checked, row), "a b $");
    assert!(checked.errors().is_empty() && checked.predicts(""));
}

#[test]
fn follow_goes_round_a_cycle_in_any_order_of_rules() {
    for rest in [
        "L -> x M | ε; M -> comma L | ε",
        "M -> comma L | ε; L -> x M | ε",
    ] {
        let checked = Checked::text(&format!("S -> L end; {rest}"));
        for name in ["L", "M"] {
            let follow = &checked.analysis.written.sets.follow[rule(&checked, name)];
            assert_eq!(names(&checked, follow), "end");
        }
    }
}

#[test]
fn two_alternatives_that_can_be_empty_conflict_on_what_follows() {
    let checked = Checked::text("S -> A z; A -> B | C; B -> b | ε; C -> c | ε");
    assert_eq!(checked.headings(), ["FIRST/FIRST conflict in `A` on `z`"]);
}

#[test]
fn a_list_conflicts_with_what_follows_it_in_either_spelling() {
    let rules = Checked::text("S -> Q x; Q -> x y Q | ε");
    assert_eq!(rules.headings(), ["FIRST/FOLLOW conflict in `Q` on `x`"]);
    let ebnf = Checked::tokens(r#"S -> ("x" "y")* "x";"#);
    assert_eq!(ebnf.headings(), ["FIRST/FOLLOW conflict in `S` on `x`"]);
}

#[test]
fn left_recursion_behind_a_nullable_rule_is_the_only_error() {
    let checked = Checked::text("S -> N S x | y; N -> n | ε");
    assert_eq!(
        checked.headings(),
        ["left recursion in `S`: it can start with itself"]
    );
    assert_eq!(
        checked.sources.text(checked.errors()[0].related[0].span),
        "N"
    );
}

#[test]
fn a_repetition_of_nothing_is_one_error_on_its_operator() {
    let checked = Checked::tokens(r#"S -> ("a"?)* "b";"#);
    let [error] = checked.errors()[..] else {
        panic!("{:?}", checked.headings())
    };
    assert_eq!(error.kind, Kind::EmptyRepetition);
    assert_eq!(checked.sources.text(error.primary.span), "*");
}

#[test]
fn a_rule_may_derive_only_the_empty_string() {
    let checked = Checked::text("S -> A B c; A -> a | ε; B -> ε");
    assert!(checked.diagnostics.is_empty());
    assert!(checked.predicts("a c") && checked.predicts("c") && !checked.predicts("a"));
}

#[test]
fn one_follower_in_two_places_is_no_conflict() {
    let checked = Checked::text("S -> a O x | b O x; O -> o | ε");
    assert!(checked.diagnostics.is_empty());
}

#[test]
fn a_conflict_names_the_unreachable_rule_that_alone_causes_it() {
    let notes = |text| crate::notes(Checked::text(text).errors()[0]);
    let text = "S -> A b; A -> a | ε; U -> A a";
    let checked = Checked::text(text);
    assert_eq!(checked.headings(), ["FIRST/FOLLOW conflict in `A` on `a`"]);
    assert!(checked.conflicts()[0].example.is_none());
    assert!(notes(text).contains("`U` alone causes"));
    assert!(notes("S -> A b; A -> a | ε; U -> A a; V -> A a").contains("such as `U`"));
}

#[test]
fn a_duplicate_points_at_both_copies_and_is_no_conflict() {
    let checked = Checked::text("S -> a b | a b");
    assert_eq!(checked.headings(), ["duplicate alternative in `S`"]);
    let error = checked.errors()[0];
    let places = [error.related[0].span.range(), error.primary.span.range()];
    assert_eq!(places, [5..8, 11..14]);
}

#[test]
fn a_duplicate_does_not_make_left_recursion_ambiguous() {
    let checked = Checked::text("S -> S a | b | b");
    assert_eq!(checked.errors().len(), 2);
    assert!(checked.conflicts()[0].ambiguity().is_none());
}

#[test]
fn the_dangling_else_is_one_ambiguity() {
    let checked = Checked::text("S -> if c S E | x; E -> else S | ε");
    assert_eq!(
        checked.headings(),
        ["FIRST/FOLLOW conflict in `E` on `else`"]
    );
    let conflicts = checked.conflicts();
    let ambiguity = conflicts[0].ambiguity().unwrap();
    assert_eq!(checked.spell(&ambiguity.sentence), "if c if c x else x");
}

#[test]
fn an_example_has_a_context_in_which_its_token_truly_follows() {
    let checked = Checked::text("S -> O | a b c O o; O -> o | ε");
    let examples = checked.conflicts()[0].sentences();
    let examples: Vec<_> = examples
        .iter()
        .map(|example| checked.spell(example))
        .collect();
    assert_eq!(examples, ["a b c o o", "a b c o"]);
}

#[test]
fn an_example_of_two_to_the_forty_tokens_is_abbreviated() {
    let doubling = (0..40).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1));
    let doubling: String = doubling.collect();
    for last in ["x", "ε"] {
        for choice in ["a b | a c", "a | U; U -> a"] {
            let choice = choice.replace("; ", "\n");
            let text = format!("S -> A0 T\nT -> {choice}\n{doubling}A40 -> {last}");
            let checked = Checked::text(&text);
            let [conflict] = &checked.conflicts()[..] else {
                panic!("{:?}", checked.headings())
            };
            let length = conflict.example.as_ref().unwrap().before.length;
            assert_eq!(length, u64::from(last == "x") << 40);
            assert_eq!(!conflict.example.as_ref().unwrap().is_whole(), last == "x");
            assert!(conflict.ambiguity().is_none(), "no such tree can be shown");
        }
    }
}

#[test]
fn left_recursion_names_the_other_cells_that_it_stands_for() {
    let checked = Checked::tokens("#![start = Z] X -> Y | a; Y -> | c; Z -> d | X Y Z;");
    let [error] = checked.errors()[..] else {
        panic!("{:?}", checked.headings())
    };
    let cells = "stands for the conflicts in `X` on `a`, in `Y` on `c`, and in `Z` on `d`";
    assert!(crate::notes(error).contains(cells), "{error:#?}");
    assert_eq!(error.evidence.cells.len(), 3);
}

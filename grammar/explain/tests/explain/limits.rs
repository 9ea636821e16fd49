//! Large and hostile grammars get a short answer, and no more is claimed than was shown.

use ll1_explain::MAX_REPORTED;
use ll1_explain::evidence::{MAX_EXAMPLE, MAX_LOOKAHEAD, Verdict};
use ll1_syntax::diagnostic::Kind;

use crate::Checked;

/// `count` rules, `R0` first, each made from its number and the next, and one that ends the chain.
fn chain(count: usize, rule: impl Fn(usize, usize) -> String) -> String {
    let rules = (0..count).map(|n| format!("R{n} -> {};\n", rule(n, n + 1)));
    rules.chain([format!("R{count} -> x;\n")]).collect()
}

#[test]
fn six_hundred_conflicts_are_twenty_errors_with_fixes_and_a_count() {
    let checked = Checked::tokens(&chain(600, |n, next| format!("a R{next} | a b{n} | c")));
    let errors = checked.errors();
    let (count, shown) = errors.split_last().unwrap();
    assert_eq!(shown.len(), MAX_REPORTED);
    assert_eq!(count.kind, Kind::Omitted);
    assert_eq!(count.message, "580 more errors are not shown");
    assert!(
        shown
            .iter()
            .take(MAX_REPORTED / 2)
            .all(|error| !error.fix.is_empty())
    );
}

#[test]
fn warnings_past_the_limit_are_counted() {
    let checked = Checked::tokens(&chain(MAX_REPORTED + 1, |_, _| "a".to_owned()));
    let last = checked.diagnostics.last().unwrap();
    assert_eq!(checked.diagnostics.len(), MAX_REPORTED + 1);
    assert_eq!(last.message, "1 more warning is not shown");
    assert!(!last.is_error());
}

#[test]
fn once_the_work_for_fixes_is_spent_the_help_says_so() {
    let rule = |n, next| format!("a R{next} | a b{n} {}", "c ".repeat(150));
    let checked = Checked::tokens(&chain(200, rule));
    let errors = checked.errors();
    let last = errors[MAX_REPORTED - 1];
    assert!(!errors[0].fix.is_empty() && last.fix.is_empty());
    assert!(last.help.as_ref().unwrap().contains("reached its limit"));
}

#[test]
fn lookahead_is_tried_up_to_the_limit() {
    for shared in 1..=MAX_LOOKAHEAD {
        let checked = Checked::text(&format!("S -> {0} b | {0} c", "a ".repeat(shared)));
        match checked.conflicts()[0].verdict {
            Verdict::Lookahead(tokens) => assert_eq!(tokens, shared + 1),
            Verdict::Further { .. } => assert_eq!(shared, MAX_LOOKAHEAD),
            ref other => panic!("{other:?}"),
        }
    }
}

/// Even palindromes have one tree each, so the search for two would never end.
#[test]
fn a_search_that_runs_out_of_steps_claims_no_ambiguity() {
    let checked = Checked::text("S -> a S a | b S b | ε");
    let conflicts = &checked.conflicts();
    assert_eq!(conflicts.len(), 2);
    assert!(
        conflicts
            .iter()
            .all(|conflict| matches!(conflict.verdict, Verdict::Further { ran_out: true }))
    );
}

#[test]
fn an_example_is_whole_up_to_the_limit() {
    for length in [MAX_EXAMPLE, MAX_EXAMPLE + 1] {
        let checked = Checked::text(&format!("S -> {}T; T -> a b | a c", "x ".repeat(length)));
        let conflict = &checked.conflicts()[0];
        assert_eq!(
            !conflict.example.as_ref().unwrap().is_whole(),
            length > MAX_EXAMPLE
        );
        assert_eq!(conflict.sentences().is_empty(), length > MAX_EXAMPLE);
    }
}

#[test]
fn a_long_chain_of_rules_is_explained_on_a_small_stack() {
    let explain = || {
        let rules = chain(2_000, |_, next| format!("R{next}"));
        let checked = Checked::tokens(&format!("S -> R0 x | R0 y R0? x;\n{rules}"));
        let errors = checked.errors();
        assert_eq!(errors.len(), 2);
        assert!(errors.iter().all(|error| crate::notes(error).len() < 1_000));
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(explain).unwrap().join().unwrap();
}

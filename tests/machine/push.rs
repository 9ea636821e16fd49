//! The push parser.

use ll1_runtime::push::{Event, Push};

use crate::loaded::{JSON, Loaded, load};

/// The events of each token, as pieces of an S-expression.
pub fn events(loaded: &Loaded, tokens: &str) -> Vec<String> {
    let (tables, mut push) = (loaded.tables(), loaded.push());
    let mut open = Vec::new();
    let feed = |name| {
        let mut shown = String::new();
        let fed = push.feed(loaded.token(name), &mut |event| match event {
            Event::Enter(rule) => {
                open.push(rule);
                shown += &format!(" ({}", tables.rule_name(rule));
            }
            Event::Token(token) => shown += &format!(" {}", tables.token_name(token)),
            Event::Leave(rule) => {
                assert_eq!(open.pop(), Some(rule));
                shown += ")";
            }
        });
        assert!(fed, "{name} in {tokens}");
        shown
    };
    tokens.split_whitespace().map(feed).collect()
}

#[test]
fn a_rule_is_left_as_soon_as_it_is_complete() {
    assert_eq!(
        events(&load(JSON), "[ null ] $"),
        [" (Value (Array [", " (Value null)", " ]))", ""]
    );
}

#[test]
fn instances_and_operands_are_entered_under_their_written_names() {
    let loaded = load(
        r#"precedence { left "+"; left "*"; } E -> E "+" E | E "*" E | P<E> | x; P<X> -> "[" X "]";"#,
    );
    assert_eq!(
        events(&loaded, "x + [ x ] $").concat(),
        " (E x + (E (P [ (E x) ])))"
    );
}

#[test]
fn a_refused_token_changes_nothing() {
    let loaded = load("S -> a O x | b O y; O -> o | ;");
    let mut push = loaded.push();
    assert!(push.feed(loaded.token("a"), &mut |_| {}));
    for token in [loaded.token("y"), loaded.token("$"), 999, u16::MAX] {
        assert!(!push.accepts(token) && !push.feed(token, &mut |event| panic!("{event:?}")));
    }
    assert_eq!(loaded.names(push.expected()), "o x");
}

#[test]
fn nothing_comes_after_the_end() {
    let loaded = load("S -> a | ;");
    let mut push = loaded.push();
    assert!(push.feed(loaded.token("$"), &mut |_| {}) && push.is_finished());
    assert!(push.expected().is_empty() && !push.feed(loaded.token("$"), &mut |_| {}));
}

#[test]
fn guards_decide_when_they_are_given() {
    let loaded = load("S -> if(|_| g) a b | a c | if(|_| h) d;");
    let after = |name, holds: Option<bool>| {
        let (mut push, token) = (loaded.push(), loaded.token(name));
        let fed = match holds {
            Some(holds) => push.feed_guarded(token, |_| holds, &mut |_| {}),
            None => push.feed(token, &mut |_| {}),
        };
        loaded.names(if fed { push.expected() } else { Vec::new() })
    };
    assert_eq!(
        [Some(true), Some(false), None].map(|outcome| after("a", outcome)),
        ["b", "c", "c"]
    );
    assert_eq!(
        [Some(true), Some(false), None].map(|outcome| after("d", outcome)),
        ["$", "", "$"]
    );
}

#[test]
fn a_list_takes_no_memory_however_it_is_written() {
    // All that the parser holds is in its debug form, so that has a length in step with its size.
    let size = |push: &Push<'_>| format!("{push:?}").replace(char::is_numeric, "").len();
    for grammar in [
        r#"L -> (x ",")*;"#,
        r#"L -> x "," L | ;"#,
        r#"L -> x M | ; M -> "," L | ;"#,
        r#"L -> I M | ; M -> C L | ; I -> X; X -> x; C -> ",";"#,
        r#"#![rewrite] L -> L x "," | ;"#,
    ] {
        let loaded = load(grammar);
        let (mut push, item) = (loaded.push(), [loaded.token("x"), loaded.token(",")]);
        let mut depth = 0i64;
        let mut count = |event| {
            depth += i64::from(matches!(event, Event::Enter(_)))
                - i64::from(matches!(event, Event::Leave(_)))
        };
        let mut size_after = |items| {
            assert!((0..items).all(|_| item.iter().all(|&token| push.feed(token, &mut count))));
            size(&push)
        };
        assert_eq!(size_after(10), size_after(20_000), "{grammar}");
        assert!(push.feed(loaded.token("$"), &mut count));
        assert_eq!(depth, 0);
    }
}

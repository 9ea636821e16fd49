//! The messages for twenty ordinary typos, each beside what `luac -p` says of it.

use super::agreement::luac;
use crate::grammar::Lua;

const RECORDED: &str = include_str!("typos.txt");

/// Each case's text, and the lines that are recorded for it.
fn cases() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    RECORDED.split("\n\n").map(|case| {
        let (text, messages) = case.split_once("\n--  ll1: ").unwrap();
        let (ours, theirs) = messages.split_once("\n-- luac: ").unwrap();
        (text, ours, theirs.trim_end())
    })
}

#[test]
fn our_messages_are_as_recorded() {
    assert_eq!(cases().count(), 20);
    let actual: Vec<_> = cases()
        .map(|(text, ..)| Lua::check(text).unwrap_err().to_string())
        .collect();
    let recorded: Vec<_> = cases().map(|(_, ours, _)| ours).collect();
    assert!(
        actual == recorded,
        "the messages are now:\n{}",
        actual.join("\n")
    );
}

#[test]
#[ignore = "needs lua5.4"]
fn the_messages_of_luac_are_as_recorded() {
    for (text, _, theirs) in cases() {
        assert_eq!(luac(text).as_deref(), Some(theirs));
    }
}

#[test]
fn each_typo_is_one_error() {
    // What follows a long bracket that is not closed is read as code.
    for (text, ..) in cases().filter(|(text, ..)| !text.contains("[[")) {
        assert_eq!(Lua::recover(text).1.len(), 1, "{text}");
    }
}

#[test]
fn the_opener_is_the_keyword_that_is_still_open() {
    for (text, keyword) in [
        ("local function f() do end", "function"),
        ("f(function() while x do y()", "do"),
        ("if a then repeat b() end", "repeat"),
        ("repeat if a then b() elseif c then d() until e", "if"),
        ("do f(1 end", "("),
    ] {
        let opener = Lua::check(text).unwrap_err().opener().unwrap();
        assert_eq!(
            (&text[opener.clone()], Some(opener.start)),
            (keyword, text.find(keyword))
        );
    }
}

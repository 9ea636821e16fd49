//! Recovery in which the descent reads whole items, beside recovery by the table machine alone.

use fastrand::Rng;
use ll1::__private::Textual;
use ll1::Entry;

#[allow(dead_code, reason = "the views are not read here")]
#[path = "../../examples/lua/grammar.rs"]
mod lua;

// Its trees are written in pre-order, and Lua's in post-order.
ll1::ll1_grammar! {
    struct Nested;
    token NAME = "[a-z]+";
    token STRING = r#""[^"\n]*""#;
    skip "[ \n]+";
    skip COMMENT = "#[^\n]*";
    Value -> NAME Marks | STRING | "[" Value* "]" | "{" Pair* "}";
    Pair  -> Marks NAME ":" Value Marks1 ";";
    Marks -> "!"?;
    Marks1 -> "." Marks | ;
}

const NESTED: &str = r#"{ a: [ b! "c" { ! d: e . ! ; f: [] ; } ] .; # g
    h: [ [ i j ] [ { k: "l m"; } ] n ] ; }
"#;

/// Makes a few random edits, each of which cuts some bytes or copies them from elsewhere.
fn damage(rng: &mut Rng, text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..5) {
        let [at, from] = [(); 2].map(|()| rng.usize(..=text.len()));
        let length = rng.usize(1..6);
        if rng.bool() {
            text.replace_range(at..text.len().min(at + length), "");
        } else {
            let copied = text[from..text.len().min(from + length)].to_owned();
            text.insert_str(at, &copied);
        }
    }
    text
}

fn recovers_alike<P: Textual>(entry: Entry<'_, P>, valid: &str) {
    assert_eq!(entry.check(valid), Ok(()));
    let (mut rng, mut broken) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let mut text = damage(&mut rng, valid);
        if round % 10 == 0 {
            text.insert_str(0, ["] ", "? ", ": "][round % 3]);
        }
        let (tree, errors) = entry.recover(&text);
        let (by_tables, errors_by_tables) = entry.__recover_by_tables(&text);
        assert_eq!(errors, errors_by_tables, "{text}");
        assert_eq!(tree, by_tables, "{text}");
        broken += usize::from(!errors.is_empty());
    }
    assert!(broken > 150, "{broken}");
}

#[test]
fn damaged_lua_gives_the_same_tree_and_errors() {
    let sample = include_str!("../../examples/lua/tests/sample.lua");
    recovers_alike(lua::Lua::at(lua::LuaRule::chunk), sample);
}

#[test]
fn a_root_that_is_also_an_item_gives_the_same_tree_and_errors() {
    let text = format!("[ {} ]", NESTED.repeat(5));
    recovers_alike(Nested::at(NestedRule::Value), &text);
}

#[test]
fn an_error_under_deep_nesting_outlasts_the_budget() {
    let text = format!("{} : {}", "[ a b ".repeat(2000), "c ]".repeat(2000));
    let entry = Nested::at(NestedRule::Value);
    let recovered = entry.recover(&text);
    assert_eq!(recovered.1.len(), 1);
    assert!(recovered == entry.__recover_by_tables(&text));
}

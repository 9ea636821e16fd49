//! Inputs on which recursion would overflow the stack, and quadratic time would never end.

use ll1_runtime::accepts::MAX_ACCEPTS_DEPTH;
use ll1_runtime::machine::Lexeme;

use crate::loaded::{Flat, JSON, load};

const NESTED: &str = r#"E -> "(" E ")" | x;"#;
const MILLION: usize = 1_000_000;
const MANY: usize = 50_000;

fn nested(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

#[track_caller]
fn errors(grammar: &str, text: &str) -> usize {
    let (flat, errors) = load(grammar).recover(text);
    flat.assert_lossless(text);
    errors.len()
}

#[test]
fn a_million_levels_give_a_tree() {
    assert_eq!(load(NESTED).flat(&nested(MILLION)).0.len(), 3 * MILLION + 2);
}

#[test]
fn a_million_open_brackets_are_one_error() {
    let text = "(".repeat(MILLION);
    assert_eq!(load(NESTED).error(&text).opener.unwrap().start, MILLION - 1);
    assert_eq!(errors(NESTED, &text), 1);
}

#[test]
fn a_step_a_million_levels_down_can_be_cloned_and_dropped() {
    let (loaded, text) = (load(NESTED), "(".repeat(MILLION));
    let last = loaded.machine(&text).trace().last().unwrap();
    assert_eq!(last.clone().stack().count(), MILLION + 2);
    drop(last);
}

#[test]
fn a_million_items_are_no_nesting() {
    for (grammar, item) in [("L -> x L | ;", "x"), (r#"L -> x M; M -> "," L | ;"#, ",x")] {
        let (loaded, text) = (load(grammar), format!("x{}", item.repeat(MILLION)));
        assert_eq!(loaded.machine(&text).check(), Ok(()));
        assert!(loaded.accepts(&text[..1 + 10 * MAX_ACCEPTS_DEPTH]));
    }
}

#[test]
fn accepts_has_the_depth_that_it_states() {
    let loaded = load(NESTED);
    assert!(loaded.accepts(&nested(MAX_ACCEPTS_DEPTH - 1)));
    assert!(!loaded.accepts(&nested(MAX_ACCEPTS_DEPTH)));
}

#[test]
fn left_recursion_and_late_nodes_take_linear_time() {
    let loaded = load("#![rewrite] L -> L A x y | L B x z | ; A -> a; B -> a;");
    assert_eq!(loaded.flat(&"axz".repeat(MANY)).0.len(), 5 * MANY + 1);
}

#[test]
fn errors_on_a_deep_stack_take_linear_time() {
    let text = "[".repeat(MANY) + &"1, 2 3, ".repeat(MANY / 10) + "4";
    assert_eq!(errors(JSON, &text), MANY / 10 + 1);
}

#[test]
fn anchors_at_the_bottom_of_a_deep_stack_take_linear_time() {
    let text = format!(r#"{{"a":{}{}"#, "[".repeat(MANY), "} : ".repeat(MANY));
    assert_eq!(errors(JSON, &text), 2);
}

#[test]
fn errors_over_a_deep_run_of_nullable_rules_take_linear_time() {
    let grammar = "P -> S end stop | go S wrong; S -> a S E | x*; E -> #[prefer] e | ;";
    for typo in ["wrong", "end"] {
        let text = "a".repeat(MANY) + &format!("xxxx {typo} ").repeat(MANY / 10);
        assert!(errors(grammar, &text) > 0);
    }
}

#[test]
fn a_guard_that_refuses_under_a_deep_stack_takes_linear_time() {
    let loaded = load("P -> S G; G -> if(|_| no) g | h; S -> a S E | x*; E -> #[prefer] e | ;");
    let (text, mut flat) = (
        "a".repeat(MANY) + &"xxxxg".repeat(MANY / 10),
        Flat::default(),
    );
    let mut asked = 0;
    let guards = |_, _: &mut dyn FnMut(usize) -> Lexeme| {
        asked += 1;
        false
    };
    assert!(!loaded.guarded(&text, guards).recover(&mut flat).is_empty());
    flat.assert_lossless(&text);
    assert!(asked < 2 * MANY, "{asked}");
}

#[test]
fn broken_tokens_take_linear_time() {
    assert_eq!(errors(JSON, &r#"\"\q"#.repeat(MANY)), 1);
    assert_eq!(
        errors(
            r#"token AB = "a+b"; S -> (AB | "c")*;"#,
            &"a".repeat(MILLION)
        ),
        1
    );
    assert_eq!(
        errors(r#"skip r"/\*[^!]*!"; S -> "/"*;"#, &"/*".repeat(MANY)),
        MANY
    );
}

//! Trees have the shape of the grammar as written.

use crate::loaded::{JSON, load};

#[test]
fn lists_and_groups_make_no_nodes() {
    assert_eq!(
        load(JSON).tree("[1, [], 2]"),
        "(Value (Array [ (Value 1) , (Value (Array [ ])) , (Value 2) ]))"
    );
}

#[test]
fn labels_templates_and_empty_nodes_appear() {
    let loaded = load(r#"S -> P<A> A # Pair; P<X> -> "(" X ")"; A -> a | ;"#);
    assert_eq!(loaded.tree("( ) a"), "(Pair (P ( (A) )) (A a))");
}

#[test]
fn values_and_actions_leave_no_trace() {
    let loaded = load(r#"S: usize -> r:@ xs:(a:A { a })* "." {? f(r, xs) }; A: u8 -> "a" { 1 };"#);
    assert_eq!(loaded.tree("a a ."), "(S (A a) (A a) .)");
}

#[test]
fn left_recursion_nests_to_the_left() {
    let loaded = load(r#"#![rewrite] E -> E "-" x | x;"#);
    assert_eq!(loaded.tree("x - x - x"), "(E (E (E x) - x) - x)");
}

#[test]
fn a_node_can_be_closed_after_later_tokens() {
    let loaded = load("#![rewrite] S -> A x y | B x z | N a w; A -> a; B -> a; N -> ;");
    assert_eq!(loaded.tree("a x y"), "(S (A a) x y)");
    assert_eq!(loaded.tree("a x z"), "(S (B a) x z)");
    assert_eq!(loaded.tree("a w"), "(S (N) a w)");
}

#[test]
fn operators_group_by_precedence() {
    let loaded = load(
        r#"precedence { left "+"; prefix "-"; right "^"; } E -> E "+" E | "-" E | E "^" E | x;"#,
    );
    assert_eq!(
        loaded.tree("x + x ^ - x ^ x + x"),
        "(E (E (E x) + (E (E x) ^ (E - (E (E x) ^ (E x))))) + (E x))"
    );
}

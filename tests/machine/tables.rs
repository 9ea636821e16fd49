//! Encoding keeps everything, at any size.

use crate::loaded::{Loaded, load};

#[test]
fn guarded_productions_come_first_in_their_cell() {
    let loaded = load("S -> a | if(|_| g) A | if(|_| h) b c; A -> a | b;");
    let tables = loaded.tables();
    let cell = |name| tables.choices(0, loaded.token(name)).collect::<Vec<_>>();
    assert_eq!(
        [cell("a"), cell("b"), cell("c")],
        [vec![1, 0], vec![1, 2], vec![]]
    );
    assert_eq!(tables.predict(0, loaded.token("a")), Some(1));
}

#[test]
fn a_large_grammar_has_small_tables_and_wide_cells() {
    let mut text: String = (0..300)
        .map(|index| format!("S -> k{index} R{index};"))
        .collect();
    text.extend((0..300).map(|index| {
        format!(
            "R{index} -> k{}* Q{index}; Q{index} -> k{index} S | stop;",
            (index + 1) % 300
        )
    }));
    let loaded = load(&text);
    assert!(loaded.size() < 420_000, "{}", loaded.size());
    assert_eq!(
        loaded.tree("k299 k0 k299 k7 stop"),
        "(S k299 (R299 k0 (Q299 k299 (S k7 (R7 (Q7 stop))))))"
    );
    assert_eq!(loaded.error("").expected.len(), 300);
}

#[test]
fn the_machine_ends_on_a_grammar_with_errors() {
    for grammar in [
        "S -> S a | a;",
        "S -> N S a | a; N -> ;",
        "S -> a S;",
        "S -> (a?)* a;",
        "S -> S | a;",
    ] {
        let loaded = Loaded::new(grammar);
        if loaded.tables().scanner().is_some() {
            let (flat, errors) = loaded.recover("a a ?");
            flat.assert_lossless("a a ?");
            assert!(!errors.is_empty() && !loaded.accepts("a a ?"));
        }
    }
}

//! Trees that the descent writes, beside those of the table machine.

use fastrand::Rng;
use ll1::Tree;

ll1::ll1_grammar! {
    Items -> Item Items | ;
    Item  -> Marks Body Marks1 ";";
    Body  -> "x" | "(" Items ")" | "[" Item* "]" | Marks1 "y" # Late;
    Marks -> Bang Query;
    Bang  -> "!"?;
    Query -> "?" | ;
    Marks1 -> "." Marks | ;
}

fn items(rng: &mut Rng, count: usize, depth: usize, text: &mut String) {
    for _ in 0..count {
        *text += ["", " ", "!", " ? ", "! ?"][rng.usize(..5)];
        match rng.usize(..if depth > 0 { 5 } else { 3 }) {
            leaf @ 0..3 => *text += ["x", " y", ". y"][leaf],
            kind => {
                let (open, close) = [("( ", " )"), ("[", "]")][kind - 3];
                let count = if rng.u8(..12) == 0 {
                    40
                } else {
                    rng.usize(..3)
                };
                *text += open;
                items(rng, count, depth - 1, text);
                *text += close;
            }
        }
        *text += [";", " ; ", " . ;", ".!;"][rng.usize(..4)];
    }
}

/// The position of each node's parent.
fn parents(tree: &Tree<'_, Rule>) -> Vec<Option<usize>> {
    let nodes = || tree.root().descendants();
    let positions: std::collections::HashMap<_, _> = nodes().zip(0..).collect();
    let position = |node| positions.get(&node).copied();
    nodes().map(|node| position(node.parent()?)).collect()
}

#[test]
fn empty_nodes_and_far_parents_are_placed_alike() {
    let (mut rng, mut largest) = (Rng::with_seed(1), 0);
    for round in 0..100 {
        let mut text = " ".repeat(round % 3);
        items(&mut rng, round % 7, 3, &mut text);
        let (tree, (by_tables, errors)) = (
            Parser::tree(&text).unwrap(),
            Parser::at(Rule::Items).__recover_by_tables(&text),
        );
        assert!(errors.is_empty());
        assert_eq!(tree, by_tables, "{text:?}");
        assert_eq!(parents(&tree), parents(&by_tables), "{text:?}");
        largest = largest.max(tree.root().descendants().len());
    }
    // A parent is far from 255 entries on.
    assert!(largest > 2000, "{largest}");
}

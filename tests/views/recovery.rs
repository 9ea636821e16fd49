//! Views of the trees that `recover` gives.

use crate::{Calc, texts, values};

#[test]
fn a_missing_operand_is_broken_and_the_rest_is_kept() {
    for (text, expected) in [
        ("print 1 + ; print 2;", [1, 2]),
        ("let x = ; print 2;", [0, 2]),
        ("print 1 ? + 2 print 4;", [3, 4]),
        ("print 5; let", [5, 0]),
    ] {
        let (tree, errors) = Calc::recover(text);
        assert!(!errors.is_empty());
        assert_eq!(values(&tree), expected, "{tree}");
    }
}

#[test]
fn every_required_part_of_a_missing_rule_is_missing() {
    ll1::ll1_grammar! {
        mod ast;
        token W = "[a-z]+";
        S -> "(" "(" pair:Pair ")" ")";
        Pair -> key:W "=" value:Value flag:W? "," rest:W+ ";" both:(a:W b:Value);
        Value -> W | "nil";
    }
    let (tree, _) = Parser::recover("((");
    let root = ast::S::cast(tree.root()).unwrap();
    let pair = root.pair();
    assert!(pair.is_missing() && !root.is_missing() && pair.value().is_missing());
    assert_eq!(pair.key().kind(), ll1::NodeKind::Missing(Token::W));
    assert_eq!(
        (pair.value().kind(), pair.both().b.kind()),
        (ast::ValueKind::Broken, ast::ValueKind::Broken)
    );
    assert_eq!(
        (pair.flag(), texts!(pair.rest()), pair.value().span()),
        (None, vec![], 2..2)
    );
}

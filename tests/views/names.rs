//! What views and their variants are called.

#[test]
fn a_variant_is_named_by_its_label_its_only_symbol_or_its_first_literal() {
    ll1::ll1_grammar! {
        mod ast;
        token LONG_NAME = "[a-z]+";
        stat_list -> all:stat*;
        stat -> if_stat | LONG_NAME | "break" ";" | "<=" Op | "do" # Block;
        if_stat -> "if";
        Op -> "+" | "-";
    }
    let tree = Parser::tree("if x break; <= - do").unwrap();
    let kinds: Vec<_> = ast::StatList::cast(tree.root())
        .unwrap()
        .all()
        .map(ast::Stat::kind)
        .collect();
    assert!(matches!(
        kinds[..],
        [
            ast::StatKind::IfStat(_),
            ast::StatKind::LongName(_),
            ast::StatKind::Break,
            ast::StatKind::LtEq,
            ast::StatKind::Block,
        ]
    ));
    let op = tree.root().descendants().find_map(ast::Op::cast).unwrap();
    assert_eq!(op.kind(), ast::OpKind::Minus);
}

#[test]
fn alternatives_with_one_label_are_one_variant() {
    ll1::ll1_grammar! {
        mod ast;
        token W = "[a-z]+";
        Jump -> "goto" to:W # Go | "if" test:W "then" to:W # Go | "stop";
    }
    for (text, expected) in [("goto a", None), ("if b then a", Some("b"))] {
        let tree = Parser::tree(text).unwrap();
        let ast::JumpKind::Go { to, test } = ast::Jump::cast(tree.root()).unwrap().kind() else {
            panic!("{tree}");
        };
        assert_eq!((to.text(), test.map(ll1::Node::text)), ("a", expected));
    }
}

#[test]
fn keywords_and_the_names_of_rust_s_own_types_are_free() {
    ll1::ll1_grammar! {
        mod ast;
        token W = "[a-z]+";
        Option -> type:W mut fn:Node? clone:Self _unread:W;
        Node -> "(" in:Field ")" # Some | "[" (a:W b:W)? "]" # None;
        Field -> W;
        Self -> "self";
    }
    let tree = Parser::tree("a (b) self c").unwrap();
    let view = ast::Option::cast(tree.root()).unwrap();
    assert_eq!(
        format!("{view:?}"),
        r#"Option { type: W "a" 0..1, fn: Some(Node::Some { in: Field("b") }), clone: Self_("self") }"#
    );
    assert_eq!(view.r#type().text(), "a");
}

#[test]
fn a_field_has_the_very_name_of_its_binding() {
    ll1::ll1_grammar! {
        mod ast;
        Use -> crate_:a self_:b isPrime:c;
    }
    let tree = Parser::tree("a b c").unwrap();
    let view = ast::Use::cast(tree.root()).unwrap();
    let fields = [view.crate_(), view.self_(), view.isPrime()];
    assert_eq!(fields.map(ll1::Node::text), ["a", "b", "c"]);
}

#[test]
fn the_module_may_be_left_out_by_cfg() {
    ll1::ll1_grammar! {
        #[cfg(false)]
        mod ast;
        S -> first:a;
    }
    assert_eq!(Parser::tree("a").unwrap().root().rule(), Some(Rule::S));
}

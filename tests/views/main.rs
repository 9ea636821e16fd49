//! The typed views that `pub mod ast;` generates. `tests/bindings` holds them to actions on random
//! grammars.

#![deny(clippy::pedantic, unused_qualifications)]

mod fields;
mod names;
mod recovery;

/// The texts of some views or nodes.
#[macro_export]
macro_rules! texts {
    ($items:expr) => {
        $items.map(|item| item.text()).collect::<Vec<_>>()
    };
}

ll1::ll1_grammar! {
    pub struct Calc;
    pub mod ast;
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    precedence { left "+"; left "*"; }

    Program -> body:Stmt*;
    Stmt -> "let" name:NAME "=" value:Expr ";"       # Let
          | "print" args:Expr* % "," ";"             # Print;
    Expr -> left:Expr op:("+" | "*") right:Expr      # Binary
          | digits:NUM                               # Number
          | "(" inner:Expr ")"                       # Paren;
}

fn eval(expr: ast::Expr) -> u64 {
    match expr.kind() {
        ast::ExprKind::Binary { left, op, right } if op.text() == "+" => eval(left) + eval(right),
        ast::ExprKind::Binary { left, right, .. } => eval(left) * eval(right),
        ast::ExprKind::Number { digits } => digits.text().parse().unwrap(),
        ast::ExprKind::Paren { inner } => eval(inner),
        ast::ExprKind::Broken => 0,
    }
}

fn values(tree: &ll1::Tree<'_, CalcRule>) -> Vec<u64> {
    let mut values = Vec::new();
    for statement in ast::Program::cast(tree.root()).unwrap().body() {
        match statement.kind() {
            ast::StmtKind::Let { value, .. } => values.push(eval(value)),
            ast::StmtKind::Print { args } => values.extend(args.map(eval)),
            ast::StmtKind::Broken => {}
        }
    }
    values
}

#[test]
fn a_grammar_with_no_actions_is_an_interpreter_s_tree() {
    let tree = Calc::tree("print 1 + 2 * 3, (1 + 2) * 3; let x = 4; print;").unwrap();
    assert_eq!(values(&tree), [7, 9, 4]);
}

#[test]
fn a_view_is_a_node_of_its_own_rule() {
    let tree = Calc::tree(" let x = 4;").unwrap();
    let node = tree.root().first_child().unwrap();
    let statement = ast::Stmt::cast(node).unwrap();
    assert_eq!((statement.node(), statement.span()), (node, 1..11));
    assert_eq!(
        (statement.text(), node.label()),
        ("let x = 4;", Some("Let"))
    );
    assert_eq!(ast::Expr::cast(node), None);
    assert_eq!(ast::Stmt::cast(node.first_child().unwrap()), None);
    assert_eq!(size_of_val(&statement), size_of_val(&node));
}

#[test]
fn debug_prints_fields_by_name() {
    let tree = Calc::tree("let x = 4;").unwrap();
    let program = ast::Program::cast(tree.root()).unwrap();
    assert_eq!(
        format!("{program:?}"),
        r#"Program { body: [Stmt::Let { name: NAME "x" 4..5, value: Expr::Number { digits: NUM "4" 8..9 } }] }"#
    );
    assert_eq!(
        format!("{program:#.1?}"),
        "Program {\n    body: [\n        Stmt { .. },\n    ],\n}"
    );
}

#[test]
fn a_deep_tree_is_printed_and_a_long_list_read_without_recursion() {
    let chain = format!("print 1{};", "+1".repeat(50_000));
    let tree = Calc::tree(&chain).unwrap();
    let printed = format!("{:?}", ast::Program::cast(tree.root()).unwrap());
    assert!(printed.contains("left: Expr { .. }") && printed.len() < 10_000);

    let list = format!("print 1{};", ",1".repeat(50_000));
    assert_eq!(values(&Calc::tree(&list).unwrap()).len(), 50_001);
}

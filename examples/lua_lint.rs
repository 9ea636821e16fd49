//! A linter for Lua, with no action in its grammar: it reads the typed views that `pub mod ast;`
//! gives. It sees comments, and goes on past syntax errors.
//!
//! ```text
//! cargo run --example lua_lint FILE…
//! ```

#[path = "lua/grammar.rs"]
mod grammar;

use std::collections::HashSet;
use std::process::ExitCode;

use grammar::ast::{self, ExpKind, FieldKind, StatKind};
use grammar::{Lua, LuaRule};

type Node<'t> = ll1::Node<'t, LuaRule>;

/// A byte offset, and what is wrong there.
type Lint = (usize, String);

fn main() -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    if std::env::args().len() < 2 {
        eprintln!("usage: lua_lint FILE…");
        code = ExitCode::FAILURE;
    }
    for path in std::env::args().skip(1) {
        let lines = match std::fs::read_to_string(&path) {
            Ok(text) => report(&text),
            Err(error) => vec![format!(" cannot be read: {error}")],
        };
        for line in lines {
            println!("{path}:{line}");
            code = ExitCode::FAILURE;
        }
    }
    code
}

/// Each syntax error and lint, after the number of its line.
fn report(text: &str) -> Vec<String> {
    // Lua's loader passes over a first line that starts with `#`.
    let text = match text.starts_with('#') {
        true => text.trim_start_matches(|character| character != '\n'),
        false => text,
    };
    let (tree, errors) = Lua::recover(text);
    let mut lints: Vec<Lint> = Vec::new();
    for error in &errors {
        lints.push((
            error.span().start,
            format!("syntax error: {}", error.message()),
        ));
    }
    for node in tree.root().descendants() {
        if let Some(statement) = ast::Stat::cast(node) {
            check_statement(statement, &mut lints);
        } else if let Some(list) = ast::Fieldlist::cast(node) {
            check_keys(list, &mut lints);
        }
    }
    lints.sort();
    let line_starts: Vec<_> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let line = |offset| 1 + line_starts.partition_point(|&start| start <= offset);
    let show = |(offset, message)| format!("{}: {message}", line(offset));
    lints.into_iter().map(show).collect()
}

fn check_statement(statement: ast::Stat, lints: &mut Vec<Lint>) {
    match statement.kind() {
        StatKind::Assign { targets, values } => {
            check_counts(targets.targets().count(), values, lints)
        }
        StatKind::Local {
            names,
            values: Some(values),
        } => check_counts(names.names().count(), values, lints),
        StatKind::If {
            bodies, otherwise, ..
        } => {
            for body in bodies.chain(otherwise) {
                check_empty(body, lints);
            }
        }
        StatKind::NumericFor {
            from,
            to,
            step: None,
            ..
        } if number(to) == Some(1.0) && is_length(from) => {
            let message = format!(
                "this loop counts up from `{}`; add the step -1",
                from.text()
            );
            lints.push((from.span().start, message));
        }
        _ => {}
    }
}

/// `a, b = 1, 2, 3`.
fn check_counts(targets: usize, values: ast::Explist, lints: &mut Vec<Lint>) {
    if let Some(extra) = values
        .values()
        .nth(targets)
        .filter(|extra| !extra.is_missing())
    {
        lints.push((
            extra.span().start,
            format!("`{}` is assigned to nothing", extra.text()),
        ));
    }
}

/// A branch with nothing in it should say why. Its comments lie before the token that ends it.
fn check_empty(block: ast::Block, lints: &mut Vec<Lint>) {
    let Some(end) = block.node().next_sibling() else {
        return;
    };
    let is_empty = block.statements().is_empty() && block.result().is_none();
    if is_empty && end.token().is_some() && !has_comment_before(end, block) {
        lints.push((
            block.span().start,
            "this branch is empty, and no comment says why".into(),
        ));
    }
}

fn has_comment_before(end: Node, block: ast::Block) -> bool {
    let around = end
        .parent()
        .into_iter()
        .flat_map(|node| node.children().with_skipped());
    let mut between = around
        .skip_while(|&node| node != block.node())
        .take_while(|&node| node != end);
    between.any(|skipped| skipped.text().contains("--"))
}

/// `{ a = 1, a = 2 }`.
fn check_keys(list: ast::Fieldlist, lints: &mut Vec<Lint>) {
    let mut seen = HashSet::new();
    for field in list.fields() {
        if let FieldKind::Named { key, .. } = field.kind()
            && key.token().is_some()
            && !seen.insert(key.text())
        {
            lints.push((
                key.span().start,
                format!("the key `{}` is given twice", key.text()),
            ));
        }
    }
}

fn number(exp: ast::Exp) -> Option<f64> {
    match exp.kind() {
        ExpKind::Numeral(digits) => digits.text().parse().ok(),
        _ => None,
    }
}

fn is_length(exp: ast::Exp) -> bool {
    matches!(exp.kind(), ExpKind::Unary { op, .. } if op.kind() == ast::UnopKind::Hash)
}

#[test]
fn lints_are_found_on_both_sides_of_a_syntax_error() {
    let text = "\
        local a, b = 1, 2, f(3)
        if a then
        elseif b then -- nothing to do yet
        else print(a + ) end
        t = { x = 1, [x] = 2, --[[ again ]] x = 3 }
        for i = #t, 1 do print(i) end
        for i = #t, 1, -1 do a, b = b, a end";
    let lines = report(text);
    assert!(
        lines[2].starts_with("4: syntax error: expected an expression"),
        "{lines:?}"
    );
    assert_eq!(
        [&lines[..2], &lines[3..]].concat(),
        [
            "1: `f(3)` is assigned to nothing",
            "2: this branch is empty, and no comment says why",
            "5: the key `x` is given twice",
            "6: this loop counts up from `#t`; add the step -1",
        ]
    );
}

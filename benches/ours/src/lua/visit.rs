//! Reads every field of every view of a Lua tree, as a compiler would.

use std::hint::black_box;

use ll1::Tree;

use super::LuaRule;
use super::ast::{self, ArgsKind, ExpKind, FieldKind, FunctioncallKind, ParlistKind};
use super::ast::{PrefixexpKind, StatKind, VarKind};

/// Gives the number of statements at the top level, apart from `;` and `return`.
pub fn visit(tree: &Tree<'_, LuaRule>) -> usize {
    ast::Chunk::cast(tree.root()).map_or(0, |chunk| block(chunk.body()))
}

fn token(node: ll1::Node<'_, LuaRule>) {
    black_box(node.text());
}

/// A view with no bindings has only its text.
fn plain(text: &str) {
    black_box(text);
}

fn block(view: ast::Block) -> usize {
    let count = view
        .statements()
        .map(statement)
        .filter(|&counts| counts)
        .count();
    view.result()
        .and_then(|result| result.values())
        .into_iter()
        .for_each(expressions);
    count
}

fn body(view: ast::Block) {
    block(view);
}

/// Gives whether it is more than a `;`.
fn statement(view: ast::Stat) -> bool {
    match view.kind() {
        StatKind::Empty => return false,
        StatKind::Assign { targets, values } => {
            targets.targets().for_each(variable);
            expressions(values);
        }
        StatKind::Call(view) => call(view),
        StatKind::Label(label) => plain(label.text()),
        StatKind::Goto { to } => token(to),
        StatKind::Do { body: inner } => body(inner),
        StatKind::While { test, body: inner } | StatKind::Repeat { test, body: inner } => {
            expression(test);
            body(inner);
        }
        StatKind::If {
            tests,
            bodies,
            otherwise,
        } => {
            tests.for_each(expression);
            bodies.chain(otherwise).for_each(body);
        }
        StatKind::NumericFor {
            name,
            from,
            to,
            step,
            body: inner,
        } => {
            token(name);
            [from, to].into_iter().chain(step).for_each(expression);
            body(inner);
        }
        StatKind::GenericFor {
            names,
            values,
            body: inner,
        } => {
            names.names().for_each(token);
            expressions(values);
            body(inner);
        }
        StatKind::Function { name, body } => {
            plain(name.text());
            function(body);
        }
        StatKind::LocalFunction { name, body } => {
            token(name);
            function(body);
        }
        StatKind::Local { names, values } => {
            names.names().for_each(token);
            values.into_iter().for_each(expressions);
        }
        StatKind::Break | StatKind::Broken => {}
    }
    true
}

fn function(view: ast::Funcbody) {
    let mut parameters = view.parameters();
    while let Some(ParlistKind::Name { name, rest }) = parameters.map(|list| list.kind()) {
        token(name);
        parameters = rest;
    }
    body(view.body());
}

fn expressions(view: ast::Explist) {
    view.values().for_each(expression);
}

fn expression(view: ast::Exp) {
    match view.kind() {
        ExpKind::Numeral(number) => token(number),
        ExpKind::LiteralString(string) => plain(string.text()),
        ExpKind::Functiondef(definition) => function(definition.body()),
        ExpKind::Prefixexp(view) => prefix(view),
        ExpKind::Tableconstructor(view) => table(view),
        ExpKind::Binary { left, op, right } => {
            expression(left);
            plain(op.text());
            expression(right);
        }
        ExpKind::Unary { op, operand } => {
            plain(op.text());
            expression(operand);
        }
        ExpKind::Nil | ExpKind::False | ExpKind::True | ExpKind::Varargs | ExpKind::Broken => {}
    }
}

fn prefix(view: ast::Prefixexp) {
    match view.kind() {
        PrefixexpKind::Var(view) => variable(view),
        PrefixexpKind::Functioncall(view) => call(view),
        PrefixexpKind::Paren { inner } => expression(inner),
        PrefixexpKind::Broken => {}
    }
}

fn variable(view: ast::Var) {
    match view.kind() {
        VarKind::Name(name) => token(name),
        VarKind::Index { table, key } => {
            prefix(table);
            expression(key);
        }
        VarKind::Field { table, key } => {
            prefix(table);
            token(key);
        }
        VarKind::Broken => {}
    }
}

fn call(view: ast::Functioncall) {
    let (callee, args) = match view.kind() {
        FunctioncallKind::Function { callee, args } => (callee, args),
        FunctioncallKind::Method {
            receiver,
            name,
            args,
        } => {
            token(name);
            (receiver, args)
        }
        FunctioncallKind::Broken => return,
    };
    prefix(callee);
    match args.kind() {
        ArgsKind::List { values } => values.into_iter().for_each(expressions),
        ArgsKind::Tableconstructor(view) => table(view),
        ArgsKind::LiteralString(string) => plain(string.text()),
        ArgsKind::Broken => {}
    }
}

fn table(view: ast::Tableconstructor) {
    for field in view.list().into_iter().flat_map(|list| list.fields()) {
        match field.kind() {
            FieldKind::Computed { key, value } => [key, value].into_iter().for_each(expression),
            FieldKind::Named { key, value } => {
                token(key);
                expression(value);
            }
            FieldKind::Positional(value) => expression(value),
            FieldKind::Broken => {}
        }
    }
}

//! Finds the names that are used and never declared, even in a program with syntax errors.

use std::collections::HashSet;

use crate::syntax::{Expr, Statement};

struct Checker<'a> {
    text: &'a str,
    /// The variables in scope, innermost last.
    variables: Vec<&'a str>,
    functions: HashSet<&'a str>,
    /// A function may be called above its declaration, so calls are checked last.
    calls: Vec<&'a str>,
    unknown_variables: Vec<&'a str>,
}

/// The offset and message of each unknown name in `program`, which was parsed from `text`.
pub fn check<'a>(program: &[Statement<'a>], text: &'a str) -> Vec<(usize, String)> {
    let mut checker = Checker {
        text,
        variables: Vec::new(),
        functions: HashSet::new(),
        calls: Vec::new(),
        unknown_variables: Vec::new(),
    };
    checker.block(program);
    checker
        .calls
        .retain(|name| !checker.functions.contains(name));
    let mut errors = Vec::new();
    for (sort, names) in [
        ("variable", checker.unknown_variables),
        ("function", checker.calls),
    ] {
        for name in names {
            // A name in the tree is a slice of the text.
            let offset = name.as_ptr().addr() - text.as_ptr().addr();
            errors.push((offset, format!("there is no {sort} `{name}`")));
        }
    }
    errors
}

impl<'a> Checker<'a> {
    fn block(&mut self, statements: &[Statement<'a>]) {
        let outer = self.variables.len();
        for statement in statements {
            self.statement(statement);
        }
        self.variables.truncate(outer);
    }

    fn statement(&mut self, statement: &Statement<'a>) {
        match statement {
            Statement::Let(name, value) => {
                self.expr(value);
                self.variables.push(name);
            }
            Statement::Assign(name, value) => {
                self.variable(name);
                self.expr(value);
            }
            Statement::Function(name, parameters, body) => {
                self.functions.insert(name);
                let outer = std::mem::replace(&mut self.variables, parameters.clone());
                self.block(body);
                self.variables = outer;
            }
            Statement::If(condition, then, otherwise) => {
                self.expr(condition);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Statement::While(condition, body) => {
                self.expr(condition);
                self.block(body);
            }
            Statement::Block(body) => self.block(body),
            Statement::Return(value) | Statement::Print(value) | Statement::Evaluate(value) => {
                self.expr(value)
            }
            // It may have been meant to declare any of its words, so none of them draws an error.
            Statement::Broken(span) => {
                for word in
                    self.text[span.clone()].split(|c: char| !c.is_alphanumeric() && c != '_')
                {
                    self.variables.push(word);
                    self.functions.insert(word);
                }
            }
        }
    }

    fn expr(&mut self, expr: &Expr<'a>) {
        match expr {
            Expr::Number(_) | Expr::Broken => {}
            Expr::Variable(name) => self.variable(name),
            Expr::Call(name, arguments) => {
                self.calls.push(name);
                for argument in arguments {
                    self.expr(argument);
                }
            }
            Expr::Unary(_, operand) => self.expr(operand),
            Expr::Binary(left, _, right) => {
                self.expr(left);
                self.expr(right);
            }
        }
    }

    fn variable(&mut self, name: &'a str) {
        if !self.variables.contains(&name) {
            self.unknown_variables.push(name);
        }
    }
}

//! Runs a syntax tree, and gathers the numbers that it prints.

use std::collections::HashMap;

use crate::syntax::{Expr, Statement};

const MAX_CALLS: usize = 100;

const BROKEN: &str = "a program with syntax errors cannot run";

#[derive(Default)]
struct Machine<'a> {
    functions: HashMap<&'a str, (&'a [&'a str], &'a [Statement<'a>])>,
    /// The variables in scope, innermost last.
    variables: Vec<(&'a str, i64)>,
    calls: usize,
    printed: Vec<i64>,
}

pub fn run(program: &[Statement<'_>]) -> Result<Vec<i64>, String> {
    let mut machine = Machine::default();
    machine.block(program)?;
    Ok(machine.printed)
}

impl<'a> Machine<'a> {
    /// Gives the value of the `return` that ended the block, if one did.
    fn block(&mut self, statements: &'a [Statement<'a>]) -> Result<Option<i64>, String> {
        let outer = self.variables.len();
        let returned = statements
            .iter()
            .find_map(|statement| self.statement(statement).transpose());
        self.variables.truncate(outer);
        returned.transpose()
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Result<Option<i64>, String> {
        match statement {
            Statement::Let(name, value) => {
                let value = self.value(value)?;
                self.variables.push((name, value));
            }
            Statement::Assign(name, value) => *self.variable(name)? = self.value(value)?,
            Statement::Function(name, parameters, body) => {
                self.functions.insert(name, (parameters, body));
            }
            Statement::If(condition, then, otherwise) => {
                let branch = if self.value(condition)? == 0 {
                    otherwise.as_ref()
                } else {
                    Some(then)
                };
                return branch.map_or(Ok(None), |branch| self.statement(branch));
            }
            Statement::While(condition, body) => {
                while self.value(condition)? != 0 {
                    if let Some(returned) = self.block(body)? {
                        return Ok(Some(returned));
                    }
                }
            }
            Statement::Block(body) => return self.block(body),
            Statement::Return(value) => return self.value(value).map(Some),
            Statement::Print(value) => {
                let value = self.value(value)?;
                self.printed.push(value);
            }
            Statement::Evaluate(value) => drop(self.value(value)?),
            Statement::Broken(_) => return Err(BROKEN.into()),
        }
        Ok(None)
    }

    fn value(&mut self, expr: &'a Expr<'a>) -> Result<i64, String> {
        match expr {
            Expr::Broken => Err(BROKEN.into()),
            Expr::Number(number) => Ok(*number),
            Expr::Variable(name) => self.variable(name).copied(),
            Expr::Call(name, arguments) => self.call(name, arguments),
            Expr::Unary("!", operand) => apply(self.value(operand)?, "==", 0),
            Expr::Unary(operator, operand) => apply(0, operator, self.value(operand)?),
            Expr::Binary(a, "&&", b) => Ok((self.value(a)? != 0 && self.value(b)? != 0).into()),
            Expr::Binary(a, "||", b) => Ok((self.value(a)? != 0 || self.value(b)? != 0).into()),
            Expr::Binary(a, operator, b) => apply(self.value(a)?, operator, self.value(b)?),
        }
    }

    fn call(&mut self, name: &str, arguments: &'a [Expr<'a>]) -> Result<i64, String> {
        let &(parameters, body) = self
            .functions
            .get(name)
            .ok_or_else(|| format!("there is no function `{name}`"))?;
        if parameters.len() != arguments.len() {
            return Err(format!("`{name}` takes {} arguments", parameters.len()));
        }
        if self.calls == MAX_CALLS {
            return Err(format!("calls nest more than {MAX_CALLS} deep"));
        }
        let bound = parameters
            .iter()
            .zip(arguments)
            .map(|(&name, value)| Ok((name, self.value(value)?)));
        let bound = bound.collect::<Result<_, String>>()?;
        let callers = std::mem::replace(&mut self.variables, bound);
        self.calls += 1;
        let returned = self.block(body)?;
        self.calls -= 1;
        self.variables = callers;
        Ok(returned.unwrap_or(0))
    }

    fn variable(&mut self, name: &str) -> Result<&mut i64, String> {
        let found = self
            .variables
            .iter_mut()
            .rev()
            .find(|(declared, _)| *declared == name);
        found
            .map(|(_, value)| value)
            .ok_or_else(|| format!("there is no variable `{name}`"))
    }
}

fn apply(a: i64, operator: &str, b: i64) -> Result<i64, String> {
    let value = match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        "==" => Some((a == b).into()),
        "!=" => Some((a != b).into()),
        "<" => Some((a < b).into()),
        "<=" => Some((a <= b).into()),
        ">" => Some((a > b).into()),
        _ => Some((a >= b).into()),
    };
    value.ok_or_else(|| format!("{a} {operator} {b} has no value"))
}

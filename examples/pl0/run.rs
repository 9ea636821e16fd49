//! Runs a PL/0 program on its input, and gives the numbers that it writes.

use crate::syntax::{Block, Expr, Statement};

const MAX_FRAMES: usize = 200;

/// One activation of a block.
struct Frame<'a> {
    block: &'a Block<'a>,
    values: Vec<i64>,
    /// The frame of the block that declares this one.
    outer: Option<usize>,
}

struct Machine<'a> {
    frames: Vec<Frame<'a>>,
    input: std::slice::Iter<'a, i64>,
    output: Vec<i64>,
}

pub fn run<'a>(program: &'a Block<'a>, input: &'a [i64]) -> Result<Vec<i64>, String> {
    let mut machine = Machine {
        frames: Vec::new(),
        input: input.iter(),
        output: Vec::new(),
    };
    machine.activate(program, None)?;
    Ok(machine.output)
}

impl<'a> Machine<'a> {
    fn activate(&mut self, block: &'a Block<'a>, outer: Option<usize>) -> Result<(), String> {
        if self.frames.len() == MAX_FRAMES {
            return Err(format!("calls nest more than {MAX_FRAMES} deep"));
        }
        self.frames.push(Frame {
            block,
            values: vec![0; block.variables.len()],
            outer,
        });
        self.execute(&block.body)?;
        self.frames.pop();
        Ok(())
    }

    fn execute(&mut self, statement: &'a Statement<'a>) -> Result<(), String> {
        match statement {
            Statement::Assign(name, value) => *self.variable(name)? = self.value(value)?,
            Statement::Read(name) => {
                *self.variable(name)? = *self.input.next().ok_or("the program needs more input")?
            }
            Statement::Write(value) => self.output.push(self.value(value)?),
            Statement::Call(name) => {
                let procedure = |frame: &Frame<'a>| {
                    frame
                        .block
                        .procedures
                        .iter()
                        .find(|(declared, _)| declared == name)
                };
                let (outer, (_, block)) = self
                    .find(procedure)
                    .ok_or_else(|| format!("there is no procedure `{name}`"))?;
                self.activate(block, Some(outer))?;
            }
            Statement::Sequence(statements) => statements
                .iter()
                .try_for_each(|statement| self.execute(statement))?,
            Statement::If(condition, body) if self.value(condition)? != 0 => self.execute(body)?,
            Statement::If(..) => {}
            Statement::While(condition, body) => {
                while self.value(condition)? != 0 {
                    self.execute(body)?;
                }
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr<'_>) -> Result<i64, String> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Name(name) => {
                let named = |frame: &Frame<'a>| {
                    let variables = frame
                        .block
                        .variables
                        .iter()
                        .copied()
                        .zip(frame.values.iter().copied());
                    variables
                        .chain(frame.block.constants.iter().copied())
                        .find(|(declared, _)| declared == name)
                };
                self.find(named)
                    .map(|(_, (_, value))| value)
                    .ok_or_else(|| format!("`{name}` is not declared"))
            }
            Expr::Binary(a, operator, b) => operator(self.value(a)?, self.value(b)?)
                .ok_or_else(|| "overflow, or division by zero".to_owned()),
        }
    }

    fn variable(&mut self, name: &str) -> Result<&mut i64, String> {
        let position = |frame: &Frame<'a>| {
            frame
                .block
                .variables
                .iter()
                .position(|declared| *declared == name)
        };
        let (frame, index) = self
            .find(position)
            .ok_or_else(|| format!("there is no variable `{name}`"))?;
        Ok(&mut self.frames[frame].values[index])
    }

    /// Looks outwards through the enclosing blocks, and gives the frame in which it found something.
    fn find<T>(&self, look: impl Fn(&Frame<'a>) -> Option<T>) -> Option<(usize, T)> {
        let mut scopes = std::iter::successors(self.frames.len().checked_sub(1), |&index| {
            self.frames[index].outer
        });
        scopes.find_map(|index| Some((index, look(&self.frames[index])?)))
    }
}

//! Arithmetic, evaluated by hand-written recursive descent and by winnow.

use inputs::arithmetic::{divide, number};
use winnow::Parser;
use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_while};

pub fn by_hand(text: &str) -> Option<i64> {
    let mut parser = Descent {
        bytes: text.as_bytes(),
        at: 0,
    };
    let value = parser.sum()?;
    parser.peek().is_none().then_some(value)
}

/// Reads bytes directly, with no lexer, no depth limit and no error position.
struct Descent<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Descent<'_> {
    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            value = match self.peek() {
                Some(b'+') => value.wrapping_add(self.advance().product()?),
                Some(b'-') => value.wrapping_sub(self.advance().product()?),
                _ => return Some(value),
            };
        }
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.operand()?;
        loop {
            value = match self.peek() {
                Some(b'*') => value.wrapping_mul(self.advance().operand()?),
                Some(b'/') => divide(value, self.advance().operand()?),
                _ => return Some(value),
            };
        }
    }

    fn operand(&mut self) -> Option<i64> {
        match self.peek()? {
            b'0'..=b'9' => {
                let start = self.at;
                while self.bytes.get(self.at).is_some_and(u8::is_ascii_digit) {
                    self.at += 1;
                }
                Some(number(&self.bytes[start..self.at]))
            }
            b'-' => self.advance().operand().map(i64::wrapping_neg),
            b'(' => {
                let value = self.advance().sum()?;
                (self.peek()? == b')').then(|| self.advance())?;
                Some(value)
            }
            _ => None,
        }
    }

    fn peek(&mut self) -> Option<u8> {
        while self
            .bytes
            .get(self.at)
            .is_some_and(|&byte| is_whitespace(byte))
        {
            self.at += 1;
        }
        self.bytes.get(self.at).copied()
    }

    fn advance(&mut self) -> &mut Self {
        self.at += 1;
        self
    }
}

fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

pub fn winnow(text: &str) -> Option<i64> {
    sum.parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let mut value = product(input)?;
    while let Some((sign, right)) = opt((one_of([b'+', b'-']), product)).parse_next(input)? {
        value = if sign == b'+' {
            value.wrapping_add(right)
        } else {
            value.wrapping_sub(right)
        };
    }
    Ok(value)
}

fn product(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let mut value = operand(input)?;
    while let Some((sign, right)) = opt((one_of([b'*', b'/']), operand)).parse_next(input)? {
        value = if sign == b'*' {
            value.wrapping_mul(right)
        } else {
            divide(value, right)
        };
    }
    Ok(value)
}

fn operand(input: &mut &[u8]) -> Result<i64, EmptyError> {
    let bare = dispatch! {peek(any);
        b'0'..=b'9' => take_while(1.., b'0'..=b'9').map(number),
        b'-' => preceded(any, operand).map(i64::wrapping_neg),
        b'(' => delimited(any, sum, b')'),
        _ => fail,
    };
    delimited(
        take_while(0.., is_whitespace),
        bare,
        take_while(0.., is_whitespace),
    )
    .parse_next(input)
}

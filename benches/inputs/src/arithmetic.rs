//! One long expression over whole numbers, and the operations that every evaluator shares.

use fastrand::Rng;

use crate::{SEED, integer};

/// An expression of about `size` bytes, with `+ - * /`, negation and brackets. Its numbers have
/// up to `digits` digits.
pub fn text(size: usize, digits: u32) -> String {
    let mut rng = Rng::with_seed(SEED);
    let mut text = operand(&mut rng, 4, digits);
    while text.len() < size {
        text += if rng.bool() { " + " } else { "\n- " };
        text += &expression(&mut rng, 4, digits);
    }
    text
}

/// The value of a run of digits.
#[inline]
pub fn number(digits: &[u8]) -> i64 {
    let append =
        |value: i64, digit: &u8| value.wrapping_mul(10).wrapping_add((digit - b'0').into());
    digits.iter().fold(0, append)
}

/// A quotient, or 0 where there is none.
#[inline]
pub fn divide(left: i64, right: i64) -> i64 {
    left.checked_div(right).unwrap_or(0)
}

fn expression(rng: &mut Rng, depth: u32, digits: u32) -> String {
    let mut text = operand(rng, depth, digits);
    for _ in 0..rng.usize(1..4) {
        text += [" + ", " - ", " * ", "*", " / "][rng.usize(..5)];
        text += &operand(rng, depth, digits);
    }
    text
}

fn operand(rng: &mut Rng, depth: u32, digits: u32) -> String {
    match rng.u8(..10) {
        0 | 1 if depth > 0 => format!("({})", expression(rng, depth - 1, digits)),
        2 => format!("-{}", integer(rng, 3)),
        _ => integer(rng, digits),
    }
}

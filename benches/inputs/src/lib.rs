//! The texts to parse, and the values that parsers give. A generated text is the same on every
//! machine.

pub mod arithmetic;
pub mod files;
pub mod json;
pub mod pl0;

use fastrand::Rng;

const SEED: u64 = 0x111;

/// A lower-case word of two to nine letters.
fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..10)).map(|_| rng.lowercase()).collect()
}

/// A whole number of one to `digits` digits, with short ones as likely as long.
fn integer(rng: &mut Rng, digits: u32) -> String {
    let digits = rng.u32(1..=digits);
    rng.u64(..10_u64.pow(digits)).to_string()
}

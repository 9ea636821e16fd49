//! Random inputs, with uneven spacing.

use std::ops::Range;

use fastrand::Rng;

use super::Natural;

/// The most tokens in an input. The oracle lists every tree, which takes long.
const MAX_TOKENS: usize = 20;

/// A text with its tokens.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The text.
    pub text: String,
    /// Its tokens, as [`Natural::plain`] numbers them.
    pub tokens: Vec<usize>,
    /// The bytes of each.
    pub spans: Vec<Range<usize>>,
}

/// A `then` function: a letter with any number of primes.
pub fn primes(text: &str) -> Option<usize> {
    Some(text.len() - text[1..].trim_start_matches('\'').len())
}

/// A `then` function: a comment in braces.
pub fn braces(text: &str) -> Option<usize> {
    Some(text.find('}')? + 1)
}

impl Natural {
    /// Sentences of the plain grammar, of which every third is damaged.
    pub fn inputs(&self, seed: u64, count: usize) -> Vec<Input> {
        let mut rng = Rng::with_seed(seed);
        let mut inputs: Vec<Input> = Vec::new();
        for round in 0..count {
            let sentence = self.plain.random_sentence(&mut rng, round * 15 / count);
            let mut tokens = sentence.unwrap_or_default();
            tokens.truncate(MAX_TOKENS);
            if round % 3 == 2 {
                self.plain.damage(&mut rng, &mut tokens);
            }
            if inputs.iter().all(|earlier| earlier.tokens != tokens) {
                inputs.push(self.spell(&mut rng, tokens));
            }
        }
        inputs
    }

    fn spell(&self, rng: &mut Rng, tokens: Vec<usize>) -> Input {
        let gaps = &["", " ", "  ", " {a} "][..if self.has_then() { 4 } else { 3 }];
        let (mut text, mut spans) = (gaps[rng.usize(..gaps.len())].to_owned(), Vec::new());
        for &token in &tokens {
            let (start, name) = (text.len(), &self.plain.tokens[token]);
            text += name;
            if name.chars().next() == self.written.primed {
                text += &"'".repeat(rng.usize(..3));
            }
            spans.push(start..text.len());
            text += gaps[rng.usize(..gaps.len())];
        }
        Input {
            text,
            tokens,
            spans,
        }
    }
}

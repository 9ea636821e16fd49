//! Sums up the tokens that were expected in the few things that a message names.
//!
//! After `if ready` in Lua, 28 tokens can come. Each is taken by one symbol on the stack: `.` and
//! `(` by the rest of a `prefixexp`, `+` and `and` by the operators of an `exp`, and `then` by
//! itself. The deepest of those symbols is the one that is needed, so it is named first. Each of
//! the others is named by its own phrases. If that is still too long, the innermost are merged,
//! since they all go on with one rule that has begun: "`then`, an operator or more of the
//! prefixexp".

use alloc::vec::Vec;

use crate::tables::{Symbol, Tables};

/// Up to this many tokens are listed one by one, unless `#[expected]` names them.
pub const MAX_LISTED: usize = 8;

/// A shortened message aims to name at most this many things.
const SHORT: usize = 3;

/// It may name this many, if to name fewer would hide single tokens such as `else`.
const SHORT_ENOUGH: usize = 5;

/// How many symbols of the stack are looked at, so that errors in a deep input take linear time.
const MAX_SYMBOLS: usize = 256;

/// One thing that a message says was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    /// This token.
    Token(u16),
    /// The start of what this [phrase](Tables::phrase) names.
    Phrase(usize),
    /// More of the rule that this phrase names, which has begun.
    MoreOf(usize),
}

/// A symbol of the stack that takes some of the expected tokens.
struct Layer {
    /// Each of those tokens, with what it is called.
    tokens: Vec<(u16, Expectation)>,
    /// The rule that this symbol and all above it would go on with.
    within: Option<usize>,
    is_needed: bool,
}

/// What to call `expected`, which are tokens that `stack` accepts. Each is covered.
pub(crate) fn expectations(
    tables: &Tables<'_>,
    stack: &[Symbol],
    expected: &[u16],
) -> Vec<Expectation> {
    let layers = layers(tables, stack, expected);
    if expected.len() > MAX_LISTED {
        return shortened(tables, &layers);
    }
    let mut list = Vec::new();
    for &token in expected {
        for layer in &layers {
            if let Some(&(_, name)) = layer.tokens.iter().find(|named| named.0 == token) {
                add(&mut list, name);
            }
        }
    }
    list
}

/// The layers, from the top of the stack down.
fn layers(tables: &Tables<'_>, stack: &[Symbol], expected: &[u16]) -> Vec<Layer> {
    let alone = |token| {
        tables
            .token_phrase(token)
            .map_or(Expectation::Token(token), Expectation::Phrase)
    };
    let (mut layers, mut left) = (Vec::new(), expected.to_vec());
    for &symbol in stack.iter().rev().take(MAX_SYMBOLS) {
        let Symbol::Rule(rule) = symbol else { break };
        let mut tokens = Vec::new();
        left.retain(|&token| {
            let is_taken = tables.takes(rule).contains(token);
            if is_taken {
                let group = tables.group(rule, token, expected.len() > MAX_LISTED);
                tokens.push((token, group.map_or(alone(token), Expectation::Phrase)));
            }
            !is_taken
        });
        let is_needed = !tables.nullable(rule);
        if !tokens.is_empty() {
            let within = tables.within(rule);
            layers.push(Layer {
                tokens,
                within,
                is_needed,
            });
        }
        if is_needed {
            break;
        }
    }
    if !left.is_empty() {
        layers.push(Layer {
            tokens: left.iter().map(|&token| (token, alone(token))).collect(),
            within: None,
            is_needed: true,
        });
    }
    layers
}

fn shortened(tables: &Tables<'_>, layers: &[Layer]) -> Vec<Expectation> {
    let is_token = |named: &(u16, Expectation)| matches!(named.1, Expectation::Token(_));
    let is_plain = |layer: &Layer| layer.is_needed || layer.tokens.iter().all(is_token);
    let mut best = listed(tables, layers, None);
    for (index, layer) in layers.iter().enumerate() {
        let is_short_enough = best.len() <= SHORT_ENOUGH && layers[index..].iter().all(is_plain);
        let goes_on_above =
            index > 0 && layer.within.is_some() && layers[index - 1].within == layer.within;
        if layer.is_needed || best.len() <= SHORT || (is_short_enough && !goes_on_above) {
            break;
        }
        let outer = &layers[index + 1..];
        let goes_on_below = outer
            .first()
            .is_some_and(|next| !next.is_needed && next.within == layer.within);
        if layer.within.is_none() || goes_on_below {
            continue;
        }
        // "More of" is vague, so it has to save something.
        let merged = listed(tables, outer, layer.within);
        if merged.len() <= SHORT || merged.len() + 1 < best.len() {
            best = merged;
        }
    }
    best
}

/// What `layers` take, deepest first; then more of the rule `merged`; and last the end of input.
fn listed(tables: &Tables<'_>, layers: &[Layer], merged: Option<usize>) -> Vec<Expectation> {
    let mut list = Vec::new();
    for layer in layers.iter().rev() {
        for &(_, name) in &layer.tokens {
            add(&mut list, name);
        }
    }
    list.extend(merged.map(Expectation::MoreOf));
    if list.first() == Some(&Expectation::Token(tables.end())) {
        list.rotate_left(1);
    }
    list
}

fn add(list: &mut Vec<Expectation>, name: Expectation) {
    if !list.contains(&name) {
        list.push(name);
    }
}

//! Counts how often recovery makes one error of one typo.

use std::ops::Range;

use fastrand::Rng;
use ll1::__private::Textual;
use ll1::{Entry, RuleKind, Tree};

/// The spans of the tokens that have some text.
pub fn token_spans<R: RuleKind>(tree: &Tree<'_, R>) -> Vec<Range<usize>> {
    let tokens = tree.root().leaves().filter(|leaf| leaf.token().is_some());
    tokens
        .map(|token| token.span())
        .filter(|span| !span.is_empty())
        .collect()
}

/// Inserts, deletes or replaces one token in `copies` copies of each text. The new token is any from
/// the same text. At least 95% of the copies that are no longer valid must have just one error.
/// Every fifth is also repaired by the table machine alone, with the same result.
pub fn hold_one_error_each<P: Textual>(
    texts: &[(String, Vec<Range<usize>>)],
    copies: usize,
    entry: Entry<'_, P>,
) {
    let (mut rng, mut counts) = (Rng::with_seed(0), [0_u32; 3]);
    for (text, tokens) in texts.iter().filter(|text| text.1.len() > 1) {
        for copy in 0..copies {
            let [span, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())].clone());
            let other = &text[other];
            let (new, rest) = match rng.u8(..3) {
                0 => (format!("{other} "), span.start),
                1 => (String::new(), span.end),
                _ => (other.to_owned(), span.end),
            };
            let damaged = format!("{}{new}{}", &text[..span.start], &text[rest..]);
            let recovered = entry.recover(&damaged);
            let is_alike = || recovered == entry.__recover_by_tables(&damaged);
            assert!(copy % 5 != 0 || is_alike(), "{damaged}");
            counts[recovered.1.len().min(2)] += 1;
        }
    }
    let share = f64::from(counts[1]) / f64::from(counts[1] + counts[2]);
    println!(
        "one error in {:.1}% of {} copies",
        100.0 * share,
        counts[1] + counts[2]
    );
    assert!(counts[1] > 500 && share >= 0.95, "{counts:?}");
}

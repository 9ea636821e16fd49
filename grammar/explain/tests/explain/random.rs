//! Seeded grammars, most of them full of conflicts, each beside the oracle's own copy.
//!
//! `LL1_ROUND=1`, `2` and so on each try other seeds.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;
use ll1_oracle::natural::Natural;
use ll1_oracle::{Grammar, Size};

use crate::Checked;

const SIZE: Size = Size {
    rules: 4,
    tokens: 4,
    alternatives: 3,
    symbols: 3,
};

fn seeds(count: u64) -> Range<u64> {
    let round = std::env::var("LL1_ROUND").map_or(0, |it| it.parse().unwrap());
    round * count..(round + 1) * count
}

/// Plain BNF, in text and in tokens by turns. One in three may have useless rules.
pub static PLAIN: LazyLock<Vec<(Checked, Grammar)>> = LazyLock::new(|| {
    let case = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let grammar = match seed % 6 {
            0 | 3 => Grammar::random(rng, SIZE),
            1 => Grammar::random_ll1(rng, SIZE),
            _ => Grammar::random_reduced(rng, SIZE),
        };
        let text = grammar.to_string();
        let checked = match seed % 4 {
            0 | 1 => Checked::text(&text),
            _ => Checked::tokens(&text.replace('ε', "").replace('\n', ";\n")),
        };
        (checked, grammar)
    };
    seeds(120).map(case).collect()
});

/// EBNF with bindings and actions. One in three asks for rewriting.
pub static NATURAL: LazyLock<Vec<(Checked, Grammar)>> = LazyLock::new(|| {
    let case = |seed| {
        let natural = Natural::random(seed);
        let text = match seed % 3 {
            0 => natural.to_string(),
            _ => natural.to_string().replace("#[rewrite] ", ""),
        };
        // The oracle's plain grammar has the sentences that `nonassoc` takes away.
        (!text.contains("nonassoc")).then(|| (Checked::tokens(&text), natural.plain))
    };
    seeds(70).filter_map(case).collect()
});

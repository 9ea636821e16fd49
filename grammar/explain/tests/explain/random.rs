//! Seeded grammars, most of them full of conflicts, each beside the oracle's own copy.
//!
//! `LL1_ROUND=1`, `2` and so on each try other seeds.

use std::ops::Range;
use std::sync::LazyLock;

use fastrand::Rng;
use ll1_oracle::natural::Natural;
use ll1_oracle::{Grammar, Size, Symbol};

use crate::Checked;

const SIZE: Size = Size {
    rules: 4,
    tokens: 4,
    alternatives: 3,
    symbols: 3,
};

fn seeds(count: u64) -> Range<u64> {
    let round = std::env::var("LL1_ROUND").map_or(0, |value| value.parse().unwrap());
    round * count..(round + 1) * count
}

/// A grammar, and the oracle's copy of it.
pub type Case = (Checked, Grammar);

pub static PLAIN: LazyLock<Vec<Case>> = LazyLock::new(|| seeds(120).map(plain).collect());

pub static NATURAL: LazyLock<Vec<Case>> = LazyLock::new(|| seeds(70).filter_map(natural).collect());

pub static PREFERRING: LazyLock<Vec<Case>> =
    LazyLock::new(|| seeds(4_000).filter_map(preferring).collect());

/// A grammar of any kind but [`preferring`].
pub fn any(seed: u64) -> Option<Case> {
    match seed % 5 {
        0 | 1 => Some(plain(seed / 5 * 2 + seed % 5)),
        2 => natural(seed),
        3 => mixed(seed),
        _ if seed % 15 == 4 => Some(with_precedence(seed)),
        _ => Some(operators(seed)),
    }
}

/// Plain BNF, in text and in tokens by turns. One in three may have useless rules.
fn plain(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let grammar = match seed % 6 {
        0 | 3 => Grammar::random(rng, SIZE),
        1 => Grammar::random_ll1(rng, SIZE),
        _ => Grammar::random_reduced(rng, SIZE),
    };
    let checked = match seed % 4 {
        0 | 1 => Checked::text(&grammar.to_string()),
        _ => Checked::tokens(&in_tokens(&grammar)),
    };
    (checked, grammar)
}

/// EBNF with bindings and actions. One in three asks for rewriting.
fn natural(seed: u64) -> Option<Case> {
    let natural = Natural::random(seed);
    let text = match seed % 3 {
        0 => natural.to_string(),
        _ => natural.to_string().replace("#[rewrite] ", ""),
    };
    // The oracle's plain grammar has the sentences that `nonassoc` takes away.
    (!text.contains("nonassoc")).then(|| (Checked::tokens(&text), natural.plain))
}

/// As [`natural`], with guards, parameters and `precedence`, but no preference to begin with.
fn mixed(seed: u64) -> Option<Case> {
    let natural = Natural::mixed(seed);
    let text = match seed % 2 {
        0 => natural.to_string(),
        _ => natural.to_string().replace("#[rewrite] ", ""),
    };
    let is_plain = !natural.has_preferences() && !natural.has_then() && !text.contains("nonassoc");
    // With `"|" E "|"` beside an infix `|`, the block that is given takes sentences away itself.
    let loses_nothing = || {
        !text.contains("precedence")
            || natural.with_precedence().sentences(5) == natural.plain.sentences(5)
    };
    (is_plain && loses_nothing()).then(|| (Checked::tokens(&text), natural.plain.clone()))
}

/// Operators of one part or several, which may share their tokens, with no `precedence` block.
fn operators(seed: u64) -> Case {
    const SHAPES: [&str; 9] = [
        "E 1 E",
        "E 1 E",
        "E 1 E",
        "1 E",
        "E 1",
        "E 1 E 2 E",
        "1 E 2",
        "1 E 2 E",
        "E 1 E 2",
    ];
    let rng = &mut Rng::with_seed(seed);
    let mut alternatives = vec!["x".to_owned()];
    for _ in 0..rng.usize(1..=4) {
        let shape = SHAPES[rng.usize(..SHAPES.len())];
        let [one, two] = [(); 2].map(|()| rng.char('a'..='d').to_string());
        alternatives.push(shape.replace('1', &one).replace('2', &two));
    }
    alternatives.sort();
    alternatives.dedup();
    let start = ["", "", "S -> E S | ε\n", "S -> E a x\n"][rng.usize(..4)];
    let grammar = Grammar::read(&format!("{start}E -> {}", alternatives.join(" | ")));
    let checked = match rng.u8(..4) {
        0 => Checked::text(&grammar.to_string()),
        _ => Checked::tokens(&in_tokens(&grammar)),
    };
    (checked, grammar)
}

/// Operators with a `precedence` block, whose tokens a random rule around them also uses.
fn with_precedence(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut alternative = || {
        let symbols = (0..rng.usize(1..=4)).map(|_| ["E", "E", "a", "b", "c", "x"][rng.usize(..6)]);
        symbols.collect::<Vec<_>>().join(" ")
    };
    let (one, other) = (alternative(), alternative());
    let rules = format!("S -> k {one} | l {other} S | E\nE -> E a E | E b E | c E | x");
    let grammar = Grammar::read(&rules);
    let block = "precedence { left a; right b; prefix c; }";
    (
        Checked::tokens(&format!("{block}\n{}", in_tokens(&grammar))),
        grammar,
    )
}

/// Plain BNF with no useless rule, if random preferences settle all its conflicts.
fn preferring(seed: u64) -> Option<Case> {
    let rng = &mut Rng::with_seed(seed);
    let grammar = Grammar::random(rng, Size { tokens: 3, ..SIZE });
    let is_empty = |production: &(usize, Vec<Symbol>)| production.1.is_empty();
    // With no empty alternative, a preference would take all the tokens of the other, as a rule.
    if !grammar.productions.iter().any(is_empty) || !grammar.is_reduced() || grammar.is_ll1() {
        return None;
    }
    let mut text = String::new();
    for (rule, symbols) in &grammar.productions {
        let names: Vec<_> = symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        let mark = if names.is_empty() || rng.u8(..4) == 0 {
            ""
        } else {
            "#[prefer] "
        };
        text += &format!("{} -> {mark}{};\n", grammar.rules[*rule], names.join(" "));
    }
    let checked = Checked::if_sound(&text)?;
    Some((checked, grammar))
}

fn in_tokens(grammar: &Grammar) -> String {
    grammar.to_string().replace('ε', "").replace('\n', ";\n")
}

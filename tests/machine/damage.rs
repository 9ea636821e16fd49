//! The measure of recovery: valid texts with one token inserted, deleted or replaced.
//!
//! `cargo test --test machine damage -- --nocapture` prints the figures in `docs/recovery.md`.

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;
use ll1_runtime::machine::Source;

use crate::loaded::{Entry, Flat, JSON, Loaded, PL0, load};

/// The number of invalid inputs in each measurement.
const CASES: usize = 2000;

/// A node is away from the damage if this many tokens lie between them.
const MARGIN: usize = 2;

const JSON_TOKENS: &str = r#"{ } [ ] , : "s" 7 true false null"#;
const PL0_TOKENS: &str = "const var procedure call read write begin end if then while do odd x 7 := = # < <= > >= + - * / ( ) , ; .";

#[test]
fn damaged_json_gives_one_error_and_keeps_its_tree() {
    let rng = &mut Rng::with_seed(1);
    let texts: Vec<_> = (0..100).map(|_| container(rng, 4)).collect();
    measure("JSON", &load(JSON), JSON_TOKENS, &texts);
}

#[test]
fn damaged_pl0_gives_one_error_and_keeps_its_tree() {
    let rng = &mut Rng::with_seed(1);
    let texts: Vec<_> = (0..100).map(|_| block(rng, 1) + " .").collect();
    measure("PL/0", &load(PL0), PL0_TOKENS, &texts);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn damaged_pl0_by_other_authors_gives_one_error_and_keeps_its_tree() {
    let folder =
        std::path::PathBuf::from(std::env::var_os("LL1_CORPUS").unwrap()).join("programs/pl0");
    let files = std::fs::read_dir(folder).unwrap();
    let mut texts: Vec<_> = files
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    texts.sort();
    // These dialects open with comments, which PL/0 itself does not have, and one writes with `!`.
    for text in &mut texts {
        *text = text
            .lines()
            .filter(|line| !line.starts_with(['#', '{']))
            .collect::<Vec<_>>()
            .join("\n")
            .replace('!', "write ");
    }
    measure("PL/0 corpus", &load(PL0), PL0_TOKENS, &texts);
}

fn measure(name: &str, loaded: &Loaded, vocabulary: &str, texts: &[String]) {
    let rng = &mut Rng::with_seed(2);
    let vocabulary: Vec<_> = vocabulary.split(' ').collect();
    let originals: Vec<_> = texts
        .iter()
        .map(|text| (words(loaded, text), nodes(&loaded.flat(text))))
        .collect();
    let (mut cases, mut single, mut intact) = (0, 0, 0);
    while cases < CASES {
        let (words, original) = rng.choice(&originals).unwrap();
        let (removed, added) = [(0, 1), (1, 0), (1, 1)][rng.usize(..3)];
        let at = rng.usize(..=words.len() - removed);
        let mut words = words.clone();
        words.splice(
            at..at + removed,
            rng.choice(&vocabulary).copied().filter(|_| added == 1),
        );
        let text = words.join(" ");
        let (flat, errors) = loaded.recover(&text);
        if errors.is_empty() {
            continue;
        }
        flat.assert_lossless(&text);
        let recovered = nodes(&flat);
        let is_kept = |(node, tokens): &(u16, Range<usize>)| {
            if tokens.end + MARGIN <= at {
                recovered.contains(&(*node, tokens.clone()))
            } else if tokens.start >= at + removed + MARGIN {
                recovered.contains(&(
                    *node,
                    tokens.start + added - removed..tokens.end + added - removed,
                ))
            } else {
                true
            }
        };
        cases += 1;
        single += usize::from(errors.len() == 1);
        intact += usize::from(errors.len() == 1 && original.iter().all(is_kept));
    }
    let percent = |count| 100.0 * count as f64 / CASES as f64;
    let tokens = originals
        .iter()
        .map(|original| original.0.len())
        .sum::<usize>()
        / texts.len();
    println!(
        "{name}, {tokens} tokens on average: one error {:.1}%, and the tree kept {:.1}%",
        percent(single),
        percent(intact)
    );
    assert!(percent(single) >= 99.0 && percent(intact) >= 98.0);
}

fn words<'a>(loaded: &'a Loaded, text: &'a str) -> Vec<&'a str> {
    let mut source = loaded.source(text);
    let lexemes =
        std::iter::repeat_with(|| source.next()).take_while(|lexeme| lexeme.start < lexeme.end);
    lexemes
        .map(|lexeme| &text[lexeme.start..lexeme.end])
        .collect()
}

/// Each node that holds any tokens, with their positions.
fn nodes(flat: &Flat) -> HashSet<(u16, Range<usize>)> {
    let (mut before, mut nodes) = (vec![0], HashSet::new());
    for (index, entry) in flat.0.iter().enumerate() {
        before.push(before[index] + usize::from(matches!(entry, Entry::Token(..))));
        if let Entry::Node(node, first) = *entry
            && before[first] < before[index]
        {
            nodes.insert((node, before[first]..before[index]));
        }
    }
    nodes
}

fn some(
    rng: &mut Rng,
    count: Range<usize>,
    separator: &str,
    mut item: impl FnMut(&mut Rng) -> String,
) -> String {
    (0..rng.usize(count))
        .map(|_| item(rng))
        .collect::<Vec<_>>()
        .join(separator)
}

fn one_of(rng: &mut Rng, words: &str) -> String {
    rng.choice(words.split(' ').collect::<Vec<_>>())
        .unwrap()
        .into()
}

fn container(rng: &mut Rng, depth: usize) -> String {
    let value = |rng: &mut Rng| match rng.u8(..5) {
        0 | 1 if depth > 0 => container(rng, depth - 1),
        _ => one_of(rng, r#""a" "b" "c" 1 2.5 true false null"#),
    };
    let count = depth.saturating_sub(2)..7;
    if rng.bool() {
        format!("[{}]", some(rng, count, ",", value))
    } else {
        format!(
            "{{{}}}",
            some(rng, count, ",", |rng| format!(r#""k":{}"#, value(rng)))
        )
    }
}

fn block(rng: &mut Rng, depth: usize) -> String {
    let constants = some(rng, 0..2, "", |rng| {
        format!("const {};", some(rng, 1..3, ",", |_| "m = 7".into()))
    });
    let variables = some(rng, 0..2, "", |rng| {
        format!("var {};", some(rng, 1..4, ",", |_| "x".into()))
    });
    let procedures = some(rng, 0..2 * depth + 1, "", |rng| {
        format!("procedure p; {};", block(rng, depth - 1))
    });
    format!("{constants}{variables}{procedures}{}", compound(rng, 2))
}

fn compound(rng: &mut Rng, depth: usize) -> String {
    format!(
        "begin {} end",
        some(rng, 1..5, ";", |rng| statement(rng, depth))
    )
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let body = |rng: &mut Rng| {
        if rng.bool() {
            compound(rng, depth - 1)
        } else {
            statement(rng, depth - 1)
        }
    };
    match rng.u8(..9) {
        0 if depth > 0 => format!("if {} then {}", condition(rng), body(rng)),
        1 if depth > 0 => format!("while {} do {}", condition(rng), body(rng)),
        2 => one_of(rng, "call read") + " x",
        3 => format!("write {}", expression(rng, 1)),
        _ => format!("x := {}", expression(rng, 2)),
    }
}

fn condition(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 => format!("odd {}", expression(rng, 0)),
        _ => format!(
            "{} {} {}",
            expression(rng, 1),
            one_of(rng, "= # < <= > >="),
            expression(rng, 1)
        ),
    }
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let operator = one_of(rng, "+ - * /");
    some(rng, 1..4, &operator, |rng| match rng.u8(..6) {
        0 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        _ => one_of(rng, "x y 1 42"),
    })
}

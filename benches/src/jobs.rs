//! The races: which parsers run, and on what.

use std::hint::black_box;

use inputs::files::Files;
use ll1::{RuleKind, Tree};
use ours::arithmetic::Arithmetic;
use ours::json::Json;
use ours::pl0::Pl0;
use ours::respelled::{LeftRecursive, RightRecursive};
use ours::valid;
use peers::json;

use crate::memory;
use crate::race::Role::{Ours, Peer, Shown};
use crate::race::{Race, Table};

/// The size of a generated text: too large for a branch predictor to learn.
pub const SIZE: usize = 2_000_000;

/// The generated texts and then the given ones, each with the name of its row.
fn json_texts(files: &Files) -> Vec<(String, String)> {
    let mut texts = inputs::json::texts(SIZE);
    texts.extend(files.named("json").cloned());
    texts
}

pub fn check(files: &Files) {
    // sonic-rs asks to be built for the machine's own CPU, so it is a peer only in such a build.
    let is_native = cfg!(target_feature = "avx2");
    let sonic = if is_native { Peer } else { Shown };
    let mut table = Table::new("JSON `check`");
    for (name, text) in &json_texts(files) {
        let race = Race::new()
            .enter("ll1", Ours, || Json::check(text).ok())
            .enter("right-recursive", Shown, || {
                RightRecursive::check(text).ok()
            })
            .enter("left-recursive", Shown, || LeftRecursive::check(text).ok())
            .enter("serde_json", Peer, || json::serde_json(text))
            .enter("sonic-rs", sonic, || json::sonic(text));
        table.row(name, text.len(), &race);
    }
    table.finish();
}

pub fn parse(files: &Files) {
    let mut table = Table::new("JSON `parse` to a borrowed syntax tree");
    for (name, text) in &json_texts(files) {
        let race = Race::new()
            .enter("ll1", Ours, || Json::parse(text).ok())
            .enter("winnow", Peer, || json::winnow(text))
            .enter("peg", Peer, || json::peg(text))
            .enter("chumsky", Peer, || json::chumsky(text))
            .enter("LALRPOP, table", Peer, || json::lalrpop_table(text))
            .enter("LALRPOP, ascent", Peer, || json::lalrpop_ascent(text));
        table.row(name, text.len(), &race);
    }
    table.finish();
}

pub fn tree(files: &Files) {
    let mut table = Table::new("JSON to a lossless tree, with recovery");
    let mut widest = 0.0_f64;
    for (name, text) in &json_texts(files) {
        let race = Race::new()
            .enter_with(
                "ll1 `recover`",
                Ours,
                || valid(Json::recover(text)),
                scalars,
            )
            .enter_with("ll1 `tree`", Shown, || Json::tree(text).ok(), scalars)
            .enter_with(
                "right-recursive",
                Shown,
                || RightRecursive::tree(text).ok(),
                scalars,
            )
            .enter_with(
                "left-recursive",
                Shown,
                || LeftRecursive::tree(text).ok(),
                scalars,
            )
            .enter_with("lelwel", Peer, || json::lelwel(text), json::lelwel_scalars)
            .enter_with("pest", Shown, || json::pest(text), json::pest_scalars);
        table.row(name, text.len(), &race);
        let (tree, usage) = memory::measure(|| Json::tree(text).expect("it parsed before"));
        widest = widest.max(usage.kept as f64 / tree.root().descendants().len() as f64);
    }
    table.finish();
    println!("A tree keeps at most {widest:.1} bytes a node.\n");
}

/// The strings and numbers in a tree, in order.
fn scalars(tree: Tree<'_, impl RuleKind>) -> Vec<&str> {
    let leaves = tree.root().leaves();
    let scalars = leaves.filter(|leaf| matches!(leaf.name(), Some("STRING" | "NUMBER")));
    scalars.map(|leaf| &tree.text()[leaf.span()]).collect()
}

pub fn arithmetic() {
    let mut table = Table::new("Arithmetic, evaluated through `precedence`");
    for digits in [5, 15] {
        let text = &inputs::arithmetic::text(SIZE, digits);
        let race = Race::new()
            .enter("ll1", Ours, || Arithmetic::parse(text).ok())
            .enter("by hand", Peer, || peers::arithmetic::by_hand(text))
            .enter("winnow", Shown, || peers::arithmetic::winnow(text));
        table.row(&format!("1 to {digits} digits"), text.len(), &race);
    }
    table.finish();
}

pub fn pl0() {
    let text = &inputs::pl0::text(SIZE);
    let race = Race::new()
        .enter("ll1", Ours, || Pl0::parse(text).ok())
        .enter("LALRPOP, table", Peer, || peers::pl0::lalrpop_table(text))
        .enter("LALRPOP, ascent", Peer, || peers::pl0::lalrpop_ascent(text));
    let mut table = Table::new("PL/0, counting statements and factors");
    table.row("one program", text.len(), &race);
    table.finish();
}

pub fn small() {
    let messages = &inputs::json::messages(SIZE / 30);
    let race = Race::new()
        .enter("ll1", Ours, || {
            each(messages, |text| Json::check(text).ok())
        })
        .enter("serde_json", Peer, || each(messages, json::serde_json))
        .enter("sonic-rs", Shown, || each(messages, json::sonic));
    let mut table = Table::new("JSON `check` on many small inputs");
    table.row("30 bytes each", 30 * messages.len(), &race);
    table.finish();
}

fn each(texts: &[String], check: impl Fn(&str) -> Option<()>) -> Option<()> {
    texts.iter().try_for_each(|text| check(black_box(text)))
}

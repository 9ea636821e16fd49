//! The races: who runs, on what, and to what target.

use std::hint::black_box;

use ll1::{RuleKind, Tree};
use ours::arithmetic::Arithmetic;
use ours::json::Json;
use ours::pl0::Pl0;
use ours::respelled::{LeftRecursive, RightRecursive};
use peers::json;

use crate::race::Role::{Ours, Rival, Shown};
use crate::race::{Race, Table, verdict};
use crate::{Texts, memory};

/// The size of a generated text: too large for a branch predictor to learn.
pub const SIZE: usize = 2_000_000;

pub fn check(texts: &Texts) {
    let mut table = Table::new("JSON `check`");
    for (name, text) in texts {
        let race = Race::new()
            .enter("ll1", Ours, || Json::check(text).ok())
            .enter("right-recursive", Shown, || {
                RightRecursive::check(text).ok()
            })
            .enter("left-recursive", Shown, || LeftRecursive::check(text).ok())
            .enter("serde_json", Rival, || json::serde_json(text))
            .enter("sonic-rs", Shown, || json::sonic(text));
        table.row(name, text.len(), &race);
    }
    table.judge(1.4, Some(1.0));
}

pub fn parse(texts: &Texts) {
    let mut table = Table::new("JSON `parse` to a borrowed syntax tree");
    for (name, text) in texts {
        let race = Race::new()
            .enter("ll1", Ours, || Json::parse(text).ok())
            .enter("winnow", Rival, || json::winnow(text))
            .enter("peg", Rival, || json::peg(text))
            .enter("chumsky", Rival, || json::chumsky(text))
            .enter("LALRPOP, table", Rival, || json::lalrpop_table(text))
            .enter("LALRPOP, ascent", Rival, || json::lalrpop_ascent(text));
        table.row(name, text.len(), &race);
    }
    table.judge(1.4, Some(1.1));
}

pub fn tree(texts: &Texts) {
    let mut table = Table::new("JSON `tree`");
    let mut widest = 0.0_f64;
    for (name, text) in texts {
        let race = Race::new()
            .enter_with("ll1", Ours, || Json::tree(text).ok(), scalars)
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
            .enter_with("lelwel", Rival, || json::lelwel(text), json::lelwel_scalars)
            .enter_with("pest", Shown, || json::pest(text), json::pest_scalars);
        table.row(name, text.len(), &race);
        let (tree, usage) = memory::measure(|| Json::tree(text).expect("it parsed before"));
        widest = widest.max(usage.kept as f64 / tree.root().descendants().len() as f64);
    }
    table.judge(2.0, None);
    let met = verdict((widest * 10.0).round() <= 120.0);
    println!("A tree keeps at most {widest:.1} bytes a node (target 12: {met}).\n");
}

/// The strings and numbers in a tree, in order.
fn scalars(tree: Tree<'_, impl RuleKind>) -> Vec<&str> {
    let leaves = tree.root().leaves();
    let scalars = leaves.filter(|leaf| matches!(leaf.name(), Some("STRING" | "NUMBER")));
    scalars.map(|leaf| &tree.text()[leaf.span()]).collect()
}

pub fn arithmetic() {
    let text = &inputs::arithmetic::text(SIZE);
    let race = Race::new()
        .enter("ll1", Ours, || Arithmetic::parse(text).ok())
        .enter("by hand", Rival, || peers::arithmetic::by_hand(text))
        .enter("winnow", Shown, || peers::arithmetic::winnow(text));
    let mut table = Table::new("Arithmetic, evaluated through `precedence`");
    table.row("one expression", text.len(), &race);
    table.judge(0.95, None);
}

pub fn pl0() {
    let text = &inputs::pl0::text(SIZE);
    let race = Race::new()
        .enter("ll1", Ours, || Pl0::parse(text).ok())
        .enter("LALRPOP, table", Rival, || peers::pl0::lalrpop_table(text))
        .enter("LALRPOP, ascent", Rival, || {
            peers::pl0::lalrpop_ascent(text)
        });
    let mut table = Table::new("PL/0, counting statements and factors");
    table.row("one program", text.len(), &race);
    table.judge(2.0, None);
}

pub fn small() {
    let messages = &inputs::json::messages(SIZE / 30);
    let race = Race::new()
        .enter("ll1", Ours, || {
            each(messages, |text| Json::check(text).ok())
        })
        .enter("serde_json", Rival, || each(messages, json::serde_json))
        .enter("sonic-rs", Shown, || each(messages, json::sonic));
    let mut table = Table::new("JSON `check` on many small inputs");
    table.row("30 bytes each", 30 * messages.len(), &race);
    table.judge(1.0, None);
}

fn each(texts: &[String], check: impl Fn(&str) -> Option<()>) -> Option<()> {
    texts.iter().try_for_each(|text| check(black_box(text)))
}

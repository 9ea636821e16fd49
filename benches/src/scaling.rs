//! How time and memory grow when the input is ten times as long.

use std::time::Duration;

use ours::arithmetic::Arithmetic;
use ours::backing_up::BackingUp;
use ours::indented::Indented;
use ours::json::Json;
use ours::lua::Lua;
use ours::pl0::Pl0;
use ours::toml::Toml;

use crate::memory::measure;
use crate::race::time;

/// Too large for the caches, and for the allocator to keep a tree's memory between runs. Otherwise
/// only the larger input would pay for fresh pages.
const SMALL: usize = 8_000_000;
const ROUNDS: usize = 3;

pub fn print() {
    println!("### At ten times the input\n");
    println!("| 8 MB to 80 MB | Time | Peak heap |\n|---|--:|--:|");
    let json = inputs::json::minified;
    row("JSON `check`", json, |text| cost(|| Json::check(text)));
    // Before `parse`, which leaves the allocator enough for the smaller tree but not the larger.
    row("JSON `tree`", json, |text| cost(|| Json::tree(text)));
    row("JSON `parse`", json, |text| cost(|| Json::parse(text)));
    row(
        "arithmetic",
        |size| inputs::arithmetic::text(size, 5),
        |text| cost(|| Arithmetic::parse(text)),
    );
    row("PL/0", inputs::pl0::text, |text| cost(|| Pl0::parse(text)));
    let repeated = |piece: &'static str| move |size: usize| piece.repeat(size / piece.len());
    row(
        "TOML `tree`, with contextual tokens",
        repeated("[[a]]\n3.14 = [[3.14]]\n"),
        |text| cost(|| Toml::default().tree(text)),
    );
    row(
        "`tree`, with `layout`",
        repeated("if a:\n  if b:\n    c\nd\n"),
        |text| cost(|| Indented::tree(text)),
    );
    let function = "local function f(a, b)\n  return a + g(b, 1) * 2\nend\n";
    let broken = function.repeat(333) + "x = = f(1, 2)\n";
    row(
        "Lua `recover`, an error in every 1,000 lines",
        |size| broken.repeat(size / broken.len()),
        |text| cost(|| Ok(Lua::recover(text))),
    );
    let backing_up = |text: &str| cost(|| BackingUp::check(text));
    row(
        "tokens `\"a\"` and `a+b`, on `aaa…`",
        |size| "a".repeat(size),
        backing_up,
    );
    row(
        "unclosed comments",
        |size| "/* ".repeat(size / 3),
        backing_up,
    );
    println!();
}

fn row(name: &str, text: impl Fn(usize) -> String, cost: impl Fn(&str) -> (Duration, isize)) {
    let (small, large) = (cost(&text(SMALL)), cost(&text(10 * SMALL)));
    let heap = match large.1 {
        0 => "none".into(),
        bytes => format!("{:.1}×", bytes as f64 / small.1 as f64),
    };
    println!(
        "| {name} | {:.1}× | {heap} |",
        large.0.div_duration_f64(small.0)
    );
}

/// The best time and the peak heap of a parse, which must succeed.
fn cost<T>(parse: impl Fn() -> Result<T, ll1::Error>) -> (Duration, isize) {
    let (_, usage) = measure(|| parse().expect("the text is valid"));
    let times = (0..ROUNDS).map(|_| time(&parse));
    (times.fold(Duration::MAX, Duration::min), usage.peak)
}

//! How time and memory grow when the input is ten times as long.
//!
//! Each parse is timed in a process of its own. Otherwise the smaller input would find memory that an
//! earlier parse has freed, and only the larger one would pay for fresh pages.

use std::env;
use std::hint::black_box;
use std::process::Command;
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

/// Too large for the caches.
const SMALL: usize = 8_000_000;
const ROUNDS: usize = 3;

/// The bytes that are touched and given back to the system before a parse, for each byte of input.
const WARM_PER_BYTE: usize = 32;

/// The variable that gives a process its row and size.
const TASK: &str = "LL1_SCALING";

/// The time and the peak heap of one parse.
type Cost = (Duration, isize);

/// A name, and what parses a text of a given size.
type Row = (&'static str, fn(usize) -> Cost);

const ROWS: [Row; 11] = [
    ("JSON `check`", |size| {
        cost(&inputs::json::minified(size), Json::check)
    }),
    ("JSON `tree`", |size| {
        cost(&inputs::json::minified(size), Json::tree)
    }),
    ("JSON `parse`", |size| {
        cost(&inputs::json::minified(size), Json::parse)
    }),
    ("arithmetic", |size| {
        cost(&inputs::arithmetic::text(size, 5), Arithmetic::parse)
    }),
    ("PL/0", |size| cost(&inputs::pl0::text(size), Pl0::parse)),
    ("TOML `tree`, with contextual tokens", |size| {
        let text = repeated("[[a]]\n3.14 = [[3.14]]\n", size);
        cost(&text, |text| Toml::default().tree(text))
    }),
    ("`tree`, with `layout`", |size| {
        cost(
            &repeated("if a:\n  if b:\n    c\nd\n", size),
            Indented::tree,
        )
    }),
    ("Lua `recover`, an error in every 1,000 lines", |size| {
        let function = "local function f(a, b)\n  return a + g(b, 1) * 2\nend\n";
        let text = repeated(&(function.repeat(333) + "x = = f(1, 2)\n"), size);
        cost(&text, |text| Ok(Lua::recover(text)))
    }),
    (
        "`recover` with `layout`, an error in every 1,000 lines",
        |size| {
            let block = "if condition:\n    if another:\n        statement\nfinally\n";
            let text = repeated(&(block.repeat(250) + "if : wrong\n"), size);
            cost(&text, |text| Ok(Indented::recover(text)))
        },
    ),
    ("tokens `\"a\"` and `a+b`, on `aaa…`", |size| {
        cost(&repeated("a", size), BackingUp::check)
    }),
    ("unclosed comments", |size| {
        cost(&repeated("/* ", size), BackingUp::check)
    }),
];

pub fn print() {
    if let Ok(task) = env::var(TASK) {
        let [row, size] = numbers(&task);
        let (time, peak) = ROWS[row].1(size);
        return println!("{} {peak}", time.as_micros());
    }
    println!("### At ten times the input\n");
    println!("| 8 MB to 80 MB | Time | Peak heap |\n|---|--:|--:|");
    for (row, (name, _)) in ROWS.iter().enumerate() {
        let (small, large) = (best_cost(row, SMALL), best_cost(row, 10 * SMALL));
        let [time, heap] = [0, 1].map(|part| match large[part] {
            0 => "none".into(),
            amount => format!("{:.1}×", amount as f64 / small[part] as f64),
        });
        println!("| {name} | {time} | {heap} |");
    }
    println!();
}

/// Microseconds and bytes.
fn best_cost(row: usize, size: usize) -> [usize; 2] {
    let costs = (0..ROUNDS).map(|_| {
        let output = Command::new(env::current_exe().expect("the program has a path"))
            .args(["--only", "scaling"])
            .env(TASK, format!("{row} {size}"))
            .output()
            .expect("the program can start itself");
        numbers(&String::from_utf8_lossy(&output.stdout))
    });
    costs.min().expect("there is a round")
}

fn numbers(line: &str) -> [usize; 2] {
    let mut numbers = line.split_whitespace().flat_map(str::parse);
    [(); 2].map(|()| numbers.next().expect("the line has two numbers"))
}

fn repeated(piece: &str, size: usize) -> String {
    piece.repeat(size / piece.len())
}

fn cost<'a, T>(text: &'a str, parse: impl Fn(&'a str) -> Result<T, ll1::Error>) -> Cost {
    let parse = || parse(text).expect("the text is valid");
    // A virtual machine gives idle pages back to its host, and their first use is then several times
    // as slow. A small input would often find enough others, and a large one never.
    drop(black_box(vec![1_u8; WARM_PER_BYTE * text.len()]));
    (time(parse), measure(parse).1.peak)
}

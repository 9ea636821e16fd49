//! JSON texts, each heavy in one thing.

use fastrand::Rng;

use crate::{SEED, integer, word};

/// A borrowed syntax tree. Strings keep their quotes and escapes.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

/// Named texts of about `size` bytes.
pub fn texts(size: usize) -> Vec<(String, String)> {
    let texts = [
        ("numbers", array(size, ",", numbers)),
        (
            "whitespace",
            array(size, ",\n    ", |rng| record(rng, Some(1), 3)),
        ),
        ("ASCII strings", array(size, ", ", |rng| prose(rng, word))),
        (
            "non-ASCII strings",
            array(size, ", ", |rng| prose(rng, foreign_word)),
        ),
        ("minified", minified(size)),
    ];
    texts.map(|(name, text)| (name.into(), text)).into()
}

/// Records with no whitespace.
pub fn minified(size: usize) -> String {
    array(size, ",", |rng| record(rng, None, 3))
}

/// Messages of exactly 30 bytes.
pub fn messages(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(SEED);
    let message = || {
        format!(
            r#"{{"{}":{},"ok":{}}}"#,
            word(&mut rng),
            scalar(&mut rng),
            rng.bool()
        )
    };
    let messages = std::iter::repeat_with(message);
    messages
        .filter(|text| text.len() == 30)
        .take(count)
        .collect()
}

fn array(size: usize, separator: &str, item: impl Fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(SEED);
    let mut text = format!("[{}", item(&mut rng));
    while text.len() < size {
        text += separator;
        text += &item(&mut rng);
    }
    text + "]"
}

fn numbers(rng: &mut Rng) -> String {
    let row: Vec<_> = (0..rng.usize(2..12)).map(|_| number(rng)).collect();
    format!("[{}]", row.join(","))
}

fn number(rng: &mut Rng) -> String {
    let sign = if rng.u8(..4) == 0 { "-" } else { "" };
    match rng.u8(..10) {
        0..4 => format!("{sign}{}", integer(rng, 9)),
        4..9 => format!("{sign}{}.{}", integer(rng, 4), integer(rng, 14)),
        _ => format!(
            "{sign}{}.{}e-{}",
            rng.u8(1..10),
            integer(rng, 8),
            integer(rng, 2)
        ),
    }
}

fn scalar(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => "null".into(),
        1 => rng.bool().to_string(),
        2..5 => integer(rng, 6),
        5 => number(rng),
        6..9 => format!("\"{}\"", word(rng)),
        _ => format!("\"{} {} {}\"", word(rng), word(rng), word(rng)),
    }
}

/// An object, indented if it has a `level`.
fn record(rng: &mut Rng, level: Option<usize>, depth: u32) -> String {
    let line = |extra| {
        level.map_or(String::new(), |level| {
            format!("\n{}", "    ".repeat(level + extra))
        })
    };
    let colon = if level.is_some() { ": " } else { ":" };
    let members = (0..rng.usize(2..7)).map(|_| {
        let value = match rng.u8(..8) {
            0 | 1 if depth > 0 => record(rng, level.map(|level| level + 1), depth - 1),
            2 => {
                let items = (0..rng.usize(..5)).map(|_| line(2) + &scalar(rng));
                format!("[{}{}]", items.collect::<Vec<_>>().join(","), line(1))
            }
            _ => scalar(rng),
        };
        format!("{}\"{}\"{colon}{value}", line(1), word(rng))
    });
    format!("{{{}{}}}", members.collect::<Vec<_>>().join(","), line(0))
}

/// A string of up to 30 words, with an escape in place of one space in twelve.
fn prose(rng: &mut Rng, word: fn(&mut Rng) -> String) -> String {
    let mut text = format!("\"{}", word(rng));
    for _ in 0..rng.usize(..30) {
        let gaps = [r"\n", r#"\""#, r"\\", r"\u00e9"];
        text += gaps.get(rng.usize(..48)).unwrap_or(&" ");
        text += &word(rng);
    }
    text + "\""
}

fn foreign_word(rng: &mut Rng) -> String {
    let scripts = ['а'..='я', 'α'..='ω', '一'..='龥', 'ぁ'..='ん', '😀'..='🙏'];
    let script = &scripts[rng.usize(..scripts.len())];
    (0..rng.usize(1..6))
        .map(|_| rng.char(script.clone()))
        .collect()
}

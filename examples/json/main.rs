//! Reads a JSON file, and either says what it holds or shows where it goes wrong.
//!
//! ```text
//! cargo run --example json -- data.json
//! echo '[1, 2 3]' | cargo run --example json -- -
//! ```

mod grammar;

use std::io::{self, Read};
use std::process::ExitCode;

use grammar::{Json, Value};

const SAMPLE: &str = r#"{"name": "ll1", "lookahead": 1, "forms": ["tokens", "text"]}"#;

fn main() -> ExitCode {
    let path = std::env::args().nth(1);
    let name = path.as_deref().unwrap_or("sample");
    let bytes = match path.as_deref().map_or_else(|| Ok(SAMPLE.into()), read) {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("error: cannot read {name}: {error}");
            return ExitCode::from(2);
        }
    };
    let text = match str::from_utf8(&bytes) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("error: {name} is not UTF-8 at byte {}", error.valid_up_to());
            return ExitCode::FAILURE;
        }
    };
    match Json::parse(text) {
        Ok(value) => {
            println!("{name}: valid JSON, {} values in all", count(&value));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.excerpt(text).named(name));
            ExitCode::FAILURE
        }
    }
}

fn read(path: &str) -> io::Result<Vec<u8>> {
    if path != "-" {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Recursion is safe here, because `parse` refuses deep nesting.
fn count(value: &Value<'_>) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(count).sum(),
        Value::Object(members) => members.iter().map(|(_, value)| count(value)).sum(),
        _ => 0,
    }
}

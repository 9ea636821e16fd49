//! Reads a TOML 1.0 file, and prints it as JSON.
//!
//! ```text
//! cargo run --example toml Cargo.toml
//! ```

mod document;
mod grammar;
mod json;
mod scalars;

use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: toml FILE");
        return ExitCode::FAILURE;
    };
    let text = std::fs::read_to_string(&path)
        .map_err(|error| format!("error: cannot read {path}: {error}"));
    let show =
        |text: String| read(&text).map_err(|error| error.excerpt(&text).named(&path).to_string());
    match text.and_then(show) {
        Ok(json) => println!("{json:#}"),
        Err(report) => {
            eprintln!("{report}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn read(text: &str) -> Result<serde_json::Value, ll1::Error> {
    let mut parser = grammar::Toml::default();
    parser.parse(text)?;
    Ok(json::table(&parser.document.root))
}

#[test]
fn a_text_is_a_key_or_a_value_by_where_it_stands() {
    let json = read("3.14 = 3.14\ntrue = true\n[[a]]\nb = [[1]]").unwrap();
    assert_eq!(
        json["3"]["14"],
        serde_json::json!({ "type": "float", "value": "3.14" })
    );
    assert_eq!(json["true"]["type"], "bool");
    assert_eq!(json["a"][0]["b"][0][0]["value"], "1");
}

#[test]
fn nothing_is_defined_twice() {
    let error = read("[a]\nb.c = 1\n[a.b]").unwrap_err();
    assert_eq!(
        (error.line(), &*error.message()),
        (3, "`a.b` is already defined")
    );
}

//! Completes a half-typed query with a push parser: `cargo run --example completion -- "select a f"`.
//!
//! Words are separated by spaces. The last is the one being typed, unless a space ends the line.

use std::process::ExitCode;

use ll1::Event;

ll1::ll1_grammar! {
    struct Sql;
    token NAME = "[a-z_]+";
    token NUMBER = "[0-9]+";

    Query -> "select" Columns "from" Table Filter? Order? ("limit" NUMBER)?;
    Columns -> "*" | NAME+ % ",";
    Table -> NAME;
    Filter -> "where" Test (("and" | "or") Test)*;
    Test -> NAME ("=" | "<" | ">") NUMBER | "not" Test;
    Order -> "order" "by" NAME ("asc" | "desc")?;
}

const TABLES: [&str; 2] = ["orders", "people"];
const COLUMNS: [&str; 3] = ["age", "name", "total"];

fn main() -> ExitCode {
    let mut lines: Vec<String> = std::env::args().skip(1).collect();
    if lines.is_empty() {
        lines = [
            "",
            "select ",
            "select age from ",
            "select * from people where age > 30 o",
        ]
        .map(String::from)
        .into();
    }
    for line in lines {
        match complete(&line) {
            Ok(words) => println!("{line}▏ {}", words.join(" ")),
            Err(error) => {
                eprintln!("{line}: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

/// The words that may stand at the end of `line`.
fn complete(line: &str) -> Result<Vec<&'static str>, Box<dyn std::error::Error>> {
    let (typed, partial) = line.rsplit_once(' ').unwrap_or(("", line));
    let mut parser = Sql::push();
    for word in typed.split_whitespace() {
        let token = parser
            .expected()
            .into_iter()
            .find(|&token| spells(word, token));
        parser.feed(token.ok_or_else(|| format!("`{word}` cannot come there"))?)?;
    }

    let mut words = Vec::new();
    for token in parser.expected() {
        match token {
            // A clone can try a token out, and its events tell what sort of name it would be.
            SqlToken::NAME
                if parser
                    .clone()
                    .feed(token)?
                    .contains(&Event::Enter(SqlRule::Table)) =>
            {
                words.extend(TABLES)
            }
            SqlToken::NAME => words.extend(COLUMNS),
            _ if is_literal(token) => words.push(token.name()),
            _ => {}
        }
    }
    words.retain(|word| word.starts_with(partial));
    Ok(words)
}

/// A push parser leaves lexing to its caller.
fn spells(word: &str, token: SqlToken) -> bool {
    let is_reserved = Sql::GRAMMAR
        .tokens()
        .any(|token| token.is_literal() && token.name() == word);
    match token {
        SqlToken::NUMBER => word.bytes().all(|byte| byte.is_ascii_digit()),
        SqlToken::NAME => {
            !is_reserved && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'_'))
        }
        _ => is_reserved && token.name() == word,
    }
}

fn is_literal(token: SqlToken) -> bool {
    Sql::GRAMMAR
        .tokens()
        .any(|known| known.is(token) && known.is_literal())
}

//! Checks Lua 5.4 files, and reports every syntax error in them.
//!
//! ```text
//! cargo run --example lua FILE…
//! ```

mod grammar;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use grammar::Lua;

fn main() -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    if std::env::args().len() < 2 {
        eprintln!("usage: lua FILE…");
        code = ExitCode::FAILURE;
    }
    for path in std::env::args().skip(1) {
        let reports = match std::fs::read_to_string(&path) {
            Ok(text) => reports(&path, without_shebang(&text)),
            Err(error) => vec![format!("error: cannot read {path}: {error}")],
        };
        for report in reports {
            eprintln!("{report}\n");
            code = ExitCode::FAILURE;
        }
    }
    code
}

fn reports(path: &str, text: &str) -> Vec<String> {
    let (_, errors) = Lua::recover(text);
    let show = |error: &ll1::Error| error.excerpt(text).named(path).to_string();
    errors.iter().map(show).collect()
}

/// Lua's loader passes over a first line that starts with `#`. Its line end stays, to be counted.
fn without_shebang(text: &str) -> &str {
    if text.starts_with('#') {
        text.trim_start_matches(|character| character != '\n')
    } else {
        text
    }
}

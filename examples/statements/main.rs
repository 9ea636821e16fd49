//! A small language with declarations, functions, `if`/`else` and assignment. The grammar builds a
//! syntax tree, and an interpreter runs it.
//!
//! ```text
//! cargo run --example statements [FILE]
//! ```

mod run;
mod syntax;

use std::error::Error;
use std::process::ExitCode;

const SAMPLE: &str = "
    fn gcd(a, b) {
        while b != 0 { let rest = a % b; a = b; b = rest; }
        return a;
    }
    fn factorial(n,) { if (n < 2) return 1; else return n * factorial(n - 1); }

    print gcd(84, 36);
    print factorial(10); // 3628800
    if (1 < 2 && !(2 < 1)) if (0) print 1; else print 2;
";

fn main() -> ExitCode {
    let text = std::env::args()
        .nth(1)
        .map_or_else(|| Ok(SAMPLE.to_owned()), std::fs::read_to_string);
    match text.map_err(Into::into).and_then(|text| output(&text)) {
        Ok(numbers) => {
            numbers.iter().for_each(|number| println!("{number}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn output(text: &str) -> Result<Vec<i64>, Box<dyn Error>> {
    let program = syntax::Language::parse(text).map_err(|error| error.excerpt(text).to_string())?;
    Ok(run::run(&program)?)
}

#[test]
fn the_sample_runs_and_else_binds_to_the_nearest_if() {
    assert_eq!(output(SAMPLE).unwrap(), [12, 3_628_800, 2]);
}

#[test]
fn comparisons_do_not_chain() {
    let error = syntax::Language::parse("print 1 < 2 < 3;").unwrap_err();
    assert_eq!(error.span(), 12..13);
}

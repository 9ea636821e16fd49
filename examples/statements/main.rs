//! A small language with declarations, functions, `if`/`else` and assignment. The grammar builds a
//! syntax tree, and an interpreter runs it. One run reports all of a file's syntax errors and
//! unknown names, since `recover_value` gives a tree even for broken text.
//!
//! ```text
//! cargo run --example statements [FILE]
//! ```

mod names;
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
    let (program, syntax_errors) = syntax::Language::recover_value(text);
    let program = program.unwrap_or_default();
    let mut errors = Vec::new();
    for error in syntax_errors {
        errors.push((error.span().start, error.to_string()));
    }
    for (offset, message) in names::check(&program, text) {
        let line = text[..offset].matches('\n').count() + 1;
        let column = text[..offset]
            .chars()
            .rev()
            .take_while(|&c| c != '\n')
            .count()
            + 1;
        errors.push((offset, format!("{line}:{column}: {message}")));
    }
    if errors.is_empty() {
        return Ok(run::run(&program)?);
    }
    errors.sort();
    let lines: Vec<_> = errors.into_iter().map(|(_, line)| line).collect();
    Err(lines.join("\n").into())
}

#[test]
fn one_run_reports_every_syntax_error_and_unknown_name() {
    let text = "\
let width = 4 +;
let height = 99999999999999999999;
print widht * height;
fn area(a b) { return a * b; }
let = 3;
) ) ) )
print area(width, height) + volume(width);";
    assert_eq!(
        output(text)
            .unwrap_err()
            .to_string()
            .lines()
            .collect::<Vec<_>>(),
        [
            "1:16: expected an expression, found `;`; assumed a missing name",
            "2:14: number too large to fit in target type",
            "3:7: there is no variable `widht`",
            "4:11: expected `)` or `,`, found `b`; assumed a missing `,`",
            "5:5: expected a name, found `=`; assumed a missing name",
            "6:1: expected a statement or end of input, found `)`; skipped `) ) ) )`",
            "7:29: there is no function `volume`",
        ]
    );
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

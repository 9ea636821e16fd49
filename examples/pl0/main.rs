//! An interpreter for Wirth's PL/0. Numbers after the file are the program's input.
//!
//! ```text
//! cargo run --example pl0 [FILE [NUMBER]...]
//! ```

mod run;
mod syntax;

use std::error::Error;
use std::process::ExitCode;

const SAMPLE: &str = "
    const limit = 30;
    var n, steps;
    procedure collatz;
    begin
        if odd n then n := 6 * n + 2;
        n := n / 2;
        steps := steps + 1;
        if n # 1 then call collatz
    end;
    begin n := limit - 3; call collatz; write steps end.
";

fn main() -> ExitCode {
    run_arguments().map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run_arguments() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let text = arguments
        .next()
        .map_or_else(|| Ok(SAMPLE.to_owned()), std::fs::read_to_string)?;
    let input = arguments
        .map(|number| number.parse())
        .collect::<Result<Vec<_>, _>>()?;
    output(&text, &input)?
        .iter()
        .for_each(|number| println!("{number}"));
    Ok(())
}

fn output(text: &str, input: &[i64]) -> Result<Vec<i64>, String> {
    let program = syntax::Pl0::parse(text).map_err(|error| error.excerpt(text).to_string())?;
    run::run(&program, input)
}

#[test]
fn collatz_takes_111_steps_from_27() {
    assert_eq!(output(SAMPLE, &[]).unwrap(), [111]);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn the_corpus_programs_give_their_known_output() {
    let folder =
        std::path::Path::new(&std::env::var_os("LL1_CORPUS").unwrap()).join("programs/pl0");
    let run = |name: &str, input: &[i64]| {
        // One dialect opens a file with `#` comments, where Wirth's `#` means "not equal".
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        let lines: Vec<_> = text
            .lines()
            .skip_while(|line| line.starts_with('#'))
            .collect();
        output(&lines.join("\n"), input).unwrap()
    };
    let primes: Vec<_> = (2..100).filter(|n| (2..*n).all(|d| n % d != 0)).collect();
    assert_eq!(run("wmheigl_primes.pl0", &[]), primes);
    assert_eq!(run("wmheigl_factorial.pl0", &[10]), [3_628_800]);
    assert_eq!(
        run("wmheigl_complex.pl0", &[8, 19, 36, 5, 72, 48, 5]),
        [152, 7, 1, 24, 120]
    );
    assert_eq!(run("orion_scope.pl0", &[]), [2, 10]);
    assert_eq!(
        run("orion_square.pl0", &[]),
        (1..=10).map(|n| n * n).collect::<Vec<_>>()
    );
    assert_eq!(run("orion_fibonacci.pl0", &[])[..7], [1, 1, 2, 3, 5, 8, 13]);
    assert_eq!(run("ibara_0009.pl0", &[]), [0; 0]);
}

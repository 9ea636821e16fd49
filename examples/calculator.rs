//! A calculator, with its grammar written the natural way: `precedence` settles the operators.
//!
//! ```text
//! cargo run --example calculator -- "2 ^ -3 * (1 + sqrt(9))"
//! ```

use std::process::ExitCode;

ll1::ll1_grammar! {
    struct Calculator;

    token NUMBER = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token NAME = "[a-z]+";

    precedence {
        left "+" "-";
        left "*" "/";
        prefix "-";
        right "^";
    }

    Expr: f64
        -> a:Expr "+" b:Expr          { a + b }
         | a:Expr "-" b:Expr          { a - b }
         | a:Expr "*" b:Expr          { a * b }
         | a:Expr "/" b:Expr          {? if b == 0.0 { Err("division by zero") } else { Ok(a / b) } }
         | a:Expr "^" b:Expr          { a.powf(b) }
         | "-" a:Expr                 { -a }
         | "(" Expr ")"
         | n:NUMBER                   {? n.parse() }
         | f:NAME x:("(" Expr ")")?   {? apply(f, x) };
}

fn apply(name: &str, argument: Option<f64>) -> Result<f64, String> {
    match (name, argument) {
        ("pi", None) => Ok(std::f64::consts::PI),
        ("sqrt", Some(x)) => Ok(x.sqrt()),
        ("sin", Some(x)) => Ok(x.sin()),
        ("ln", Some(x)) => Ok(x.ln()),
        (_, Some(_)) => Err(format!("there is no function `{name}`")),
        (_, None) => Err(format!("there is no constant `{name}`")),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let text = if arguments.is_empty() {
        "2 ^ -3 * (1 + sqrt(9))".to_owned()
    } else {
        arguments.join(" ")
    };
    match Calculator::parse(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.excerpt(&text));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("1 - 2 - 3", -4.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -3 * (1 + sqrt(9))", 0.5),
    ];
    for (text, value) in cases {
        assert_eq!(Calculator::parse(text).unwrap(), value, "{text}");
    }
}

#[test]
fn a_failed_action_spans_its_alternative() {
    let error = Calculator::parse("1 + 4 / (2 - 2) ").unwrap_err();
    assert_eq!(error.to_string(), "1:5: division by zero");
    assert_eq!(error.span(), 4..15);
}

#[test]
fn two_hundred_brackets_parse() {
    let text = format!("{}0{}", "1 + (".repeat(200), ")".repeat(200));
    assert_eq!(Calculator::parse(&text).unwrap(), 200.0);
}

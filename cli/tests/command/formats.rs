//! Each symbol stays text in each form of table.

use unicode_width::UnicodeWidthStr;

use crate::{EXPRESSIONS, ll1};

const SIGNS: &str =
    r#"S ::= '=' | '+' | '|' | '&' | '-' | '@' | ',' | '"' | '%' | '[' | '007' | '->' | '\\'"#;

/// The records of a CSV text.
fn records(text: &str) -> Vec<Vec<String>> {
    let (mut records, mut record, mut field) = (Vec::new(), Vec::new(), String::new());
    let mut characters = text.trim_start_matches('\u{feff}').chars().peekable();
    let mut quoted = false;
    while let Some(character) = characters.next() {
        match character {
            '"' if quoted && characters.next_if_eq(&'"').is_some() => field.push('"'),
            '"' => quoted = !quoted,
            ',' if !quoted => record.push(std::mem::take(&mut field)),
            '\n' if !quoted => {
                record.push(std::mem::take(&mut field));
                records.push(std::mem::take(&mut record));
            }
            _ => field.push(character),
        }
    }
    records
}

#[test]
fn columns_line_up_under_chinese_names() {
    let run = ll1("table", "<语句> ::= 如果 <条件> | x\n<条件> ::= x", &[]).exits(0);
    let start = |line: &str| line[..line.rfind("  ").unwrap() + 2].width();
    let lines: Vec<_> = run.out.lines().collect();
    let column = lines[0][..lines[0].find('x').unwrap()].width();
    assert_eq!(
        [start(lines[2]), start(lines[3])],
        [column; 2],
        "{}",
        run.out
    );
}

#[test]
fn csv_has_no_formula_or_number_to_convert() {
    let table = records(&ll1("table", SIGNS, &["-f", "csv"]).exits(0).out);
    let expected = [
        "Rule", "'=", "'+", "|", "&", "'-", "'@", ",", "\"", "%", "[", "'007", "\"->\"", "\\", "$",
    ];
    assert_eq!(table[0], expected);
    assert_eq!(table[1][1], "S -> =");
    for arguments in [
        &["sets", "--steps"][..],
        &["table", "--numbers"],
        &["trace", "+"],
    ] {
        let run = ll1(
            arguments[0],
            SIGNS,
            &[&arguments[1..], &["-f", "csv"]].concat(),
        );
        let rows = records(&run.exits(0).out);
        assert!(rows.iter().all(|row| row.len() == rows[0].len()));
        assert!(
            !rows
                .iter()
                .flatten()
                .any(|field| field.starts_with(['=', '+', '-', '@']))
        );
    }
}

#[test]
fn csv_that_is_not_ascii_is_marked_as_utf8() {
    assert!(
        ll1("table", EXPRESSIONS, &["-f", "csv"])
            .out
            .starts_with("\u{feff}Rule,")
    );
    assert!(
        ll1("table", "S -> a", &["-f", "csv"])
            .out
            .starts_with("Rule,")
    );
}

#[test]
fn markdown_keeps_its_columns() {
    let run = ll1("table", SIGNS, &["-f", "markdown"])
        .prints(r"S -> \|")
        .prints(r"S -> \&");
    for line in run.out.lines() {
        assert_eq!(
            line.replace(r"\\", "")
                .replace(r"\|", "")
                .matches('|')
                .count(),
            16
        );
    }
}

#[test]
fn latex_escapes_what_it_would_act_on() {
    let run = ll1("table", SIGNS, &["-f", "latex"]).exits(0);
    for line in run.out.lines().filter(|line| line.ends_with(r"\\ \hline")) {
        assert_eq!(line.replace(r"\&", "").matches('&').count(), 14);
        assert!(!line.replace(r"\%", "").contains(['%', '|', '>']), "{line}");
    }
    run.prints(r"S $\rightarrow$ \textbar{}")
        .prints(r"\textbackslash{} & \$");
    ll1("sets", EXPRESSIONS, &["-f", "latex"]).prints(r"E$'$ & yes & \{ +, $\varepsilon$ \}");
}

#[test]
fn a_conflict_is_marked_in_every_form() {
    for format in ["text", "markdown", "csv", "latex"] {
        let run = ll1("table", "S -> a b | a c | d", &["-f", format]).exits(1);
        assert_eq!(run.out.matches("(conflict)").count(), 2, "{format}");
    }
}

#[test]
fn a_token_that_looks_like_the_end_or_a_rule_has_quotes() {
    let text = "S ::= '$' 'S' 'a b' 'ε' ',' | '#'";
    ll1("sets", text, &[]).prints(r#"S -> "$" "S" "a b" "ε" ,"#);
    ll1("sets", text, &["--end", "#"]).prints(r##"{ $, "#" }  { # }"##);
}

#[test]
fn a_long_trace_has_cells_of_bounded_size() {
    let input = "a ".repeat(2000);
    let run = ll1("trace", "S -> a S | ε", &[&input]).exits(0).prints("…");
    assert!(run.out.lines().all(|line| line.len() < 300));
    let whole = ll1("trace", "S -> a S | ε", &[&input[..200], "--window", "0"]);
    assert!(!whole.exits(0).out.contains('…'));
}

#[test]
fn latex_writes_symbols_as_math() {
    ll1(
        "sets",
        "S -> ∀ '∈' ∪ ⊢ δ x₁ ⨁",
        &["--format", "latex", "--split", "spaces"],
    )
    .prints(r"$\forall$ $\in$ $\cup$ $\vdash$ $\delta$ x${}_{1}$ \texttt{U+2A01}");
}

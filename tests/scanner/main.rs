//! The generated scanner, held to the table-driven one.
//!
//! Each grammar here is a list of any tokens. `parse` reads it with generated code, and `recover`
//! with the tables.

use std::ops::Range;

use fastrand::Rng;

/// The name and place of each token; `None` if there is a lexical error.
type Lexemes = Option<Vec<(String, Range<usize>)>>;

/// Defines `by_code` and `by_table` for some declarations and a list of tokens.
macro_rules! scanners {
    ({ $($declarations:tt)* } $($token:tt)*) => {
        ll1::ll1_grammar! {
            $($declarations)*
            Lexemes: Vec<(String, Range<usize>)> -> lexemes:Lexeme* { lexemes };
            Lexeme: (String, Range<usize>) -> $($token place:@ { (name!($token), place) })|*;
        }

        fn by_code(text: &str) -> Lexemes {
            Parser::parse(text).ok()
        }

        fn by_table(text: &str) -> Lexemes {
            let (tree, errors) = Parser::at(Rule::Lexemes).__recover_by_tables(text);
            let leaves = tree.root().leaves().filter(|leaf| leaf.token().is_some());
            let lexemes = leaves.map(|leaf| (leaf.name().unwrap().into(), leaf.span()));
            errors.is_empty().then(|| lexemes.collect())
        }
    };
}

macro_rules! name {
    ($name:ident) => {
        stringify!($name).into()
    };
    ($literal:literal) => {
        $literal.into()
    };
}

/// Compares the scanners on texts made of `pieces`, some of them repeated past two vectors' width.
fn compare(by_code: fn(&str) -> Lexemes, by_table: fn(&str) -> Lexemes, pieces: &[&str]) {
    const TEXTS: usize = 3000;
    let (mut rng, mut valid) = (Rng::with_seed(1), 0);
    for _ in 0..TEXTS {
        let mut text = String::new();
        for _ in 0..rng.usize(..8) {
            let count = if rng.u8(..5) == 0 { rng.usize(..40) } else { 1 };
            text += &pieces[rng.usize(..pieces.len())].repeat(count);
        }
        let lexemes = by_table(&text);
        assert_eq!(by_code(&text), lexemes, "{text:?}");
        valid += usize::from(lexemes.is_some());
    }
    assert!(
        (TEXTS / 5..TEXTS).contains(&valid),
        "{valid} texts are valid"
    );
}

#[test]
fn runs_end_alike_at_every_alignment_and_tail_length() {
    scanners!({
        token TEXT = r#""[^"\x00-\x1f]*""#;
        token NUMBER = "[0-9]+";
        token REAL = r"#[0-9]+\.[0-9]+";
        token NAME = "[a-zA-Z_][a-zA-Z0-9_]*";
        skip "[ \t\n]+";
    } TEXT NUMBER REAL NAME "aZ" ";");
    let runs = [
        ("\"", "é !", "\""),
        ("0", "09", ""),
        ("#0", "09", ".123"),
        ("#123.0", "09", ""),
        ("a", "Z_9z", ""),
        ("", " \n\t", ""),
    ];
    for (open, body, close) in runs {
        for length in 0..35 {
            let body: String = body.chars().cycle().take(length).collect();
            for (before, after) in
                (0..16).flat_map(|before| (0..34).map(move |after| (before, after)))
            {
                let text = [&";".repeat(before), open, &body, close, &";".repeat(after)].concat();
                let lexemes = by_table(&text);
                assert!(lexemes.is_some());
                assert_eq!(by_code(&text), lexemes, "{text:?}");
            }
        }
    }
}

#[test]
fn tokens_settled_by_their_first_byte() {
    scanners!({
        token TEXT = r#""([^"\\\x00-\x1f]|\\["\\nu]|\\x[0-9a-fA-F]{2})*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token CHARACTER = "'.'";
    } TEXT NUMBER CHARACTER "null" "." "e" "→");
    let pieces = [
        "\"",
        "\"é\\n\"",
        "\"\\xaF\"",
        "\\",
        "0",
        "17",
        "-1",
        ".",
        "e",
        "null",
        "nul",
        "'表'",
        "'a'",
        " ",
        "\u{2003}",
        "→",
        "1e",
        "\n",
    ];
    compare(by_code, by_table, &pieces);
}

#[test]
fn keywords_operators_and_comments_that_share_first_bytes() {
    scanners!({
        token NAME = r"\p{L}[\p{L}0-9]*";
        skip r"\s+|//.*";
        skip r"(?s)/\*.*?\*/";
    } NAME "i" "if" "été" "fifteenletters1" "sixteenletters12" "<" "<=" "<<=" "/" "*" "/=");
    let pieces = [
        "i",
        "f",
        "été",
        "fifteenletters1",
        "sixteenletters1",
        "2",
        " ",
        " ",
        "\n",
        "<",
        "=",
        "/",
        "*",
        "/*",
        "*/",
        "\u{a0}",
    ];
    compare(by_code, by_table, &pieces);
}

#[test]
fn keywords_in_either_case() {
    scanners!({
        #![ignore_case]
        token NAME = r"[a-z@\[`{é]+";
    } NAME "Az" "@[" "é" "averyveryverylongkeyword" "k");
    let pieces = [
        "aZ",
        "AZ",
        "@[",
        "`{",
        "É",
        "AveryVERYverylongkeyworD",
        "K",
        "\u{212a}",
        " ",
        " ",
        " ",
        "!",
    ];
    compare(by_code, by_table, &pieces);
}

#[test]
fn line_ends_that_are_tokens_only_on_their_own() {
    scanners!({ skip "[ \n]+"; } "\n" " x" "x");
    compare(by_code, by_table, &["\n", " ", "x", "x", "x", "y"]);
}

#[test]
fn then_functions_on_tokens_and_skipped_text() {
    fn up_to_bang(text: &str) -> Option<usize> {
        Some(text.find('!')? + 1)
    }
    scanners!({
        token RAW = "r#" then up_to_bang;
        token PAIR = "@" then up_to_bang;
        token NAME = "[a-z]+";
        skip " ";
        skip "--" then up_to_bang;
    } RAW PAIR NAME "-" "!");
    compare(
        by_code,
        by_table,
        &["r", "r#", "@", "-", "!", "!", " ", "a"],
    );
}

#[test]
fn loop_with_two_entries_and_class_with_many_ranges() {
    scanners!({
        token TANGLE = "x(a|ab)(ab|ba)*y|xb(ab)*(ay|z)|wb(ab)*z|w(ab)*z";
        token ODD = "[13579ACEGIKM]+";
        skip none;
    } TANGLE ODD "x" "w" "a" "b");
    compare(
        by_code,
        by_table,
        &["x", "w", "a", "b", "ab", "ab", "y", "z", "1", "AM"],
    );
}

#[test]
fn optional_bytes_at_the_start_and_within_a_token() {
    scanners!({
        token NUMBER = r"\+?-?[0-9]+(e[+-]?[0-9]+)?";
        token BREAK = "_?;";
        token ARROW = "<=?>";
        token PAIR = "a?ab?c";
    } NUMBER BREAK ARROW PAIR "e" "<");
    let pieces = [
        "+", "-", "1", "1", "e", "_", ";", "<", "<=>", ">", "a", "ac", "abc",
    ];
    compare(by_code, by_table, &pieces);
}

#[test]
fn ranges_that_differ_in_the_bit_of_case() {
    scanners!({
        token WORD = r"#[A-Fa-f@`K-Mk-n\x10-\x19 0-9]*";
        token REST = r"![^A-Za-z!#]*";
        token OTHER = r"(?s)[^!#]";
        skip none;
    } WORD REST OTHER);
    for (open, byte) in (0..0x80).flat_map(|byte| [("#", byte), ("!", byte)]) {
        let text = format!("{open}1{}{}", char::from(byte), "1".repeat(20));
        assert_eq!(by_code(&text), by_table(&text), "{text:?}");
    }
}

#[test]
fn refused_token_may_be_skipped_text() {
    scanners!({
        #[not_before("x")]
        token DASHES = "-+";
        #[not_before("[a-z]")]
        token NUMBER = r"\.?[0-9]+";
        skip " |-+";
    } DASHES NUMBER "x" ".");
    compare(by_code, by_table, &["-", "x", " ", ".", "1", "1", "?"]);
}

/// The stops of `FIELD` are mapped where it is frequent, and not where it is rare.
#[test]
fn long_texts_in_which_a_run_is_frequent_and_rare_by_turns() {
    scanners!({
        token FIELD = r#"[^,"\n]+"#;
        token QUOTED = r#""[^"]*""#;
        skip none;
    } FIELD QUOTED "," "\n");
    let mut rng = Rng::with_seed(1);
    for _ in 0..8 {
        let mut text = String::new();
        for _ in 0..rng.usize(1..6) {
            let longest = [4, 30, 120, 3000][rng.usize(..4)];
            let end = text.len() + rng.usize(..40_000);
            while text.len() < end {
                let body = ["a", "é", "表 "][rng.usize(..3)].repeat(rng.usize(..longest));
                text += &if rng.u8(..8) == 0 {
                    format!("\"{body},\"")
                } else {
                    body
                };
                text += [",", "\n", ""][rng.usize(..3)];
            }
        }
        let lexemes = by_table(&text);
        assert!(lexemes.is_some());
        assert!(by_code(&text) == lexemes, "{text:?}");
    }
}

/// Indentation is guessed while it is regular.
#[test]
fn indented_lines_with_an_odd_one_now_and_then() {
    scanners!({ skip "[ \t\n]+"; skip "#[^\n]*"; } "x" ";");
    let mut rng = Rng::with_seed(1);
    for step in ["", "\t", "  ", "    "].repeat(10) {
        let (mut text, mut level) = (String::new(), 0_usize);
        for _ in 0..rng.usize(..600) {
            level = (level + rng.usize(..3)).saturating_sub(1).min(9);
            text += &format!("\n{}", step.repeat(level));
            text += match rng.u8(..100) {
                0 => [" x", "\n\n;", "", "\t# x"][rng.usize(..4)],
                _ => ["x", "x ;", "# x"][rng.usize(..3)],
            };
        }
        let lexemes = by_table(&text);
        assert!(lexemes.is_some());
        assert!(by_code(&text) == lexemes, "{text:?}");
    }
}

#[test]
fn automaton_too_large_for_code() {
    scanners!({ token LATE = "=[ab]*a[ab]{8}"; skip "-{300}|-"; } LATE "a" "b");
    compare(
        by_code,
        by_table,
        &["=aabababbab", "=", "a", "b", "ab", "-", "----------"],
    );
}

/// Quadratic scanning would take over 10^10 steps on each of the long texts.
#[test]
fn backing_up_stays_linear() {
    scanners!({ token RUN = "a+b"; skip r" |(?s)/\*.*?\*/"; } RUN "a" "/" "*");
    compare(by_code, by_table, &["a", "a", "b", "/*", "*/", " "]);
    assert_eq!(by_code(&"a".repeat(1_000_000)).unwrap().len(), 1_000_000);
    assert_eq!(by_code(&"/* ".repeat(100_000)).unwrap().len(), 200_000);
}

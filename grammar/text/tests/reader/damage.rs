//! Text that is damaged, deep or huge gets an answer, never a panic.

use ll1_syntax::Style;
use ll1_text::read::{MAX_ERRORS, MAX_SYMBOL};
use ll1_tools::print;

use crate::Read;
use crate::ebnf::{W3C, WIRTH};
use crate::tools::{ANTLR, YACC};

const SAMPLES: &[&str] = &[
    WIRTH,
    W3C,
    YACC,
    ANTLR,
    "Title\nstart E\n1. E -> T E' $ // remark\nE' -> + T E' | #\n  | 'q' \\| <a b>; T -> { + T } [ x ]",
    "文法G[S]：S→aS’｜ε，S’→（S）|<空>",
    "Title:\nstart S\n(1) S : a / < b c > % two words\n(2) < b c > : 0 / ε -- x   \n",
    "①S→aA ②A→0|…|9   (1)\nr2: A :: $ (2)",
    "```\nlong name = 2 * 'a', {b}-, (: c - 'd' :);\n```",
    "G = ({S, A}, {a, b}, P, S)\nT = { a b }\nAxioma = S\nP = {\nS -> aA #push A, // 1\nA -> b。 // 2\n}",
    "# L = I R\n# R = ',' I R\n| '\\L'",
    "grammar G; import H; options { tokenVocab = L; } s : ~(A | 'x') . EOF? ; A options { caseInsensitive = true; } : 'a'* EOF? {skip();} ;",
    "grammar G; tokens { A = 'a'; B } s : A -> ^(B) ; C : [\\p{Greek}] ;",
];

const PIECES: &[&str] = &[
    "'",
    "\"",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "|",
    ";",
    ".",
    ",",
    ":",
    "=",
    "->",
    "→",
    "::=",
    "\n",
    "\r",
    " ",
    "#",
    "#x",
    "//",
    "/*",
    "*/",
    "(*",
    "*)",
    "*",
    "+",
    "?",
    "-",
    "~",
    "..",
    "…",
    "″",
    "’",
    "é",
    "表",
    "ε",
    "$",
    "%%",
    "%prec",
    "@pass",
    "\\u",
    "```",
    "\0",
    "\u{feff}",
    "9",
    "% ",
    "-- ",
    "/",
    " (1)",
    "< ",
    " >",
    "| ... |",
    "start ",
    "r1:",
    "@",
    "<assoc=right>",
];

const NOTATIONS: &[&str] = &[
    "auto", "auto", "auto", "auto", "textbook", "braces", "ebnf", "iso", "w3c", "pgen", "yacc",
    "antlr",
];

#[test]
fn damaged_text_is_read_or_refused_with_true_spans() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..6000 {
        let mut text = SAMPLES[random.usize(..SAMPLES.len())].to_owned();
        for _ in 0..random.usize(1..8) {
            let offsets: Vec<_> = text
                .char_indices()
                .map(|(at, _)| at)
                .chain([text.len()])
                .collect();
            let from = random.usize(..offsets.len());
            let length = if random.u8(..8) == 0 {
                random.usize(..200)
            } else {
                random.usize(..3)
            };
            let to = (from + length).min(offsets.len() - 1);
            text.replace_range(
                offsets[from]..offsets[to],
                PIECES[random.usize(..PIECES.len())],
            );
        }
        let notation = NOTATIONS[random.usize(..NOTATIONS.len())];
        let split = ["auto", "auto", "auto", "spaces", "words", "letters"][random.usize(..6)];
        let outcome = std::panic::catch_unwind(|| {
            survives(&Read::with(
                &text,
                &[("notation", notation), ("split", split)],
            ))
        });
        assert!(outcome.is_ok(), "{notation}, {split}: {text:?}");
    }
}

/// Each span can be sliced out of the source, and each rule can be printed.
fn survives(read: &Read) {
    let mut spans: Vec<_> = read
        .diagnostics
        .iter()
        .map(|found| found.primary.span)
        .collect();
    for rule in &read.syntax.rules {
        assert!(!rule.alternatives.is_empty());
        spans.extend(
            rule.alternatives
                .iter()
                .map(|alternative| alternative.span)
                .chain([rule.span]),
        );
        rule.for_each_term(&mut |term| spans.push(term.span));
    }
    let text = &read.sources.get(read.syntax.span.source).text;
    assert!(spans.iter().all(|span| text.get(span.range()).is_some()));
    assert!(
        !read.syntax.rules.is_empty() || !read.syntax.tokens.is_empty() || read.has_errors(),
        "nothing was read, and nothing said"
    );
    if !read.has_errors() {
        assert!(!read.printed().is_empty());
        assert!(!print::grammar(&read.syntax, &Style::rust(), &read.sources).is_empty());
    }
}

#[test]
fn a_mark_may_be_the_last_thing_on_its_line() {
    for piece in PIECES {
        for start in ["S -> a;\n ", "s ::= '+'* |\n ", "S -> a "] {
            survives(&Read::new(&format!("{start}{piece} ")));
        }
    }
}

#[test]
fn deep_nesting_is_an_error_on_a_small_stack() {
    let deep =
        |open: &str, close: &str| format!("{}'+'{}", open.repeat(20_000), close.repeat(20_000));
    let chain: String = (0..5000)
        .map(|n| format!("fragment F{n} : F{} 'x' ;\n", n + 1))
        .collect();
    let texts = [
        ("ebnf", format!("s = {} ;", deep("(", ")"))),
        ("ebnf", format!("s = {} ;", deep("", "*"))),
        ("ebnf", format!("s = t - {} ;", deep("t - ", ""))),
        ("braces", format!("s -> {}", deep("{ ", " }"))),
        ("antlr", format!("s : A ; A : {} ;", deep("~", ""))),
        ("antlr", format!("s : A ; A : F0 ;\n{chain}")),
    ];
    let reading = move || {
        for (notation, text) in texts {
            let read = Read::with(&text, &[("notation", notation)]);
            assert_eq!(
                read.diagnostics[0].message,
                "this is nested more than 64 deep"
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(1 << 20)
        .spawn(reading)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn text_that_would_expand_without_bound_is_refused() {
    let doubling: String = (0..40)
        .map(|n| format!("fragment F{n} : F{0} F{0} ;\n", n + 1))
        .collect();
    let first = |text: &str| Read::new(text).diagnostics[0].message.clone();
    assert_eq!(
        first(&format!(
            "grammar G; s : A ; A : F0 ;\n{doubling}fragment F40 : 'x' ;"
        )),
        "the tokens' patterns come to more than 4000000 bytes"
    );
    assert_eq!(
        first("s = '+', 999 * (999 * 'x');"),
        "this stands for more than 1000 symbols"
    );
    assert_eq!(
        first("s ::= [^x] s?"),
        "a class in a syntax rule must hold from 1 to 1000 characters"
    );
}

#[test]
fn a_quotation_past_the_limit_is_an_error() {
    let quoted = |length| Read::new(&format!("S -> '{}'", "x".repeat(length)));
    assert!(!quoted(MAX_SYMBOL - 2).has_errors());
    assert!(quoted(MAX_SYMBOL).has_errors());
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let read = Read::new(&format!("grammar G;\n{}", "s : {x}? 'a' ;\n".repeat(500)));
    assert_eq!(read.diagnostics.len(), MAX_ERRORS + 1);
    assert_eq!(
        read.messages()[MAX_ERRORS],
        "102:5 error: there are more than 100 errors; those from here on are not listed"
    );
}

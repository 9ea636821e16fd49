//! LaTeX, JFLAP's XML, the formats that are refused, and ANTLR grammars in several files.

use crate::{Run, binary, folder, items, ll1, run, strings};

/// The productions that the command reads from `text`, with its messages.
fn productions(text: &str) -> (String, String) {
    let run = ll1("sets", text, &["--json"]);
    let json = run.json();
    let show = |production: &serde_json::Value| {
        format!(
            "{} -> {}",
            production["rule"].as_str().unwrap(),
            strings(&production["symbols"]).join(" ")
        )
    };
    let all: Vec<_> = items(&json["productions"]).iter().map(show).collect();
    (
        all.join("; ").replace("-> ;", "->;").trim().to_owned(),
        run.err,
    )
}

#[track_caller]
fn reads(text: &str, expected: &str) {
    assert_eq!(
        productions(text),
        (expected.to_owned(), String::new()),
        "{text}"
    );
}

fn in_folder(name: &str, files: &[(&str, &str)], arguments: &[&str]) -> Run {
    run(
        binary().current_dir(folder(name, files)).args(arguments),
        "",
    )
}

#[test]
fn a_minus_between_quotes_in_an_ebnf_file_is_an_exception() {
    for text in [r#"s = "a" - "c";"#, r#"s ::= "a" - "c""#] {
        in_folder("minus", &[("g.ebnf", text)], &["parse", "g.ebnf", "a"])
            .exits(0)
            .says("is read as an exception");
    }
}

#[test]
fn latex_gives_the_plain_grammar() {
    for text in [
        r"$S \rightarrow aS \mid \epsilon$",
        r"$$S \to aS \mid \varepsilon$$",
        r"\( S \to a\,S \;|\; \lambda \)",
        "\\[\n S \\longrightarrow a\n S\n \\mid \\epsilon\n\\]",
        r"S \to aS \mid \epsilon",
        r"S -> a S \mid \epsilon",
        r"S $\rightarrow$ a S $|$ $\epsilon$",
        r"$S \to$ a $S$ | $\epsilon$",
        r"$S -> aS | ε$",
        r"S -> a S | $ \varepsilon $",
        "# Notes\n\n```\nS -> 'a' S\n   | $ \\varepsilon $\n```",
        r"$(1)\ S \to aS$, $(2)\ S \to \epsilon$",
        r"$S \to aS \quad (1) \qquad S \to \epsilon \quad (2)$",
        r"Let $S \to aS \mid \epsilon$, where $S$ is the start.",
        "$$\\begin{aligned} S &\\to aS \\\\[2pt] &\\mid \\epsilon \\end{aligned}$$",
        "\\begin{array}{lcl}\nS & \\to & aS \\\\ % more\n  & | & \\epsilon\n\\end{array}",
        "\\begin{align}\nS &\\to aS \\tag{1}\\\\\nS &\\to \\epsilon \\label{e}\n\\end{align}",
        "\\begin{itemize}\r\n\\item $S \\to aS$\r\n\\item $S \\to \\epsilon$\r\n\\end{itemize}",
        "$G = (\\{S\\}, \\{a\\}, P, S)$\n$P = \\{ S \\to aS \\mid \\epsilon \\}$",
    ] {
        reads(text, "S -> a S; S ->");
    }
}

#[test]
fn latex_fonts_primes_and_indices_make_symbols() {
    reads(
        "$E \\to T E^{\\prime}$\n$E^\\prime \\to +TE' \\mid \\epsilon$\n$T \\to \\mathbf{id} \\mid \\text{ab}\\texttt{|}{\\bf c}$",
        "E -> T E'; E' -> + T E'; E' ->; T -> id; T -> ab | c",
    );
    reads(
        r"$S \to a_1A_1 \quad A_{1} \to \alpha$",
        "S -> a_1 A_1; A_1 -> α",
    );
    reads(
        "$\\langle noun\\ phrase \\rangle \\to \\textbf{the}\\langle \\text{noun} \\rangle$\n$\\langle noun \\rangle ::= \\textit{cat}$",
        "noun phrase -> the noun; noun -> cat",
    );
}

#[test]
fn commands_that_the_text_defines_are_expanded() {
    for definitions in [
        "\\newcommand{\\nt}[1]{\\langle #1 \\rangle}\n\\newcommand\\ra{\\rightarrow}",
        "\\def\\nt#1{%\n  \\langle\\textit{#1}\\rangle}\\def\\ra{\\to}",
        "\\newcommand*{\\nt}[1]{\\name{#1}}\\providecommand{\\name}[1]{\\synt{#1}}\n\\def\\ra{\\to}\n% \\def\\ra{+}",
    ] {
        let rule = r"$\nt{list} \ra a \nt{list} \mid \epsilon$";
        reads(&format!("{definitions}\n{rule}"), "list -> a list; list ->");
    }
    ll1(
        "check",
        "\\def\\x{\\x\\x\\x\\x\\x\\x\\x\\x\\x}\n\n$S \\to \\y$\n\\x",
        &[],
    )
    .says("`\\y` is not a known command")
    .says(":3:6");
}

#[test]
fn a_grammar_or_verbatim_environment_holds_no_prose() {
    reads(
        "\\begin{grammar}\n<stmt> ::= <name> `=' \\synt{name}\n  \\alt `skip'\n\n<name> ::= \\lit{x}\n\\end{grammar}",
        "stmt -> name = name; stmt -> skip; name -> x",
    );
    reads(
        "Let $S$ be:\n\\begin{verbatim}\nS -> a % S\n   | b ^ c & d\n\\end{verbatim}",
        "S -> a % S; S -> b ^ c & d",
    );
}

#[test]
fn the_prose_of_a_document_is_left_out_with_a_note() {
    let document = "\\documentclass{beamer}\n\\begin{document}\nHere is a grammar:\n\\[ S \\to aS \\mid b \\]\nExpand it by $A \\to c$.\n\\[ S \\Rightarrow aS \\]\n\\end{document}";
    reads(document, "S -> a S; S -> b");
    ll1("check", document, &[])
        .says("read as LaTeX")
        .says("lines 3, 5-6");
    ll1("sets", "$S \\to a T$\n$b c$\n$T \\to d$", &[])
        .exits(2)
        .says("this line is not a rule");
    ll1("check", "Title\n\nS -> a", &[]).says("left out the prose or code on line 1\n");
    ll1("check", r"$S \to \nt{x}$", &[]).says("`\\nt` looks like LaTeX");
}

#[test]
fn latex_in_a_comment_or_in_quotes_changes_nothing() {
    reads(
        "S -> a % b // as $S \\to a$ says\nS -> '\\mid'",
        "S -> a % b; S -> \\mid",
    );
}

#[test]
fn damaged_latex_gets_an_answer() {
    use ll1_tools::load::{Includes, Reading, from_text};
    let pieces = [
        "$",
        "\\to ",
        "\\mid",
        "{",
        "}",
        "\\\\",
        "\n",
        "S",
        "é",
        "^",
        "_",
        "\\mathbf",
        "{\\bf",
        "\\begin{array}",
        "&",
        "[",
        "\\",
        " ",
        "\\rangle",
        "%",
        "\\quad",
        "(1)",
        "=\\{",
        "\\def\\x#1",
        "\\newcommand",
        "\\x",
        "#1",
        "`",
        "\\begin{grammar}",
        "\\begin{verbatim}",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let text: String = (0..random.usize(..25))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let text = format!("S \\to {text}");
        let outcome = std::panic::catch_unwind(|| {
            from_text("", &text, &Reading::default(), Includes::Refused).is_ok()
        });
        assert!(outcome.is_ok(), "{text:?}");
    }
    ll1(
        "check",
        format!("$S \\to {}a$", "\\mathbf{x^{".repeat(20_000)),
        &[],
    );
}

fn jflap(kind: &str, productions: &[(&str, &str)]) -> String {
    let each = productions.iter().map(|(left, right)| match *right {
        "" => format!("\t<production>&#13;\n<left>{left}</left><right/></production>\n"),
        _ => format!("\t<production><left>{left}</left><right>{right}</right></production>\n"),
    });
    let each: String = each.collect();
    format!(
        "<?xml version=\"1.0\"?><!--saved--><structure>\n<type>{kind}</type>\n{each}</structure>"
    )
}

#[test]
fn jflap_has_a_symbol_for_each_character() {
    let text = jflap("grammar", &[("S", "aSb"), ("S", ""), ("S", "id&lt;#|'.")]);
    reads(&text, "S -> a S b; S ->; S -> i d < # | ' .");
    ll1("check", jflap("fa", &[]), &[])
        .exits(2)
        .says("the type `fa`");
    ll1("check", jflap("grammar", &[("aS", "b")]), &[])
        .exits(2)
        .says("one capital on its left");
    ll1("check", &text[..60], &[])
        .exits(2)
        .says("not well formed");
    ll1(
        "check",
        format!("<?xml version=\"1.0\"?>{}", "<a>".repeat(100_000)),
        &[],
    )
    .exits(2);
    reads(
        "<structure> ::= <type>\n<type> ::= x",
        "structure -> type; type -> x",
    );
}

#[test]
fn another_tools_format_is_one_error_that_names_it() {
    for (name, text, format) in [
        ("g.txt", "g = \"hi\" / \"yo\"", "ABNF"),
        ("g.txt", "g = 1*DIGIT \".\" ; a number", "ABNF"),
        ("g.abnf", "g = hi", "ABNF"),
        ("g.pest", "w = { \"a\" | \"b\" }", "pest"),
        ("g.txt", "w = { \"a\" ~ w? }", "pest"),
        (
            "g.txt",
            "use std::str::FromStr;\ngrammar;\npub Term: i32 = { Num, \"(\" <Term> \")\" };",
            "LALRPOP",
        ),
        ("g.txt", "token A='a' B;\nstart s;\ns: A B*;", "lelwel"),
        ("g.txt", "start: WORD+\n%import common.WORD", "Lark"),
        ("g.lark", "start: \"a\"+", "Lark"),
        (
            "g.txt",
            "COMPILER S\nPRODUCTIONS\nS = \"a\".\nEND S.",
            "Coco/R",
        ),
    ] {
        let run = in_folder("foreign", &[(name, text)], &["check", name]).exits(2);
        assert_eq!(
            run.says(&format!("format of {format},"))
                .err
                .matches("error")
                .count(),
            1
        );
    }
    let files = [("g.pest", "w = { \"a\" | \"b\" }"), ("g.peg", "S -> a")];
    in_folder(
        "foreign",
        &files,
        &["check", "g.pest", "--notation", "ebnf"],
    )
    .exits(0);
    in_folder("foreign", &files, &["check", "g.peg"]).exits(0);
    reads("%{\nstruct node;\n%}\n%%\ns : 'a' ;", "s -> a");
}

#[test]
fn a_parser_grammar_finds_its_lexer_and_its_imports() {
    let mut files = vec![
        (
            "in/P.g4",
            "parser grammar P; options { tokenVocab = L; } import Base;\ns : item '=' value EOF ;\nvalue : N ;",
        ),
        (
            "in/Base.g4",
            "parser grammar Base; import P;\nitem : ID ;\nvalue : ID ;",
        ),
        (
            "in/L.g4",
            "lexer grammar L; import Digits;\nEQ : '=' ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;",
        ),
        ("in/Digits.g4", "lexer grammar Digits;\nN : [0-9]+ ;"),
    ];
    let parse = ["parse", "in/P.g4", "ab = 12", "-f", "sexp"];
    in_folder("antlr", &files, &parse)
        .exits(0)
        .prints(r#"(s (item "ab") "=" (value "12"))"#);
    files[2].1 = "lexer grammar L;\nID : [a-z]+ ;\nmode M;\nN : [0-9] ;";
    in_folder("antlr", &files, &["check", "in/P.g4"])
        .exits(0)
        .says("the lexer `L` is left out")
        .says("lexer modes");
    in_folder("antlr", &files[..1], &["check", "in/P.g4"])
        .exits(2)
        .says("cannot import `Base`");
}

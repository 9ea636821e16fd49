//! What courses write around and beside their rules.

use crate::{Read, check, refuse};

const TWO: &str = "S -> a A; A -> b A | ε";

#[test]
fn an_arrow_gives_back_the_terminal_that_touches_it() {
    check("R-><\nR->>\nR->=", r#"R -> "<"; R -> ">"; R -> "=""#, &[]);
    check("R->>", r#"R -> ">""#, &[]);
    check("R->> | <", r#"R -> ">" | "<""#, &[]);
    check("C->x R\nR->> x", r#"C -> x R; R -> ">" x"#, &[]);
    check("<r>::=<\n<r>::==", r#"r -> "<"; r -> "=""#, &[]);
    check("O:+\nO:-\nO:=", r#"O -> "+"; O -> "-"; O -> "=""#, &[]);
    check("S ->> a A\nA ->>\n", "S -> a A; A -> ε", &[]);
}

#[test]
fn numbers_in_the_margin_are_comments() {
    for form in [
        "// N",
        "//N",
        "#N",
        "# N",
        "// (N)",
        "// rN",
        "-- N",
        "% N",
        "[N]",
        "{N}",
        "(N) // why",
        "...(N)",
        "…… (N)",
        "----- [N]",
    ] {
        let number = |n: &str| form.replace('N', n);
        let text = format!("S -> a S {}\nS -> ε {}", number("1"), number("2"));
        check(&text, "S -> a S; S -> ε", &[]);
    }
    check("S→aA①\nA→bA|ε …… ②", TWO, &[]);
    check("S->aA//1\nA->bA|ε//2,3", TWO, &[]);
    check(
        "S -> a // 1",
        "S -> a",
        &["1:8 warning: this `//` is read as the start of a comment"],
    );
    check(
        "S -> 0 # 1",
        r##"S -> 0 "#" 1"##,
        &["1:8 warning: this `#` is read as a terminal"],
    );
}

#[test]
fn a_semantic_action_is_left_out_and_the_symbols_after_it_stay() {
    let read = Read::with(
        "D -> #declare ;\nD -> [ #size num ] ;\nP -> id #push T\nT -> #t word",
        &[("notation", "textbook"), ("terminator", "none")],
    );
    assert_eq!(
        read.rules(),
        r#"D -> ";"; D -> "[" num "]" ";"; P -> id T; T -> word"#
    );
    let warning = "1:6 warning: `#declare` is read as a semantic action, and is left out, with 3 more like it";
    assert_eq!(read.messages(), [warning]);
    let left_out = "1:13 warning: `#push` is read as a semantic action, and is left out";
    check(
        "p ::= '+' t #push t*\nt ::= 'x'",
        r#"p -> "+" t t*; t -> "x""#,
        &[left_out],
    );
    check("B -> #t | #f", r##"B -> "#t" | "#f""##, &[]);
    check(
        "S -> a #just the one",
        "S -> a",
        &["1:8 warning: this `#` is read as the start of a comment"],
    );
}

#[test]
fn sets_and_tuples_are_declarations_in_any_language() {
    for text in [
        "N = {S, A}\nT = {a, b}\nS -> a A\nA -> b A | ε",
        "V = {S, A}, Σ = {a, b}\nS -> aA\nA -> bA | ε",
        "V_N = {S,\n  A}\nV_T = {\n  a,\n  b\n}\nS -> a A\nA -> b A | ε",
        "S -> a A\nA -> b A | ε\nN = {S, A}\nT = {a, b}",
        "G = ({S, A}, {a, b}, P, S)\nP = { S -> aA, A -> bA | ε }",
        "G[S] = ({S,A},{a,b},{S->aA,A->bA|ε},S)",
        "G = (N, T, P, S)\nN = {S, A}\nT = {a, b}\nP = {\n  S -> aA,\n  A -> bA | ε\n}",
        "文法G＝（｛S，A｝，｛a，b｝，P，S）\nP：S→aA\nA→bA｜ε",
        "Nichtterminale: S, A\nTerminale: a, b\nS -> a A\nA -> b A | ε",
        "S A\na b\nS -> aA\nA -> bA | ε",
        "a,b,$\nS,A\n3\nS -> aA\nA -> bA | ε",
        "N: S, A\nT: a, b\nS -> a A\nA -> b A | ε",
        "N = {S, A}\nT = {a, b}\nS = a A\nA = b A | ε",
    ] {
        check(text, TWO, &[]);
        assert_eq!(Read::new(text).start(), "S", "{text}");
    }
    check(
        "Terminales = { a b }\nNoTerminales = { S A }\nAxioma = S\nProducciones = {\nS -> a A\nA -> b A\nA -> lambda\n}",
        "S -> a A; A -> b A; A -> ε",
        &[],
    );
}

#[test]
fn declarations_settle_the_start_the_terminals_and_the_splitting() {
    for line in [
        "G = (V, T, P, E)",
        "Axiome = E",
        "G = ⟨V, T, P, E⟩",
        "Т = {x, y}\nЦель: E",
    ] {
        let read = Read::new(&format!("{line}\nT -> x\nE -> T y"));
        assert_eq!((read.start(), read.messages()), ("E", vec![]), "{line}");
    }
    refuse(
        "expr = T\nT -> x",
        &["1:8 warning: this line is read as naming the start rule, `T`"],
    );
    check(
        "P = {\nS -> a } S\nS -> b\n}",
        r#"S -> a "}" S; S -> b"#,
        &[],
    );
    check("T = {i, d, ab}\nS -> idS | ab", "S -> i d S | ab", &[]);
    check(
        "T = {a, e, #}\nS -> a S | e | #",
        r##"S -> a S | e | "#""##,
        &[],
    );
    check(
        "T = { {, }, x }\nS -> { S } | x",
        r#"S -> "{" S "}" | x"#,
        &[],
    );
    check("T = {x, ;}\nS -> x ;", r#"S -> x ";""#, &[]);
    check("T = {x, y}\nS -> x { y }", "S -> x y*", &[]);
    check(
        "T = {id, +}\nE -> T + E\nT -> id",
        r#"E -> T "+" E; T -> id"#,
        &[],
    );
    refuse(
        "T = {a}\nS -> a b",
        &["2:8 warning: `b` has no rule, and is not among the declared terminals"],
    );
}

#[test]
fn braces_after_a_name_may_still_be_a_rule() {
    check(
        "list = {item, rest};\nitem = 'x';\nrest = ',';",
        r#"list -> (item rest)*; item -> "x"; rest -> ",""#,
        &[],
    );
    assert_eq!(Read::new("S -> A b\nA = { a }").syntax.rules.len(), 2);
}

#[test]
fn rules_may_be_one_sentence() {
    let rules = "S -> A b; A -> ε | a";
    for text in [
        "S → A b，A → ε | a。",
        "S → A b；A → ε | a。",
        "S → A b，\nA → ε | a。",
        "S → A b；\nA → ε | a。",
        "S → A b\nA → ε | a。",
        "S -> A b, A -> ε | a.",
        "S -> A b,\nA -> ε | a.",
    ] {
        check(text, rules, &[]);
    }
    assert_eq!(Read::new("P → B。\nB → x C\nC → y").rule("P"), r#"B ".""#);
}

#[test]
fn a_rule_may_be_spread_over_fences() {
    let page = |blocks: &[&str]| {
        blocks
            .iter()
            .map(|block| format!("```\n{block}\n```\nand\n"))
            .collect::<String>()
    };
    check(&page(&["S -> a", "| b", "-> c"]), "S -> a | b | c", &[]);
    check(&page(&["S -> a |", "b"]), "S -> a | b", &[]);
    check(&page(&["S ->", "a | b"]), "S -> a | b", &[]);
    check(
        "```S -> a T```\nand\n```T -> b\n```",
        "S -> a T; T -> b",
        &[],
    );
    for block in ["b c", "b | c", "S : b"] {
        refuse(
            &page(&["S -> a", block]),
            &["6:1 warning: this block is read as an example, not as rules"],
        );
    }
    refuse("```\nS -> a\n```\n```sh\nll1 check\n```", &[]);
}

#[test]
fn a_hash_may_open_every_rule() {
    let rules = r#"LIST -> ITEM REST; REST -> "," ITEM REST | ε; ITEM -> "id""#;
    let text = "# LIST = ITEM REST\n# REST = ',' ITEM REST\n| '\\L'\n# ITEM = 'id'";
    for text in [
        text.to_owned(),
        text.replace('=', "::="),
        text.replace("'\\L'", "\\L"),
        text.replace("# ", "#"),
    ] {
        check(&text, rules, &[]);
    }
    check("# S -> b\nS -> a", "S -> a", &[]);
}

#[test]
fn bare_brackets_are_operators_beside_quoted_ones() {
    let read = Read::new(
        "<程序> ::= const<定义>{,<定义>};\n<定义> ::= <名>＝[+|-]<数>|<名>'['<数>']'\n<名> ::= a|b\n<数> ::= 0|1",
    );
    assert!(!read.has_errors());
    assert_eq!(read.rule("程序"), r#"const 定义 ("," 定义)* ";""#);
    assert_eq!(
        read.rule("定义"),
        r#"名 "=" ("+" | "-")? 数 | 名 "[" 数 "]""#
    );
}

#[test]
fn a_terminal_that_looks_like_markup_draws_a_warning() {
    for (mark, what) in [
        ("\\mid", "LaTeX"),
        ("//", "a comment"),
        ("-----", "a comment"),
        ("&lt;", "HTML"),
        ("<br>", "HTML"),
    ] {
        let warning =
            format!("1:8 warning: `{mark}` looks like {what}, but is read as part of the grammar");
        let messages = Read::new(&format!("S -> a {mark} b")).messages();
        assert!(messages.contains(&warning), "{messages:?}");
        refuse(&format!("S -> a '{mark}' b"), &[]);
    }
}

#[test]
fn a_bar_that_markdown_escapes_draws_a_warning() {
    check(
        r"T -> int \| float",
        r#"T -> int "|" float"#,
        &[r"1:10 warning: `\|` is read as the terminal `|`"],
    );
    check(r"R -> a \| R | a", r#"R -> a "|" R | a"#, &[]);
}

#[test]
fn a_sentence_below_the_rules_is_no_part_of_the_last() {
    for sentence in ["where S is the start.", "\nSo much for that."] {
        let read = Read::new(&format!("S -> a A\nA -> b | ε\n{sentence}"));
        let error = "error: this line is not a rule: it has no arrow";
        let messages = read.messages();
        assert!(
            messages.iter().any(|message| message.ends_with(error)),
            "{messages:?}"
        );
    }
}

#[test]
fn a_title_that_defines_something_draws_a_warning() {
    refuse(
        "**list** = item { \",\" item } .\nitem = \"x\" [ item ] .",
        &["1:1 warning: this line is read as a title"],
    );
    refuse(
        "expr = term + x\nS -> a",
        &["1:1 warning: this line is read as a title"],
    );
}

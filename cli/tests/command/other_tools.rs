//! Yacc and ANTLR grammars give the tokens and trees that their own tools give.
//!
//! `judges` puts the same cases to Bison and ANTLR themselves.

use crate::{ll1, trees};

/// A grammar, and some inputs with their trees.
pub type Case = (&'static str, &'static [(&'static str, &'static str)]);

/// Each is what follows `grammar G;`.
#[rustfmt::skip]
pub const ANTLR: &[Case] = &[
    (r#"s : STR* EOF ; STR : '"' ~["]* '"' | '"""' .*? '"""' ;"#,
        &[(r#""""a""""#, r#"(s """a""")"#), (r#""""a""""b""#, r#"(s """a""" "b")"#)]),
    ("tokens { INDENT /* , ID */ } s : (INDENT 'x' | ID) EOF ; ID : [A-Z]+ ;",
        &[("INDENT", "(s INDENT)"), ("INDENTx", "error")]),
    ("s : (WS 'x' | ID) EOF ; ID : [A-Z]+ ; WS : ' ' -> skip ;", &[("WS", "(s WS)"), (" x", "error")]),
    (r"s : ('\n' 'x' | 'y') EOF ; NL : '\n' -> skip ;", &[("\ny", "(s y)"), ("\nx", "error")]),
    ("s : A B EOF ; A : 'a' -> channel(0) ; B : 'b' ; C : 'c' -> channel(HIDDEN) ;",
        &[("acb", "(s a b)"), ("b", "error")]),
    ("s : e EOF ; e : e '^'<assoc=right> e | N ; N : [0-9] ;",
        &[("1^2^3", "(s (e (e (e 1) ^ (e 2)) ^ (e 3)))")]),
    ("s : e EOF ; e : <assoc=right> e '^' e | N ; N : [0-9] ;",
        &[("1^2^3", "(s (e (e 1) ^ (e (e 2) ^ (e 3))))")]),
    (r"s : '\uD83D\uDE00' EOF ;", &[("😀", "(s 😀)")]),
    ("options { /* caseInsensitive = true; */ } s : 'a' EOF ;", &[("a", "(s a)"), ("A", "error")]),
    ("s : 'a' 'b' EOF ;", &[("ab", "(s a b)"), ("a b", "error")]),
    ("s : (ID | KW '!') EOF ; ID : [a-z]+ ; KW : 'if' ;", &[("if", "(s if)"), ("if!", "error")]),
    ("s : (A | B '!') EOF ; A : 'a' ; B : 'a' ;", &[("a", "(s a)"), ("a!", "error")]),
    ("s : A+ EOF ; A : 'a'? 'b'? ; WS : ' '* -> skip ;", &[("ab  b a", "(s ab b a)")]),
    ("s : ( : 'a' | 'b' )+ EOF ;", &[("ab", "(s a b)")]),
    ("s : A { f('http://a', '}}') } EOF ; A : 'a' ;", &[("a", "(s a)")]),
    (r"s : W+ EOF ; W : [\p{Alnum}]+ ; X : [\P{Alnum}] -> skip ;", &[("é1-b", "(s é1 b)")]),
    (r"s : line line? EOF ; line : 'x' ('\n'+ | EOF) ;",
        &[("x\nx", r"(s (line x \n) (line x))"), ("xx", "error")]),
    (r"s : C+ EOF ; C : '/' .*? ('\n' | EOF) ;", &[("/a\n/b/c", r"(s /a\n /b/c)")]),
    ("s : (Q | 'q' 'x') EOF ; Q : 'q' 'x'* EOF ;", &[("qx", "(s qx)")]),
    ("s : '<' . ~('>' | B)* '>' EOF ; A : 'a' ; B : 'b' ;", &[("<>a<>", "(s < > a < >)"), ("<ab>", "error")]),
    ("s : (K | X)+ EOF ; K options { caseInsensitive = true; } : 'k' F ; X : 'x' ; fragment F : 'f' ;",
        &[("Kfx", "(s Kf x)"), ("KF", "error"), ("X", "error")]),
    ("options { caseInsensitive = true; } s : (K | X)+ EOF ; K options { caseInsensitive = false; } : 'k' ; X : 'x' ;",
        &[("kX", "(s k X)"), ("K", "error")]),
    ("s : e EOF ; e : '-' e | e '!' | N ; N : [0-9] ;", &[("-1!", "(s (e (e - (e 1)) !))")]),
    ("s : e EOF ; e : e '!' | '-' e | N ; N : [0-9] ;", &[("-1!", "(s (e - (e (e 1) !)))")]),
    ("s : e EOF ; e : e e | N ; N : [0-9] ;", &[("123", "(s (e (e (e 1) (e 2)) (e 3)))")]),
];

/// Each has one rule `e`, and `N` matches `N`.
#[rustfmt::skip]
pub const YACC: &[Case] = &[
    ("%left '+'\n%left '*'\n%left HI\n%%\ne: e '+' e %prec HI | e '*' e | N",
        &[("N*N+N", "(e (e (e N) * (e N)) + (e N))"), ("N+N*N", "(e (e (e N) + (e N)) * (e N))")]),
    ("%left '?'\n%left '+'\n%left ':'\n%%\ne: e '?' e ':' e | e '+' e | N",
        &[("N?N:N+N", "(e (e (e N) ? (e N) : (e N)) + (e N))")]),
    ("%left '+'\n%right '?'\n%%\ne: e '?' e ':' e | e '+' e | N",
        &[("N?N:N+N", "(e (e N) ? (e N) : (e (e N) + (e N)))")]),
    ("%precedence '+'\n%%\ne: e '+' e | N", &[("N+N+N", "(e (e N) + (e (e N) + (e N)))")]),
    ("%left '-'\n%left '*'\n%%\ne: e '-' e | e '*' e | '-' e | N",
        &[("-N*N", "(e - (e (e N) * (e N)))"), ("-N-N", "(e (e - (e N)) - (e N))")]),
    ("%%\ne: '\\a' '\\x9' '\\101' N", &[("\u{7}\tAN", "(e \u{7} \t A N)")]),
];

#[track_caller]
fn check(heading: &str, cases: &[Case]) {
    for (grammar, expected) in cases {
        let (inputs, expected): (Vec<&str>, Vec<&str>) = expected.iter().copied().unzip();
        assert_eq!(
            trees(&format!("{heading}{grammar}"), &inputs),
            expected,
            "{grammar}"
        );
    }
}

#[test]
fn antlr_grammars_give_the_trees_of_antlr() {
    check("grammar G; ", ANTLR);
    let wide: String = (0x100..0x400)
        .map(|code| format!("\\u{code:04X}"))
        .collect();
    assert_eq!(
        trees(&format!("grammar G; s : W ; W : [{wide}] ;"), &["λ"]),
        ["(s λ)"]
    );
}

#[test]
fn yacc_grammars_give_the_trees_of_bison() {
    check("%token N\n", YACC);
}

#[test]
fn only_an_action_that_plainly_skips_does() {
    let grammar = |action| format!("grammar G; s : A* ; A : 'a' {{ {action} }} ;");
    for action in [
        "skip();",
        "this.skip()",
        "$channel = HIDDEN;",
        "n++; setChannel(HIDDEN);",
    ] {
        assert_eq!(trees(&grammar(action), &["a"]), ["(s)"], "{action}");
    }
    for action in [
        "if (n > 0) skip();",
        "noskip();",
        "log(\"HIDDEN\");",
        "/* skip(); */",
    ] {
        assert_eq!(trees(&grammar(action), &["a"]), ["(s a)"], "{action}");
        ll1("check", grammar(action), &[]).says("this action is not run");
    }
}

#[test]
fn what_the_tool_itself_warns_of_draws_a_warning() {
    for (grammar, warning) in [
        (
            "grammar G; e : e '^'<assoc=right> e | 'n' ;",
            "`<assoc=right>` has no effect",
        ),
        (
            "grammar G; s : ID | KW ; ID : [a-z]+ ; KW : 'if' ;",
            "warning: token `KW`",
        ),
        (
            "%precedence '+'\n%%\ne: e '+' e | 'n' ;",
            "`%precedence` gives its operator no associativity",
        ),
        (
            "%right '?'\n%%\ne: e '?' e ':' e | 'n' ;",
            "its last terminal has no precedence",
        ),
    ] {
        ll1("check", grammar, &["--rewrite"]).exits(0).says(warning);
    }
}

#[test]
fn yacc_declarations_name_the_end_and_may_stand_among_the_rules() {
    for (declaration, end) in [
        ("%token END 0", "END"),
        ("%token END 0 \"eof\"", "\"eof\""),
        ("", "YYEOF"),
    ] {
        let grammar = format!("{declaration}\n%%\ns : 'x' end ;\nend : ';' | {end} ;");
        assert_eq!(
            trees(&grammar, &["x", "x;", "x END"]),
            ["(s x (end))", "(s x (end ;))", "error"]
        );
    }
    assert_eq!(
        trees("%token epsilon\n%%\ns : epsilon ;", &["", "epsilon"]),
        ["error", "(s epsilon)"]
    );
    let mixed = "%%\n%type <int> s;\ns : s '+' s | LE ;\n%token LE \"<=\";\n%left '+';";
    assert_eq!(trees(mixed, &["<=+<="]), ["(s (s <=) + (s <=))"]);
    ll1("check", "%type <x> s\nt : 'b' ;\n%%\ns : 'a' ;", &[])
        .exits(2)
        .says("among the declarations");
}

#[test]
fn what_is_folded_in_the_grammar_is_folded_in_the_input() {
    let trees = trees("E→i＋（i）", &["i＋（i）", "i+(i)"]);
    assert_eq!(trees, ["(E i ＋ （ i ）)", "(E i + ( i ))"]);
}

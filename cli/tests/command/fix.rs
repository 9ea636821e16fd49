//! `ll1 fix` and `--fix`.

use fastrand::Rng;
use ll1_oracle::Grammar;

use crate::{EXPRESSIONS, LEFT_RECURSIVE, SMALL, ll1};

#[test]
fn left_recursive_expressions_become_the_textbooks() {
    assert_eq!(ll1("fix", LEFT_RECURSIVE, &[]).exits(0).out, EXPRESSIONS);
    ll1("fix", EXPRESSIONS, &[])
        .exits(0)
        .prints(EXPRESSIONS)
        .says("needs no change");
}

#[test]
fn the_notation_is_kept() {
    let fixed = |text| ll1("fix", text, &[]).exits(0).out;
    assert_eq!(fixed("A→Aa|b"), "A→bA'\nA'→aA'|ε\n");
    assert_eq!(
        fixed("<l> ::= <l> x | y"),
        "<l> ::= y <l'>\n<l'> ::= x <l'> | ε\n"
    );
    assert_eq!(
        fixed("l = 'a' 'b' | 'a' { 'c' } ."),
        "l = 'a' l1 .\nl1 = 'b' | { 'c' } .\n"
    );
}

#[test]
fn the_printed_grammar_has_the_same_language_and_the_stated_verdict() {
    let mut repaired = 0;
    for seed in 0..40 {
        let grammar = Grammar::random_reduced(&mut Rng::with_seed(seed), SMALL);
        let run = ll1("fix", grammar.to_string(), &[]);
        let fixed = Grammar::read(&run.out);
        let language = |grammar: &Grammar| {
            let mut texts: Vec<_> = grammar
                .sentences(4)
                .iter()
                .map(|tokens| grammar.text_of(tokens))
                .collect();
            texts.sort();
            texts
        };
        assert_eq!(language(&fixed), language(&grammar), "{grammar}\n{fixed}");
        assert_eq!(run.code, i32::from(!fixed.is_ll1()), "{grammar}\n{fixed}");
        assert_eq!(ll1("check", &run.out, &[]).code, run.code, "{fixed}");
        repaired += usize::from(fixed.is_ll1() && !grammar.is_ll1());
    }
    assert!(repaired > 3, "{repaired}");
}

#[test]
fn what_cannot_be_mended_is_still_printed() {
    let run = ll1("fix", "S -> if c S | if c S else S | x", &[]).exits(1);
    assert_eq!(
        run.says("not LL(1)").out,
        "S -> if c S S' | x\nS' -> ε | else S\n"
    );
}

#[test]
fn other_commands_can_fix_first() {
    for (command, arguments) in [
        ("sets", &[][..]),
        ("table", &[]),
        ("trace", &["id*id"]),
        ("parse", &["id"]),
    ] {
        let fixed = ll1(command, LEFT_RECURSIVE, &[arguments, &["--fix"]].concat()).exits(0);
        assert_eq!(fixed.out, ll1(command, EXPRESSIONS, arguments).out);
    }
    let mut fixed = ll1("fix", LEFT_RECURSIVE, &["--json"]).exits(0).json();
    let object = fixed.as_object_mut().unwrap();
    assert_eq!(object.remove("text").unwrap(), EXPRESSIONS);
    assert_eq!(object.remove("changed").unwrap(), true);
    assert_eq!(fixed, ll1("check", EXPRESSIONS, &["--json"]).json());
}

#[test]
fn rewriting_inside_the_parser_keeps_the_written_tree() {
    let run = ll1(
        "parse",
        "L -> L x | y",
        &["y x x", "--rewrite", "-f", "sexp"],
    );
    run.exits(0).prints(r#"(L (L (L "y") "x") "x")"#);
}

#[test]
fn rewriting_ranks_antlr_operators_by_their_order() {
    let grammar =
        "grammar G;\ne : <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '+' e | 'x' ;";
    ll1("check", grammar, &[]).exits(1).prints("left recursion");
    for (input, shape) in [
        ("x*x+x", "((x * x) + x)"),
        ("x+x/x*x", "(x + ((x / x) * x))"),
        ("-x^x^x*x", "((- (x ^ (x ^ x))) * x)"),
    ] {
        let run = ll1("parse", grammar, &["--rewrite", "-f", "sexp", "-i", input]).exits(0);
        let tree = run.out.replace('"', "").replace("(e x)", "x");
        assert_eq!(tree.replace("(e ", "(").trim_end(), shape);
    }
    ll1("fix", grammar, &["--rewrite", "--rust"]).prints(r#"left "*" "/";"#);
}

#[test]
fn a_macro_call_keeps_the_declarations_around_its_text() {
    let fixed = |body| {
        ll1("fix", format!("ll1_grammar! {{ {body} }}"), &[])
            .exits(0)
            .out
    };
    assert_eq!(fixed(r#""L -> L x | y""#), "L -> y L'\nL' -> x L' | ε\n");
    for body in [
        r#"token id = "[a-z]+"; "L -> L , id | id""#,
        r#"L -> L "," X | X; X -> ("a" | "b")+ % ";";"#,
    ] {
        ll1("parse", fixed(body), &["a, b"]).exits(0);
    }
}

#[test]
fn lost_actions_are_noted() {
    let text = "pub struct P;\nS: u8 -> s:S \"a\" { s + 1 } | \"b\" { 0 };";
    ll1("fix", text, &[])
        .exits(0)
        .says("`#![rewrite]` keeps them");
}

/// Each file under `fixed/` is what `ll1 fix --rust` prints, and is compiled here.
macro_rules! compiles {
    ($($name:ident: $file:literal, $grammar:expr, $good:literal, $bad:literal;)*) => {$(
        #[test]
        fn $name() {
            // The macro's warnings are deprecations.
            #[deny(deprecated)]
            mod generated {
                include!($file);
            }
            assert_eq!(ll1("fix", $grammar, &["--rust"]).exits(0).out, include_str!($file));
            assert_eq!(generated::Parser::check($good), Ok(()));
            assert!(generated::Parser::check($bad).is_err());
        }
    )*};
}

compiles! {
    rust_for_primes_compiles: "fixed/primes.rs", LEFT_RECURSIVE, "id + id * (id)", "id +";
    rust_for_awkward_names_compiles: "fixed/names.rs",
        "<type> ::= <type> <表达式> | <a b>\n<表达式> ::= if <self> | '\"' | \\\\\n<a b> ::= fn | a-b\n<self> ::= ε | 1st",
        "a-b if 1st \" if \\", "fn fn";
    rust_for_lexer_rules_compiles: "fixed/tokens.rs",
        "grammar G;\nsum : sum '+' INT | INT ;\nINT : [0-9]+ ;\nWS : [ \\t]+ -> skip ;\n",
        "1 + 22", "1 2";
    rust_for_ebnf_compiles: "fixed/groups.rs",
        "call = (name '(') [call {',' call}] ')'.",
        "name(name(), name())", "name(,)";
    rust_for_yacc_precedence_compiles: "fixed/levels.rs",
        "%token NUM\n%left '+'\n%right NEG\n%%\ne : e '+' e | '-' e %prec NEG | NUM ;",
        "-NUM + NUM", "NUM -";
}

#[test]
fn the_flag_that_the_help_names_settles_the_dangling_else() {
    let grammar = "S -> i S S' | a\nS' -> e S | ε\n";
    let help = ll1("check", grammar, &[]).exits(1).out;
    assert!(help.contains(r#"`--prefer "S' -> e S"`"#), "{help}");
    let settled = ll1("check", grammar, &["--prefer", "S' -> e S"]).exits(0);
    assert!(!settled.err.contains("reject"), "{}", settled.err);
}

#[test]
fn check_notes_a_sentence_that_a_preference_rejects() {
    let grammar = "S -> X Y\nX -> a X | ε\nY -> a b | c | ε\nY -> d X Y\n";
    let starved = ll1("check", grammar, &["--prefer", "X -> a X"]).exits(0);
    assert_eq!(
        starved.err.matches("the rules allow `a b`").count(),
        1,
        "{}",
        starved.err
    );

    let grammar = "S -> X a c\nX -> l L | m | k L k\nL -> a b L | ε\n";
    let run = ll1("check", grammar, &["--prefer", "L -> a b L"]).exits(0);
    assert!(run.err.contains("the rules allow `l a c`"), "{}", run.err);

    let grammar = "S -> X Y\nX -> l L | m\nL -> a b L | ε\nY -> a c | d\n";
    let run = ll1("check", grammar, &["--prefer", "L -> a b L"]).exits(0);
    assert!(!run.err.contains("warning"), "{}", run.err);
    run.says(
        "the rules allow `l a c`, but the preference in `L` on `a` makes the parser reject it",
    );
}

#[test]
fn json_says_whether_the_search_behind_an_unknown_verdict_ran_out() {
    let ran_out = |grammar: &str| {
        let out = ll1("check", grammar, &["--json"]).exits(1).out;
        let value: serde_json::Value = serde_json::from_str(&out).unwrap();
        value["conflicts"][0]["search_ran_out"].as_bool()
    };
    assert_eq!(ran_out("S -> a S a | b S b | ε"), Some(true));
    assert_eq!(ran_out("S -> a a a a b | a a a a c"), Some(false));
    assert_eq!(ran_out("S -> a b | a c"), None);
}

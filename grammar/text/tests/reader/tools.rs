//! Yacc and ANTLR.

use ll1_syntax::Fixity;

use crate::{Read, check, refuse};

pub const YACC: &str = r#"%{
#include <stdio.h>
%}
%union { int number; }
%token <number> NUM 258
%token LE "<="
%nonassoc LE
%left '+' '-'
%right NEG
%type <number> sum
%start lines
%%
sum: sum '+' sum { $$ = $1 + $3; puts("}"); }
   | sum '-' { mark('}'); } sum[right]
   | sum LE sum
   | '-' sum %prec NEG
   | NUM
lines: %empty | sum ';' lines ;
%%
int main() { return '; }
"#;

pub const ANTLR: &str = r#"/** Settings. */
grammar Settings;
options { language = Java; }
@header { import x.y; }
file : entries+=entry* EOF ;
entry returns [int n] @init { n = 0; }
     : key=NAME '=' value[1] {count++;} # Pair
     | <assoc=right> '[' NAME ']'       # Section
     ;
value[int depth] : TEXT | NAME | ;
EQUALS : '=' ;
NAME : LETTER (LETTER | '0'..'9' | [\-\]])* ;
fragment LETTER : [a-z\u00E0-\u{FF}] ;
TEXT : '\'' ~('\'' | [\r\n])* '\'' ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
BLANK : [ \t\n]+ -> skip ;
"#;

#[test]
fn yacc_gives_rules_and_precedence_without_its_code() {
    let rules = r#"sum -> sum "+" sum | sum "-" sum | sum "<=" sum | "-" sum | NUM; lines -> ε | sum ";" lines"#;
    check(YACC, rules, &[]);
    let read = Read::new(YACC);
    let levels = read
        .syntax
        .precedence
        .iter()
        .map(|level| (level.fixity, level.operators[0].name.text.as_str()));
    assert_eq!(
        levels.collect::<Vec<_>>(),
        [
            (Fixity::Nonassoc, "<="),
            (Fixity::Left, "+"),
            (Fixity::Right, "NEG")
        ]
    );
    assert_eq!(read.syntax.rules[0].alternatives[3].level, Some(2));
    assert_eq!(read.start(), "lines");
    assert!(!read.analysis().has_errors());
}

#[test]
fn bison_types_and_aliases_are_understood() {
    check(
        "%token <std::vector<int>> LIST _(\"list\")\n%%\ns : LIST <int>{ $$ = 1; } \"list\" ;\n  | ';' ;",
        r#"s -> "list" "list" | ";""#,
        &[],
    );
}

#[test]
fn a_name_that_the_tool_would_refuse_is_pointed_out() {
    let warning = "warning: `b` has no rule, so it is read as a terminal";
    refuse("%token A\n%%\ns : A b ;", &[&format!("3:7 {warning}")]);
    refuse("grammar G;\ns : A b ;", &[&format!("2:7 {warning}")]);
    refuse("%%\ns : A b ;", &[]);
}

#[test]
fn antlr_needs_no_heading() {
    let read = Read::new("s : ID+ EOF ;\nID : 'a'..'z'+ ;");
    assert_eq!(
        (read.rules(), read.tokens()),
        ("s -> ID+".into(), "ID".into())
    );
}

#[test]
fn yacc_names_what_it_cannot_take() {
    refuse(
        "%%\na: b %prec X ;\nb: error ';' ;\nc: b %dprec 1 ;\n'x' ;\nd: {",
        &[
            "2:12 error: `X` has no precedence",
            "3:4 warning: yacc's `error` token is not supported, and is read as an ordinary terminal",
            "4:6 error: `%dprec` is not supported",
            "5:1 error: this belongs to no rule",
            "6:4 error: this action is never closed",
        ],
    );
}

#[test]
fn antlr_gives_rules_labels_and_tokens() {
    check(
        ANTLR,
        r#"file -> entry*; entry -> NAME EQUALS value | "[" NAME "]"; value -> TEXT | NAME | ε"#,
        &[],
    );
    let read = Read::new(ANTLR);
    assert_eq!(
        read.syntax.rules[1].alternatives[1]
            .label
            .as_ref()
            .unwrap()
            .text,
        "Section"
    );
    assert_eq!(read.tokens(), "EQUALS NAME TEXT - -");
    assert!(
        read.matches("NAME", "é-]9") && !read.matches("NAME", "9") && !read.matches("NAME", "a\\")
    );
    assert!(read.matches("TEXT", "'a b'") && !read.matches("TEXT", "'a\nb'"));
    assert_eq!(read.syntax.tokens[3].regex.text, r"/\*(?s:.)*?\*/");
}

#[test]
fn antlr_skips_only_what_it_is_told_to() {
    assert!(
        Read::new("grammar G; s : A ; A : 'a' ;")
            .syntax
            .options
            .skip_none
    );
    assert!(!Read::new(ANTLR).syntax.options.skip_none);
    assert!(
        Read::new("grammar G; options { caseInsensitive = true; } s : 'a' ;")
            .syntax
            .options
            .ignore_case
    );
}

#[test]
fn antlr_3_gives_the_same_without_its_trees() {
    let text = "grammar G;\ntokens { PLUS = '+'; SUM; }\ns : N ('+'^ N)* ';'! -> ^(SUM N+) ;\nN : '0'..'9'+ ;\n\
                C : '{' (options { greedy = false; } : .)* '}' { $channel = HIDDEN; } ;";
    check(text, r#"s -> N (PLUS N)* ";""#, &[]);
    let read = Read::new(text);
    assert_eq!(read.tokens(), "PLUS N -");
    assert_eq!(read.syntax.tokens[2].regex.text, r"\{(?s:.)*?\}");
}

#[test]
fn antlr_names_what_it_cannot_take() {
    refuse(
        "grammar G;\nimport H;\na : {ok()}? b ;\nb : 'a'..'z' ;\nc : b*? ;\nd : EOF b ;\nA : '(' A ')' ;\nB : 'b' -> pushMode(M) ;\nmode M;\nC : ~'ab' ;\ne : b",
        &[
            "2:8 error: cannot import `H`",
            "3:5 error: predicates are not supported",
            "4:5 error: in a parser rule, `.`, `~` or a range must stand for 1 to 1000 tokens",
            "5:5 error: a non-greedy loop in a parser rule is not supported",
            "7:9 error: a recursive token is not supported: `A` contains itself",
            "8:12 error: the lexer command `pushMode` is not supported",
            "9:1 error: lexer modes are not supported",
            "10:5 error: an exception of more than single characters is not supported in a token",
            "11:5 error: the rule `e` has no closing `;`",
        ],
    );
}

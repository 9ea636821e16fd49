//! Parses Oberon-07 modules, and lists the procedures that each declares.
//!
//! ```text
//! cargo run --example oberon [FILE]...
//! ```
//!
//! Oberon's report is not quite LL(1): only a symbol table can tell `M.x` from a field selection, or
//! the type guard `v(T)` from a call. This grammar reads each pair as one form, as compilers do.

use std::process::ExitCode;

ll1::ll1_grammar! {
    struct Oberon;

    token IDENT = "[A-Za-z][A-Za-z0-9]*";
    token NUMBER = r"[0-9][0-9A-F]*[HX]|[0-9]+(\.[0-9]*(E[+-]?[0-9]+)?)?" then number;
    token STRING = r#""[^"\r\n]*""#;
    skip r"\s+";
    skip r"\(\*" then comment;

    Module -> "MODULE" IDENT ";" Imports? Declarations ("BEGIN" Statements)? "END" IDENT ".";
    Imports -> "IMPORT" (IDENT (":=" IDENT)?)+ % "," ";";

    Declarations
        -> ("CONST" (Definition "=" Expression ";")*)?
           ("TYPE" (Definition "=" Type ";")*)?
           ("VAR" (Fields ";")*)?
           (Procedure ";")*;
    Definition -> IDENT "*"?;
    Qualified -> IDENT ("." IDENT)?;
    Fields -> Definition+ % "," ":" Type;

    Type -> Qualified
          | "ARRAY" Expression+ % "," "OF" Type
          | "RECORD" ("(" Qualified ")")? Fields* %% ";" "END"
          | "POINTER" "TO" Type
          | "PROCEDURE" Signature?;

    Procedure
        -> "PROCEDURE" Definition Signature? ";"
           Declarations ("BEGIN" Statements)? ("RETURN" Expression)? "END" IDENT;
    Signature -> "(" Parameters* % ";" ")" (":" Qualified)?;
    Parameters -> "VAR"? IDENT+ % "," ":" ("ARRAY" "OF")* Qualified;

    Statements -> Statement+ % ";";
    Statement
        -> Designator (":=" Expression)?
         | "IF" Branch<"THEN">+ % "ELSIF" ("ELSE" Statements)? "END"
         | "WHILE" Branch<"DO">+ % "ELSIF" "END"
         | "CASE" Expression "OF" Case+ % "|" "END"
         | "REPEAT" Statements "UNTIL" Expression
         | "FOR" IDENT ":=" Expression "TO" Expression ("BY" Expression)? "DO" Statements "END"
         | ;
    Branch<Keyword> -> Expression Keyword Statements;
    Case -> (Range+ % "," ":" Statements)?;
    Range -> Expression (".." Expression)?;

    Expression -> Sum (("=" | "#" | "<" | "<=" | ">" | ">=" | "IN" | "IS") Sum)?;
    Sum -> ("+" | "-")? Term+ % ("+" | "-" | "OR");
    Term -> Factor+ % ("*" | "/" | "DIV" | "MOD" | "&");
    Factor -> NUMBER | STRING | "NIL" | "TRUE" | "FALSE" | "{" Range* % "," "}"
            | Designator | "(" Expression ")" | "~" Factor;
    Designator -> IDENT ("." IDENT | "[" Expression+ % "," "]" | "^" | "(" Expression* % "," ")")*;
}

/// The length of a number. In `1..9`, the dot is not the number's.
fn number(text: &str) -> Option<usize> {
    let end = |from: usize, class: fn(&u8) -> bool| {
        from + text.bytes().skip(from).take_while(class).count()
    };
    let hex = end(0, |byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'));
    if text[hex..].starts_with(['H', 'X']) {
        return Some(hex + 1);
    }
    let whole = end(0, u8::is_ascii_digit);
    if !text[whole..].starts_with('.') || text[whole..].starts_with("..") {
        return Some(whole);
    }
    let fraction = end(whole + 1, u8::is_ascii_digit);
    let scale = ["E+", "E-", "E"]
        .into_iter()
        .find(|scale| text[fraction..].starts_with(scale));
    let digits = scale.map(|scale| fraction + scale.len());
    Some(
        digits
            .map(|from| end(from, u8::is_ascii_digit))
            .filter(|&to| Some(to) > digits)
            .unwrap_or(fraction),
    )
}

/// The length of a comment, which may hold others.
fn comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn procedures(text: &str) -> Result<Vec<String>, ll1::Error> {
    let tree = Oberon::tree(text)?;
    let procedures = tree
        .root()
        .descendants()
        .filter(|node| node.rule() == Some(OberonRule::Procedure));
    Ok(procedures
        .filter_map(|node| Some(node.children().nth(1)?.text().to_owned()))
        .collect())
}

const SAMPLE: &str = "
    MODULE Digits; (* a comment (* within *) a comment *)
      PROCEDURE Kind*(n: INTEGER): REAL;
        VAR kind: REAL;
        PROCEDURE Nothing; END Nothing;
      BEGIN
        CASE n OF 0..9: kind := 1. | 0AH..0FFH: kind := 2.5E-1 END
        RETURN kind
      END Kind;
    END Digits.
";

fn main() -> ExitCode {
    let mut modules: Vec<_> = std::env::args()
        .skip(1)
        .map(|path| (std::fs::read_to_string(&path), path))
        .collect();
    if modules.is_empty() {
        modules.push((Ok(SAMPLE.to_owned()), "sample".to_owned()));
    }
    let mut status = ExitCode::SUCCESS;
    for (text, name) in modules {
        let text = text.map_err(|error| error.to_string());
        match text
            .and_then(|text| procedures(&text).map_err(|error| error.excerpt(&text).to_string()))
        {
            Ok(procedures) => println!("{name}: {}", procedures.join(" ")),
            Err(error) => {
                eprintln!("{name}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn comments_nest_and_ranges_are_not_reals() {
    assert_eq!(procedures(SAMPLE).unwrap(), ["Kind*", "Nothing"]);
    let unclosed = Oberon::check("MODULE M; (* (* *) END M.").unwrap_err();
    assert_eq!(unclosed.span().start, 10);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn every_corpus_module_parses() {
    let folder =
        std::path::Path::new(&std::env::var_os("LL1_CORPUS").unwrap()).join("programs/oberon07");
    let mut count = 0;
    for file in folder.read_dir().unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let headings = text
            .lines()
            .filter(|line| line.trim_start().starts_with("PROCEDURE "))
            .count();
        assert_eq!(procedures(&text).unwrap().len(), headings, "{text}");
        count += 1;
    }
    assert_eq!(count, 8);
}

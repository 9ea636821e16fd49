//! The grammar file of Python's lib2to3, with declarations in place of a lexer.

// The file has rules that `file_input` never reaches, and each is a warning.
#![allow(deprecated)]

corpus_grammar! {
    "python_lib2to3_Grammar.txt"
    #![rewrite]
    #![greedy]
    /// Python 2 and 3 from source text.
    pub struct Python;

    fragment DIGITS = "[0-9]+(_[0-9]+)*";
    fragment EXPONENT = "[eE][-+]?(?&DIGITS)";
    fragment FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    fragment BASED = "0([xX](_?[0-9a-fA-F])+|[oO](_?[0-7])+|[bB](_?[01])+)";
    fragment ESCAPE = r"\\((?s:.)|\r\n)";
    fragment SHORT = r#"'([^'\\\r\n]|(?&ESCAPE))*'|"([^"\\\r\n]|(?&ESCAPE))*""#;
    fragment LONG = r#"'''('{0,2}([^'\\]|(?&ESCAPE)))*'''|"""("{0,2}([^"\\]|(?&ESCAPE)))*""""#;

    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token NUMBER = "((?&BASED)|(?&DIGITS))[lL]?|((?&FLOAT)|(?&DIGITS))[jJ]?";
    token STRING = "([rRuUbBfF]|[uUbBfF][rR]|[rR][bBfF])?((?&SHORT)|(?&LONG))";
    skip COMMENT = r"#[^\r\n]*";
    skip r"[ \t\f]+|\\\r?\n";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")" "[" "]" "{" "}"; }

    // The file leaves these to the lexer, and has its first rule further down.
    #![start = file_input]
    contextual "async" "await";
    ASYNC -> "async";
    AWAIT -> "await";
    ENDMARKER -> ;
}

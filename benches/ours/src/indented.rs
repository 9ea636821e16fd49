//! A small language of indented blocks.

ll1::ll1_grammar! {
    pub struct Indented;

    token NAME = "[a-z]+";
    skip " +";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; }

    Block -> Statement*;
    Statement -> NAME NEWLINE | "if" NAME ":" NEWLINE INDENT Block DEDENT;
}

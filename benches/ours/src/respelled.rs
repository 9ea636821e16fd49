//! JSON spelled another way: lists by right recursion, other patterns, and one blank at a time.

ll1::ll1_grammar! {
    pub struct Respelled;

    token NUMBER = r"(-|)([1-9]([0-9])*|0)(\.[0-9][0-9]*|)((E|e)(-|\+|)[0-9]+|)";
    token STRING = r#""(\\(u[A-Fa-f0-9]{2}[[:xdigit:]]{2}|[trnfb/\\"])|[\]-\x{10ffff}#-\[! ]+)*""#;
    skip r"\n|\r|\t| ";

    Element  -> Object | Array | STRING | NUMBER | "true" | "false" | "null";
    Object   -> "{" Members "}";
    Members  -> Member Members1 | ;
    Members1 -> "," Member Members1 | ;
    Member   -> STRING ":" Element;
    Array    -> "[" Items "]";
    Items    -> Element Items1 | ;
    Items1   -> "," Element Items1 | ;
}

//! JSON spelled in other ways: lists by recursion, other patterns, and one space at a time.

ll1::ll1_grammar! {
    pub struct RightRecursive;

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

ll1::ll1_grammar! {
    #![rewrite]
    pub struct LeftRecursive;

    token STRING = r#""[^\x00-\x1f\\"]*(\\([/"\\bfnrt]|u[a-fA-F0-9]{4})[^\x00-\x1f\\"]*)*""#;
    token NUMBER = r"-?([0-9]|[1-9][0-9]+)(\.[0-9]+|[eE][-+]?[0-9]+|\.[0-9]+[eE][-+]?[0-9]+)?";
    skip r"[\n\r]+";
    skip r"[\t ]+";

    Element -> STRING | NUMBER | "true" | "false" | "null"
             | "{" "}" | "{" Members "}" | "[" "]" | "[" Items "]";
    Members -> Members "," Member | Member;
    Member  -> STRING ":" Element;
    Items   -> Items "," Element | Element;
}

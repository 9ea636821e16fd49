//! The syntax of Lua 5.4, with the rules and names of section 9 of its reference manual.

ll1::ll1_grammar! {
    // `prefixexp`, `var` and `functioncall` are left-recursive through one another. Lua reads a `(`
    // after an expression as a call, even on a new line, which is the greedy choice.
    #![rewrite]
    #![greedy]

    /// A parser for Lua 5.4.
    pub struct Lua;

    #[expected = "a name"]
    token Name = "[A-Za-z_][A-Za-z0-9_]*";
    #[expected = "a number"]
    token Numeral = r"(?x)
        ([0-9]+ (\.[0-9]*)? | \.[0-9]+) ([eE][+-]?[0-9]+)?
      | 0[xX] ([[:xdigit:]]+ (\.[[:xdigit:]]*)? | \.[[:xdigit:]]+) ([pP][+-]?[0-9]+)?";
    #[expected = "a string"]
    token ShortString = r#"(?x)
        " ( [^"\\\r\n] | \\ ( [abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | [0-9]
                            | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* "
      | ' ( [^'\\\r\n] | \\ ( [abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | [0-9]
                            | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* '"#;
    #[expected = "a string"]
    token LongString = r"\[=*\[" then long_bracket;

    skip "[[:space:]]+";
    skip r"--\[=*\[" then long_bracket;
    skip r"--(\[=*([^\[=\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?";

    precedence {
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        prefix "not" "#" "-" "~";
        right "^";
    }

    chunk -> block;
    block -> stat* retstat?;

    #[expected = "a statement"]
    stat -> ";"
          | varlist "=" explist
          | functioncall
          | label
          | "break"
          | "goto" Name
          | "do" block "end"
          | "while" exp "do" block "end"
          | "repeat" block "until" exp
          | "if" exp "then" block ("elseif" exp "then" block)* ("else" block)? "end"
          | "for" Name "=" exp "," exp ("," exp)? "do" block "end"
          | "for" namelist "in" explist "do" block "end"
          | "function" funcname funcbody
          | "local" "function" Name funcbody
          | "local" attnamelist ("=" explist)?;

    attnamelist -> Name attrib ("," Name attrib)*;
    attrib      -> ("<" Name ">")?;
    retstat     -> "return" explist? ";"?;
    label       -> "::" Name "::";
    funcname    -> Name ("." Name)* (":" Name)?;
    varlist     -> var ("," var)*;
    #[expected = "a variable"]
    var         -> Name | prefixexp "[" exp "]" | prefixexp "." Name;
    namelist    -> Name ("," Name)*;
    explist     -> exp ("," exp)*;

    #[expected = "an expression"]
    exp -> "nil" | "false" | "true" | Numeral | LiteralString | "..."
         | functiondef | prefixexp | tableconstructor
         | exp binop exp
         | unop exp;

    #[expected = "an expression"]
    prefixexp        -> var | functioncall | "(" exp ")";
    functioncall     -> prefixexp args | prefixexp ":" Name args;
    #[expected = "arguments"]
    args             -> "(" explist? ")" | tableconstructor | LiteralString;
    functiondef      -> "function" funcbody;
    funcbody         -> "(" parlist? ")" block "end";
    // The manual's `namelist ["," "..."]`, which needs two tokens of lookahead as it stands.
    parlist          -> Name ("," parlist)? | "...";
    tableconstructor -> "{" fieldlist? "}";
    fieldlist        -> field+ %% fieldsep;
    field            -> "[" exp "]" "=" exp | Name "=" exp | exp;
    fieldsep         -> "," | ";";
    LiteralString    -> ShortString | LongString;

    binop -> "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
           | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or";
    unop  -> "-" | "not" | "#" | "~";
}

/// The length of a long string or comment: `[==[` runs to the next `]==]`.
fn long_bracket(text: &str) -> Option<usize> {
    let (_, after_bracket) = text.split_once('[')?;
    let (level, body) = after_bracket.split_once('[')?;
    let (_, rest) = body.split_once(&["]", level, "]"].concat())?;
    Some(text.len() - rest.len())
}

//! The syntax of Lua 5.4, with the rules and names of section 9 of its reference manual.

ll1::ll1_grammar! {
    // `prefixexp`, `var` and `functioncall` are left-recursive through one another. Lua reads a `(`
    // after an expression as a call, even on a new line, which is the greedy choice.
    #![rewrite]
    #![greedy]

    /// A parser for Lua 5.4.
    pub struct Lua;

    /// The typed tree, which `examples/lua_lint.rs` reads.
    pub mod ast;

    #[expected = "a name"]
    token Name = "[A-Za-z_][A-Za-z0-9_]*";
    #[expected = "a number"]
    #[not_before("[A-Za-z0-9_.]")]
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

    chunk -> body:block;
    block -> statements:stat* result:retstat?;

    #[expected = "a statement"]
    stat -> ";"                                                             # Empty
          | targets:varlist "=" values:explist                              # Assign
          | functioncall                                                    # Call
          | label
          | "break"
          | "goto" to:Name
          | "do" body:block "end"
          | "while" test:exp "do" body:block "end"
          | "repeat" body:block "until" test:exp
          | "if" tests:exp "then" bodies:block
            ("elseif" tests:exp "then" bodies:block)* ("else" otherwise:block)? "end"
          | "for" name:Name "=" from:exp "," to:exp ("," step:exp)?
            "do" body:block "end"                                           # NumericFor
          | "for" names:namelist "in" values:explist "do" body:block "end"  # GenericFor
          | "function" name:funcname body:funcbody
          | "local" "function" name:Name body:funcbody                      # LocalFunction
          | "local" names:attnamelist ("=" values:explist)?;

    attnamelist -> names:Name attrib ("," names:Name attrib)*;
    attrib      -> ("<" Name ">")?;
    retstat     -> "return" values:explist? ";"?;
    label       -> "::" Name "::";
    funcname    -> Name ("." Name)* (":" Name)?;
    varlist     -> targets:var ("," targets:var)*;
    #[expected = "a variable"]
    var         -> Name
                 | table:prefixexp "[" key:exp "]"  # Index
                 | table:prefixexp "." key:Name     # Field;
    namelist    -> names:Name ("," names:Name)*;
    explist     -> values:exp ("," values:exp)*;

    #[expected = "an expression"]
    exp -> "nil" | "false" | "true" | Numeral | LiteralString | "..."  # Varargs
         | functiondef | prefixexp | tableconstructor
         | left:exp op:binop right:exp                                 # Binary
         | op:unop operand:exp                                         # Unary;

    #[expected = "an expression"]
    prefixexp        -> var | functioncall | "(" inner:exp ")"  # Paren;
    functioncall     -> callee:prefixexp args:args                    # Function
                      | receiver:prefixexp ":" name:Name args:args    # Method;
    #[expected = "arguments"]
    args             -> "(" values:explist? ")"  # List | tableconstructor | LiteralString;
    functiondef      -> "function" body:funcbody;
    funcbody         -> "(" parameters:parlist? ")" body:block "end";
    // The manual's `namelist ["," "..."]`, which needs two tokens of lookahead as it stands.
    parlist          -> name:Name ("," rest:parlist)?  # Name | "..."  # Varargs;
    tableconstructor -> "{" list:fieldlist? "}";
    fieldlist        -> fields:field+ %% fieldsep;
    field            -> "[" key:exp "]" "=" value:exp  # Computed
                      | key:Name "=" value:exp         # Named
                      | exp                            # Positional;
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

//! PL/0, counting statements and factors.

ll1::ll1_grammar! {
    pub struct Pl0;

    token NAME = "[a-zA-Z_][a-zA-Z0-9_]*";
    token NUMBER = "[0-9]+";
    skip r"[ \t\r\n]+";

    Program: usize -> a:Block "." { a };
    Block: usize
        -> ("const" (NAME "=" NUMBER)+ % "," ";")? ("var" NAME+ % "," ";")?
           a:Procedures b:Statement                     { a + b };
    #[rewrite]
    Procedures: usize
        -> a:Procedures "procedure" NAME ";" b:Block ";" { a + b }
         |                                              { 0 };
    Statement: usize
        -> NAME ":=" a:Expression                       { a + 1 }
         | "call" NAME                                  { 1 }
         | "begin" a:Statements "end"                   { a + 1 }
         | "if" a:Condition "then" b:Statement          { a + b + 1 }
         | "while" a:Condition "do" b:Statement         { a + b + 1 }
         |                                              { 0 };
    #[rewrite]
    Statements: usize -> a:Statements ";" b:Statement { a + b } | Statement;
    Condition: usize
        -> "odd" a:Expression                           { a }
         | a:Expression ("=" | "#" | "<" | "<=" | ">" | ">=") b:Expression { a + b };
    #[rewrite]
    Expression: usize -> a:Expression ("+" | "-") b:Term { a + b } | ("+" | "-")? a:Term { a };
    #[rewrite]
    Term: usize -> a:Term ("*" | "/") b:Factor { a + b } | Factor;
    Factor: usize -> NAME { 1 } | NUMBER { 1 } | "(" a:Expression ")" { a + 1 };
}

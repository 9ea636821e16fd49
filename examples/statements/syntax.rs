//! The grammar, and the syntax tree that it builds.

use std::ops::Range;

#[derive(Debug)]
pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Expr<'a>),
    Function(&'a str, Vec<&'a str>, Vec<Self>),
    If(Expr<'a>, Box<Self>, Option<Box<Self>>),
    While(Expr<'a>, Vec<Self>),
    Block(Vec<Self>),
    Return(Expr<'a>),
    Print(Expr<'a>),
    Evaluate(Expr<'a>),
    /// Stands in for these bytes, which have a syntax error.
    Broken(Range<usize>),
}

#[derive(Debug)]
pub enum Expr<'a> {
    Number(i64),
    Variable(&'a str),
    Call(&'a str, Vec<Self>),
    Unary(&'a str, Box<Self>),
    Binary(Box<Self>, &'a str, Box<Self>),
    Broken,
}

ll1::ll1_grammar! {
    // `NAME "=" …`, `NAME "(" …` and `NAME` all begin alike, and so do the two forms of `if`.
    #![rewrite]

    pub struct Language;

    #[expected = "a name"]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[expected = "a number"]
    token NUMBER = "[0-9]+";
    skip r"\s+";
    skip "//.*";

    precedence {
        left "||";
        left "&&";
        nonassoc "==" "!=" "<" "<=" ">" ">=";
        left "+" "-";
        left "*" "/" "%";
        prefix "-" "!";
    }

    Program: Vec<Statement<'input>> -> Statement*;

    #[expected = "a statement"]
    #[recover(Statement::Broken)]
    Statement: Statement<'input>
        -> "let" n:NAME "=" e:Expr ";"             { Statement::Let(n, e) }
         | n:NAME "=" e:Expr ";"                   { Statement::Assign(n, e) }
         | "fn" n:NAME p:Arguments<NAME> b:Block   { Statement::Function(n, p, b) }
         | "if" "(" c:Expr ")" a:Statement         { Statement::If(c, Box::new(a), None) }
         | #[prefer] "if" "(" c:Expr ")" a:Statement "else" b:Statement
                                                   { Statement::If(c, Box::new(a), Some(Box::new(b))) }
         | "while" c:Expr b:Block                  { Statement::While(c, b) }
         | b:Block                                 { Statement::Block(b) }
         | "return" e:Expr ";"                     { Statement::Return(e) }
         | "print" e:Expr ";"                      { Statement::Print(e) }
         | e:Expr ";"                              { Statement::Evaluate(e) };

    Block: Vec<Statement<'input>> -> "{" Statement* "}";
    Arguments<X>: Vec<X> -> "(" X* %% "," ")";

    #[expected = "an expression"]
    #[recover(|_| Expr::Broken)]
    Expr: Expr<'input>
        -> a:Expr op:("||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%") b:Expr
                                      { Expr::Binary(Box::new(a), op, Box::new(b)) }
         | op:("-" | "!") a:Expr      { Expr::Unary(op, Box::new(a)) }
         | n:NAME a:Arguments<Expr>   { Expr::Call(n, a) }
         | n:NAME                     { Expr::Variable(n) }
         | n:NUMBER                   {? n.parse().map(Expr::Number) }
         | "(" Expr ")";
}

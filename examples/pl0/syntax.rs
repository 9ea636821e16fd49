//! Parses PL/0 to a syntax tree.

pub struct Block<'a> {
    pub constants: Vec<(&'a str, i64)>,
    pub variables: Vec<&'a str>,
    pub procedures: Vec<(&'a str, Self)>,
    pub body: Statement<'a>,
}

pub enum Statement<'a> {
    Assign(&'a str, Expr<'a>),
    Call(&'a str),
    Read(&'a str),
    Write(Expr<'a>),
    Sequence(Vec<Self>),
    If(Expr<'a>, Box<Self>),
    While(Expr<'a>, Box<Self>),
}

/// A condition is an expression too, with the value 0 for false.
pub enum Expr<'a> {
    Number(i64),
    Name(&'a str),
    Binary(Box<Self>, Operator, Box<Self>),
}

/// Gives `None` on overflow or division by zero.
pub type Operator = fn(i64, i64) -> Option<i64>;

fn binary<'a>(a: Expr<'a>, operator: Operator, b: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(a), operator, Box::new(b))
}

ll1::ll1_grammar! {
    #![ignore_case]

    pub struct Pl0;

    token NAME = "[a-z][a-z0-9_]*";
    token DIGITS = "[0-9]+";
    skip r"\s+";
    skip r"\{[^}]*\}";

    Program: Block<'input> -> Block ".";

    Block: Block<'input>
        -> constants:("const" (NAME "=" Number)+ % "," ";")?
           variables:("var" NAME+ % "," ";")?
           procedures:("procedure" NAME ";" Block ";")*
           body:Statement
           {
               let (constants, variables) = (constants.unwrap_or_default(), variables.unwrap_or_default());
               Block { constants, variables, procedures, body }
           };

    Statement: Statement<'input>
        -> n:NAME ":=" e:Sum                     { Statement::Assign(n, e) }
         | "call" n:NAME                         { Statement::Call(n) }
         | ("read" | "?") n:NAME                 { Statement::Read(n) }
         | ("write" | "!") e:Sum                 { Statement::Write(e) }
         | "begin" s:Statement+ % ";" "end"      { Statement::Sequence(s) }
         | "if" c:Condition "then" s:Statement   { Statement::If(c, Box::new(s)) }
         | "while" c:Condition "do" s:Statement  { Statement::While(c, Box::new(s)) }
         |                                       { Statement::Sequence(Vec::new()) };

    Condition: Expr<'input>
        -> "odd" a:Sum              { binary(a, i64::checked_rem, Expr::Number(2)) }
         | a:Sum r:Relation b:Sum   { binary(a, r, b) };

    Relation: Operator
        -> "="  { |a, b| Some((a == b).into()) }
         | "#"  { |a, b| Some((a != b).into()) }
         | "<"  { |a, b| Some((a < b).into()) }
         | "<=" { |a, b| Some((a <= b).into()) }
         | ">"  { |a, b| Some((a > b).into()) }
         | ">=" { |a, b| Some((a >= b).into()) };

    #[rewrite]
    Sum: Expr<'input>
        -> a:Sum "+" b:Term   { binary(a, i64::checked_add, b) }
         | a:Sum "-" b:Term   { binary(a, i64::checked_sub, b) }
         | "-" b:Term         { binary(Expr::Number(0), i64::checked_sub, b) }
         | "+"? Term;

    #[rewrite]
    Term: Expr<'input>
        -> a:Term "*" b:Factor   { binary(a, i64::checked_mul, b) }
         | a:Term "/" b:Factor   { binary(a, i64::checked_div, b) }
         | Factor;

    Factor: Expr<'input> -> n:NAME { Expr::Name(n) } | n:Number { Expr::Number(n) } | "(" Sum ")";
    Number: i64 -> digits:DIGITS {? digits.parse() };
}

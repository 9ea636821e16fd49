//! Lua 5.4 to a syntax tree of the user's own types. Names and strings borrow from the text.

type Names<'a> = Vec<&'a str>;
type Expressions<'a> = Vec<Expression<'a>>;

pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub result: Option<Expressions<'a>>,
}

pub enum Statement<'a> {
    Empty,
    Assign(Expressions<'a>, Expressions<'a>),
    Call(Expression<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Expression<'a>, Block<'a>),
    Repeat(Block<'a>, Expression<'a>),
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Block<'a>>),
    NumericFor(&'a str, Expressions<'a>, Block<'a>),
    GenericFor(Names<'a>, Expressions<'a>, Block<'a>),
    Function(Names<'a>, Option<&'a str>, Box<Function<'a>>),
    LocalFunction(&'a str, Box<Function<'a>>),
    Local(Vec<(&'a str, Option<&'a str>)>, Expressions<'a>),
}

pub struct Function<'a> {
    /// The last may be `...`.
    pub parameters: Names<'a>,
    pub body: Block<'a>,
}

pub enum Expression<'a> {
    Nil,
    Boolean(bool),
    Varargs,
    Number(f64),
    /// As it is written, with its quotes and escapes.
    Text(&'a str),
    Name(&'a str),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Parenthesized(Box<Self>),
    Suffixed(Box<Self>, Vec<Suffix<'a>>),
    Unary(&'a str, Box<Self>),
    Binary(&'a str, Box<[Self; 2]>),
}

pub enum Suffix<'a> {
    Field(&'a str),
    Index(Expression<'a>),
    Call(Option<&'a str>, Expressions<'a>),
}

pub enum Field<'a> {
    Computed(Expression<'a>, Expression<'a>),
    Named(&'a str, Expression<'a>),
    Positional(Expression<'a>),
}

ll1::ll1_grammar! {
    #![greedy]
    pub struct TypedLua;

    token NAME = "[A-Za-z_][A-Za-z0-9_]*";
    #[not_before("[A-Za-z0-9_.]")]
    token DECIMAL = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    #[not_before("[A-Za-z0-9_.]")]
    token HEXADECIMAL = r"0[xX]([[:xdigit:]]+(\.[[:xdigit:]]*)?|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?";
    fragment ESCAPE = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\})"#;
    token SHORT = r#""([^"\\\r\n]|(?&ESCAPE))*"|'([^'\\\r\n]|(?&ESCAPE))*'"#;
    token LONG = r"\[=*\[" then long_bracket;
    skip "[[:space:]]+";
    skip r"--\[=*\[" then long_bracket;
    skip r"--(\[=*([^\[=\r\n][^\r\n]*)?|[^\[\r\n][^\r\n]*)?";

    precedence {
        left "or"; left "and"; left "<" ">" "<=" ">=" "~=" "=="; left "|"; left "~"; left "&";
        left "<<" ">>"; right ".."; left "+" "-"; left "*" "/" "//" "%";
        prefix "not" "#" "-" "~"; right "^";
    }

    Body: Block<'input> -> statements:Stat* result:("return" values:Exp* % "," ";"? { values }): Expressions<'input>?
        { Block { statements, result } };

    Stat: Statement<'input>
        -> ";"                                   { Statement::Empty }
         | first:Suffixed rest:(("," Suffixed)* "=" Exps)?  {? assignment_or_call(first, rest) }
         | "::" name:NAME "::"                   { Statement::Label(name) }
         | "break"                               { Statement::Break }
         | "goto" name:NAME                      { Statement::Goto(name) }
         | body:Do                               { Statement::Do(body) }
         | "while" test:Exp body:Do              { Statement::While(test, body) }
         | "repeat" body:Body "until" test:Exp   { Statement::Repeat(body, test) }
         | "if" arms:(Exp "then" Body)+ % "elseif" other:("else" Body)? "end"  { Statement::If(arms, other) }
         | "for" For
         | "function" path:NAME+ % "." method:(":" NAME)? body:Func  { Statement::Function(path, method, body) }
         | "local" Local;
    #[rewrite]
    For: Statement<'input>
        -> name:NAME "=" bounds:Exps body:Do {?
               let is_valid = matches!(bounds.len(), 2 | 3);
               is_valid.then_some(Statement::NumericFor(name, bounds, body)).ok_or("expected two or three bounds")
           }
         | first:NAME mut names:("," NAME)* "in" values:Exps body:Do {
               names.insert(0, first);
               Statement::GenericFor(names, values, body)
           };
    Local: Statement<'input>
        -> "function" name:NAME body:Func  { Statement::LocalFunction(name, body) }
         | names:(NAME ("<" NAME ">")?)+ % "," values:("=" Exps)?  { Statement::Local(names, values.unwrap_or_default()) };
    Do: Block<'input> -> "do" Body "end";
    Func: Box<Function<'input>> -> "(" parameters:Parameter* % "," ")" body:Body "end" {?
        let is_valid = !parameters.iter().rev().skip(1).any(|name| *name == "...");
        is_valid.then(|| Box::new(Function { parameters, body })).ok_or("`...` must come last")
    };
    Parameter: &'input str -> NAME | dots:"..." { dots };

    Exps: Expressions<'input> -> Exp+ % ",";
    Exp: Expression<'input>
        -> "nil"                 { Expression::Nil }
         | "true"                { Expression::Boolean(true) }
         | "false"               { Expression::Boolean(false) }
         | "..."                 { Expression::Varargs }
         | digits:DECIMAL        {? digits.parse().map(Expression::Number) }
         | digits:HEXADECIMAL    {? hexadecimal(&digits[2..]).map(Expression::Number) }
         | "function" body:Func  { Expression::Function(body) }
         | Constant
         | Suffixed
         | op:("not" | "#" | "-" | "~") operand:Exp  { Expression::Unary(op, Box::new(operand)) }
         | left:Exp op:("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>"
                      | ".." | "+" | "-" | "*" | "/" | "//" | "%" | "^") right:Exp
           { Expression::Binary(op, Box::new([left, right])) };
    Constant: Expression<'input>
        -> text:(SHORT | LONG)                   { Expression::Text(text) }
         | "{" fields:Entry* %% ("," | ";") "}"  { Expression::Table(fields) };
    Entry: Field<'input>
        -> "[" key:Exp "]" "=" value:Exp  { Field::Computed(key, value) }
         | if(|ahead| ahead.token(1) == TypedLuaToken::Eq) key:NAME "=" value:Exp  { Field::Named(key, value) }
         | value:Exp                      { Field::Positional(value) };
    Suffixed: Expression<'input> -> first:Primary rest:Tail* {
        if rest.is_empty() { first } else { Expression::Suffixed(Box::new(first), rest) }
    };
    Primary: Expression<'input>
        -> name:NAME          { Expression::Name(name) }
         | "(" inner:Exp ")"  { Expression::Parenthesized(Box::new(inner)) };
    Tail: Suffix<'input>
        -> "." name:NAME    { Suffix::Field(name) }
         | "[" key:Exp "]"  { Suffix::Index(key) }
         | method:(":" NAME)? values:Arguments  { Suffix::Call(method, values) };
    Arguments: Expressions<'input> -> "(" Exp* % "," ")" | only:Constant { vec![only] };
}

fn assignment_or_call<'a>(
    first: Expression<'a>,
    rest: Option<(Expressions<'a>, Expressions<'a>)>,
) -> Result<Statement<'a>, &'static str> {
    let is_call = |expression: &Expression| match expression {
        Expression::Suffixed(_, suffixes) => matches!(suffixes.last(), Some(Suffix::Call(..))),
        _ => false,
    };
    let Some((mut targets, values)) = rest else {
        return is_call(&first)
            .then_some(Statement::Call(first))
            .ok_or("expected a call");
    };
    targets.insert(0, first);
    let is_value =
        |target: &Expression| is_call(target) || matches!(target, Expression::Parenthesized(_));
    if targets.iter().any(is_value) {
        return Err("expected a variable");
    }
    Ok(Statement::Assign(targets, values))
}

fn hexadecimal(text: &str) -> Result<f64, std::num::ParseIntError> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let fraction = digits.split_once('.').map_or(0, |(_, after)| after.len());
    let digits = digits.chars().filter_map(|digit| digit.to_digit(16));
    let whole = digits.fold(0.0, |value, digit| value * 16.0 + f64::from(digit));
    Ok(whole * 2_f64.powi(exponent.parse::<i32>()?.saturating_sub(4 * fraction as i32)))
}

/// The length of a long string or comment: `[==[` runs to the next `]==]`.
fn long_bracket(text: &str) -> Option<usize> {
    let (level, body) = text.split_once('[')?.1.split_once('[')?;
    let (_, rest) = body.split_once(&["]", level, "]"].concat())?;
    Some(text.len() - rest.len())
}

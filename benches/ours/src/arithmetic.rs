//! Arithmetic, evaluated through `precedence`.

use inputs::arithmetic::{divide, number};

ll1::ll1_grammar! {
    pub struct Arithmetic;

    token NUMBER = "[0-9]+";
    skip r"[ \t\r\n]+";
    precedence { left "+" "-"; left "*" "/"; prefix "-"; }

    E: i64
        -> a:E "+" b:E  { a.wrapping_add(b) }
         | a:E "-" b:E  { a.wrapping_sub(b) }
         | a:E "*" b:E  { a.wrapping_mul(b) }
         | a:E "/" b:E  { divide(a, b) }
         | "-" a:E      { a.wrapping_neg() }
         | "(" a:E ")"  { a }
         | n:NUMBER     { number(n.as_bytes()) };
}

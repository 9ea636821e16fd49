#![deny(deprecated)]

// No factoring tells `Tuple` from `Pattern`, so only the inner guard can.
ll1::ll1_grammar! {
    #![rewrite]
    Expr -> Tuple | Pattern "=>" Expr;
    Tuple -> if(|ahead| ahead.text(1) != "name") "(" Tuple ")" | num;
    Pattern -> "(" Pattern ")" | name;
}

fn main() {}

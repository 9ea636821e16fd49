ll1::ll1_grammar! {
    Expr -> Tuple | Pattern "=>" Expr;
    Tuple -> "(" Tuple ")" | num;
    Pattern -> "(" Pattern ")" | name;
}

fn main() {}

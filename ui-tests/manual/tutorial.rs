ll1::ll1_grammar! {
    pub struct Calc;

    token NUMBER = r"[0-9]+(\.[0-9]+)?";

    Expr -> Expr "+" Expr | Expr "*" Expr | NUMBER;
}

fn main() {}

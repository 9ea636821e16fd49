// A syntax error in one rule hides no error in another, and causes none.
ll1::ll1_grammar! {
    token NUM = "[0-9]+";
    S -> Sum | "[" Lsit "]";
    Sum -> NUM + NUM;
    List -> NUM*;
}

fn main() {}

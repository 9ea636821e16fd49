ll1::ll1_grammar! {
    use std::str::FromStr;
    A -> a ~ b;
    B -> a / b;
    C -> "a".."z";
    D: u8 -> <n:A> "x" => n + 1;
    E -> a, b;
    F -> a*? b;
    G -> a % ",";
    include_str!("grammar.bnf");
}

fn main() {}

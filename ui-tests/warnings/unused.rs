#![deny(deprecated)]

ll1::ll1_grammar! {
    #![notation = "antlr"]
    token X = "x";
    token SPARE = "spare";
    precedence { left "+"; left "*"; }
    E -> E "+" E | name:X;
    Unreached -> X;
}

fn main() {}

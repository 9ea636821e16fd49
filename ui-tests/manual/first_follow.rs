ll1::ll1_grammar! {
    List -> "[" item ("," item)* ","? "]";
}

fn main() {}

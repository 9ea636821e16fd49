// rustc can only point at the `include`, so a note names the line and column of the code.
ll1::ll1_grammar! {
    include "grammars/typed.ll1";
}

fn main() {}

ll1::ll1_grammar! {
    include "grammars/missing.bnf";
    include "grammars/latin1.bnf";
    include "grammars/utf16.bnf";
    include "grammars";
    include "grammars/missing.bnf";
}

fn main() {}

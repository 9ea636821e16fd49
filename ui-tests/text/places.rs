mod raw {
    ll1::ll1_grammar! {
        token id = "[a-z]+";
        r"
            E  -> id E'
            E' -> + 表达式 idd E' | ε
            表达式 -> id
        "
    }
}

mod escaped {
    ll1::ll1_grammar!(token a = "a"; "S -> \x61 T\nT -> \u{3b5} | bee");
}

mod included {
    ll1::ll1_grammar! {
        token ident = "[a-z]+";
        include "grammars/misspelt.bnf";
    }
}

fn main() {}

mod pattern {
    ll1::ll1_grammar! {
        token LONG = "(a{1000}){1000}";
        S -> LONG;
    }
}

mod automaton {
    ll1::ll1_grammar! {
        token WIDE = "(a|b)*a(a|b){30}";
        S -> WIDE;
    }
}

fn main() {}

mod common_prefix {
    ll1::ll1_grammar!("S -> a S | a | c");
}

mod left_recursive {
    ll1::ll1_grammar!("A -> A a | c");
}

mod nullable_chain {
    ll1::ll1_grammar!(
        "S -> A B
         A -> C a | ε
         B -> c B'
         B' -> a A C B' | ε
         C -> b | ε"
    );
}

mod expression_left_recursive {
    ll1::ll1_grammar!("E -> E + T | T; T -> T * F | F; F -> ( E ) | id;");
}

mod xyz {
    ll1::ll1_grammar!("X -> Y | a; Y -> ε | c; Z -> d | X Y Z;");
}

mod dangling_else {
    ll1::ll1_grammar!("S -> i E t S S' | a; S' -> e S | ε; E -> b;");
}

fn main() {}

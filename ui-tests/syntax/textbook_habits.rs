ll1::ll1_grammar! {
    E -> T + E | T <= E;
    T -> F * T;
    F -> ( E ) | 0;
    A ::= a;
    B : b c;
    C = "c";
    D -> <term> | [ a ] | { b } c;
    <G> -> g;
}

fn main() {}

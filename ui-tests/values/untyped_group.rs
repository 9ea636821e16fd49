ll1::ll1_grammar! {
    S -> Nest<(a { 1 })>;
    Nest<X>: X -> X | "(" inner:Nest<X> ")" { inner };
}

fn main() {}

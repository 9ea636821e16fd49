ll1::ll1_grammar! {
    S -> Pair<a> Pair S<a> Nest<a> Twice<a, b>;
    Pair<X, Y> -> X Y;
    Pair<X> -> X;
    Twice<X, X> -> X;
    Nest<X> -> X | "(" Nest<(X X)> ")";
    pub Entry<X> -> X;
}

fn main() {}

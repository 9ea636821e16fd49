ll1::ll1_grammar! {
    A -> a if(|_| true) b;
    B -> if(ready) b;
    C -> if(|_| true) if(|_| false) c;
    D -> d { 1 } # One { 2 };
    E -> e # Early f;
    F -> type:f self:g;
    G -> g* % ;
    H -> h? % ",";
    I -> P<a b>;
    J -> (a | b): ;
    K -> b"k" | "k"suffix;
    L -> 'l @;
    M: -> m;
    N: u8 n -> n;
    O<> -> o;
    Q q;
    pub(crate) R -> r;
}

fn main() {}

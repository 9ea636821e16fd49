mod types {
    ll1::ll1_grammar! {
        S -> T0<x>;
        T0<X> -> T1<(a:X b:X c:X d:X)>;
        T1<X> -> T2<(a:X b:X c:X d:X)>;
        T2<X> -> T3<(a:X b:X c:X d:X)>;
        T3<X> -> T4<(a:X b:X c:X d:X)>;
        T4<X> -> T5<(a:X b:X c:X d:X)>;
        T5<X> -> X;
    }
}

mod rules {
    ll1::ll1_grammar! {
        S -> T0<x>;
        T0<X> -> T1<(X "a")> T1<(X "b")> T1<(X "c")> T1<(X "d")> T1<(X "e")> T1<(X "f")>;
        T1<X> -> T2<(X "a")> T2<(X "b")> T2<(X "c")> T2<(X "d")> T2<(X "e")> T2<(X "f")>;
        T2<X> -> T3<(X "a")> T3<(X "b")> T3<(X "c")> T3<(X "d")> T3<(X "e")> T3<(X "f")>;
        T3<X> -> T4<(X "a")> T4<(X "b")> T4<(X "c")> T4<(X "d")> T4<(X "e")> T4<(X "f")>;
        T4<X> -> T5<(X "a")> T5<(X "b")> T5<(X "c")> T5<(X "d")> T5<(X "e")> T5<(X "f")>;
        T5<X> -> T6<(X "a")> T6<(X "b")> T6<(X "c")> T6<(X "d")> T6<(X "e")> T6<(X "f")>;
        T6<X> -> X;
    }
}

fn main() {}

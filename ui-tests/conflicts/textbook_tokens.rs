mod common_prefix {
    ll1::ll1_grammar! {
        S -> a S | a | c;
    }
}

mod left_recursive {
    ll1::ll1_grammar! {
        A -> A a | c;
    }
}

mod nullable_chain {
    ll1::ll1_grammar! {
        S -> A B;
        A -> C a | ;
        B -> c B1;
        B1 -> a A C B1 | ;
        C -> b | ;
    }
}

mod expression_left_recursive {
    ll1::ll1_grammar! {
        E -> E "+" T | T;
        T -> T "*" F | F;
        F -> "(" E ")" | id;
    }
}

mod xyz {
    ll1::ll1_grammar! {
        X -> Y | a;
        Y -> | c;
        Z -> d | X Y Z;
    }
}

mod dangling_else {
    ll1::ll1_grammar! {
        S -> i E t S S1 | a;
        S1 -> e S | ;
        E -> b;
    }
}

fn main() {}

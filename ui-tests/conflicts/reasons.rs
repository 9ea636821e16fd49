mod many_alternatives_and_tokens {
    ll1::ll1_grammar! {
        S -> K a | K b | K c | K d | K e;
        K -> k1 | k2 | k3 | k4 | k5 | k6 | k7;
    }
}

mod one_cause_for_two_alternatives {
    ll1::ll1_grammar! {
        Block -> Expr*;
        Expr -> Term Tail;
        Tail -> "-" Term Tail | "*" Term Tail | ;
        Term -> id | "-" Term | "*" Term;
    }
}

mod long_chain {
    ll1::ll1_grammar! {
        S -> A x;
        A -> a B; B -> b C; C -> c D; D -> d E; E -> e F; F -> f G;
        G -> x y | ;
    }
}

mod at_the_end_of_input {
    ll1::ll1_grammar! {
        S -> a T;
        T -> b? | c*;
    }
}

mod each_instance {
    ll1::ll1_grammar! {
        S -> Pair<a> Pair<b>;
        Pair<X> -> X c | X d;
    }
}

mod in_an_unreachable_rule {
    ll1::ll1_grammar! {
        S -> a;
        U -> V b | V c;
        V -> v;
    }
}

mod behind_an_endless_rule {
    ll1::ll1_grammar! {
        S -> a | T Endless;
        T -> b c | b d;
        Endless -> e Endless;
    }
}

fn main() {}

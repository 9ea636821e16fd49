mod through_a_group {
    ll1::ll1_grammar! {
        List -> (List ",")? x;
    }
}

mod two_cycles_that_meet {
    ll1::ll1_grammar! {
        A -> B a | C a | x;
        B -> A b;
        C -> A c;
    }
}

mod long_cycle {
    ll1::ll1_grammar! {
        A -> B a | x; B -> C b; C -> D c; D -> E d;
        E -> F e; F -> G f; G -> H g; H -> A h;
    }
}

mod with_a_preference {
    ll1::ll1_grammar! {
        S -> #[prefer] S a | b;
    }
}

mod no_way_out {
    ll1::ll1_grammar! {
        S -> a | A;
        A -> B a;
        B -> A b;
    }
}

fn main() {}

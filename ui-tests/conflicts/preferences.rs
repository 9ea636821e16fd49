mod never_leaves {
    ll1::ll1_grammar! {
        S -> #[greedy] a* a;
    }
}

mod never_enters {
    ll1::ll1_grammar! {
        S -> "if" S Else | x;
        Else -> "else" S | #[prefer];
    }
}

mod greedy_everywhere {
    ll1::ll1_grammar! {
        #![greedy]
        S -> a? a;
    }
}

mod both_preferred {
    ll1::ll1_grammar! {
        S -> #[prefer] a b | #[prefer] a c;
    }
}

mod idle {
    ll1::ll1_grammar! {
        S -> a | #[prefer] b #[greedy] c*;
    }
}

fn main() {}

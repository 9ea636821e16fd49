mod overlap {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> "if" S | "if" S "else" S | x;
    }
}

mod unbounded {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> A | B;
        A -> "(" A ")" | a;
        B -> "(" B "]" | b;
    }
}

mod action_order {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> Nothing S x | y;
        Nothing -> {? Err("how often?") };
    }
}

mod guard {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> if(|_| true) A x | s;
        A -> if(|_| true) S y | a;
    }
}

mod cycle {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> S | a;
    }
}

mod too_large {
    ll1::ll1_grammar! {
        #![rewrite]
        S -> (a | b)* a (a | b) (a | b) (a | b) (a | b) (a | b) (a | b) (a | b) (a | b) (a | b);
    }
}

mod operand {
    ll1::ll1_grammar! {
        #![rewrite]
        precedence { left "+"; prefix "-"; }
        S -> "-" x "!" | E;
        E -> E "+" E | "-" E | x;
    }
}

fn main() {}

mod contains_itself {
    ll1::ll1_grammar! {
        fragment A = "a(?&B)?";
        fragment B = "b(?&A)";
        token T = "(?&A)";
        S -> T;
    }
}

mod unknown {
    ll1::ll1_grammar! {
        fragment DIGITS = "[0-9]+";
        token T = "(?&DIGIT)";
        S -> T;
    }
}

mod invalid {
    ll1::ll1_grammar! {
        fragment A = "(a";
        token T = "(?&A)";
        token U = "b(?&A)";
        S -> T U;
    }
}

mod twice {
    ll1::ll1_grammar! {
        fragment A = "a";
        fragment A = "b";
        token T = "(?&A)";
        S -> T;
    }
}

fn main() {}

mod guard_with_lookahead {
    ll1::ll1_grammar! {
        S -> Label | Call;
        Label -> Name ":";
        Call -> Other "(" ")";
        Name -> if(|_| true) id | id;
        Other -> id;
    }
}

mod guard_on_a_repetition {
    ll1::ll1_grammar! {
        S -> "(" S ")" ("(" x)* | x S x;
    }
}

mod preference_that_loses_input {
    ll1::ll1_grammar! {
        S: u8 -> Item* { 0 };
        Item: u8 -> id Group? { 1 } | Group "!"? { 2 };
        Group: u8 -> "(" Item ")" { 3 };
    }
}

mod rewriting_and_a_preference {
    ll1::ll1_grammar! {
        S -> "if" S | "if" S "else" S | x;
    }
}

mod greedy_in_text {
    ll1::ll1_grammar!(r#"S -> "if" S [ "else" S ] | "x""#);
}

mod levels_in_text {
    ll1::ll1_grammar!("E -> E + E | E * E | ( E ) | id");
}

mod no_remedy {
    ll1::ll1_grammar!("S -> A | B; A -> a A b | c; B -> a B b b | d;");
}

mod precedence_is_not_enough {
    ll1::ll1_grammar! {
        precedence { left "-"; prefix "-"; }
        S -> E*;
        E -> E "-" E | "-" E | x;
    }
}

fn main() {}

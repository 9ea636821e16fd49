mod guard_with_lookahead {
    ll1::ll1_grammar! {
        S -> "[" S "]" Label? | x S name "=" | z;
        Label -> name ":";
    }
}

mod one_fix_for_two_errors {
    ll1::ll1_grammar! {
        S -> a x | a y | b x | b y;
    }
}

mod rules_too_long_to_show {
    ll1::ll1_grammar!(
        "S -> a T | b T | c T | d T | e T | f T | g T | h T | i T | j T | k T | l T
            | m T | n T | o T | p T | q T | r T | s T | t T | u T | v T | w T | w x
         T -> y"
    );
}

mod large_trees {
    ll1::ll1_grammar! {
        Module -> "module" name ";" "begin" Statement "end" name ".";
        Statement -> Designator Arguments? { };
        Designator -> name ("(" name ")")*;
        Arguments -> "(" Expression ")";
        Expression -> Term;
        Term -> name | number;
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

mod left_recursion_in_the_way {
    ll1::ll1_grammar! {
        S -> Sum | id "=" S;
        Sum -> Sum "+" id | id;
    }
}

mod operators_beyond_levels {
    ll1::ll1_grammar!("E -> E + E | E E | + E | id");
}

mod precedence_is_not_enough {
    ll1::ll1_grammar! {
        precedence { left "-"; prefix "-"; }
        S -> E*;
        E -> E "-" E | "-" E | x;
    }
}

fn main() {}

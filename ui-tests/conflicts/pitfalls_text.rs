mod two_empty_alternatives {
    ll1::ll1_grammar!("S -> A z; A -> B | C; B -> b | ε; C -> c | ε;");
}

mod list_before_its_own_start {
    ll1::ll1_grammar!("S -> Q x; Q -> x y Q | ε;");
}

mod repetition_before_its_own_start {
    ll1::ll1_grammar!(r#"S -> ("x" "y")* "x""#);
}

mod hidden_left_recursion {
    ll1::ll1_grammar!("S -> N S x | y; N -> n | ε;");
}

mod empty_repetition {
    ll1::ll1_grammar!(r#"S -> ("a"?)* "b""#);
}

mod unreachable_cause {
    ll1::ll1_grammar!("S -> A b; A -> a | ε; U -> A a;");
}

mod duplicate {
    ll1::ll1_grammar!("S -> a b | a b");
}

mod dangling_else {
    ll1::ll1_grammar!("S -> if c S E | x; E -> else S | ε;");
}

mod huge_example {
    ll1::ll1_grammar! {
        include "grammars/doubling.bnf";
    }
}

fn main() {}

ll1::ll1_grammar! { Line -> name "=" number | name "(" ")"; }

fn main() {}

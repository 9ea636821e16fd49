ll1::ll1_grammar! {
    token NAME = "[a-z]+";
    token IF = "if";
    token SIGN = "[+-]";
    token NOTHING = "[a&&b]";
    S -> NAME IF SIGN "+" "-" NOTHING;
}

fn main() {}

ll1::ll1_grammar! {
    precedence { left "+"; right "+"; }
    E -> E "+" E | E "*" E | "-" E | E E | x;
}

fn main() {}

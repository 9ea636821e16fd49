ll1::ll1_grammar! {
    E -> E "+" E | E "*" E | "-" E | num;
}

fn main() {}

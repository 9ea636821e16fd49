ll1::ll1_grammar! {
    List -> item "," List;
}

fn main() {}

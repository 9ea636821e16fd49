ll1::ll1_grammar! {
    Call -> #[prefer] name "(" ")" | name;
}

fn main() {}

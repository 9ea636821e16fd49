ll1::ll1_grammar! {
    Bool -> "true" | "false" | "true";
}

fn main() {}

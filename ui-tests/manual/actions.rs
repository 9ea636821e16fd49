ll1::ll1_grammar! {
    token NUM = "[0-9]+";
    Path: usize -> n:Field { n } | NUM { 0 };
    Field: usize -> n:Path "." NUM { n + 1 };
}

fn main() {}

ll1::ll1_grammar! {
    Sum -> Sum "+" num | num;
}

fn main() {}

ll1::ll1_grammar! {
    Call -> Sign num;
    Sign -> "-" | ;
    Old -> Sign "-";
}

fn main() {}

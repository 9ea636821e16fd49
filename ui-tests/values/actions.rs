ll1::ll1_grammar! {
    token N = "[0-9]+";
    S: u8 -> "a" T T | "b" | "c" x:T x:T { x } | "d" (N # Digits | "e") { 0 };
    T: u8 -> N { 1 };
    T: u16 -> "t" { 2 };
}

fn main() {}

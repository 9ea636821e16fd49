// Errors in the user's own Rust are shown where they were written.
ll1::ll1_grammar! {
    token N = "[0-9]+";
    S: u8 -> "a" n:N { n } | "b" T { missing } | "c" U;
    T: u8 -> n:N {? n.len() };
    U: u16 -> N { 1 };
}

fn main() {}

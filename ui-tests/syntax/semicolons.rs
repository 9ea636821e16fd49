ll1::ll1_grammar! {
    pub struct Lost
    token N = "[0-9]+"
    S: u8 -> "a" T { 1 }
    T -> U
    /// Documented.
    pub U: () -> N;
       | "b";
    V -> "v"; { 2 }
    W -> ("w"; "x")
    skip " ";
}

fn main() {
    let _ = Lost::check("a 1");
}

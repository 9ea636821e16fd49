#![deny(deprecated)]
ll1::ll1_grammar! {
    Row -> Cells "," "end" | "[" Cells "]";
    Cells -> cell #[greedy] ("," cell)*;
}

fn main() {}

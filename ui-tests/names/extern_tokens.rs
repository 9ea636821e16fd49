pub enum Tok {
    Plus,
    Num(i64),
}

ll1::ll1_grammar! {
    extern token Tok { "+" = Tok::Plus, NUM: i64 = Tok::Num(_) }
    skip " ";
    S -> NUM "+" NUM "-" NUMB;
}

fn main() {}

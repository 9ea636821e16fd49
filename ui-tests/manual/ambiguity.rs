ll1::ll1_grammar! {
    Stmt -> "if" cond Stmt Tail | "pass";
    Tail -> "else" Stmt | ;
}

fn main() {}

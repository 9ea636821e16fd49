ll1::ll1_grammar! {
    Block -> "{" Stmt* "}";
    Stmt -> "pass" | ;
}

fn main() {}

#![deny(deprecated)]

ll1::ll1_grammar!(r"
    Program   -> Statment Program | ε
    Statement -> print id
");

fn main() {}

// The parser and its enums still exist, so there is only one error.
ll1::ll1_grammar! {
    S -> "a" x: ;
}

fn main() {
    let _ = Parser::parse("a");
    let _ = Parser::tree("a");
    let _ = (Token::KwA, Rule::S);
}

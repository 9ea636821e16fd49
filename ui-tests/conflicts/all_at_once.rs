mod each_error_once {
    ll1::ll1_grammar! {
        token ID = "[a-z]+";
        S -> Twice Loop Sum Call Missing;
        Twice -> "1" | "1";
        Loop -> ("2"*)+;
        Sum -> Sum "+" ID | ID;
        Call -> "(" ID ")" | "(" ")";
    }
}

mod past_the_limit {
    ll1::ll1_grammar! {
        S -> a | a | a | a | a | a | a | a | a | a | a | a
           | a | a | a | a | a | a | a | a | a | a | a;
    }
}

fn main() {
    // The parser exists in spite of its errors.
    let _ = each_error_once::Parser::check("");
}

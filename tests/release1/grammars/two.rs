ll1::ll1_grammar! {
    pub struct First;
    token NUM = "[0-9]+";
    Sum: u32 -> terms:Term+ % "+" { terms.iter().sum() };
    Term: u32 -> digits:NUM {? digits.parse() };
}

ll1::ll1_grammar! {
    pub struct Second;
    S -> if(|ahead| ahead.text(1) == ":") x ":" | x ";";
}

ll1::ll1_grammar! {
    struct Forms;
    #[expected] token A = "a";
    #[expected = " "] token B = "b";
    #[expected = "blanks"] skip " ";
    #[recover] #[prefix(1)] S: u8 -> A B { 1 };
}

ll1::ll1_grammar! {
    struct Meanings;
    #[recover(|_| ())] S -> T;
    #[prefix] #[expected = "one"] T -> a;
    #[expected = "two"] T -> b;
}

ll1::ll1_grammar! {
    struct Given;
    extern token char { "a" = 'a' }
    #[prefix] pub S: usize -> "a" text:@@ { text.len() };
}

ll1::ll1_grammar! {
    struct Lists;
    token N = "[0-9]+";
    E -> N?+ % ",";
}

pub enum Token {
    Plus,
    Number(u8),
}

ll1::ll1_grammar! {
    extern token Token { "+" = Token::Plus, N: u8 = Token::Number(_) }
    S: Vec<u8> -> N+ % "+";
}

fn main() {
    let _ = Parser::parse_tokens([(Token::Number(1), 0..1), (Token::Plus, 1..2)]);
}

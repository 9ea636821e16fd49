ll1::ll1_grammar! {
    struct One;
    struct Two;
    tokn A = "a";
    token B "b";
    token C = c;
    token D = "d" then |text| None;
    pub token E = "e";
    precedence { lefty "+"; left "*", "/"; right ^; prefix "-" postfix "!" }
    extern token Tok { "+" => Tok::Plus, "-" = Tok::Minus "*" = Tok::Star, N = }
    include grammar;
    S -> A;
    token
}

fn main() {}

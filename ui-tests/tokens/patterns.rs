ll1::ll1_grammar! {
    token OPEN = "[a-z";
    token EMPTY = "[0-9]*";
    token ANCHORED = "^x";
    token AHEAD = "a(?=b)";
    token PLUS = "+";
    token CLASS = r"\p{Klingon}";
    skip " *";
    S -> OPEN EMPTY ANCHORED AHEAD PLUS CLASS "";
}

fn main() {}

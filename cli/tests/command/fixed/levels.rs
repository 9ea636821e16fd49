ll1::ll1_grammar! {
    precedence {
        left "+";
        prefix "-";
    }

    e -> e "+" e | "-" e | NUM;
}

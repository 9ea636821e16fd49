ll1::ll1_grammar! {
    type -> a_b type1;
    type1 -> 表达式 type1 | ;
    表达式 -> "if" self | "\"" | "\\";
    a_b -> fn | a "-" b;
    self -> | "1st";
}

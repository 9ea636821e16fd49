ll1::ll1_grammar! {
    token INT = "[0-9]+";
    skip r"[\t ]+";

    sum -> INT sum1;
    sum1 -> "+" INT sum1 | ;
}

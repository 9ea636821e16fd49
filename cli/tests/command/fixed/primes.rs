ll1::ll1_grammar! {
    E -> T E1;
    E1 -> "+" T E1 | ;
    T -> F T1;
    T1 -> "*" F T1 | ;
    F -> "(" E ")" | id;
}

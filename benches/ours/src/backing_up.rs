//! Tokens for which each longest match may read to the end of the text, and back up.

ll1::ll1_grammar! {
    pub struct BackingUp;

    token RUN = "a+b";
    skip r" |/\*(?s:.)*?\*/";

    Tokens -> ("a" | RUN | "/" | "*")*;
}

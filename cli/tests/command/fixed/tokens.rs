ll1::ll1_grammar! { S -> a; }

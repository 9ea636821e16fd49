mod with_extern {
    ll1::ll1_grammar! {
        struct P;
        extern token u8 { A = 1 }
        layout { newline NEWLINE; }
        S -> A NEWLINE;
    }
}

mod no_newline {
    ll1::ll1_grammar! {
        layout { indent IN; dedent OUT; }
        S -> IN "a" OUT;
    }
}

mod no_dedent {
    ll1::ll1_grammar! {
        layout { newline END; indent IN; }
        S -> END IN "a";
    }
}

mod odd_brackets {
    ll1::ll1_grammar! {
        layout { newline END; brackets "(" ")" "["; }
        S -> "(" ")" END;
    }
}

mod same_bracket {
    ll1::ll1_grammar! {
        layout { newline END; brackets "|" "|"; }
        S -> "|" "|" END;
    }
}

mod unknown_line {
    ll1::ll1_grammar! {
        layout { newline END; tabs 4; }
        S -> "a" END;
    }
}

mod declared_too {
    ll1::ll1_grammar! {
        token END = ";";
        layout { newline END; }
        S -> "a" END;
    }
}

mod contextual {
    ll1::ll1_grammar! {
        layout { newline END; }
        contextual END;
        S -> "a" END;
    }
}

mod not_declared {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        S -> NAME INDENT;
    }
}

fn main() {}

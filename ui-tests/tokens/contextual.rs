mod unknown {
    ll1::ll1_grammar! {
        token TEXT = "[a-z]+";
        contextual TXET;
        S -> TEXT;
    }
}

mod unused_literal {
    ll1::ll1_grammar! {
        contextual ">>";
        S -> ">";
    }
}

mod a_rule {
    ll1::ll1_grammar! {
        immediate S;
        S -> a;
    }
}

mod inline {
    ll1::ll1_grammar! {
        contextual token KEY = "[a-z]+";
        S -> KEY;
    }
}

mod commas {
    ll1::ll1_grammar! {
        contextual "a", "b";
        S -> a b;
    }
}

mod preferred {
    ll1::ll1_grammar! {
        #[prefer] token KEY = "[a-z]+";
        contextual KEY;
        S -> KEY;
    }
}

mod with_extern {
    ll1::ll1_grammar! {
        struct P;
        extern token u8 { A = 1 }
        contextual A;
        S -> A;
    }
}

mod skip_in_a_rule {
    ll1::ll1_grammar! {
        skip COMMENT = "#.*";
        S -> a COMMENT;
    }
}

mod skip_and_token {
    ll1::ll1_grammar! {
        token A = "a";
        skip A = " ";
        S -> A;
    }
}

mod endless_lookahead {
    ll1::ll1_grammar! {
        #[not_before(r"\s*\(")] token NAME = "[a-z]+";
        S -> NAME;
    }
}

mod no_lookahead {
    ll1::ll1_grammar! {
        #[not_before] token NAME = "[a-z]+";
        S -> NAME;
    }
}

mod endless_at_the_end {
    ll1::ll1_grammar! {
        token WORD = "[a-z]+";
        Block -> Line* "end";
        Line -> WORD* (";" | EOF);
    }
}

mod conflict_at_the_end {
    ll1::ll1_grammar! {
        token WORD = "[a-z]+";
        File -> Line*;
        Line -> WORD* (";" | EOF);
    }
}

fn main() {}

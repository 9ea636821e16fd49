#![deny(deprecated)]

mod template {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        token TEXT = "[^{]+";
        Template -> (TEXT | "{{" NAME "}}")*;
    }
}

mod string {
    ll1::ll1_grammar! {
        token CHARS = r#"[^"]+"#;
        Print -> "print" "(" "\"" CHARS "\"" ")";
    }
}

mod keys {
    ll1::ll1_grammar! {
        token KEY = "[a-z0-9]+";
        token NUMBER = "[0-9]+";
        Line -> KEY "=" NUMBER;
    }
}

mod both_can_come {
    ll1::ll1_grammar! {
        token ONE = "[a-z]+";
        token OTHER = "[a-z]+";
        contextual ONE OTHER;
        S -> ONE | OTHER;
    }
}

mod opener {
    fn long(text: &str) -> Option<usize> {
        Some(text.find("]]")? + 2)
    }

    ll1::ll1_grammar! {
        skip r"--\[\[" then long;
        skip r"--.*|\s";
        S -> x;
    }
}

fn main() {}

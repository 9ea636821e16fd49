//! Choices among tokens that share first bytes.
//!
//! `parse` never falls back on the table machine to accept, and `recover` never leaves it.

/// Compares the engines on every text of up to `length` pieces, of which `valid` or more are valid.
macro_rules! compare {
    ($pieces:expr, $length:expr, $valid:expr) => {
        let mut valid = 0;
        for text in texts(&$pieces, $length) {
            let accepted = matches!(
                Parser::trace(&text).last().unwrap().action(),
                ll1::Action::Accept
            );
            assert_eq!(Parser::parse(&text).is_ok(), accepted, "{text:?}");
            valid += usize::from(accepted);
        }
        assert!(valid >= $valid, "only {valid} texts are valid");
    };
}

fn texts(pieces: &[&str], length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut longest = 0..1;
    for _ in 0..length {
        for index in longest.clone() {
            for piece in pieces {
                texts.push(format!("{}{piece}", texts[index]));
            }
        }
        longest = longest.end..texts.len();
    }
    texts
}

#[test]
fn keyword_is_told_from_a_name_that_starts_with_it() {
    ll1::ll1_grammar! {
        token NAME = r"\p{L}+";
        S -> "if" NAME? "iffy"? | "é" "if" | NAME ("if" | "(")?;
    }
    compare!(["if", "fy", "é", " ", "(", "i"], 5, 1000);
}

#[test]
fn keyword_is_never_taken_for_the_name_that_is_the_default() {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        S -> "do" Operand | Operand "end";
        Operand -> NAME | "(" Operand ")";
    }
    compare!(["do ", "end", " end", "x", "(", ")"], 5, 100);
}

#[test]
fn operator_is_told_from_a_longer_one_and_from_a_comment() {
    ll1::ll1_grammar! {
        skip " |//;";
        S -> "<" ("=" | "/")? | "<=" "<"* | "<<=" "/"* | "/" ";";
    }
    compare!(["<", "=", "/", ";", " "], 6, 100);
}

#[test]
fn only_letters_match_in_either_case() {
    ll1::ll1_grammar! {
        #![ignore_case]
        token NAME = r"[a-z@`\[{]+";
        S -> "a@" NAME? | "Z[" "a@" | "é" | "éa" NAME;
    }
    compare!(["a", "A", "@", "`", "z[", "Z{", "É", " "], 4, 50);
}

#[test]
fn choice_among_many_keywords_looks_them_up() {
    ll1::ll1_grammar! {
        #![ignore_case]
        token NAME = "[a-z]+";
        S -> "a" | "b" "a" | "ab" NAME | "ba" | "aa" "b" | "bb" | "aaa" ";" | "bbb" | "aba" | NAME ";";
    }
    compare!(["a", "B", " ", ";"], 6, 200);
}

#[test]
fn operators_that_are_words_keep_their_levels() {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        precedence { left "or"; nonassoc "<" "<="; prefix "not"; }
        E: String -> a:E "or" b:E { format!("({a}|{b})") }
                   | a:E "<" b:E  { format!("({a}<{b})") }
                   | a:E "<=" b:E { format!("({a}≤{b})") }
                   | "not" a:E    { format!("!{a}") }
                   | a:NAME       { a.into() };
    }
    let parsed = Parser::parse("not ore <= note or a < b or c");
    assert_eq!(parsed.unwrap(), "(((!ore≤note)|(a<b))|c)");
    compare!(["x", "or", "not ", " ", "<x", "<=x"], 5, 500);
}

#[test]
fn operand_sees_every_operator_that_may_follow_it() {
    ll1::ll1_grammar! {
        #![ignore_case]
        token NAME = "[a-z]+";
        token POWER = "[¹²³]";
        contextual "is";
        precedence { left "or"; left "is" "<"; left "<<"; postfix POWER; }
        S -> E ";"? | ";" E "of" E;
        E -> E "or" E | E "is" E | E "<" E | E "<<" E | E POWER | NAME;
    }
    compare!(["x ", "OR ", "of ", "Is ", "<", "²", ";"], 5, 200);
}

#[test]
fn guard_that_looks_ahead_leaves_the_next_token_as_it_was() {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        token RAW = "r#+";
        S: &'input str -> if(|ahead| ahead.text(2) == "yes") NAME NAME NAME { "" }
                        | first:NAME NAME NAME { first }
                        | RAW
                        | "do" { "" };
    }
    assert_eq!(Parser::parse("a bb ccc").unwrap(), "a");
    assert_eq!(Parser::parse("a bb yes").unwrap(), "");
    assert!(Parser::parse("a bb ?").is_err());
}

//! The ways in which a grammar reaches the macro: through other macros, in strings and in files.

mod actions;

#[test]
fn fragments_from_macro_rules_keep_their_meaning() {
    macro_rules! scaled_list {
        ($(#[$doc:meta])* $vis:vis $name:ident: $ty:ty, $pattern:literal, $by:expr, $n:ident $then:block) => {
            ll1::ll1_grammar! {
                $(#[$doc])* $vis struct $name;
                token N = $pattern;
                List: Vec<$ty> -> Item* % ",";
                Item: $ty -> n:Number { n * $by } | "!" $n:Number $then;
                Number: $ty -> n:N {? n.parse::<$ty>() };
            }
        };
    }
    scaled_list!(/** Docs. */ Private: i32, "[0-9]+", 1 + 2, n { -n });
    scaled_list!(pub(crate) Public: core::primitive::u8, r"\d", 2, m { m + 1 });

    assert_eq!(Private::parse("1, 20, !4").unwrap(), [3, 60, -4]);
    assert_eq!(Public::parse("4, !4").unwrap(), [8, 5]);
}

#[test]
fn a_binding_handed_to_a_macro_keeps_its_hygiene() {
    macro_rules! pair {
        ($outer:ident) => {
            ll1::ll1_grammar! {
                token N = "[0-9]";
                S: String -> x:N $outer:N { format!("{}{}", $outer, x) };
            }
        };
    }
    pair!(y);
    assert_eq!(Parser::parse("1 2").unwrap(), "21");
}

#[test]
fn operators_put_together_by_another_macro_are_operators() {
    macro_rules! repeated {
        ($($symbol:literal $operator:tt),*) => {
            ll1::ll1_grammar! { S -> $($symbol $operator)* "."; }
        };
    }
    repeated!("a"?, "b"+);
    assert!(Parser::check("b b .").is_ok());
    assert!(Parser::check("a a b .").is_err());
}

#[test]
fn a_string_may_come_from_another_macro() {
    macro_rules! text {
        ($grammar:expr) => {
            ll1::ll1_grammar!($grammar);
        };
    }
    text!("S \u{2192} ( S ) S | \u{3b5}");
    assert!(Parser::check("(())()").is_ok());
    assert!(Parser::check("(()").is_err());
}

#[test]
fn rules_in_tokens_and_in_a_file_use_each_other() {
    ll1::ll1_grammar! {
        token name = "[a-z]+";
        Count: usize -> lists:list* { lists.len() };
        Atom -> name;
        include "tests/input/list.bnf";
    }
    assert_eq!(Parser::parse("(a (b c)) ()").unwrap(), 2);
}

#[test]
fn an_option_says_how_to_read_the_text() {
    ll1::ll1_grammar! {
        #![start = "S'"]
        #![epsilon = "nil"]
        "A -> a A | nil
         S' -> A end"
    }
    assert!(Parser::check("a a end").is_ok());
    assert!(Parser::check("a a").is_err());
}

#[test]
fn files_in_the_token_form_are_as_if_written_in_place() {
    fn twice(n: u32) -> u32 {
        2 * n
    }
    ll1::ll1_grammar! {
        struct Sum { numbers: usize }
        mod ast;
        Total: u32 -> terms:Term+ % "+" { self.numbers += 100; terms.iter().sum() };
        include "tests/input/terms.ll1";
    }
    let mut sum = Sum { numbers: 0 };
    assert_eq!(sum.parse("1 + twice 2 # a comment\n + count (7 8)"), Ok(7));
    assert_eq!(sum.numbers, 102);
    let error = sum.parse("1 + 99999999999").unwrap_err();
    assert_eq!(error.span(), 4..15);

    let tree = sum.tree("twice 2").unwrap();
    let term = tree.root().descendants().find_map(ast::Term::cast).unwrap();
    assert!(matches!(term.kind(), ast::TermKind::Twice { r#of } if r#of.text() == "2"));
}

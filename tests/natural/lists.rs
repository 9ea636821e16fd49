//! A list is never nesting, however it is written.

use ll1::ll1_grammar;

use crate::on_small_stack;

const ITEMS: usize = 1_000_000;

macro_rules! long_list {
    ($name:ident, $item:literal, $last:literal, $value:expr, { $($grammar:tt)* }) => {
        #[test]
        fn $name() {
            ll1_grammar! { #![max_depth = 8] $($grammar)* }
            on_small_stack(|| {
                let text = $item.repeat(ITEMS - 1) + $last;
                assert_eq!(Parser::parse(&text).unwrap(), $value);
                assert_eq!(Parser::tree(&text).unwrap().root().span(), 0..text.len());
            });
        }
    };
}

long_list!(as_ebnf, "x,", "x", ITEMS, { L: usize -> items:"x"+ % "," { items.len() }; });
long_list!(as_left_recursion, "x", "x", ITEMS, { #[rewrite] L: usize -> n:L "x" { n + 1 } | { 0 }; });
long_list!(as_untyped_right_recursion, "x", "x", (), { L -> "x" L | ; });
long_list!(as_typed_right_recursion, "x", "x", ITEMS, { L: usize -> "x" n:L { n + 1 } | { 0 }; });
long_list!(through_an_option, "x,", "x", ITEMS, { L: usize -> "x" n:("," L)? { n.unwrap_or(0) + 1 }; });
long_list!(through_two_untyped_rules, "x,", "x", (), { L -> "x" M; M -> "," L | ; });
long_list!(through_two_rules_of_two_types, "x,", "x", ITEMS, {
    L: usize -> "x" n:M { n.map_or(1, |n| n + 1) };
    M: Option<usize> -> "," n:L { Some(n) } | { None };
});
long_list!(through_rules_that_are_each_entered_from_outside, "x,", "x;,x", (ITEMS, 2), {
    S: (usize, u64) -> a:L ";" b:M { (a, b) };
    L: usize -> "x" n:M { usize::try_from(n / 2 + 1).unwrap() };
    M: u64 -> "," n:L { 2 * n as u64 } | { 0 };
});
long_list!(as_a_chain_of_left_operators, "x+", "x", ITEMS, {
    precedence { left "+"; }
    E: usize -> a:E "+" b:E { a + b } | "x" { 1 };
});
long_list!(as_a_chain_of_right_operators, "x:", "x", ITEMS, {
    precedence { right ":"; left "+"; }
    E: usize -> a:E ":" b:E { a + b } | a:E "+" b:E { a + b } | "x" { 1 };
});
long_list!(as_a_chain_of_else_ifs, "if x else ", "x", ITEMS, {
    S: usize -> "if" S n:#[greedy] ("else" S)? { n.unwrap_or(0) + 1 } | "x" { 1 };
});

#[test]
fn right_recursion_runs_its_actions_last_first() {
    ll1_grammar! {
        token ID = "[a-z]";
        L: String -> a:ID rest:M { format!("({a}{rest})") };
        M: String -> op:("+" | "-") rest:L { format!("{op}{rest}") } | { ".".to_owned() };
    }
    assert_eq!(Parser::parse("a+b-c").unwrap(), "(a+(b-(c.)))");
    assert_eq!(
        Parser::tree("a+b").unwrap().to_string(),
        r#"(L "a" (M "+" (L "b" (M))))"#
    );
}

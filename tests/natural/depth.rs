use ll1::{ErrorKind, ll1_grammar};

use crate::on_small_stack;

fn nested(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn max_depth_counts_open_recursive_rules() {
    ll1_grammar! {
        #![max_depth = 10]
        S -> E;
        E -> "(" E ")" | Atom;
        Atom -> "x";
    }
    assert!(Parser::parse(&nested(9)).is_ok());
    let error = Parser::parse(&nested(10)).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10..11));
    assert!(Parser::check(&nested(10)).is_ok());
}

#[test]
fn only_parse_refuses_a_million_levels() {
    ll1_grammar! { E: u32 -> "(" depth:E ")" { depth + 1 } | "x" { 0 }; }
    on_small_stack(|| {
        let text = nested(1_000_000);
        assert_eq!(Parser::parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(Parser::parse(&nested(2_000)).unwrap(), 2_000);
        assert!(Parser::check(&text).is_ok());
        assert_eq!(
            Parser::tree(&text).unwrap().root().descendants().count(),
            3_000_001
        );
    });
}

#[test]
fn the_textbook_calculator_takes_two_hundred_brackets() {
    ll1_grammar! {
        E: u32 -> a:T b:E1 { a + b };
        E1: u32 -> "+" a:T b:E1 { a + b } | { 0 };
        T: u32 -> a:F b:T1 { a * b };
        T1: u32 -> "*" a:F b:T1 { a * b } | { 1 };
        F: u32 -> "(" E ")" | "1" { 1 };
    }
    on_small_stack(|| {
        assert_eq!(
            Parser::parse(&format!("{}1{}", "1+1*(".repeat(200), ")".repeat(200))).unwrap(),
            201
        )
    });
}

#[test]
fn large_values_exhaust_the_stack_limit_and_not_the_stack() {
    ll1_grammar! {
        #![max_depth = 1_000_000]
        E: [u64; 1000] -> "(" mut inner:E ")" { inner[0] += 1; inner } | "x" { [0; 1000] };
    }
    on_small_stack(|| {
        assert_eq!(Parser::parse(&nested(3)).unwrap()[0], 3);
        let error = Parser::parse(&nested(100_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!(
            error
                .to_string()
                .ends_with("the input nests too deeply for 1536 KiB of stack"),
            "{error}"
        );
    });
}

#[test]
fn max_stack_lets_a_larger_thread_go_deeper() {
    ll1_grammar! {
        #![max_depth = 200_000]
        #![max_stack = 200_000_000]
        E -> "(" E ")" | "x";
    }
    let thread = std::thread::Builder::new()
        .stack_size(256 << 20)
        .spawn(|| Parser::parse(&nested(100_000)));
    assert!(thread.unwrap().join().unwrap().is_ok());
}

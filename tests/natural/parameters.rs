use ll1::ll1_grammar;

#[test]
fn an_instance_has_the_types_of_its_arguments() {
    ll1_grammar! {
        token ID = "[a-z]+";
        token NUM = "[0-9]+";
        S: (Vec<(&'input str, u8)>, Vec<u8>) -> a:Parens<Commas<Pair<ID, Byte>>> b:Parens<Byte*> { (a, b) };
        Parens<X>: X -> "(" X ")";
        Commas<X>: Vec<X> -> X* %% ",";
        Pair<K, V>: (K, V) -> key:K "=" value:V { (key, value) };
        Byte: u8 -> digits:NUM {? digits.parse() };
    }
    assert_eq!(
        Parser::parse("(a=1, b=2,) (3 4)").unwrap(),
        (vec![("a", 1), ("b", 2)], vec![3, 4])
    );
    assert_eq!(
        Parser::tree("(a=1)()").unwrap().to_string(),
        r#"(S (Parens "(" (Commas (Pair "a" "=" (Byte "1"))) ")") (Parens "(" ")"))"#
    );
}

#[test]
fn a_rule_may_pass_its_parameters_round_a_cycle() {
    ll1_grammar! {
        S: usize -> Alternate<"a", ("b" | "c")>;
        Alternate<X, Y>: usize -> X rest:Alternate<Y, X> { rest + 1 } | { 0 };
    }
    assert_eq!(Parser::parse("a b a c a").unwrap(), 5);
    assert!(Parser::parse("a a").is_err());
}

#[test]
fn an_instance_can_be_rewritten() {
    ll1_grammar! {
        S: String -> Chain<"-", Chain<"*", Atom>>;
        #[rewrite]
        Chain<Op, X>: String -> a:Chain<Op, X> op:Op b:X { format!("({a}{op}{b})") } | X;
        Atom: String -> "x" { "x".to_owned() };
    }
    assert_eq!(Parser::parse("x-x*x-x").unwrap(), "((x-(x*x))-x)");
}

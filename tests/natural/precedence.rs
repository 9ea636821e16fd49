use ll1::ll1_grammar;

use crate::expected;

ll1_grammar! {
    token ID = "[a-z]";
    precedence {
        right "=";
        right "?";
        prefix "not";
        nonassoc "<";
        left "+" "-";
        left "*";
        prefix "-";
        right "^";
        postfix "!" "(" "[" ".";
    }
    E: String
        -> a:E op:("=" | "<" | "+" | "-" | "*" | "^") b:E { format!("({a}{op}{b})") }
         | c:E "?" a:E ":" b:E                            { format!("({c}?{a}:{b})") }
         | op:("-" | "not") a:E                           { format!("({op}{a})") }
         | a:E "!"                                        { format!("({a}!)") }
         | f:E "(" all:E* % "," ")"                       { format!("{f}<{}>", all.join(",")) }
         | a:E "[" i:E "]"                                { format!("{a}[{i}]") }
         | a:E "." name:ID                                { format!("({a}.{name})") }
         | "(" E ")"
         | name:ID                                        { name.to_owned() };
}

#[test]
fn every_form_of_operator_binds_by_its_level() {
    let cases = [
        ("a-b-c*d", "((a-b)-(c*d))"),
        ("a=b=c^d^e", "(a=(b=(c^(d^e))))"),
        ("a?b=c:d?e:f", "(a?(b=c):(d?e:f))"),
        ("-a^b!*c", "((-(a^(b!)))*c)"),
        ("a^-b*c", "((a^(-b))*c)"),
        ("a*not b+c=d", "((a*(not(b+c)))=d)"),
        ("-f(a,b+c)[i].x", "(-(f<a,(b+c)>[i].x))"),
        ("(a<b)<c", "((a<b)<c)"),
    ];
    for (text, value) in cases {
        assert_eq!(Parser::parse(text).unwrap(), value, "{text}");
    }
}

#[test]
fn a_nonassoc_operator_is_not_expected_after_its_own_operand() {
    let error = Parser::parse("a < b + c < d").unwrap_err();
    assert_eq!(error.span(), 10..11);
    assert!(!expected(&error).contains(&"`<`".to_owned()));
    assert!(expected(&error).contains(&"`=`".to_owned()));
    assert!(!Parser::accepts("a < b < c") && Parser::accepts("a < b = c < d"));
}

#[test]
fn the_tree_has_a_node_for_each_operator_and_none_for_a_level() {
    assert_eq!(
        Parser::tree("a+b*c").unwrap().to_string(),
        r#"(E (E "a") "+" (E (E "b") "*" (E "c")))"#
    );
}

#[test]
fn operators_that_begin_alike_are_factored() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]";
        precedence { left "is"; left "+"; }
        Statement: String -> name:ID ":" { format!("label {name}") }
                           | a:E "=" b:E { format!("{a} gets {b}") }
                           | E ";";
        E: String -> a:E "is" b:E { format!("({a}=={b})") }
                   | a:E "is" "not" b:E { format!("({a}!={b})") }
                   | a:E "+" b:E { format!("({a}+{b})") }
                   | name:ID { name.to_owned() };
    }
    assert_eq!(
        Parser::parse("a is not b + c is d;").unwrap(),
        "((a!=(b+c))==d)"
    );
    assert_eq!(Parser::parse("a + b = c").unwrap(), "(a+b) gets c");
    assert_eq!(Parser::parse("a:").unwrap(), "label a");
    assert_eq!(
        Parser::tree("a+b;").unwrap().to_string(),
        r#"(Statement (E (E "a") "+" (E "b")) ";")"#
    );
}

#[test]
fn a_preferred_operator_below_the_floor_is_left_to_the_caller() {
    ll1_grammar! {
        precedence { left "+"; left "-"; prefix "-"; }
        S -> E*;
        E -> E "+" E | #[prefer] E "-" E | "-" E | x;
    }
    let (recovered, errors) = Parser::recover("- x - x");
    assert_eq!(errors, []);
    assert_eq!(recovered, Parser::tree("- x - x").unwrap());
    assert_eq!(
        recovered.to_string(),
        r#"(S (E (E "-" (E "x")) "-" (E "x")))"#
    );
}

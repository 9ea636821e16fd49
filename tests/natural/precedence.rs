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
fn a_preferred_operator_below_the_minimum_precedence_is_left_to_the_caller() {
    ll1_grammar! {
        precedence { left "+"; left "-"; prefix "-"; }
        S -> E*;
        E -> E "+" E | #[prefer] E "-" E | "-" E | x;
    }
    let (recovered, errors) = Parser::at(Rule::S).__recover_by_tables("- x - x");
    assert_eq!(errors, []);
    assert_eq!(recovered, Parser::tree("- x - x").unwrap());
    assert_eq!(
        recovered.to_string(),
        r#"(S (E (E "-" (E "x")) "-" (E "x")))"#
    );
}

#[test]
fn a_middle_operand_stops_at_the_token_that_must_follow_it() {
    ll1_grammar! {
        token ID = "[a-z]";
        precedence { prefix "let"; left "or"; left "and"; prefix "not"; nonassoc "between" "in"; left "|"; }
        E: String -> a:E op:("or" | "and" | "in" | "|") b:E { format!("({a} {op} {b})") }
                   | a:E "between" b:E "and" c:E            { format!("({a} {b}..{c})") }
                   | "not" a:E                              { format!("(not {a})") }
                   | "let" all:Binding+ % "," "in" body:E   { format!("({} in {body})", all.join(",")) }
                   | Absolute
                   | "(" E ")"
                   | name:ID                                { name.to_owned() };
        Binding: String -> name:ID "=" value:E { format!("{name}={value}") };
        Absolute: String -> "|" a:E "|" { format!("abs {a}") };
    }
    let cases = [
        ("x between a and b and c", "((x a..b) and c)"),
        ("x between a or not b and c", "(x (a or (not b))..c)"),
        ("x between (a and b) and c", "(x (a and b)..c)"),
        ("x between y between a and b and c", "(x (y a..b)..c)"),
        (
            "let x = a, y = b and c in x in y",
            "(x=a,y=(b and c) in (x in y))",
        ),
        ("let x = a between b and c in x", "(x=(a b..c) in x)"),
        ("let x = let y = a in b in x", "(x=(y=a in b) in x)"),
        ("|a or b| | ||c||", "(abs (a or b) | abs abs c)"),
    ];
    for (text, value) in cases {
        assert_eq!(Parser::parse(text).unwrap(), value, "{text}");
        assert!(Parser::accepts(text), "{text}");
    }
    assert!(Parser::check("x between a and b between c and d").is_err());
}

#[test]
#[allow(deprecated)]
fn a_preference_does_not_take_the_token_that_a_middle_operand_needs() {
    ll1_grammar! {
        precedence { left "and"; nonassoc "between"; }
        E -> #[prefer] E "and" E | E "between" E "and" E | x;
    }
    assert_eq!(
        Parser::tree("x between x and x and x").unwrap().to_string(),
        r#"(E (E (E "x") "between" (E "x") "and" (E "x")) "and" (E "x"))"#
    );
}

#[test]
#[expect(deprecated, reason = "the preference leaves the closing `+` no input")]
fn an_operator_keeps_its_token_where_a_guard_or_a_preference_says_so() {
    ll1_grammar! {
        struct Guarded;
        precedence { left "|"; }
        E -> if(|ahead| ahead.text(1) == "x") E "|" E | "|" E "|" | x;
    }
    ll1_grammar! {
        struct Preferred;
        precedence { left "+"; }
        E -> #[prefer] E "+" E | "[" E ("+" | "]") | x;
    }
    assert!(Guarded::check("| x | x |").is_ok());
    assert!(Preferred::check("[ x + x ]").is_ok());
}

#[test]
fn operators_may_be_passed_as_parameters() {
    ll1_grammar! {
        token N = "[0-9]+";
        precedence { left "+"; left "*"; }
        E -> Bin<"+"> | Bin<"*"> | N;
        Bin<O> -> E O E;
    }
    assert_eq!(
        Parser::tree("1*2+3").unwrap().to_string(),
        r#"(E (Bin (E (Bin (E "1") "*" (E "2"))) "+" (E "3")))"#
    );
}

#[test]
fn operators_may_have_rules_of_their_own() {
    ll1_grammar! {
        token N = "[0-9]+";
        precedence { left "+" "-"; left "*"; prefix "-"; right "^"; postfix "!"; }
        E: i64 -> Binary | Unary | n:Power { n };
        Binary: i64 -> Sum | a:E "*" b:E { a * b };
        Sum: i64 -> a:E "+" b:E { a + b } | a:E "-" b:E { a - b };
        Power: i64 -> a:E "^" b:E {? b.try_into().map(|b| a.pow(b)) };
        Unary: i64 -> "-" a:E { -a } | a:E "!" { (1..=a).product() } | n:N {? n.parse() };
    }
    assert_eq!(Parser::parse("9 - 2 - -2 ^ 2 ^ 1 * 3! + 1"), Ok(32));
}

#[test]
fn a_nonassoc_operator_is_refused_only_where_its_guard_holds() {
    ll1_grammar! {
        precedence { nonassoc "<"; }
        S -> E "<" ">";
        E -> if(|ahead| ahead.text(1) != ">") E "<" E | x;
    }
    assert_eq!(Parser::check("x < x < >"), Ok(()));
    assert_eq!(Parser::check("x < x < x < >").unwrap_err().span(), 6..7);
}

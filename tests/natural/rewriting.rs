use ll1::ll1_grammar;

use crate::expected;

#[test]
fn left_recursion_nests_values_and_trees_to_the_left() {
    ll1_grammar! {
        token NUM = "[0-9]+";
        #[rewrite]
        E: i32 -> a:E "-" b:N { a - b } | N;
        N: i32 -> digits:NUM {? digits.parse() };
    }
    assert_eq!(Parser::parse("1-2-3").unwrap(), -4);
    assert_eq!(
        Parser::tree("1-2-3").unwrap().to_string(),
        r#"(E (E (E (N "1")) "-" (N "2")) "-" (N "3"))"#
    );
    assert_eq!(
        Parser::GRAMMAR_TEXT,
        "E -> N E'\nN -> NUM\nE' -> \"-\" N E' | ε\n"
    );
    assert_eq!(
        expected(&Parser::check("1 2").unwrap_err()),
        ["`-`", "end of input"]
    );
}

#[test]
fn mutually_left_recursive_rules_build_left_nested_values() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        Place: String -> Field | Index | name:ID { name.to_owned() };
        pub Field: String -> base:Place "." name:ID { format!("({base} . {name})") };
        Index: String -> base:Place "[" index:Place "]" { format!("({base} @ {index})") };
    }
    assert_eq!(Parser::parse("a.b[c].d").unwrap(), "(((a . b) @ c) . d)");
    assert_eq!(
        Parser::parse_field("a[b.c].d").unwrap(),
        "((a @ (b . c)) . d)"
    );
    assert!(Parser::parse_field("a.b[c]").is_err());
    assert_eq!(
        Parser::tree("a.b[c]").unwrap().to_string(),
        r#"(Place (Index (Place (Field (Place "a") "." "b")) "[" (Place "c") "]"))"#
    );
}

#[test]
fn hidden_left_recursion_keeps_its_empty_nodes() {
    ll1_grammar! {
        #![rewrite]
        S: u32 -> Empty count:S "x" { count + 1 } | "y" { 0 };
        Empty -> Nothing Nothing;
        Nothing -> ;
    }
    assert_eq!(Parser::parse("y x x").unwrap(), 2);
    let empty = "(Empty (Nothing) (Nothing))";
    assert_eq!(
        Parser::tree("y x x").unwrap().to_string(),
        format!(r#"(S {empty} (S {empty} (S "y") "x") "x")"#)
    );
}

#[test]
fn hidden_left_recursion_gives_each_level_the_value_of_its_empty_rule() {
    ll1_grammar! {
        #![rewrite]
        S: String -> open:Open inner:S "x" { format!("{open}{inner})") } | "y" { "y".into() };
        Open: String -> place:@ { format!("({place:?} ") };
    }
    assert_eq!(Parser::parse("y x x").unwrap(), "(0..0 (0..0 y))");
}

#[test]
fn a_prefix_behind_other_rules_is_factored() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        Member: String -> Var | Func;
        Var: String -> ty:Type name:ID ";" { format!("{name}: {ty}") };
        Func: String -> ty:Type name:ID "(" ")" { format!("{name}() -> {ty}") };
        Type: String -> "int" { "i32".to_owned() } | "*" inner:Type { format!("&{inner}") };
    }
    assert_eq!(Parser::parse("*int x;").unwrap(), "x: &i32");
    assert_eq!(Parser::parse("int f()").unwrap(), "f() -> i32");
    assert_eq!(
        Parser::tree("int x;").unwrap().to_string(),
        r#"(Member (Var (Type "int") "x" ";"))"#
    );
}

#[test]
fn a_delayed_action_still_runs_before_later_ones() {
    ll1_grammar! {
        #![rewrite]
        struct Logger { log: Vec<&'static str> }
        S -> Key Size ":" | Name Size "=";
        Key -> "x" { self.log.push("key") };
        Name -> "x" { self.log.push("name") };
        Size -> "1" { self.log.push("one") } | "2" { self.log.push("two") };
    }
    let mut logger = Logger { log: Vec::new() };
    logger.parse("x 2 =").unwrap();
    logger.parse("x 1 :").unwrap();
    assert_eq!(logger.log, ["name", "two", "key", "one"]);
    assert_eq!(
        logger.tree("x 1 :").unwrap().to_string(),
        r#"(S (Key "x") (Size "1") ":")"#
    );
}

#[test]
fn a_trailing_separator_may_be_spelled_any_way() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        pub After: Vec<&'input str> -> first:ID mut rest:("," ID)* ","? { rest.insert(0, first); rest };
        pub Before: Vec<&'input str> -> mut all:(name:ID "," { name })* last:ID? { all.extend(last); all };
    }
    for text in ["a, b, c", "a, b, c,"] {
        assert_eq!(Parser::parse_after(text).unwrap(), ["a", "b", "c"]);
        assert_eq!(Parser::parse_before(text).unwrap(), ["a", "b", "c"]);
    }
    assert!(Parser::parse_after("a,,").is_err());
}

#[test]
fn conflicting_alternatives_may_share_a_list_of_any_length() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S: String -> names:Name+ % "," ":" { names.join("|") }
                   | names:Name+ % "," "=" { names.join("&") }
                   | Name "(" ")";
        Name: String -> name:ID { name.to_uppercase() };
    }
    assert_eq!(Parser::parse("a, b, c :").unwrap(), "A|B|C");
    assert_eq!(Parser::parse("a, b =").unwrap(), "A&B");
    assert_eq!(Parser::parse("f()").unwrap(), "F");
}

#[test]
fn else_binds_to_the_nearest_if_however_that_is_asked_for() {
    macro_rules! nearest {
        ($($grammar:tt)*) => {{
            ll1_grammar! { $($grammar)* }
            assert_eq!(Parser::parse("if if x else x").unwrap(), "[[x, x]]");
        }};
    }
    fn branches(then: &str, otherwise: Option<String>) -> String {
        otherwise.map_or(format!("[{then}]"), |otherwise| {
            format!("[{then}, {otherwise}]")
        })
    }
    nearest! { S: String -> "if" a:S b:Else { branches(&a, b) } | "x" { "x".into() };
    Else: Option<String> -> #[prefer] "else" b:S { Some(b) } | { None }; }
    nearest! { S: String -> "if" a:S b:#[greedy] ("else" S)? { branches(&a, b) } | "x" { "x".into() }; }
    nearest! { #![greedy] S: String -> "if" a:S b:("else" S)? { branches(&a, b) } | "x" { "x".into() }; }
    nearest! { #![rewrite] S: String -> "if" a:S { branches(&a, None) }
    | #[prefer] "if" a:S "else" b:S { branches(&a, Some(b)) }
    | "x" { "x".into() }; }
}

#[test]
fn an_empty_node_that_is_delayed_twice_stays_empty() {
    ll1_grammar! {
        #![rewrite]
        precedence { left "+"; }
        S -> S "a" "b" | S "a" S "g" | E Gap Last;
        Last -> "a"? "e";
        Gap -> Last "g" | ;
        E -> E "+" E | x;
    }
    let inner = r#"(S (E "x") (Gap) (Last "e"))"#;
    assert_eq!(
        Parser::tree("x e a x e g").unwrap().to_string(),
        format!(r#"(S {inner} "a" {inner} "g")"#)
    );
}

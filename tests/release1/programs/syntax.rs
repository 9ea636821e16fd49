//! Everything that can be written in the token form.

use std::ops::Range;

use ll1::{ErrorKind, ll1_grammar};

#[test]
fn tokens_and_skips() {
    fn nested(text: &str) -> Option<usize> {
        let mut depth = 0;
        for (at, bracket) in text.match_indices(['{', '}']) {
            depth += if bracket == "{" { 1 } else { -1 };
            if depth == 0 {
                return Some(at + 1);
            }
        }
        None
    }
    mod scan {
        pub fn raw(text: &str) -> Option<usize> {
            Some(text[1..].find('`')? + 2)
        }
    }
    ll1_grammar! {
        token HEX = "[a-f]+";
        token NAME = r"\p{L}+";
        token LESS = "<|<=";
        token RAW = "`" then scan::raw;
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        skip r"\{" then nested;
        All: Vec<(u8, &'input str)> -> One*;
        One: (u8, &'input str)
            -> t:"if" { (0, t) } | t:'+' { (1, t) } | t:HEX { (2, t) }
             | t:NAME { (3, t) } | t:LESS { (4, t) } | t:RAW { (5, t) };
    }
    let text = "\u{feff}if iffy /* a */ + /* b */ fade {c {d}} größe <= `x y`";
    let tokens = [
        (0, "if"),
        (3, "iffy"),
        (1, "+"),
        (2, "fade"),
        (3, "größe"),
        (4, "<="),
        (5, "`x y`"),
    ];
    assert_eq!(Parser::parse(text).unwrap(), tokens);
    assert!(Parser::check("{ {}").is_err());
}

#[test]
fn white_space_is_skipped_unless_the_grammar_says_otherwise() {
    ll1_grammar! { struct Lines; S -> (x "\n")+; }
    ll1_grammar! { #![ignore_case] struct Tight; skip none; token D = "[a-f](?-i:x)"; S -> "go" D; }
    assert!(Lines::check(" x\u{a0}\n x\n").is_ok() && Lines::check("x x\n").is_err());
    assert!(Tight::check("GoAx").is_ok());
    assert!(Tight::check("go ax").is_err() && Tight::check("goaX").is_err());
}

#[test]
fn repetitions_groups_and_their_values() {
    type Words<'a> = Vec<&'a str>;
    ll1_grammar! {
        token W = "[a-z]+";
        All: (Option<&'input str>, [Words<'input>; 6])
            -> a:W? ";" b:W* ";" c:W+ ";" d:W* % "," ";" e:W+ % "," ";" f:W* %% "," ";" g:W+ %% ","
               { (a, [b, c, d, e, f, g]) };
        pub Pairs: Vec<(&'input str, &'input str)> -> (W "=" W)*;
        pub Signs: Vec<i8> -> ("+" { 1 } | "-" { -1 }): i8*;
        pub Marks: Vec<&'input str> -> marks:("+" | "-")* { marks };
        pub Sorted: Words<'input> -> mut words:Inner { words.sort_unstable(); words };
        Inner: Words<'input> -> "(" W* ")";
        pub Empty: u8 -> "a" Nothing { 1 } | ε { 2 };
        Nothing -> "b" Void | epsilon;
        Void -> "c" | ;
        Empty: u8 -> "d" { 3 };
    }
    let (maybe, lists) = Parser::parse("z; ; y; w, x; v; u, t,; s,").unwrap();
    assert_eq!(maybe, Some("z"));
    assert_eq!(lists.map(|it| it.concat()), ["", "y", "wx", "v", "ut", "s"]);
    assert_eq!(Parser::parse_pairs("k = v").unwrap(), [("k", "v")]);
    assert_eq!(Parser::parse_signs("+ -").unwrap(), [1, -1]);
    assert_eq!(Parser::parse_marks("+ -").unwrap(), ["+", "-"]);
    assert_eq!(Parser::parse_sorted("(y x)").unwrap(), ["x", "y"]);
    let values = ["a b c", "a b", "a", "", "d"].map(|text| Parser::parse_empty(text).unwrap());
    assert_eq!(values, [1, 1, 1, 2, 3]);
}

#[test]
fn ranges_and_actions_that_can_fail() {
    fn half(n: u8) -> Result<u8, String> {
        n.is_multiple_of(2).then_some(n / 2).ok_or("odd".into())
    }
    ll1_grammar! {
        token N = "[0-9]+";
        S: (u8, Range<usize>) -> n:Number span:@ { (n, span) };
        Number: u8 -> digits:N {? digits.parse() }
                    | "half" n:Number {? half(n) }
                    | "next" n:Number {? n.checked_add(1).ok_or("overflow") }
                    | "both" n:Number {? let once = half(n)?; half(once) }
                    | "some" n:Number {? if n == 0 { return Err("zero"); } Ok(n) }
                    | "seven" { return 7; };
    }
    assert_eq!(Parser::parse(" next half 8 ").unwrap(), (5, 1..12));
    assert_eq!(Parser::parse("some both 8").unwrap().0, 2);
    assert_eq!(Parser::parse("next seven").unwrap().0, 8);
    for (text, span) in [("next half 3", 5..11), ("256", 0..3), ("some 0", 0..6)] {
        let error = Parser::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, span));
    }
    assert!(Parser::check("256").is_ok());
}

#[test]
fn parameters() {
    ll1_grammar! {
        #![start = Table]
        token W = "[a-z]+";
        List<X>: Vec<X> -> "[" X* %% "," "]";
        Pair<A, B>: (A, B) -> a:A ":" b:B { (a, b) };
        Table: Vec<(&'input str, Vec<&'input str>)> -> List<Pair<W, List<W>>>;
    }
    let table = Parser::parse("[a: [b, c], d: [],]").unwrap();
    assert_eq!(table, [("a", vec!["b", "c"]), ("d", vec![])]);
}

#[test]
fn rewriting_keeps_values_and_trees() {
    ll1_grammar! {
        struct One;
        token N = "[0-9]";
        #[rewrite]
        D: i32 -> a:D "-" b:Digit { a - b } | Digit;
        Digit: i32 -> n:N {? n.parse() };
    }
    ll1_grammar! {
        #![rewrite]
        struct All;
        S: u8 -> A "!" { 1 } | B "?" { 2 };
        A -> x y;
        B -> x y z;
    }
    assert_eq!(One::parse("9 - 3 - 2").unwrap(), 4);
    let tree = One::tree("9-3").unwrap().to_string();
    assert_eq!(tree, r#"(D (D (Digit "9")) "-" (Digit "3"))"#);
    assert_eq!(All::parse("x y z ?").unwrap(), 2);
    let tree = All::tree("x y !").unwrap().to_string();
    assert_eq!(tree, r#"(S (A "x" "y") "!")"#);
}

#[test]
fn precedence() {
    ll1_grammar! {
        token ID = "[a-z]";
        token TIMES = "[*/]";
        precedence {
            right "?";
            nonassoc "<";
            left "+" "-";
            left TIMES;
            prefix "-";
            right "^";
            postfix "!" "(";
            left ".";
        }
        E: String -> c:E "?" a:E ":" b:E { format!("({c}?{a}:{b})") }
                   | a:E op:("<" | "+" | "-" | "^") b:E { format!("({a}{op}{b})") }
                   | a:E op:TIMES b:E { format!("({a}{op}{b})") }
                   | "-" a:E { format!("(-{a})") }
                   | a:E "!" { format!("({a}!)") }
                   | f:E "(" all:E* % "," ")" { format!("{f}[{}]", all.join(",")) }
                   | a:E "." name:ID { format!("({a}.{name})") }
                   | name:ID { name.to_owned() };
    }
    for (text, value) in [
        ("a-b-c*d", "((a-b)-(c*d))"),
        ("a<b?c?d:e:f?g:h", "((a<b)?(c?d:e):(f?g:h))"),
        ("-a^b^-c!", "(-(a^(b^(-(c!)))))"),
        ("-f(a,b+c).x", "(-(f[a,(b+c)].x))"),
    ] {
        assert_eq!(Parser::parse(text).unwrap(), value);
    }
    assert_eq!(Parser::check("a<b<c").unwrap_err().span(), 3..4);
}

#[test]
fn preferences() {
    ll1_grammar! { struct Marked; S -> "if" S #[greedy] ("else" S)? | x; }
    ll1_grammar! { #![greedy] struct Everywhere; S -> "if" S ("else" S)? | x; }
    ll1_grammar! { struct Preferred; S -> "if" S T | x; T -> #[prefer] "else" S | ; }
    let text = "if if x else x";
    let inner = r#"(S "if" (S "if" (S "x") "else" (S "x")))"#;
    assert_eq!(Marked::tree(text).unwrap().to_string(), inner);
    assert_eq!(Everywhere::tree(text).unwrap().to_string(), inner);
    let inner = r#"(S "if" (S "if" (S "x") (T "else" (S "x"))) (T))"#;
    assert_eq!(Preferred::tree(text).unwrap().to_string(), inner);
}

#[test]
fn guards_and_state() {
    ll1_grammar! {
        struct Lines<'a, T: Default> where T: Clone { types: &'a mut Vec<String>, other: T }
        token ID = "[A-Za-z]+";
        All: Vec<&'static str> -> Line*;
        Line: &'static str
            -> "type" name:ID { self.types.push(name.into()); self.other = T::default(); "type" }
             | if(|ahead| ahead.token(1) == LinesToken::Colon && ahead.span(0).len() == 1) ID ":" { "label" }
             | if(|ahead| self.types.iter().any(|it| it == ahead.text(0))) ID ID { "declaration" }
             | ID ";" { "call" };
    }
    let mut types = Vec::new();
    let mut parser = Lines {
        types: &mut types,
        other: 1_u8,
    };
    assert!(parser.check("type T T x").is_err());
    let lines = parser.parse("T; type T T x a:").unwrap();
    assert_eq!(lines, ["call", "type", "declaration", "label"]);
    assert_eq!(parser.other, 0);
    assert!(parser.tree("T x").is_ok() && parser.recover("T x").1.is_empty());
    assert!(parser.trace("T x").count() > 0);
    assert!(parser.at(LinesRule::All).check("T x").is_ok());
    assert!(parser.push().feed(LinesToken::KwType).is_ok());
}

#[test]
fn a_guard_in_a_rule_that_is_rewritten() {
    ll1_grammar! {
        #![rewrite]
        token ID = "[a-z]+";
        S: u8 -> Loud | Plain;
        Loud: u8 -> if(|ahead: &ll1::Ahead<'_, Token>| ahead.text(0).len() > 3) ID "!" { 1 };
        Plain: u8 -> ID "." { 2 } | ID "?" { 3 };
    }
    let values = ["hello!", "hi.", "hi?"].map(|text| Parser::parse(text).unwrap());
    assert_eq!(values, [1, 2, 3]);
    assert!(Parser::parse("hi!").is_err());
}

#[test]
fn limits_on_depth() {
    ll1_grammar! {
        #![max_depth = 3]
        #![max_stack = 256 * 1024]
        Depth: u32 -> "(" inner:Depth ")" { inner + 1 } | "x" { 0 };
    }
    assert_eq!(Parser::parse("((x))").unwrap(), 2);
    let deep = "((((x))))";
    assert_eq!(Parser::parse(deep).unwrap_err().kind(), ErrorKind::TooDeep);
    assert!(Parser::check(deep).is_ok());
}

#[test]
fn pieces_may_come_from_other_macros() {
    macro_rules! list {
        ($vis:vis $name:ident: $ty:ty, $pattern:literal, $by:expr) => {
            ll1::ll1_grammar! {
                $vis struct $name;
                token N = $pattern;
                List: Vec<$ty> -> Item* % ",";
                Item: $ty -> n:N {? n.parse::<$ty>().map(|n| n * $by) };
            }
        };
    }
    list!(pub(crate) Triples: i32, "[0-9]+", 1 + 2);
    assert_eq!(Triples::parse("1, 20").unwrap(), [3, 60]);
}

#[test]
#[allow(deprecated)]
fn what_is_unused_draws_only_a_warning() {
    ll1_grammar! { token UNUSED = "[0-9]"; S -> "a"; Unreachable -> "b"; }
    assert!(Parser::check("a").is_ok());
}

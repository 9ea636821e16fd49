//! Values from broken input.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use ll1::ErrorKind;

/// Counts the values that are alive.
struct Counted(String, Rc<Cell<isize>>);

impl Drop for Counted {
    fn drop(&mut self) {
        self.1.set(self.1.get() - 1);
    }
}

ll1::ll1_grammar! {
    #![rewrite]
    #[derive(Default)]
    struct Script { alive: Rc<Cell<isize>>, acted: Vec<Range<usize>> }

    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    precedence { nonassoc "<"; left "+" "-"; prefix "-"; right "^"; }

    Program: Vec<Counted> -> Statement*;

    #[recover(|span| self.value(format!("<statement {span:?}>"), span))]
    Statement: Counted
        -> "let" p:Place "=" e:Expr ";" at:@ { self.value(format!("let {} = {}", p.0, e.0), at) }
         | "let" p:Place ";" at:@            { self.value(format!("let {}", p.0), at) }
         | "if" c:Expr a:Block b:("else" Block)? at:@ { self.value(format!("if {} {a} {b:?}", c.0), at) }
         | "print" items:(e:Expr { e.0.clone() })+ % "," ";" at:@ { self.value(format!("print {}", items.join(", ")), at) };

    Block: String -> "{" body:Statement* "}" { format!("[{}]", texts(&body).join("; ")) };

    Place: Counted -> p:Place "." n:NAME at:@ { self.value(format!("{}.{n}", p.0), at) }
                    | n:NAME at:@             { self.value(n.into(), at) };

    #[recover(|span| self.value(format!("<expr {span:?}>"), span))]
    Expr: Counted
        -> a:Expr op:("<" | "+" | "-" | "^") b:Expr at:@ { self.value(format!("({} {op} {})", a.0, b.0), at) }
         | "-" a:Expr at:@ { self.value(format!("-{}", a.0), at) }
         | n:NUM at:@      {? n.parse::<u8>().map(|n| self.value(n.to_string(), at)) }
         | Place
         | "(" Expr ")";
}

impl Script {
    fn value(&mut self, text: String, span: Range<usize>) -> Counted {
        if !text.starts_with('<') {
            self.acted.push(span);
        }
        self.alive.set(self.alive.get() + 1);
        Counted(text, Rc::clone(&self.alive))
    }
}

fn texts(values: &[Counted]) -> Vec<String> {
    values.iter().map(|value| value.0.clone()).collect()
}

/// The statements and errors of `text`, having checked what holds for any text at all.
#[track_caller]
fn recovered(text: &str) -> (Option<Vec<String>>, Vec<ll1::Error>) {
    let mut script = Script::default();
    let (value, errors) = script.recover_value(text);
    let value = value.map(|statements| texts(&statements));
    assert_eq!(script.alive.get(), 0, "each value is dropped once: {text}");
    assert!(
        script.acted.is_sorted_by_key(|span| span.end),
        "actions run in order: {text}"
    );
    assert!(
        errors.is_sorted_by_key(|error| error.span().start),
        "{text}"
    );
    let is_syntax =
        |error: &&ll1::Error| !matches!(error.kind(), ErrorKind::Action | ErrorKind::TooDeep);
    assert!(
        errors.iter().filter(is_syntax).eq(&script.recover(text).1),
        "{text}"
    );
    (value, errors)
}

#[track_caller]
fn check(text: &str, statements: &[&str], errors: usize) {
    let (value, found) = recovered(text);
    assert_eq!(value.unwrap(), statements);
    assert_eq!(found.len(), errors, "{found:?}");
}

#[test]
fn an_assumed_literal_is_parsed_through_and_a_deleted_token_passed_over() {
    check("let a = 1 print a;", &["let a = 1", "print a"], 1);
    check("let a = = 1; print (a;", &["let a = 1", "print a"], 2);
    check("let a.b = 1 ? ;", &["let a.b = 1"], 1);
}

#[test]
fn the_nearest_rule_with_a_stand_in_takes_what_is_missing() {
    check(
        "let a = 1 + ; let b;",
        &["let a = (1 + <expr 11..11>)", "let b"],
        1,
    );
    check("let = 1; let b;", &["<statement 0..8>", "let b"], 1);
    check(
        "if a { let = 1; let b; }",
        &["if a [<statement 7..15>; let b] None"],
        1,
    );
    check("print ?;", &["print <expr 6..7>"], 1);
}

#[test]
fn resynchronising_breaks_the_statement_that_it_is_in() {
    check(
        "let a = 1 ) ) ) ; let b;",
        &["<statement 0..17>", "let b"],
        1,
    );
    let (value, errors) = recovered("print 1 < 2 ) ) ) < 3;");
    assert_eq!(
        (value.unwrap(), errors.len()),
        (vec!["print <expr 6..21>".to_owned()], 1)
    );
    check("let b; if a { let c =", &["let b", "<statement 7..21>"], 1);
}

#[test]
fn text_that_is_skipped_between_statements_breaks_none() {
    check(") ) ) let a; ) ) ) let b; ) ) )", &["let a", "let b"], 3);
    check(
        "if a { let b; ) ) ) let c; }",
        &["if a [let b; let c] None"],
        1,
    );
}

#[test]
fn a_failed_action_is_an_error_with_a_stand_in() {
    let (value, errors) = recovered("print 1 + 300, 2; let; print 256;");
    assert_eq!(
        value.unwrap(),
        [
            "print (1 + <expr 10..13>), 2",
            "<statement 18..22>",
            "print <expr 29..32>"
        ]
    );
    let kinds: Vec<_> = errors.iter().map(ll1::Error::kind).collect();
    assert_eq!(
        kinds,
        [
            ErrorKind::Action,
            ErrorKind::UnexpectedToken,
            ErrorKind::Action
        ]
    );
    assert!(std::error::Error::source(&errors[0]).is_some());
}

#[test]
fn with_no_stand_in_around_it_there_is_no_value() {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        Entry: u8 -> NAME "=" value:Value;
        #[recover(|_| 0)]
        Value: u8 -> "(" NAME ")" { 1 };
    }
    assert_eq!(Parser::recover_value("a = (b)"), (Some(1), Vec::new()));
    assert_eq!(Parser::recover_value("a = ()").0, Some(0));
    assert_eq!(Parser::recover_value("= (b)").0, None);
}

fn expr(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..7) {
        0 | 1 if depth > 0 => {
            let operator = ["+", "-", "^"][rng.usize(..3)];
            format!(
                "{} {operator} {}",
                expr(rng, depth - 1),
                expr(rng, depth - 1)
            )
        }
        2 if depth > 0 => format!("( {} < - {} )", expr(rng, depth - 1), expr(rng, 0)),
        _ => ["a", "b . c", "7"][rng.usize(..3)].into(),
    }
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..6) {
        0 if depth > 0 => format!("if {} {{ {} }}", expr(rng, 1), statement(rng, depth - 1)),
        1 if depth > 0 => format!("if a {{ }} else {{ {} }}", statement(rng, depth - 1)),
        2 => "let a . b ;".into(),
        3 => format!("print {} , {} ;", expr(rng, 1), expr(rng, 1)),
        _ => format!("let a = {} ;", expr(rng, 2)),
    }
}

fn word(rng: &mut Rng) -> &'static str {
    let words: Vec<_> = "let if else print a 7 300 = ; , . { } ( ) < + - ^ ?"
        .split(' ')
        .collect();
    words[rng.usize(..words.len())]
}

#[test]
fn on_valid_text_it_equals_parse() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..200 {
        let text: String = (0..rng.usize(..5)).map(|_| statement(rng, 2)).collect();
        let (mut parsing, mut recovering) = (Script::default(), Script::default());
        let (value, errors) = recovering.recover_value(&text);
        assert_eq!(
            texts(&value.unwrap()),
            texts(&parsing.parse(&text).unwrap())
        );
        assert_eq!((recovering.acted, errors), (parsing.acted, Vec::new()));
    }
}

#[test]
fn any_text_has_a_value() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..400 {
        let words: Vec<_> = (0..rng.usize(..20)).map(|_| word(rng)).collect();
        let text = words.join(" ");
        let (value, errors) = recovered(&text);
        assert!(value.is_some(), "{text}");
        assert_eq!(
            errors.is_empty(),
            Script::default().parse(&text).is_ok(),
            "{text}"
        );
    }
}

/// Braces are spared, since nothing shows how many statements one that is missing held.
#[test]
fn statements_away_from_the_damage_keep_their_values() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..400 {
        let mut statements: Vec<_> = (0..7).map(|_| statement(rng, 1)).collect();
        let original = texts(&Script::default().parse(&statements.join(" ")).unwrap());
        let mut words: Vec<_> = statements[3].split(' ').collect();
        let (removed, added) = [(0, 1), (1, 0), (1, 1)][rng.usize(..3)];
        let at = rng.usize(..=words.len() - removed);
        let new = (added == 1).then(|| word(rng));
        let old = words.splice(at..at + removed, new).next();
        if [old, new]
            .iter()
            .any(|word| matches!(word, Some("{" | "}")))
        {
            continue;
        }
        statements[3] = words.join(" ");
        let values = recovered(&statements.join(" ")).0.unwrap();
        let is_kept = values.starts_with(&original[..2]) && values.ends_with(&original[5..]);
        assert!(is_kept, "{statements:?} gave {values:?}");
    }
}

#[test]
fn nesting_is_limited_and_lists_are_not() {
    let deep = format!("let; print {}1{}; let;", "(".repeat(3000), ")".repeat(3000));
    let (value, errors) = recovered(&deep);
    let kinds: Vec<_> = errors.iter().map(ll1::Error::kind).collect();
    assert_eq!(value, None);
    assert_eq!(
        kinds,
        [
            ErrorKind::UnexpectedToken,
            ErrorKind::TooDeep,
            ErrorKind::UnexpectedToken
        ]
    );

    ll1::ll1_grammar! {
        token NUM = "[0-9]+";
        precedence { left "+"; right "^"; }
        #[recover(|_| 0)]
        Count: usize -> a:Count ("+" | "^") b:Count { a + b } | NUM { 1 };
    }
    let long = format!("{}{}", "1 + ".repeat(3000), "1 ^ ".repeat(3000));
    assert_eq!(Parser::recover_value(&long).0, Some(6000));
}

ll1::ll1_grammar! {
    #[derive(Default)]
    struct Typedefs { types: Vec<String>, asked: Cell<usize> }
    token NAME = "[a-z]+";

    File: Vec<&'static str> -> Item*;
    #[recover(|_| "broken")]
    Item: &'static str
        -> "typedef" name:NAME ";" { self.types.push(name.into()); "typedef" }
         | "new" Type ";" { "new" }
         | if(|ahead| self.is_type(ahead.text(0))) NAME "*" NAME ";" { "pointer" }
         | NAME ("*" | "+") NAME ";" { "arithmetic" };
    Type -> if(|ahead| self.is_type(ahead.text(0))) NAME | "int";
}

impl Typedefs {
    fn is_type(&self, name: &str) -> bool {
        self.asked.set(self.asked.get() + 1);
        self.types.iter().any(|known| known == name)
    }
}

#[test]
fn guards_see_what_the_actions_before_them_did() {
    let run = |text| {
        let (value, errors) = Typedefs::default().recover_value(text);
        (value.unwrap().join(" "), errors.len())
    };
    assert_eq!(
        run("t * a; typedef t; t * a; new t;"),
        ("arithmetic typedef pointer new".into(), 0)
    );
    assert_eq!(
        run("typedef t t * a; a + ; t * a;"),
        ("typedef pointer broken pointer".into(), 2)
    );
    assert_eq!(
        run("new t; typedef t; new t;"),
        ("broken typedef new".into(), 1)
    );
}

#[test]
fn with_guards_on_state_it_agrees_with_parse_and_asks_them_in_proportion() {
    let rng = &mut Rng::with_seed(4);
    let pieces = [
        "typedef t ;",
        "typedef u ;",
        "t * a ;",
        "u + a ;",
        "a * u ;",
        "new t ;",
        "t",
        ";",
        "*",
        "?",
    ];
    for round in 0..400 {
        let count = if round == 0 { 3000 } else { rng.usize(..8) };
        let choices = if round % 2 == 0 { pieces.len() } else { 6 };
        let text = (0..count)
            .map(|_| pieces[rng.usize(..choices)])
            .collect::<Vec<_>>()
            .join(" ");
        let mut parser = Typedefs::default();
        let (value, errors) = parser.recover_value(&text);
        assert!(
            value.is_some() && parser.asked.get() <= 100 * count,
            "{text}"
        );
        match Typedefs::default().parse(&text) {
            Ok(parsed) => assert_eq!((value, errors), (Some(parsed), Vec::new()), "{text}"),
            Err(error) => assert_eq!(errors[0].span(), error.span(), "{text}"),
        }
    }
}

#[test]
fn a_guarded_nonassoc_operator_leaves_later_guards_their_own_answers() {
    ll1::ll1_grammar! {
        #[derive(Default)]
        struct Tags { is_open: bool }
        precedence { nonassoc "<"; }
        Line: (u8, bool) -> e:Expr tag:(if(|_| self.is_open) "<" "t")? { (e, tag.is_some()) };
        #[recover(|_| 0)]
        Expr: u8 -> if(|_| !self.is_open) a:Expr "<" b:Expr { a + b } | "x" { 1 } | "y" { self.is_open = true; 2 };
    }
    let parsed = Tags::default().parse("x < y < t").unwrap();
    assert_eq!(parsed, (3, true));
    assert_eq!(
        Tags::default().recover_value("x < y < t"),
        (Some(parsed), Vec::new())
    );
}

#[test]
fn contextual_tokens_layout_and_the_end_of_input_give_values_too() {
    ll1::ll1_grammar! {
        token NAME = "[a-z]+";
        token TEXT = r#"[^"{\n]+"#;
        contextual "say";
        immediate TEXT;
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }

        File: Vec<String> -> lines:Line* EOF { lines };
        #[recover(|_| "?".into())]
        Line: String -> "say" "\"" parts:(TEXT | "{" NAME "}")* "\"" NEWLINE { parts.join("|") }
                      | name:NAME ":" NEWLINE INDENT body:Line+ DEDENT { format!("{name}{body:?}") };
    }
    let valid = "a:\n  say \"b {say}!\"\nsay \"c\"";
    assert_eq!(
        Parser::recover_value(valid),
        (Some(Parser::parse(valid).unwrap()), Vec::new())
    );
    let (value, errors) = Parser::recover_value("a\n  say \"b {}!\"\n  say \"c {d e!\"\nsay \"f\"");
    assert_eq!(value.unwrap(), [r#"a["?", "c |d| e!"]"#, "f"]);
    assert_eq!(errors.len(), 3);

    let (rng, pieces) = (
        &mut Rng::with_seed(5),
        [
            "say",
            "a",
            ":",
            "\"",
            "{",
            "}",
            "\n",
            "\n  ",
            " ",
            "!",
            "a:\n ",
            "say \"b\"\n",
        ],
    );
    for _ in 0..400 {
        let text: String = (0..rng.usize(..12))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        let (value, errors) = Parser::recover_value(&text);
        assert_eq!(errors, Parser::recover(&text).1, "{text:?}");
        assert!(value.is_some(), "{text:?}: {errors:?}");
        assert_eq!(
            Parser::parse(&text).ok(),
            value.filter(|_| errors.is_empty()),
            "{text:?}"
        );
    }
}

#[test]
fn extern_tokens_give_their_payloads_and_their_errors() {
    enum Tok {
        Comma,
        Word(String),
    }
    ll1::ll1_grammar! {
        extern token Tok { "," = Tok::Comma, WORD: String = Tok::Word(_) }
        List: Vec<String> -> Item+ % ",";
        #[recover(|span| format!("{span:?}"))]
        Item: String -> WORD;
    }
    let word = |text: &str| Ok(Tok::Word(text.into()));
    let tokens = [
        word("a"),
        word("b"),
        Ok(Tok::Comma),
        word("c"),
        Ok(Tok::Comma),
        Err("bad"),
    ];
    let spanned = tokens
        .into_iter()
        .enumerate()
        .map(|(at, token)| (token, at..at + 1));
    let (value, errors) = Parser::recover_value_tokens("ab,c,?", spanned);
    assert_eq!(value.unwrap(), ["a", "b", "c", "5..6"]);
    assert_eq!((errors.len(), errors[1].lexer_error()), (2, Some(&"bad")));
}

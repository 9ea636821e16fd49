//! What the token form reads as. The wording of its errors is held by `ui-tests/syntax`.

use ll1_syntax::diagnostic::Edit;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::{bound_names, find_calls};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Source, SourceId, Sources, Span};
use ll1_syntax::{Alternative, Fixity, TermKind};
use ll1_syntax::{MAX_NESTING, Syntax};
use ll1_text::include::{is_token_form, read};

struct Read {
    sources: Sources,
    syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
}

impl Read {
    fn new(text: &str) -> Self {
        let mut sources = Sources::default();
        let body = Span::new(sources.add("grammar.rs", text), 0..text.len());
        let mut load = |path: &str| match path {
            "list.bnf" => Ok(Source {
                name: path.into(),
                text: "L -> item L | ε".into(),
            }),
            _ => Err("there is no such file".into()),
        };
        let (syntax, diagnostics) = read(&mut sources, body, &Settings::default(), &mut load);
        Self {
            sources,
            syntax,
            diagnostics,
        }
    }

    #[track_caller]
    fn sound(text: &str) -> Self {
        let read = Self::new(text);
        assert!(read.diagnostics.is_empty(), "{:#?}", read.diagnostics);
        read
    }

    fn text(&self, span: impl Into<Option<Span>>) -> &str {
        self.sources.text(span.into().expect("a span"))
    }

    fn rules(&self) -> Vec<String> {
        let rules = self.syntax.rules.iter().map(|rule| {
            let alternatives: Vec<_> = rule.alternatives.iter().map(|a| a.to_string()).collect();
            format!("{} -> {}", rule.name.text, alternatives.join(" | "))
        });
        rules.collect()
    }

    fn alternatives(&self) -> &[Alternative] {
        &self.syntax.rules[0].alternatives
    }

    fn errors(&self) -> Vec<&str> {
        let spans = self
            .diagnostics
            .iter()
            .map(|error| self.text(error.primary.span));
        spans.collect()
    }
}

#[test]
fn every_sort_of_term_is_read() {
    let read = Read::sound(
        r##"S -> "+" '\'' r#"a"b"# "\u{e9}\x41" A? B* C+ (A | B C | ) X* % "," Y+ %% (";" | ",")
               | P<A, Q<"<", B*>> r#type | ε | epsilon | ; /* a /* nested */ comment */ // and a line"##,
    );
    assert_eq!(
        read.rules(),
        [concat!(
            r#"S -> "+" "'" "a\"b" "éA" A? B* C+ (A | B C | ε) X* % "," Y+ %% (";" | ",")"#,
            r#" | P<A, Q<"<", B*>> type | ε | ε | ε"#
        )]
    );
}

#[test]
fn an_alternative_keeps_its_code() {
    let read = Read::sound(
        r#"S -> #[prefer] if(|ahead| ahead.text(0) == ")") mut x:A at:@ #[greedy] y:B? {? f('}', x) } # Call
              | if(move |_| true) #[prefer] z:#[greedy] B* # Other { z } | ;"#,
    );
    let [call, other, empty] = read.alternatives() else {
        panic!("three alternatives")
    };
    assert_eq!(read.text(call.prefer), "#[prefer]");
    assert_eq!(read.text(call.guard), r#"|ahead| ahead.text(0) == ")""#);
    assert_eq!(read.text(call.items[0].binding), "mut x");
    assert_eq!(read.text(call.ranges[0]), "at");
    assert_eq!(read.text(call.span), "mut x:A at:@ #[greedy] y:B?");
    assert_eq!(read.text(empty.span), "|");
    for (alternative, code, label) in [(call, "{? f('}', x) }", "Call"), (other, "{ z }", "Other")]
    {
        let action = alternative.action.unwrap();
        assert_eq!(read.text(action.code), code);
        assert_eq!(action.fallible, code.starts_with("{?"));
        assert_eq!(alternative.label.as_ref().unwrap().text, label);
        let last = &alternative.items.last().unwrap().term.kind;
        assert!(matches!(last, TermKind::Repeat(repeat) if repeat.greedy.is_some()));
    }
}

#[test]
fn a_type_ends_where_rust_would_end_it() {
    for ty in [
        "Vec<Vec<u8>>",
        "fn(u8) -> u8",
        "fn() -> fn() -> Option<u8>",
        "Box<dyn Fn(&str) -> Vec<u8> + Send + 'input>",
        "&'input mut [u8; 2]",
        "(&'input str, Value<'input>)",
        "<T as Iterator>::Item",
        "::std::vec::Vec::<u8>",
        "$ll1_grammar::Value",
        "&'static dyn for<'a> Fn(&'a u8) -> u8",
        "unsafe extern \"C\" fn(u8)",
        "*const u8",
        "fn(u8)",
        "Array<{ 1 < 2 }>",
        "ty![a; b]",
    ] {
        let read = Read::sound(&format!("S: {ty} -> A (B | C): {ty} (D | E);"));
        assert_eq!(read.text(read.syntax.rules[0].ty), ty);
        assert_eq!(read.rules(), ["S -> A (B | C) (D | E)"]);
        let group = &read.alternatives()[0].items[1].term.kind;
        assert!(matches!(group, TermKind::Group(_, code) if read.text(*code) == ty));
    }
}

#[test]
fn no_word_is_reserved() {
    let words = "token skip extern precedence include struct pub type Self if mut none then \
                 epsilon left 表达式";
    for word in words.split(' ') {
        let read = Read::sound(&format!(
            "{word} -> a;\n pub {word}: u8 -> x:{word}\n{word} \"b\" |\n{word} {{ 1 }};"
        ));
        let second = format!("{word} -> {word} {word} \"b\" | {word}");
        assert_eq!(read.rules(), [format!("{word} -> a"), second]);
    }
}

#[test]
fn declarations_are_read() {
    let read = Read::sound(
        r#"#![rewrite] #![greedy, ignore_case] #![start = T] #![max_depth = 64] #![max_stack = 1_00 * 0xA]
        /// Docs.
        #[derive(Debug)] pub(crate) struct Calc<'a, F> where F: Fn() -> u8 { f: &'a F }
        token N = r"\d+" then lex::number::<10>;  skip " " then blank;  skip none;
        extern token Tok<'input> { "+" = Tok::Plus, NUM: Map<u8, u8> = Tok::Num(_, 0..=9), }
        precedence { left "+" N; prefix '-' }
        /// A rule.
        #[rewrite] pub T<X, Y> -> X"#,
    );
    let Syntax {
        options, tokens, ..
    } = &read.syntax;
    assert!(options.rewrite && options.greedy && options.ignore_case && options.skip_none);
    assert_eq!(options.start.as_ref().unwrap().text, "T");
    assert_eq!(
        (options.max_depth, options.max_stack),
        (Some(64), Some(1000))
    );
    let header = read.text(read.syntax.header);
    assert!(header.starts_with("/// Docs.") && header.ends_with("{ f: &'a F }"));
    assert_eq!(tokens[0].regex.text, r"\d+");
    assert_eq!(read.text(tokens[0].then), "lex::number::<10>");
    assert_eq!(
        (&tokens[1].name, read.text(tokens[1].then)),
        (&None, "blank")
    );
    let block = read.syntax.extern_tokens.as_ref().unwrap();
    assert_eq!(read.text(block.ty), "Tok<'input>");
    assert_eq!(read.text(block.tokens[1].payload), "Map<u8, u8>");
    assert_eq!(read.text(block.tokens[1].pattern), "Tok::Num(_, 0..=9)");
    let levels = read.syntax.precedence.iter();
    let levels: Vec<_> = levels
        .map(|level| (level.fixity, level.operators.len()))
        .collect();
    assert_eq!(levels, [(Fixity::Left, 2), (Fixity::Prefix, 1)]);
    let rule = &read.syntax.rules[0];
    assert!(rule.public && rule.rewrite && rule.parameters.len() == 2);
    assert_eq!(read.text(rule.docs[0]), "/// A rule.");
}

#[test]
fn texts_are_merged_where_they_stand() {
    let read =
        Read::sound(r#"S -> E L; r"E -> x E'; E' -> + x E' | ε;"; include "list.bnf"; Z -> z;"#);
    let names: Vec<_> = read
        .syntax
        .rules
        .iter()
        .map(|rule| &rule.name.text)
        .collect();
    assert_eq!(names, ["S", "E", "E'", "L", "Z"]);
}

#[test]
fn a_place_in_a_string_is_a_place_in_the_file() {
    let read = Read::sound("\n \"S -> \\u{3b5} | \\x61 T\\nT -> \\\n   b\r\nU -> c\"");
    let spans = read.syntax.rules.iter().map(|rule| {
        let last = &rule.alternatives.last().unwrap().items[0].term;
        let written = read.text(read.sources.in_file(last.span));
        (written, read.sources.line_column(last.span))
    });
    let expected = [("\\x61", (2, 18)), ("b", (3, 4)), ("c", (4, 6))];
    assert_eq!(spans.collect::<Vec<_>>(), expected);
}

#[test]
fn an_edit_within_a_string_keeps_it_a_string() {
    for (before, after) in [
        (r#""S -> a""#, r##""S -> \"#\" \\""##),
        (r#"r"S -> a""#, r###"r##"S -> "#" \"##"###),
        (r####"r###"S -> a"###"####, r####"r###"S -> "#" \"###"####),
    ] {
        let read = Read::sound(before);
        let edits = read.sources.edits_in_files(&[Edit {
            span: read.alternatives()[0].span,
            text: r##""#" \"##.into(),
        }]);
        assert_eq!(read.sources.edited(SourceId::default(), &edits), after);
    }
}

#[test]
fn each_error_is_reported_once_and_no_rule_is_lost() {
    let read = Read::new(
        "A -> a + b <= c\n B ::= x: ;\n token = 1;\n C -> (d ; e) [f] ;\n D' -> \"g\"\n skip \" \";",
    );
    let expected = ["+", "<=", "c", "::=", ";", "=", ";", "[f]", "D'", "\"g\""];
    assert_eq!(read.errors(), expected);
    assert_eq!((read.syntax.rules.len(), read.syntax.tokens.len()), (4, 1));
}

#[test]
fn an_operator_may_have_whitespace_on_one_side() {
    assert_eq!(
        Read::sound("S -> a *; T -> b+ c +d").rules(),
        ["S -> a*", "T -> b+ c+ d"]
    );
    assert_eq!(
        Read::new("S -> a * b ** c += d").errors(),
        ["*", "**", "+="]
    );
}

#[test]
fn text_that_is_not_rust_tokens_is_one_error() {
    for (text, span) in [
        ("S -> (a ;", "("),
        ("S -> a ) ;", ")"),
        ("S -> (a ] ;", "]"),
        ("S -> (\"a ;", "\""),
        ("S -> a /* ;", "/"),
        (r#"S -> "\d";"#, r#""\d""#),
        ("S -> 'if';", "'if'"),
    ] {
        assert_eq!(Read::new(text).errors(), [span], "{text}");
    }
}

#[test]
fn nesting_is_limited() {
    for (open, close) in [("(", ")?"), ("P<", ">")] {
        let nested = |depth| format!("S -> {}a{};", open.repeat(depth), close.repeat(depth));
        Read::sound(&nested(MAX_NESTING));
        for depth in [MAX_NESTING + 1, 20_000] {
            let kinds: Vec<_> = (Read::new(&nested(depth))
                .diagnostics
                .iter()
                .map(|error| error.kind))
            .collect();
            assert_eq!(kinds, [Kind::Limit]);
        }
    }
}

#[test]
fn calls_are_found_outside_comments_and_strings() {
    let mut sources = Sources::default();
    let text = r#"// ll1_grammar! { A -> a; }
        const S: &str = "ll1_grammar!(B -> b;)"; fn f<'a>(_: &'a u8) -> char { '{' }
        macro_rules! ll1_grammar { () => {} }
        ll1::ll1_grammar! {C -> "}";} mod m { ll1_grammar!(r"D -> ( d"); } ll1_grammar![E -> e"#;
    let file = sources.add("main.rs", text);
    let calls = find_calls(&sources, file);
    let bodies: Vec<_> = calls.iter().map(|&span| sources.text(span)).collect();
    assert_eq!(bodies, [r#"C -> "}";"#, r#"r"D -> ( d""#, "[E -> e"]);
}

#[test]
fn any_tokens_give_a_grammar_or_errors_within_the_text() {
    let pieces: Vec<_> = r##"S A S-> -> -> ; ; | : x: < > , ? * + % %% # #[greedy] #[prefer] #![start
        #![max_depth= #[ ( ( ) ) { } ] @ = => :: ::= .. "a" "" 'a' ' 'a r" r# r#"é"# b"x" "\ 1 é ε if if( mut
        pub struct token skip none then extern precedence left include where fn dyn & ! $ /** /// */"##
        .split_whitespace()
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut with_rules = 0;
    for _ in 0..20_000 {
        let (mut text, mut closers) = (String::new(), Vec::new());
        for _ in 0..random.usize(..14) {
            match *random.choice(&pieces).unwrap() {
                ")" | "}" | "]" => text.extend(closers.pop()),
                piece => {
                    let opened = ["()", "{}", "[]"].into_iter();
                    let opened = opened.filter(|pair| piece.contains(&pair[..1]));
                    closers.extend(
                        opened
                            .map(|pair| &pair[1..])
                            .filter(|ending| !piece.ends_with(ending)),
                    );
                    text.push_str(piece);
                }
            }
            text.push_str(random.choice(["", " ", " ", "\n"]).unwrap());
        }
        text.extend(closers.into_iter().rev());
        let read =
            std::panic::catch_unwind(|| Read::new(&text)).unwrap_or_else(|_| panic!("{text}"));
        assert!(
            read.errors().iter().all(|span| !span.is_empty()) || text.contains('"'),
            "{text}"
        );
        with_rules += usize::from(!read.syntax.rules.is_empty());
    }
    assert!(with_rules > 1000, "only {with_rules} texts reached a rule");
}

#[test]
fn attributes_reach_their_rule_or_token() {
    let read = Read::sound(
        r#"/// Digits.
           #[expected = "a number"] token N = "[0-9]+";
           #[expected = "a sum"] #[recover(|_| 0)] #[prefix] pub S: u8 -> N { 1 };"#,
    );
    let (token, rule) = (&read.syntax.tokens[0], &read.syntax.rules[0]);
    assert_eq!(read.text(token.docs[0]), "/// Digits.");
    assert_eq!(token.expected.as_ref().unwrap().text, "a number");
    assert_eq!(rule.expected.as_ref().unwrap().text, "a sum");
    assert_eq!(read.text(rule.recover), "|_| 0");
    assert_eq!(read.text(rule.prefix), "#[prefix]");
}

#[test]
fn an_extern_pattern_runs_to_the_end_of_its_guard() {
    let patterns = [
        r#"T::Word(w) if w == "show""#,
        "T::N(n) if *n < 3",
        "T::N(n) if *n >= 9 && is::<A, B>(n)",
        "T::N(4..=5)",
    ];
    let [a, b, c, d] = patterns;
    let read = Read::sound(&format!(
        "extern token T {{ A = {a}, B = {b}, C = {c}, D = {d} }}"
    ));
    let tokens = &read.syntax.extern_tokens.as_ref().unwrap().tokens;
    let found: Vec<_> = tokens
        .iter()
        .map(|token| read.text(token.pattern))
        .collect();
    assert_eq!(found, patterns);
}

#[test]
fn a_doc_comment_above_a_bar_belongs_to_the_next_alternative() {
    let read = Read::sound("S ->\n/// A.\na # A\n/// B.\n| b { 1 }\n|\n/// C.\nc;");
    let docs = read
        .alternatives()
        .iter()
        .map(|alternative| read.text(alternative.docs[0]));
    assert_eq!(docs.collect::<Vec<_>>(), ["/// A.", "/// B.", "/// C."]);
}

#[test]
fn a_doc_comment_above_the_arrow_belongs_to_the_first_alternative() {
    for head in ["S", "S: u8", "S<X>: fn() -> u8"] {
        let read = Read::sound(&format!("{head}\n/// A.\n-> a\n/// B.\n| b;"));
        let docs = read
            .alternatives()
            .iter()
            .map(|alternative| read.text(alternative.docs[0]));
        assert_eq!(docs.collect::<Vec<_>>(), ["/// A.", "/// B."], "{head}");
    }
}

#[test]
fn a_comma_tells_a_tuple_binding_from_a_group_with_a_type() {
    let read = Read::sound("S -> (a, (mut b, _), ..):P (A B):T all:@@ { 1 };");
    let alternative = &read.alternatives()[0];
    assert_eq!(alternative.to_string(), "P (A B)");
    assert_eq!(read.text(alternative.texts[0]), "all");
    let names = bound_names(&read.sources, alternative.items[0].binding.unwrap());
    assert_eq!(
        names.iter().map(|name| &name.text).collect::<Vec<_>>(),
        ["a", "b"]
    );
}

#[test]
fn a_file_is_text_unless_it_shows_the_token_form() {
    let token_form = [
        ("a.txt", "token N = \"[0-9]+\";\nS -> N*;"),
        ("a.txt", "token N = \"[0-9]+\";\nS -> N (;"),
        ("a.txt", "precedence { left \"+\"; }\nE -> E \"+\" E | x;"),
        ("a.txt", "#![rewrite]\nS -> S a | b;"),
        ("a.ll1", "token N = \"[0-9]+\";"),
        ("a.ll1", "S -> items:a*;"),
        ("a.ll1", "S: u8 -> a { 1 };"),
        ("a.ll1", "/// Docs.\nS -> a*;"),
        ("a.ll1", "S -> a # One | b # Other;"),
    ];
    let texts = [
        ("a.ll1", "S -> a S | b"),
        ("a.ll1", "S -> a:b # a comment"),
        ("a.ll1", "E -> E + T | T\nT -> ( E ) | id"),
        ("a.ll1", "S -> \"x\" { A };\nA -> \"a\";"),
        ("a.bnf", "S -> a:b;"),
        ("a.ebnf", "list = token name, \",\";\ntoken name = \"x\";"),
        ("a.y", "%{\nstruct node;\n%}\n%%\ns: a { $$->x = 1; };"),
        (
            "a.g4",
            "grammar A;\ns : ID ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;",
        ),
    ];
    for (name, text) in token_form {
        assert!(is_token_form(name, text), "{text}");
    }
    for (name, text) in texts {
        assert!(!is_token_form(name, text), "{text}");
    }
}

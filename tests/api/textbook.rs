//! Classic LL(1) grammars through the macro, against the answers in `textbook.json`.

use std::collections::BTreeSet;

use ll1::{Action, Error, Grammar, PredictTable, RuleKind, Terminal, Trace};
use serde_json::Value;

macro_rules! textbook {
    ($($test:ident: $grammar:literal,)*) => {$(
        #[test]
        fn $test() {
            ll1::ll1_grammar!($grammar);
            let answers = answers(stringify!($test));
            sets(&answers, Parser::GRAMMAR, Parser::PREDICT);
            traces(&answers, |text| Parser::trace(text));
            let engines: [Engine; 3] = [Parser::check, |text| Parser::parse(text), |text| Parser::tree(text).map(drop)];
            for engine in engines {
                verdicts(&answers, engine, Parser::accepts);
            }
        }
    )*};
}

textbook! {
    simple: "S -> a S | b S | c;",
    expression: "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id;",
    four_operators: "E -> T G; G -> + T G | - T G | ε; T -> F S; S -> * F S | / F S | ε; F -> ( E ) | i;",
    parenthesised_sum: "S -> F | ( S + F ); F -> a;",
    optional_prefix: "S -> A b; A -> ε | a;",
    q_grammar: "S -> a B C; B -> b C | d B | ε; C -> c | a;",
}

type Engine = fn(&str) -> Result<(), Error>;

/// Names of tokens, with `None` for the end of input.
type Set = BTreeSet<Option<String>>;

fn answers(test: &str) -> Value {
    let all: Vec<Value> = serde_json::from_str(include_str!("../textbook.json")).unwrap();
    all.into_iter()
        .find(|case| case["name"] == test.replace('_', "-"))
        .unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn wanted(value: &Value) -> Set {
    list(value)
        .iter()
        .map(|name| name.as_str().map(Into::into))
        .collect()
}

fn set<'a>(tokens: impl Iterator<Item = Terminal<'a>>) -> Set {
    tokens
        .map(|token| (!token.is_end()).then(|| token.name().into()))
        .collect()
}

fn sets<R: RuleKind>(answers: &Value, grammar: Grammar<R>, table: PredictTable<R>) {
    assert_eq!(
        grammar.rules().len(),
        answers["first"].as_object().unwrap().len()
    );
    for rule in grammar.rules() {
        let name = rule.name();
        assert_eq!(
            rule.is_nullable(),
            list(&answers["nullable"]).contains(&name.into())
        );
        assert_eq!(set(rule.first().iter()), wanted(&answers["first"][name]));
        assert_eq!(set(rule.follow().iter()), wanted(&answers["follow"][name]));
    }
    assert_eq!(grammar.productions().len(), list(&answers["select"]).len());
    for (production, select) in grammar.productions().zip(list(&answers["select"])) {
        assert_eq!(set(production.select().iter()), wanted(select));
        let row = production.rule().index();
        let cells = grammar
            .tokens()
            .filter(|token| table.at(row, token.index()) == Some(production));
        assert_eq!(set(cells), wanted(select));
    }
}

fn traces(answers: &Value, trace: fn(&str) -> Trace<'_>) {
    for case in list(&answers["accepted"]) {
        let steps = trace(case["input"].as_str().unwrap());
        let actions = steps.map(|step| match step.action() {
            Action::Predict(production) => production.to_string(),
            Action::Match(token) => format!("match {}", token.name()),
            Action::Accept => "accept".into(),
            other => panic!("{other:?}"),
        });
        assert_eq!(actions.collect::<Value>(), case["actions"]);
    }
    for case in list(&answers["rejected"]) {
        let last = trace(case["input"].as_str().unwrap()).last().unwrap();
        let Action::Error(error) = last.action() else {
            panic!("{last:?}")
        };
        assert_eq!(last.matched(), case["at_token"]);
        assert_eq!(set(error.expected()), wanted(&case["expected"]));
    }
}

fn verdicts(answers: &Value, engine: Engine, accepts: fn(&str) -> bool) {
    for case in list(&answers["accepted"]) {
        let text = case["input"].as_str().unwrap();
        assert_eq!((engine(text), accepts(text)), (Ok(()), true));
    }
    for case in list(&answers["rejected"]) {
        let text = case["input"].as_str().unwrap();
        let error = engine(text).unwrap_err();
        assert_eq!(
            text[..error.span().start].split_whitespace().count(),
            case["at_token"]
        );
        assert_eq!(set(error.expected()), wanted(&case["expected"]));
        assert!(!accepts(text));
    }
}

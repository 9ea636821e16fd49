//! SPARQL and Turtle are LL(1), as their specifications say.

use ll1_oracle::Grammar;
use serde_json::Value;

use crate::corpus::{grammar, on};
use crate::{items, ll1, strings};

const STARTS: [(&str, &str); 3] = [
    ("sparql.ebnf", "QueryUnit"),
    ("sparql.ebnf", "UpdateUnit"),
    ("turtle.ebnf", "turtleDoc"),
];

/// The productions of an analysis for the oracle, which takes only plain names.
fn for_the_oracle(analysis: &Value) -> Grammar {
    let names = [strings(&analysis["rules"]), strings(&analysis["tokens"])].concat();
    let plain =
        |name: &Value| format!("n{}", names.iter().position(|known| name == known).unwrap());
    let mut productions = items(&analysis["productions"]).to_vec();
    productions.sort_by_key(|production| production["rule"] != analysis["start"]);
    let line = |production: &Value| {
        let symbols: Vec<_> = items(&production["symbols"]).iter().map(plain).collect();
        format!("{} -> {}\n", plain(&production["rule"]), symbols.join(" "))
    };
    Grammar::read(&productions.iter().map(line).collect::<String>())
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn both_are_ll1_and_the_oracle_agrees() {
    for (name, start) in STARTS {
        let run = on(&grammar(name), "check", &["--start", start, "--json"]);
        let analysis = run.exits(0).json();
        assert_eq!(analysis["class"], "LL(1)", "{name}");
        assert!(for_the_oracle(&analysis).is_ll1(), "{name}");
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn one_more_alternative_makes_a_conflict_for_both() {
    for (name, start) in STARTS {
        let text = std::fs::read_to_string(grammar(name)).unwrap();
        let text = text.replace("@terminals", "BlankNode ::= IRIREF\n@terminals");
        let run = ll1("check", text, &["--start", start, "--json"]);
        let analysis = run.exits(1).json();
        assert_eq!(analysis["conflicts"][0]["tokens"][0], "IRIREF", "{name}");
        assert!(!for_the_oracle(&analysis).is_ll1(), "{name}");
    }
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn their_parsers_take_queries_updates_and_documents() {
    let texts = [
        "PREFIX ex: <urn:ex:> SELECT ?x (COUNT(*) AS ?n) WHERE { ?x ex:knows+/ex:name 'é'@fr ; \
         a [] . OPTIONAL { ?x ex:age ?age FILTER (?age >= 1.5e1 && !BOUND($y)) } } GROUP BY ?x",
        "PREFIX : <urn:ex:> DELETE { ?s :p ?o } INSERT { ?s :q (1 -2) } WHERE { ?s :p ?o } ; \
         CLEAR ALL",
        "@prefix ex: <urn:ex:> .\nex:a\\.b a ex:C ; ex:p \"\"\"two\n\"lines\" \"\"\"^^ex:t , \
         [ ex:q (1 -2.0 true _:n) ] .",
    ];
    for ((name, start), text) in STARTS.into_iter().zip(texts) {
        let parse = |text: &str| {
            on(
                &grammar(name),
                "parse",
                &["--start", start, "-q", "-i", text],
            )
        };
        parse(text).exits(0);
        parse(&text.replacen(')', "", 1)).exits(1).says("expected");
    }
}

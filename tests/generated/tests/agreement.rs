//! Generated parsers against an Earley parser run on the grammar as written: verdicts, values, the
//! order of actions, ranges, trees, error positions and expected tokens, through both engines.

use std::collections::BTreeSet;

use ll1_oracle::natural::{Log, Natural, Reading, Show};

/// What a parser's methods gave for one input.
struct Answers {
    parsed: Result<(String, Log), ll1::Error>,
    checked: Result<(), ll1::Error>,
    tree: Result<String, ll1::Error>,
    /// `recover` always runs on the table machine.
    recovered: (String, usize),
}

macro_rules! answers {
    (typed) => {
        |text| {
            let mut parser = Parser {
                log: Log::default(),
            };
            Answers {
                checked: parser.check(text),
                tree: parser.tree(text).map(|tree| tree.to_string()),
                recovered: summary(parser.recover(text)),
                parsed: parser.parse(text).map(|value| (value, parser.log)),
            }
        }
    };
    (untyped) => {
        |text| Answers {
            checked: Parser::check(text),
            tree: Parser::tree(text).map(|tree| tree.to_string()),
            recovered: summary(Parser::recover(text)),
            parsed: Parser::parse(text).map(|value| (value.show(), Log::default())),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

fn summary((tree, errors): (impl ToString, Vec<ll1::Error>)) -> (String, usize) {
    (tree.to_string(), errors.len())
}

/// Sentences, of which every third is damaged.
fn inputs(grammar: &Natural, seed: u64) -> impl Iterator<Item = Vec<usize>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..60).map(move |round| {
        let mut tokens = grammar.plain.random_sentence(&mut rng, round / 4).unwrap();
        tokens.truncate(30);
        if round % 3 == 2 {
            grammar.plain.damage(&mut rng, &mut tokens);
        }
        tokens
    })
}

/// Preferences and guards can only shrink the language, and do so alike in both engines.
fn settled(seed: u64, answers: fn(&str) -> Answers) {
    let grammar = Natural::random(seed);
    for tokens in inputs(&grammar, seed) {
        let text = grammar.plain.text_of(&tokens);
        let it = answers(&text);
        assert_eq!(it.parsed.map(drop), it.checked, "{text}");
        assert_eq!(it.recovered.1 == 0, it.checked.is_ok(), "{text}");
        assert_eq!(it.tree, it.checked.map(|()| it.recovered.0), "{text}");
        assert!(it.tree.is_err() || grammar.plain.check(&tokens).is_ok());
    }
}

fn natural(seed: u64, answers: fn(&str) -> Answers) {
    let grammar = Natural::random(seed);
    for tokens in inputs(&grammar, seed) {
        let text = grammar.plain.text_of(&tokens);
        let place = format!("on `{text}` with\n{grammar}");
        let Answers {
            parsed,
            checked,
            tree,
            recovered,
        } = answers(&text);
        match grammar.read(&tokens) {
            Ok(reading) => {
                assert_eq!(
                    checked.err().map(|error| error.to_string()),
                    None,
                    "{place}"
                );
                let ((value, log), tree) = (parsed.expect(&place), tree.expect(&place));
                assert_eq!(Reading { value, log, tree }, reading, "{place}");
                assert_eq!(recovered, (reading.tree, 0), "{place}");
            }
            Err(rejection) => {
                let name = |token: &Option<usize>| {
                    token.map_or("end of input".to_owned(), |it| {
                        format!("`{}`", grammar.plain.tokens[it])
                    })
                };
                let expected: BTreeSet<_> = rejection.expected.iter().map(name).collect();
                for error in [parsed.err(), checked.err(), tree.err()] {
                    let error = error.expect(&place);
                    assert_eq!(
                        error.span().start,
                        (rejection.at * 2).min(text.len()),
                        "{place}"
                    );
                    assert_eq!(
                        error
                            .expected()
                            .map(|it| it.to_string())
                            .collect::<BTreeSet<_>>(),
                        expected,
                        "{place}"
                    );
                }
                assert_ne!(recovered.1, 0, "{place}");
            }
        }
    }
}

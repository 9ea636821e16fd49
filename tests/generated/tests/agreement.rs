//! Generated parsers against an Earley parser run on the grammar as written: verdicts, values, the
//! order of actions, ranges, trees, error positions and expected tokens, through every method.

use ll1::{Action, Error, Language, PushParser, RuleKind, TokenKind, Tree, Visit};
#[allow(unused_imports, reason = "only some grammars have `then`")]
use ll1_oracle::natural::{Answer, Input, Log, Natural, Outline, Show, braces, primes};

/// What a parser's methods gave for one input.
struct Answers {
    parsed: Result<(String, Log), Error>,
    checked: Result<(), Error>,
    tree: Result<Shape, Error>,
    recovered: (Shape, Vec<Error>),
    traced: ll1::Step,
    pushed: Result<(), Error>,
}

/// A tree as the oracle describes it, and with the span of every node.
#[derive(Debug, PartialEq, Eq)]
struct Shape(Outline, String);

macro_rules! answers {
    (typed) => {
        |input| {
            let fresh = || Parser {
                log: Log::default(),
            };
            for text in damaged(&input.text) {
                let (mut strict, mut lenient) = (fresh(), fresh());
                let (value, errors) = lenient.recover_value(&text);
                assert_eq!(errors, fresh().recover(&text).1, "{text}");
                let value = (value.expect(&text), lenient.log);
                if let Ok(parsed) = strict.parse(&text) {
                    assert_eq!(value, (parsed, strict.log), "{text}");
                }
            }
            let mut parser = fresh();
            answers!(input, parser.at(ParserRule::R0), {
                let value = parser.parse(&input.text);
                value.map(|value| (value, parser.log))
            })
        }
    };
    (untyped) => {
        |input| {
            answers!(input, Parser::at(ParserRule::R0), {
                let value = Parser::parse(&input.text);
                value.map(|value| (value.show(), Log::default()))
            })
        }
    };
    ($input:ident, $entry:expr, $parsed:block) => {
        Answers {
            checked: $entry.check(&$input.text),
            tree: $entry.tree(&$input.text).map(|tree| shape(&tree)),
            recovered: {
                let mut texts = damaged(&$input.text);
                texts[0] = format!("{} {}", texts[0], texts[2]).repeat(2);
                for text in &texts {
                    let by_tables = $entry.__recover_by_tables(text);
                    assert_eq!($entry.recover(text), by_tables, "{text}");
                }
                let (tree, errors) = $entry.__recover_by_tables(&$input.text);
                (shape(&tree), errors)
            },
            traced: $entry.trace(&$input.text).last().unwrap(),
            pushed: push($entry.push(), Parser::GRAMMAR, $input),
            parsed: $parsed,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// `text`, and two texts with many errors that are made from it.
fn damaged(text: &str) -> [String; 3] {
    let reversed: String = text.chars().rev().collect();
    let noisy = format!("{text} {text} ? {reversed}");
    [text.to_owned(), noisy[noisy.len() / 3..].to_owned(), noisy]
}

fn shape<R: RuleKind>(tree: &Tree<'_, R>) -> Shape {
    let mut outline = Outline::default();
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => outline.enter(node.name().unwrap_or_default()),
            Visit::Leaf(node) => outline.token(node.span()),
            Visit::Leave(node) => outline.leave(node.span()),
        }
    }
    Shape(outline, tree.outline().to_string())
}

fn push<P: Language>(
    mut parser: PushParser<'_, P>,
    grammar: ll1::Grammar<P::Rule>,
    input: &Input,
) -> Result<(), Error> {
    let mut tokens = Vec::new();
    for span in &input.spans {
        let text = &input.text[span.clone()];
        let mut known = grammar.tokens();
        let index = known
            .position(|token| token.name().ends_with(&text[..1]))
            .unwrap();
        tokens.push((TokenKind::__from_index(index), text));
    }
    for fed in 0..=tokens.len() {
        parser.feed_ahead(&tokens[fed..])?;
    }
    Ok(())
}

fn agree(grammar: &Natural, seed: u64, answers: fn(&Input) -> Answers) {
    for input in grammar.inputs(seed, 45) {
        let case = format!("on `{}` with\n{grammar}", input.text);
        let answer = one_answer(grammar, &input, answers(&input), &case);
        if let Err(error) = grammar.judge(&input, &answer) {
            panic!("{error}");
        }
    }
}

/// What all the methods say, which must be the same.
fn one_answer(grammar: &Natural, input: &Input, answers: Answers, case: &str) -> Answer {
    let (recovered, errors) = answers.recovered;
    let Err(error) = answers.checked else {
        assert_eq!(answers.tree.as_ref(), Ok(&recovered), "{case}");
        assert_eq!((errors, answers.pushed), (vec![], Ok(())), "{case}");
        assert_eq!(answers.traced.action(), &Action::Accept, "{case}");
        return Answer::Accepted {
            tree: recovered.0,
            value: Some(answers.parsed.expect(case)),
        };
    };
    let rejected = |at, error: &Error| Answer::Rejected {
        at,
        expected: error
            .expected()
            .map(|token| grammar.token(token.name()))
            .collect(),
    };
    let answer = rejected(error.span().start, &error);
    assert_eq!(answers.parsed.as_ref(), Err(&error), "{case}");
    assert_eq!(answers.tree.as_ref(), Err(&error), "{case}");

    let first = errors.first().expect(case);
    assert_eq!(first.span(), error.span(), "{case}");
    assert_eq!(rejected(first.span().start, first), answer, "{case}");

    // A push parser counts tokens.
    let refusal = answers.pushed.expect_err(case);
    let span = input.spans.get(refusal.span().start);
    let at = span.map_or(input.text.len(), |span| span.start);
    assert_eq!(rejected(at, &refusal), answer, "{case}");

    assert_eq!(answers.traced.action(), &Action::Error(error), "{case}");
    answer
}

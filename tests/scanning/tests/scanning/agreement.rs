//! Both engines agree with the interpreter on random grammars over overlapping tokens.

use std::ops::Range;

use ll1::{Error, RuleKind, Tree};
use ll1_analysis::encode::Encoded;
use ll1_runtime::error::Reporter;
use ll1_runtime::machine::{Machine, NoGuards, Text};
use ll1_runtime::tree::Builder;

use crate::interpreter::{Interpreter, Outcome};
use crate::random::{self, Case};

/// The leaves of `tree` that have a name. Together with the others they must make up `text`.
#[track_caller]
fn leaves<R: RuleKind>(tree: &Tree<'_, R>, text: &str) -> Vec<(String, Range<usize>)> {
    assert_eq!(
        tree.root()
            .leaves()
            .map(|leaf| leaf.text())
            .collect::<String>(),
        text
    );
    let leaves = tree.root().leaves();
    leaves
        .filter_map(|leaf| Some((leaf.name()?.into(), leaf.span())))
        .collect()
}

fn refusal(error: &Error) -> Outcome {
    Outcome::Refused(
        error.span().start,
        error.expected().map(|token| token.name().into()).collect(),
    )
}

/// What `recover` says, which the first error decides.
fn recovered<R: RuleKind>((tree, errors): &(Tree<'_, R>, Vec<Error>), text: &str) -> Outcome {
    let leaves = leaves(tree, text);
    errors.first().map_or(Outcome::Accepted(leaves), refusal)
}

macro_rules! compiled {
    ($name:ident, $seed:literal, $($grammar:tt)*) => {
        // Many of these grammars rightly draw warnings.
        #[allow(deprecated)]
        mod $name {
            ll1::ll1_grammar! { $($grammar)* }

            #[test]
            fn generated_parser_agrees() {
                super::hold($seed, Parser::parse, Parser::accepts, Parser::tree, |text| by_tables!(text), |text| {
                    Parser::trace(text).find_map(|step| match step.action() {
                        ll1::Action::Error(error) => Some(error.clone()),
                        _ => None,
                    })
                });
            }

            #[test]
            fn recovery_is_the_same_with_the_descent() {
                for texts in super::Case::new($seed).texts($seed, 100).chunks(2) {
                    let text = texts.concat();
                    assert_eq!(Parser::recover(&text), by_tables!(&text), "{text:?}");
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

type Recovered<'a, R> = (Tree<'a, R>, Vec<Error>);

fn hold<R: RuleKind>(
    seed: u64,
    parse: fn(&str) -> Result<(), Error>,
    accepts: fn(&str) -> bool,
    tree: fn(&str) -> Result<Tree<'_, R>, Error>,
    recover: fn(&str) -> Recovered<'_, R>,
    trace: fn(&str) -> Option<Error>,
) {
    let case = Case::new(seed);
    let interpreter = Interpreter::new(&case);
    for text in case.texts(seed, 100) {
        let repaired = recover(&text);
        let outcome = recovered(&repaired, &text);
        if !case.narrows_language() {
            assert_eq!(outcome, interpreter.run(&text), "{case}{text:?}");
        }
        let error = matches!(outcome, Outcome::Refused(..)).then_some(&outcome);
        assert_eq!(
            parse(&text).err().map(|error| refusal(&error)).as_ref(),
            error,
            "{case}{text:?}"
        );
        assert_eq!(
            trace(&text).map(|error| refusal(&error)).as_ref(),
            error,
            "{case}{text:?}"
        );
        assert_eq!(accepts(&text), error.is_none(), "{case}{text:?}");
        assert_eq!(
            tree(&text).ok(),
            error.is_none().then_some(repaired.0),
            "{case}{text:?}"
        );
    }
}

#[test]
fn the_machine_agrees_on_many_more_grammars() {
    let (mut accepted, mut refused) = (0, 0);
    let cases = random::cases(FIRST_SEED + 1_000_000).filter(|found| !found.1.narrows_language());
    for (seed, case, analysis) in cases.take(6 * GRAMMARS) {
        let (encoded, interpreter) = (Encoded::new(&analysis), Interpreter::new(&case));
        let tables = encoded.tables();
        for text in case.texts(seed, 30) {
            let source = Text::new(tables.scanner().unwrap(), &[], &text);
            let (mut builder, mut reporter) = (Builder::new(), Reporter::new(Some(&text)));
            let errors = Machine::new(tables, 0, source, NoGuards).recover(&mut builder);
            let errors = errors
                .iter()
                .map(|error| reporter.describe(&tables, error, None))
                .collect();
            let outcome =
                recovered::<usize>(&(builder.finish(&text, &tables).unwrap(), errors), &text);
            assert_eq!(outcome, interpreter.run(&text), "{case}{text:?}");
            match outcome {
                Outcome::Accepted(_) => accepted += 1,
                Outcome::Refused(..) => refused += 1,
            }
        }
    }
    println!("{accepted} texts accepted and {refused} refused");
    assert!(accepted > refused / 4 && refused > accepted / 4);
}

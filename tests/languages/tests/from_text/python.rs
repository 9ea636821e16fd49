//! lib2to3's grammar file on the text of the standard library, beside lib2to3's own tokenizer and parser.

use ll1::Action;
use ll1_languages::lib2to3::{for_each_case, standard_library};
use ll1_languages::python::Lexeme;
use ll1_languages::python_text::{Python, PythonRule};

use crate::damage::{hold_one_error_each, token_spans};

/// The files on which the two differ. `docs/languages.md` gives the cause of each.
const DIFFERENT: [&str; 3] = [
    "test/test_asyncgen.py",
    "test/test_unicode_identifiers.py",
    "test/tokenizedata/bad_coding2.py",
];

fn lexeme(name: &str) -> Lexeme {
    Lexeme::named(match name {
        "async" => "ASYNC",
        "await" => "AWAIT",
        other => other,
    })
}

/// The tokens up to the first error, and whether there is none.
fn read(text: &str) -> (Vec<Lexeme>, bool) {
    if let Ok(tree) = Python::tree(text) {
        assert_eq!(Python::parse(text), Ok(()));
        let tokens = tree
            .root()
            .descendants()
            .filter(|node| node.token().is_some());
        let tokens = tokens.filter_map(|token| token.name()).map(lexeme);
        return (tokens.chain([Lexeme::ENDMARKER]).collect(), true);
    }
    let matched = Python::trace(text).filter_map(|step| match step.action() {
        Action::Match(token) => Some(lexeme(token.name())),
        _ => None,
    });
    (matched.collect(), false)
}

#[test]
#[ignore = "needs LL1_CORPUS and python3.11"]
fn every_file_has_the_tokens_and_the_verdict_of_lib2to3() {
    let (source, mut counts, mut different) = (standard_library(), [0; 2], Vec::new());
    for_each_case(&["--whole"], |case| {
        let matched = case.tokens().take(case.refused.unwrap_or(usize::MAX));
        let theirs = (
            matched.map(|token| token.0).collect::<Vec<_>>(),
            case.refused.is_none(),
        );
        let ours = read(&source(&case.name));
        if ours == theirs {
            counts[usize::from(!ours.1)] += 1;
        } else {
            let same = ours
                .0
                .iter()
                .zip(&theirs.0)
                .take_while(|(a, b)| a == b)
                .count();
            println!(
                "{}: at token {same}, {:?} where lib2to3 has {:?}",
                case.name,
                ours.0.get(same),
                theirs.0.get(same)
            );
            different.push(case.name.trim_end().to_owned());
        }
    });
    println!("accepted and refused by both: {counts:?}");
    different.retain(|name| !DIFFERENT.contains(&&**name));
    assert!(counts[0] > 400 && different.is_empty(), "{different:?}");
}

#[test]
#[ignore = "needs LL1_CORPUS and python3.11"]
fn one_typo_is_one_error() {
    let source = standard_library();
    let names = [
        "bisect",
        "colorsys",
        "contextlib",
        "copy",
        "fnmatch",
        "glob",
        "hmac",
        "queue",
        "sched",
        "string",
        "textwrap",
        "asyncio/queues",
        "json/decoder",
        "json/scanner",
    ];
    let read = |name| {
        let text = source(&format!("{name}.py"));
        let tokens = token_spans(&Python::tree(&text).ok()?);
        Some((text, tokens))
    };
    let texts: Vec<_> = names.into_iter().filter_map(read).collect();
    hold_one_error_each(&texts, 100, Python::at(PythonRule::file_input));
}

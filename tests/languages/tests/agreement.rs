//! Published grammars, through `include`, on other people's programs.

#![cfg(corpus)]

use std::fs;
use std::path::Path;

use ll1_languages::python::Python;
use ll1_languages::{Pl0, lib2to3};

#[test]
#[ignore = "needs LL1_CORPUS and python3.11"]
fn python_agrees_with_lib2to3_on_verdict_and_place() {
    // By whether the file is damaged, then by whether it is refused.
    let mut counts = [[0; 2]; 2];
    lib2to3::for_each_case(&[], |case| {
        let place = |result: Result<(), ll1::Error>| result.err().map(|error| error.span().start);
        let descent = place(Python::parse_tokens(case.tokens()));
        let machine = place(Python::check_tokens(case.tokens()));
        assert_eq!([descent, machine], [case.refused; 2], "{}", case.name);
        counts[usize::from(case.is_damaged)][usize::from(case.refused.is_some())] += 1;
    });
    let [whole, damaged] = counts;
    println!("accepted and refused: files {whole:?}, damaged copies {damaged:?}");
    assert!(whole[0] > 400 && damaged[0] > 100 && damaged[1] > 1000);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn the_published_pl0_grammar_reads_its_authors_programs() {
    for name in ["complex", "factorial", "primes"] {
        let file = format!("programs/pl0/wmheigl_{name}.pl0");
        let text = fs::read_to_string(Path::new(env!("LL1_CORPUS")).join(file)).unwrap();
        let tree = Pl0::tree(&text).unwrap();
        let leaves: String = tree.root().leaves().map(ll1::Node::text).collect();
        assert_eq!(leaves, text);

        let assignment = text.find(":=").unwrap();
        let error = Pl0::check(&text.replacen(":=", "=", 1)).unwrap_err();
        assert_eq!(error.span().start, assignment);
        assert_eq!(error.message(), "expected `:=`, found `=`");
    }
}

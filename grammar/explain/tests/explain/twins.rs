//! The macro cannot use the runtime, so two things are written twice. These tests hold them equal.

use fastrand::Rng;
use ll1_analysis::encode::Encoded;
use ll1_analysis::model::{Id, TokenId};
use ll1_explain::evidence::Parser;
use ll1_explain::layout;
use ll1_runtime::accepts::accepts;

use crate::{Checked, random};

#[test]
fn every_character_is_as_wide_as_in_the_runtime() {
    for character in char::MIN..=char::MAX {
        let text = &*character.encode_utf8(&mut [0; 4]).to_owned();
        assert_eq!(
            layout::width(text),
            ll1_runtime::error::width(text),
            "{character:?}"
        );
    }
}

/// Sentences of `oracle` and damaged ones, each as text and in the tokens of `checked`.
fn inputs(checked: &Checked, oracle: &ll1_oracle::Grammar) -> Vec<(Vec<usize>, Vec<TokenId>)> {
    let (rng, mut inputs) = (&mut Rng::with_seed(0), Vec::new());
    let tokens = &checked.analysis.written.grammar.tokens;
    let id = |&token: &usize| {
        tokens
            .values()
            .position(|known| known.name == oracle.tokens[token])
    };
    for round in 0..16 {
        let mut sentence = oracle.random_sentence(rng, round / 2).unwrap_or_default();
        if round % 2 == 1 {
            oracle.damage(rng, &mut sentence);
        }
        let ids = sentence
            .iter()
            .map(|token| TokenId::new(id(token).unwrap()))
            .collect();
        inputs.push((sentence, ids));
    }
    inputs
}

#[test]
fn the_parser_of_trials_agrees_with_the_table_machine() {
    let mut counts = [0, 0];
    for (checked, oracle) in &*random::PREFERRING {
        let encoded = Encoded::new(&checked.analysis);
        for (sentence, ids) in inputs(checked, oracle) {
            let text = oracle.text_of(&sentence);
            let expected = accepts(&encoded.tables(), 0, &text);
            let actual = Parser::new(checked.analysis.machine()).accepts(&ids);
            assert_eq!(actual, Some(expected), "{}{text}", checked.source());
            counts[usize::from(expected)] += 1;
        }
    }
    assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
}

#[test]
fn with_conflicts_the_parser_of_trials_accepts_what_the_rules_derive() {
    let mut counts = [0, 0];
    for (checked, oracle) in &*random::PLAIN {
        for (sentence, ids) in inputs(checked, oracle)
            .into_iter()
            .filter(|entry| entry.0.len() < 12)
        {
            let expected = oracle.accepts(&sentence);
            let actual = Parser::new(checked.analysis.machine()).accepts(&ids);
            assert_eq!(actual, Some(expected), "{oracle}{sentence:?}");
            counts[usize::from(expected)] += 1;
        }
    }
    assert!(counts[0] > 300 && counts[1] > 300, "{counts:?}");
}

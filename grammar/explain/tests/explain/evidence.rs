//! Examples and verdicts on random grammars, each checked by another method.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ll1_analysis::check::{self, ConflictKind};
use ll1_analysis::model::{Id, ProductionId, TokenId};
use ll1_explain::evidence::{Examined, Examiner, MAX_LOOKAHEAD, Verdict};
use ll1_oracle::{Grammar, Symbol};

use crate::random;

/// Every conflict of random plain grammars, with the oracle's copy of its grammar.
static CONFLICTS: LazyLock<Vec<(Vec<Examined>, &Grammar)>> = LazyLock::new(|| {
    let cases = random::PLAIN.iter();
    let examined = cases.map(|(checked, oracle)| {
        let table = &checked.analysis.written;
        let (conflicts, mut examiner) = (check::conflicts(table, &|_| true), Examiner::new(table));
        (
            conflicts
                .iter()
                .map(|conflict| examiner.examine(conflict))
                .collect(),
            oracle,
        )
    });
    examined.collect()
});

fn for_each_conflict(mut test: impl FnMut(&Examined, &Grammar)) {
    for (conflicts, oracle) in &*CONFLICTS {
        conflicts.iter().for_each(|examined| test(examined, oracle));
    }
}

fn numbers(tokens: &[TokenId]) -> Vec<usize> {
    tokens.iter().map(|token| token.index()).collect()
}

/// `grammar` with a copy of `production` that starts with a new token, and that token.
fn marked(grammar: &Grammar, production: ProductionId) -> (Grammar, usize) {
    let (mut grammar, mark) = (grammar.clone(), grammar.tokens.len());
    grammar.tokens.push("•".to_owned());
    let mut copy = grammar.productions[production.index()].clone();
    copy.1.insert(0, Symbol::Token(mark));
    grammar.productions.push(copy);
    (grammar, mark)
}

#[test]
fn each_example_takes_its_production_where_the_parser_must_choose() {
    let mut examples = 0;
    for_each_conflict(|examined, oracle| {
        let Some(example) = &examined.example else {
            let has_none = !oracle.is_reduced() || examined.conflict.tokens.is_empty();
            return assert!(has_none, "{oracle}{examined:?}");
        };
        assert!(examined.conflict.tokens.contains(example.token));
        assert_eq!(example.after.len(), examined.conflict.productions.len());
        for (&production, after) in examined.conflict.productions.iter().zip(&example.after) {
            let (grammar, mark) = marked(oracle, production);
            let (before, after) = (numbers(&example.before.tokens), numbers(&after.tokens));
            let next = after.first().copied().unwrap_or(oracle.tokens.len());
            assert_eq!(next, example.token.index(), "{oracle}{examined:?}");
            let sentence = [before, vec![mark], after].concat();
            assert!(grammar.accepts(&sentence), "{oracle}{examined:?}");
            examples += 1;
        }
    });
    assert!(examples > 150, "{examples}");
}

/// The sentences share their start, so one of them may be longer than it could be alone. The one
/// that settles the context may not.
#[test]
fn no_example_could_be_shorter() {
    let mut compared = 0;
    for_each_conflict(|examined, oracle| {
        let Some(example) = &examined.example else {
            return;
        };
        // Such a production is shown starting with the token, as the message says that it can.
        let sets = oracle.sets();
        let (rule, token) = (examined.conflict.rule.index(), Some(example.token.index()));
        if sets.nullable[rule]
            && sets.first[rule].contains(&token)
            && examined.conflict.kind != ConflictKind::FirstFollow
        {
            return;
        }
        let is_shortest = |(&production, sentence): (&ProductionId, &Vec<TokenId>)| {
            let (grammar, mark) = marked(oracle, production);
            // With the mark, these are one token shorter than the example.
            let shorter = grammar.sentences(sentence.len().min(6));
            !shorter.iter().any(|sentence| {
                let parts: Vec<_> = sentence.split(|&token| token == mark).collect();
                let next = |after: &[usize]| after.first().copied().unwrap_or(mark);
                matches!(parts[..], [_, after] if next(after) == example.token.index())
            })
        };
        let sentences = examined.sentences();
        let found = examined
            .conflict
            .productions
            .iter()
            .zip(&sentences)
            .any(is_shortest);
        assert!(found, "{oracle}{examined:?}");
        compared += 1;
    });
    assert!(compared > 40, "{compared}");
}

/// The sentence that a leftmost derivation ends in.
fn replay(grammar: &Grammar, derivation: &[ProductionId]) -> Vec<usize> {
    let mut steps = derivation
        .iter()
        .map(|step| &grammar.productions[step.index()]);
    let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Rule(grammar.start)]);
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => sentence.push(token),
            Symbol::Rule(rule) => {
                let (left, right) = steps.next().unwrap();
                assert_eq!(*left, rule, "{grammar}{derivation:?}");
                pending.extend(right.iter().rev());
            }
        }
    }
    assert!(steps.next().is_none(), "{grammar}{derivation:?}");
    sentence
}

#[test]
fn an_ambiguity_has_two_derivations_that_part_at_its_productions() {
    let mut ambiguities = 0;
    for_each_conflict(|examined, oracle| {
        let Some(ambiguity) = examined.ambiguity() else {
            return;
        };
        let (sentence, [one, other]) = (numbers(&ambiguity.sentence), &ambiguity.derivations);
        assert_eq!(oracle.derivations(&sentence), 2, "{oracle}{examined:?}");
        assert_eq!(replay(oracle, one), sentence);
        assert_eq!(replay(oracle, other), sentence);
        let (&one, &other) = one.iter().zip(other).find(|(a, b)| a != b).unwrap();
        assert_eq!([one, other], ambiguity.parting);
        assert!(
            examined.conflict.productions.contains(&one)
                && examined.conflict.productions.contains(&other)
        );
        assert_ne!(ambiguity.trees[0], ambiguity.trees[1], "{oracle}");
        ambiguities += 1;
    });
    assert!(ambiguities > 25, "{ambiguities}");
}

/// Here the conflicts are those of lowered and perhaps rewritten rules, and the oracle's grammar is
/// the one that was written.
#[test]
fn evidence_for_ebnf_and_rewritten_rules_holds_for_the_rules_as_written() {
    let (mut examples, mut ambiguities) = (0, 0);
    for (checked, oracle) in &*random::NATURAL {
        let text = checked.source();
        let tokens = |ids: &[TokenId]| oracle.tokens_of(&checked.spell(ids));
        for examined in &checked.conflicts() {
            for sentence in examined.sentences() {
                assert!(oracle.accepts(&tokens(&sentence)), "{text}{examined:?}");
                examples += 1;
            }
            if let Some(ambiguity) = examined.ambiguity() {
                let sentence = tokens(&ambiguity.sentence);
                assert_eq!(oracle.derivations(&sentence), 2, "{text}{examined:?}");
                ambiguities += 1;
            }
        }
    }
    assert!(examples > 50 && ambiguities > 5, "{examples} {ambiguities}");
}

type Lookaheads = BTreeSet<Vec<usize>>;

/// The textbook's FIRST_k(α FOLLOW_k(A)) for each production. A short string ends the input.
fn lookaheads(grammar: &Grammar, k: usize) -> Vec<Lookaheads> {
    let before = |symbols: &[Symbol], first: &[Lookaheads], after: &Lookaheads| {
        symbols.iter().rev().fold(after.clone(), |tails, symbol| {
            let heads = match *symbol {
                Symbol::Token(token) => &Lookaheads::from([vec![token]]),
                Symbol::Rule(rule) => &first[rule],
            };
            let mut joined = Lookaheads::new();
            for head in heads {
                let useful = if head.len() == k { 1 } else { tails.len() };
                let join = |tail| head.iter().chain(tail).copied().take(k).collect();
                joined.extend(tails.iter().take(useful).map(join));
            }
            joined
        })
    };
    let (mut first, nothing) = (
        vec![Lookaheads::new(); grammar.rules.len()],
        Lookaheads::from([Vec::new()]),
    );
    let mut follow = first.clone();
    follow[grammar.start].clone_from(&nothing);
    loop {
        let old = (first.clone(), follow.clone());
        for (rule, symbols) in &grammar.productions {
            let found = before(symbols, &first, &nothing);
            first[*rule].extend(found);
            for (at, symbol) in symbols.iter().enumerate() {
                if let Symbol::Rule(inner) = *symbol {
                    let found = before(&symbols[at + 1..], &first, &follow[*rule]);
                    follow[inner].extend(found);
                }
            }
        }
        if (&first, &follow) == (&old.0, &old.1) {
            let productions = grammar.productions.iter();
            return (productions.map(|(rule, symbols)| before(symbols, &first, &follow[*rule])))
                .collect();
        }
    }
}

/// The least lookahead under which no two productions share a string, from the sets for 1, 2 and so on.
fn least_lookahead(examined: &Examined, sets: &[Vec<Lookaheads>], end: usize) -> Option<usize> {
    let tokens: Vec<_> = examined.conflict.tokens.iter().map(Id::index).collect();
    let settles = |sets: &Vec<Lookaheads>| {
        let mut seen = BTreeSet::new();
        let strings = examined
            .conflict
            .productions
            .iter()
            .flat_map(|production| &sets[production.index()]);
        strings
            .filter(|start| tokens.contains(start.first().unwrap_or(&end)))
            .all(|start| seen.insert(start))
    };
    sets.iter().position(settles).map(|index| index + 1)
}

#[test]
fn the_lookahead_is_the_least_that_settles_the_conflict() {
    let mut counts = [0; MAX_LOOKAHEAD + 1];
    for (conflicts, oracle) in &*CONFLICTS {
        if conflicts.is_empty() || !oracle.is_reduced() {
            continue;
        }
        let sets = (1..=MAX_LOOKAHEAD).map(|k| lookaheads(oracle, k));
        let sets: Vec<_> = sets.collect();
        for examined in conflicts
            .iter()
            .filter(|examined| examined.example.is_some())
        {
            let least = least_lookahead(examined, &sets, oracle.tokens.len());
            assert_eq!(examined.lookahead(), least, "{oracle}{examined:?}");
            assert!(
                !matches!(examined.verdict, Verdict::Unknown { .. }),
                "{oracle}"
            );
            counts[least.unwrap_or(0)] += 1;
        }
    }
    let [further, _, two, three, _] = counts;
    assert!(further > 20 && two > 5 && three > 0, "{counts:?}");
}

//! The sets and the table, against the textbook's answers and against the naive fixed point.

use std::collections::BTreeSet;

use ll1_analysis::model::{Id, TokenSet};
use ll1_analysis::table::{Class, Table};
use serde_json::Value;

use crate::{Checked, for_oracle, random};

fn numbers(table: &Table, tokens: &TokenSet) -> BTreeSet<Option<usize>> {
    let number = |token| (token != table.grammar.end()).then(|| Id::index(token));
    tokens.iter().map(number).collect()
}

#[test]
fn sets_are_the_naive_fixed_point() {
    for (checked, oracle) in &*random::PLAIN {
        let mut oracle = oracle.clone();
        let (table, text) = (&checked.analysis.written, checked.source());
        let expected = oracle.sets();
        // The oracle has no token for the end of input.
        oracle.tokens.push("$".to_owned());
        assert_eq!(for_oracle(&table.grammar), oracle);
        let all = |sets: Vec<&TokenSet>| -> Vec<_> {
            sets.into_iter().map(|set| numbers(table, set)).collect()
        };
        let sets = &table.sets;
        assert!(sets.nullable.values().eq(&expected.nullable), "{text}");
        assert_eq!(all(sets.first.values().collect()), expected.first, "{text}");
        let follow = all(sets.follow.values().collect());
        assert_eq!(follow, expected.follow, "{text}");
        let select = all(table.select.values().collect());
        assert_eq!(select, expected.select, "{text}");
        assert_eq!(table.conflict_cells.is_empty(), oracle.is_ll1(), "{text}");
    }
}

#[test]
fn a_reduced_grammar_has_errors_just_if_it_is_not_ll1() {
    let mut counts = [0, 0];
    for (checked, oracle) in random::PLAIN.iter().filter(|case| case.1.is_reduced()) {
        let (is_ll1, text) = (oracle.is_ll1(), checked.source());
        assert_eq!(checked.errors().is_empty(), is_ll1, "{text}");
        let class = checked.analysis.written.class();
        assert_eq!(class != Class::NotLl1, is_ll1, "{text}");
        counts[usize::from(is_ll1)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 15), "{counts:?}");
}

/// The command's tests hold the text form to every value in the file. This holds the token form to
/// the text form.
#[test]
fn textbook_grammars_have_the_same_table_in_tokens() {
    let all: Value = serde_json::from_str(include_str!("../../../../tests/textbook.json")).unwrap();
    for classic in all.as_array().unwrap() {
        let lines = classic["grammar"].as_array().unwrap().iter();
        let text: String = lines
            .flat_map(|line| [line.as_str().unwrap(), "\n"])
            .collect();
        let mut tokens = text.replace('\'', "1").replace('ε', "").replace('\n', ";");
        for operator in ["+", "-", "*", "/", "(", ")"] {
            tokens = tokens.replace(&format!(" {operator}"), &format!(" \"{operator}\""));
        }
        let [text, tokens] = [
            Checked::text(&text),
            Checked::tokens(&tokens.replace("\"-\">", "->")),
        ];
        let summary = |checked: &Checked| {
            let table = &checked.analysis.written;
            let select: Vec<_> = table
                .select
                .values()
                .map(|set| numbers(table, set))
                .collect();
            let oracle = for_oracle(&table.grammar);
            (oracle.productions, select, table.conflict_cells.clone())
        };
        assert_eq!(summary(&tokens), summary(&text), "{}", text.source());
        let class = tokens.analysis.written.class();
        assert_eq!(class.to_string(), classic["class"]);
        assert_eq!(tokens.errors().is_empty(), class != Class::NotLl1);
    }
}

//! Packs the rows of the predict table.
//!
//! A cell holds a position in its rule's part of one array of choices. Counting from the rule keeps
//! the numbers to one byte and lets rules share rows.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Map;

use super::writer::optional;
use crate::model::{Grammar, Id, IdVec, ProductionId, RuleId, TokenSet};
use crate::table::Table;

/// The predict table.
#[derive(Default)]
pub(super) struct Predict {
    pub rule_row: Vec<usize>,
    pub rule_choices: Vec<usize>,
    pub rows: Vec<Row>,
    pub choices: Vec<usize>,
}

/// The cells of a row, from the first that is filled to the last.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Row {
    pub token: usize,
    pub cells: Vec<usize>,
}

/// [`Table::predicted`], without whatever the machine could not run.
pub(super) fn predicted(table: &Table) -> IdVec<ProductionId, TokenSet> {
    let grammar = &table.grammar;
    let mut predicted = table.predicted.clone();
    for conflict in table.conflicts() {
        for &loser in &conflict.productions[1..] {
            predicted[loser].remove(conflict.token);
        }
    }
    for rule in table.left_recursion().into_iter().flatten() {
        for &production in &grammar.rules[rule].productions {
            predicted[production] = TokenSet::default();
        }
    }
    for rule in crate::end_of_input::endless_rules(table)
        .into_iter()
        .flatten()
    {
        for &production in &grammar.rules[rule].productions {
            predicted[production].remove(grammar.end());
        }
    }
    predicted
}

impl Predict {
    pub fn new(grammar: &Grammar, predicted: &IdVec<ProductionId, TokenSet>) -> Self {
        let mut predict = Self::default();
        let mut numbers = Map::new();
        for rule in grammar.rules.ids() {
            predict.rule_choices.push(predict.choices.len());
            let row = predict.row(grammar, rule, predicted);
            let number = *numbers.get_or_insert_with(row, |row| {
                predict.rows.push(row.clone());
                predict.rows.len() - 1
            });
            predict.rule_row.push(number);
        }
        predict
    }

    /// Adds the choices of `rule`, and gives its row.
    fn row(
        &mut self,
        grammar: &Grammar,
        rule: RuleId,
        predicted: &IdVec<ProductionId, TokenSet>,
    ) -> Row {
        let (guarded, plain): (Vec<_>, Vec<_>) = grammar.rules[rule]
            .productions
            .iter()
            .partition(|&&id| grammar.productions[id].guard.is_some());
        let mut cells = vec![0; grammar.tokens.len()];
        let mut choices = Vec::new();
        for &production in &plain {
            choices.push(Some(production));
            for token in predicted[production].iter() {
                cells[token.index()] = choices.len();
            }
        }

        let mut shared = TokenSet::default();
        guarded.iter().for_each(|&id| shared |= &predicted[id]);
        let mut runs = Map::new();
        for token in shared.iter() {
            let cell = &mut cells[token.index()];
            let tried = guarded.iter().filter(|&&id| predicted[id].contains(token));
            let last = cell.checked_sub(1).map(|choice| plain[choice]);
            let run = tried.map(|&id| Some(id)).chain([last]).collect_vec();
            *cell = *runs.get_or_insert_with(run, |run| {
                choices.extend(run);
                choices.len() - run.len() + 1
            });
        }
        self.choices.extend(choices.into_iter().map(optional));

        plain.iter().for_each(|&id| shared |= &predicted[id]);
        let mut filled = shared.iter().map(Id::index);
        filled.next().map_or_else(Row::default, |token| Row {
            token,
            cells: cells[token..=filled.last().unwrap_or(token)].to_vec(),
        })
    }
}

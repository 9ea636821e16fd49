//! Nullable, FIRST, FOLLOW and SELECT as tables, with how they are reached.

pub mod rounds;
pub mod why;

use ll1_analysis::model::{Grammar, IdVec, RuleId};
use ll1_analysis::table::Table;
use serde_json::{Value, json};

use self::rounds::{Iteration, Rounds};
use crate::json;
use crate::render::grid::Grid;
use crate::render::spelling::{Spelling, live_rules, rule_names};

/// Nullable, FIRST and FOLLOW by rule, and SELECT by production.
pub fn grids(table: &Table, spelling: &Spelling<'_>) -> [Grid; 2] {
    let sets = &table.sets;
    let mut rules = Grid::new(["Rule", "Nullable", "FIRST", "FOLLOW"]);
    for rule in live_rules(&table.grammar) {
        rules.row([
            spelling.rule(rule),
            yes_or_no(sets.nullable[rule]),
            &spelling.set(&sets.first[rule], sets.nullable[rule]),
            &spelling.set(&sets.follow[rule], false),
        ]);
    }
    let mut productions = Grid::new(["No.", "Production", "SELECT"]).right_aligned(&[0]);
    for (id, select) in table.select.iter() {
        let select = spelling.set(select, false);
        productions.row([Spelling::number(id), spelling.production(id), select]);
    }
    [rules, productions]
}

/// Nullable, FIRST and FOLLOW, each with a column for each round.
pub fn round_grids(table: &Table, spelling: &Spelling<'_>, rounds: &Rounds) -> [Grid; 3] {
    [
        round_grid("Nullable", spelling, &rounds.nullable, |_, &is_nullable| {
            yes_or_no(is_nullable).to_owned()
        }),
        round_grid("FIRST", spelling, &rounds.first, |rule, set| {
            spelling.set(set, table.sets.nullable[rule])
        }),
        round_grid("FOLLOW", spelling, &rounds.follow, |_, set| {
            spelling.set(set, false)
        }),
    ]
}

fn round_grid<T>(
    title: &str,
    spelling: &Spelling<'_>,
    iteration: &Iteration<T>,
    show: impl Fn(RuleId, &T) -> String,
) -> Grid {
    let headings = (1..=iteration.rounds.len()).map(|number| format!("Round {number}"));
    let mut grid = Grid::new([title.to_owned()].into_iter().chain(headings));
    for rule in live_rules(spelling.grammar) {
        let cells = iteration
            .rounds
            .iter()
            .map(|round| show(rule, &round[rule]));
        grid.row([spelling.rule(rule).to_owned()].into_iter().chain(cells));
    }
    grid
}

/// The rounds as `ll1 sets --steps --json` prints them.
pub fn rounds_json(grammar: &Grammar, rounds: &Rounds) -> Value {
    fn each<T>(iteration: &Iteration<T>, show: impl Fn(&IdVec<RuleId, T>) -> Value) -> Value {
        iteration.rounds.iter().map(show).collect()
    }
    let names = rule_names(grammar);
    json!({
        "nullable": each(&rounds.nullable, |round| json::nullable(grammar, &names, round)),
        "first": each(&rounds.first, |round| json::by_rule(grammar, &names, round)),
        "follow": each(&rounds.follow, |round| json::by_rule(grammar, &names, round)),
    })
}

fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

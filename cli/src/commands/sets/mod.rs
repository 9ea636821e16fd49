//! `ll1 sets`: a grammar in; nullable, FIRST, FOLLOW and SELECT out, with how they are reached.

mod rounds;
mod why;

use ll1_grammar::model::{Grammar, IdVec, RuleId};
use ll1_grammar::table::Table;
use serde_json::{Value, json};

use self::rounds::{Iteration, MAX_ROUNDS, Rounds};
use crate::arguments::Output;
use crate::console::{Console, Failure, Status};
use crate::json;
use crate::load::GrammarFile;
use crate::render::grid::{self, Format, Grid};
use crate::render::spelling::{Spelling, live_rules, rule_names};

/// The options of `ll1 sets`.
#[derive(clap::Args)]
pub struct Sets {
    #[command(flatten)]
    output: Output,
    /// Also print the sets after each round of the fixed-point iteration
    #[arg(long)]
    steps: bool,
    /// Explain a member, as in 'b in FOLLOW(A)', or all of 'FIRST(A)', 'SELECT(3)', 'nullable(A)'
    /// or 'A'
    #[arg(long, value_name = "QUESTION", allow_hyphen_values = true)]
    #[arg(conflicts_with = "steps")]
    why: Option<String>,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Sets {
    /// Prints the sets.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let table = loaded.table();
        let spelling = Spelling::new(&table.grammar, self.grammar.end());
        let format = self.output.format();
        if let Some(question) = &self.why {
            console.print(why::answer(
                question,
                table,
                &spelling,
                &loaded.sources,
                format,
            )?);
            return Ok(loaded.status(console));
        }
        let rounds = self.steps.then(|| Rounds::new(&table.grammar, &table.sets));
        if format == Format::Json {
            let mut value = json::analysis(&loaded);
            if let Some(rounds) = &rounds {
                value["rounds"] = rounds_json(&table.grammar, rounds);
            }
            console.line(json::pretty(&value));
        } else {
            let steps = rounds
                .iter()
                .flat_map(|it| round_grids(table, &spelling, it));
            let grids: Vec<_> = steps.chain(grids(table, &spelling)).collect();
            console.print(grid::render(&grids, format));
        }
        if rounds
            .is_some_and(|it| !(it.nullable.complete && it.first.complete && it.follow.complete))
        {
            console.note(format_args!("only the first {MAX_ROUNDS} rounds are shown"));
        }
        Ok(loaded.status(console))
    }
}

fn grids(table: &Table, spelling: &Spelling<'_>) -> [Grid; 2] {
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

fn round_grids(table: &Table, spelling: &Spelling<'_>, rounds: &Rounds) -> [Grid; 3] {
    [
        round_grid("Nullable", spelling, &rounds.nullable, |_, &it| {
            yes_or_no(it).to_owned()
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
        let cells = iteration.rounds.iter().map(|it| show(rule, &it[rule]));
        grid.row([spelling.rule(rule).to_owned()].into_iter().chain(cells));
    }
    grid
}

fn rounds_json(grammar: &Grammar, rounds: &Rounds) -> Value {
    fn each<T>(iteration: &Iteration<T>, show: impl Fn(&IdVec<RuleId, T>) -> Value) -> Value {
        iteration.rounds.iter().map(show).collect()
    }
    let names = rule_names(grammar);
    json!({
        "nullable": each(&rounds.nullable, |it| json::nullable(grammar, &names, it)),
        "first": each(&rounds.first, |it| json::by_rule(grammar, &names, it)),
        "follow": each(&rounds.follow, |it| json::by_rule(grammar, &names, it)),
    })
}

fn yes_or_no(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

//! The commands, and the options that they share.

use clap::{Args, ColorChoice, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use ll1_tools::render::grid::Format;

use crate::{commands, workbench};

const EXAMPLES: &str = "\
Examples:
  ll1 check grammar.txt
  ll1 table grammar.txt --fix --end '#'
  ll1 trace grammar.txt 'id + id * id'

Exit codes:
  0  the grammar is LL(1), or the input is accepted
  1  the grammar has conflicts, or the input is rejected
  2  something could not be read, or there is no answer";

/// Sets, tables, conflicts, traces and fixes for LL(1) grammars, written as your course or your
/// specification writes them
#[derive(Parser)]
#[command(name = "ll1", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// What to do.
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(long, alias = "colour", global = true, value_name = "WHEN")]
    #[arg(default_value = "auto", display_order = 100)]
    color: ColorChoice,
}

/// The commands.
#[derive(Subcommand)]
pub enum Command {
    /// Say whether the grammar is LL(1), and explain each conflict
    Check(commands::check::Check),
    /// Print nullable, FIRST, FOLLOW and SELECT
    Sets(commands::sets::Sets),
    /// Print the predict table, with conflicts marked
    Table(commands::table::Table),
    /// Print each step of parsing an input, and its leftmost derivation
    Trace(commands::trace::Trace),
    /// Print the tree of an input, and all its errors
    Parse(commands::parse::Parse),
    /// Print the procedures of a recursive-descent parser
    Pseudocode(commands::pseudocode::Pseudocode),
    /// Print the grammar without left recursion and common prefixes
    Fix(commands::fix::Fix),
    /// Print the shortest sentences, or random ones
    Sample(commands::sample::Sample),
    /// Write the workbench's view of the grammar as one HTML file
    Report(workbench::Report),
    /// Edit the grammar in a browser, and watch it parse
    Serve(workbench::Serve),
    /// Answer the questions of `ll1 serve`
    #[command(hide = true)]
    ServeWorker(workbench::Work),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// The form of a command's tables.
#[derive(Args)]
pub struct Output {
    /// The form of the output
    #[arg(short, long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// Short for `--format json`
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Output {
    /// The form that was asked for.
    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }
}

impl Arguments {
    /// When to keep styles.
    pub fn colour(&self) -> anstream::ColorChoice {
        match self.color {
            ColorChoice::Auto => anstream::ColorChoice::Auto,
            ColorChoice::Always => anstream::ColorChoice::Always,
            ColorChoice::Never => anstream::ColorChoice::Never,
        }
    }
}

/// The completion script for `shell`.
pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ll1", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

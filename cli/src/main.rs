//! The `ll1` command, which prints the sets, table, conflicts, traces, trees or fix of a grammar.
//!
//! ```text
//! arguments ─ files ─ commands (ll1-tools) ─ console
//! ```

mod arguments;
mod commands;
mod console;
mod files;
mod input;
mod workbench;

use std::process::ExitCode;

use clap::Parser;
use ll1_tools::failure::{Failure, Status};

use crate::arguments::{Arguments, Command};
use crate::console::Console;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::new(arguments.colour());
    let outcome = run(arguments.command, &mut console);
    console.finish(outcome)
}

fn run(command: Command, console: &mut Console) -> Result<Status, Failure> {
    match command {
        Command::Check(check) => check.run(console),
        Command::Sets(sets) => sets.run(console),
        Command::Table(table) => table.run(console),
        Command::Trace(trace) => trace.run(console),
        Command::Parse(parse) => parse.run(console),
        Command::Pseudocode(pseudocode) => pseudocode.run(console),
        Command::Fix(fix) => fix.run(console),
        Command::Sample(sample) => sample.run(console),
        Command::Report(report) => report.run(console),
        Command::Serve(serve) => serve.run(console),
        Command::ServeWorker(work) => work.run().map_err(Failure::new),
        Command::Completions { shell } => {
            console.print(arguments::completions(shell));
            Ok(Status::Yes)
        }
    }
}

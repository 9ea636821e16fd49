//! Prints the tables of `docs/performance.md`.

mod build_cost;
mod jobs;
mod languages;
mod memory;
mod race;
mod scaling;

use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use inputs::files::Files;

const USAGE: &str = "usage: cargo run --release -- [--only JOB]... [FILE | FOLDER]...";

/// Prints one table, from the files that it can use.
type Job = fn(&Files);

const JOBS: [(&str, Job); 10] = [
    ("lua", languages::lua),
    ("languages", languages::others),
    ("check", jobs::check),
    ("parse", jobs::parse),
    ("tree", jobs::tree),
    ("arithmetic", |_| jobs::arithmetic()),
    ("pl0", |_| jobs::pl0()),
    ("small", |_| jobs::small()),
    ("scaling", |_| scaling::print()),
    ("build", |_| build_cost::print()),
];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            let names = JOBS.map(|(name, _)| name).join(", ");
            eprintln!("error: {message}\n{USAGE}\njobs: {names}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), String> {
    let (mut paths, mut chosen) = (Vec::new(), Vec::new());
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--only" {
            let name = arguments.next().ok_or("`--only` needs a job")?;
            let job = JOBS.iter().find(|job| name == job.0);
            chosen.push(*job.ok_or(format!("there is no job `{}`", name.display()))?);
        } else {
            paths.push(PathBuf::from(argument));
        }
    }
    if cfg!(debug_assertions) {
        return Err("a debug build's times mean nothing".into());
    }
    let files = Files::read(&paths)?;
    for (name, text) in files.named("json") {
        ours::json::Json::parse(text).map_err(|error| format!("{name}:{error}"))?;
    }
    match chosen[..] {
        [] => run_apart(&JOBS, &paths),
        [(_, job)] => {
            job(&files);
            Ok(())
        }
        _ => run_apart(&chosen, &paths),
    }
}

/// Gives each job a process of its own, so that none finds memory that an earlier one has freed.
fn run_apart(jobs: &[(&str, Job)], paths: &[PathBuf]) -> Result<(), String> {
    for (name, _) in jobs {
        let status = env::current_exe()
            .and_then(|program| {
                Command::new(program)
                    .args(["--only", name])
                    .args(paths)
                    .status()
            })
            .map_err(|error| format!("cannot start `{name}`: {error}"))?;
        if !status.success() {
            return Err(format!("`{name}` failed"));
        }
    }
    Ok(())
}

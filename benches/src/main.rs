//! Prints the tables of `docs/performance.md`.

mod build_cost;
mod jobs;
mod memory;
mod race;
mod scaling;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const USAGE: &str = "usage: cargo run --release -- [--only JOB]... [FILE.json]...";

/// Texts, each with the name of its row.
type Texts = [(String, String)];

/// Prints one table, given the JSON texts.
type Job = fn(&Texts);

const JOBS: [(&str, Job); 8] = [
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
    let (mut texts, mut chosen) = (inputs::json::texts(jobs::SIZE), Vec::new());
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--only" {
            let name = arguments.next().ok_or("`--only` needs a job")?;
            let job = JOBS.iter().find(|job| name == job.0);
            chosen.push(*job.ok_or(format!("there is no job `{}`", name.display()))?);
        } else {
            texts.push(read(Path::new(&argument))?);
        }
    }
    if cfg!(debug_assertions) {
        return Err("a debug build's times mean nothing".into());
    }
    for (_, job) in if chosen.is_empty() {
        &JOBS
    } else {
        &chosen[..]
    } {
        job(&texts);
    }
    Ok(())
}

fn read(path: &Path) -> Result<(String, String), String> {
    let shown = path.display();
    let text = fs::read_to_string(path).map_err(|error| format!("cannot read {shown}: {error}"))?;
    // Not every peer skips a byte-order mark.
    let text = text.trim_start_matches('\u{feff}');
    ours::json::Json::parse(text).map_err(|error| format!("{shown}:{error}"))?;
    let name = path.file_name().unwrap_or_default().display();
    Ok((name.to_string(), text.into()))
}

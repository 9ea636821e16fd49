//! Runs one job once, with no peer built, for a profiler. The job alone is the function `run_job`.
//!
//! ```text
//! cargo build --release -p ours --example once
//! valgrind --tool=callgrind --toggle-collect='*run_job*' target/release/examples/once lua-tree FOLDER
//! ```

use std::hint::black_box;
use std::path::PathBuf;

use inputs::files::Files;
use ours::graphql::GraphQl;
use ours::json::Json;
use ours::lua::{self, Lua};
use ours::toml::Toml;
use ours::{valid, with_one_error};

/// Gives whether the text is valid.
type Job = fn(&str) -> bool;

/// The part of a name before any `-` is the extension of the job's files.
const JOBS: [(&str, Job); 14] = [
    ("lua-check", |text| Lua::check(text).is_ok()),
    ("lua-tree", |text| black_box(Lua::tree(text)).is_ok()),
    ("lua-recover", |text| {
        black_box(valid(Lua::recover(text))).is_some()
    }),
    ("lua-broken", |text| {
        black_box(valid(Lua::recover(text))).is_some()
    }),
    ("lua-parse", |text| {
        black_box(lua::typed::TypedLua::parse(text)).is_ok()
    }),
    ("lua-visit", |text| {
        valid(Lua::recover(text))
            .map(|tree| lua::visit::visit(&tree))
            .is_some()
    }),
    ("graphql-tree", |text| {
        black_box(GraphQl::tree(text)).is_ok()
    }),
    ("graphql-recover", |text| {
        black_box(valid(GraphQl::recover(text))).is_some()
    }),
    ("toml-tree", |text| {
        black_box(Toml::default().tree(text)).is_ok()
    }),
    ("csv", |text| ours::csv::fields(text).is_some()),
    ("json-check", |text| Json::check(text).is_ok()),
    ("json-tree", |text| black_box(Json::tree(text)).is_ok()),
    ("json-recover", |text| {
        black_box(valid(Json::recover(text))).is_some()
    }),
    ("arithmetic", |text| {
        black_box(ours::arithmetic::Arithmetic::parse(text)).is_ok()
    }),
];

#[inline(never)]
fn run_job(job: Job, texts: &[String]) -> usize {
    texts.iter().filter(|text| job(text)).count()
}

fn main() -> Result<(), String> {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().unwrap_or_default();
    let Some(&(_, job)) = JOBS.iter().find(|job| job.0 == name) else {
        let names = JOBS.map(|job| job.0).join(", ");
        return Err(format!(
            "usage: once JOB [FILE | FOLDER]...; the jobs are {names}"
        ));
    };
    let files = Files::read(&arguments.map(PathBuf::from).collect::<Vec<_>>())?;
    let extension = name.split('-').next().unwrap_or_default();
    let given = files.texts(extension).into_iter();
    let texts: Vec<String> = match name.as_str() {
        "arithmetic" => vec![inputs::arithmetic::text(2_000_000, 15)],
        "lua-broken" => given
            .filter_map(|text| with_one_error(text, Lua::tree))
            .collect(),
        _ if extension == "json" && given.len() == 0 => {
            let generated = inputs::json::texts(2_000_000).into_iter();
            generated.map(|(_, text)| text).collect()
        }
        _ => given.map(str::to_owned).collect(),
    };
    let (bytes, accepted) = (
        texts.iter().map(String::len).sum::<usize>(),
        run_job(job, &texts),
    );
    println!("{} texts, {bytes} bytes, {accepted} valid", texts.len());
    Ok(())
}

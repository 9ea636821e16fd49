//! Writes an `ll1_grammar!` call for each of the first random grammars that the analysis accepts.
//!
//! `LL1_SEED` and `LL1_GRAMMARS` choose other grammars, or more, for a longer search.

// `cargo package --workspace` refuses a build dependency on a crate that is never published.
#[path = "../oracle/src/lib.rs"]
#[allow(dead_code, unused_imports)]
mod oracle;
#[path = "tests/scanning/random.rs"]
#[allow(dead_code)]
mod random;

use std::path::Path;
use std::{env, fs};

use self::oracle::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (first, count) = (setting("LL1_SEED", 0)?, setting("LL1_GRAMMARS", 40)?);
    let mut code = format!("const FIRST_SEED: u64 = {first};\nconst GRAMMARS: usize = {count};\n");
    for (seed, case, _) in random::cases(first).take(count as usize) {
        code += &format!("compiled!(seed_{seed}, {seed}, {case});\n");
    }
    let path = Path::new(&env::var("OUT_DIR")?).join("grammars.rs");
    Ok(fs::write(path, code)?)
}

fn setting(name: &str, default: u64) -> Result<u64, std::num::ParseIntError> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |value| value.parse())
}

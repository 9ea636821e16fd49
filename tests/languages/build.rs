//! Tells the crate where the grammar files are. Without `LL1_CORPUS` the crate is empty.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=LL1_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    let Some(corpus) = env::var_os("LL1_CORPUS").map(PathBuf::from) else {
        return Ok(());
    };
    // `include` takes only a literal, so a macro is written that holds each path.
    let arms = ["python_lib2to3_Grammar.txt", "pl0.ebnf"].map(|name| {
        let path = corpus.join("grammars").join(name);
        format!(
            "({name:?} $($rest:tt)*) => {{ ll1::ll1_grammar! {{ $($rest)* include {path:?}; }} }};"
        )
    });
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("corpus_grammar.rs"),
        format!("macro_rules! corpus_grammar {{ {} }}", arms.concat()),
    )?;
    println!("cargo::rustc-cfg=corpus");
    Ok(())
}

//! Each `*/*.rs` here must fail to compile with exactly the errors in the `.stderr` beside it.
//!
//! `TRYBUILD=overwrite cargo test -p ll1-ui-tests` writes the snapshots afresh: read them as a user
//! would before committing. Add `-- errors trybuild=syntax/` to run one folder. The same snapshots
//! hold with `--no-default-features`, where syn makes the errors in place of proc-macro-error2.
//!
//! The README and the manual show the cases in `manual/`, and are written afresh with them.

use std::collections::HashMap;
use std::path::Path;
use std::{env, fs, io};

#[test]
fn errors_read_as_recorded() -> io::Result<()> {
    provide_grammars()?;
    trybuild::TestCases::new().compile_fail("*/*.rs");
    manual_shows_the_snapshots()
}

/// Each grammar on a page that fails to compile is a case, and the block after it is its output.
fn manual_shows_the_snapshots() -> io::Result<()> {
    const PAGES: [&str; 3] = [
        "../README.md",
        "../docs/conflicts.md",
        "../docs/tutorial.md",
    ];
    const FENCE: &str = "```rust,compile_fail\n";
    let read = |path: &Path| fs::read_to_string(path).map(|text| text.replace("\r\n", "\n"));
    let without_main = |program: &str| program.replace("\nfn main() {}\n", "");
    let mut outputs = HashMap::new();
    for file in fs::read_dir("manual")? {
        let file = file?;
        let path = file.path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let name = format!("manual/{}", file.file_name().display());
            let output = read(&path.with_extension("stderr"))?.replace("$DIR/", "");
            let output = output.replace(&name, "src/main.rs");
            outputs.insert(without_main(&read(&path)?), output);
        }
    }
    for path in PAGES {
        let page = read(Path::new(path))?;
        let mut parts = page.split(FENCE);
        let mut actual = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (grammar, rest) = part.split_once("```\n\n```text\n").expect(part);
            let (_, rest) = rest.split_once("```\n").expect(part);
            let output = outputs.remove(&without_main(grammar)).expect(grammar);
            actual += &format!("{FENCE}{grammar}```\n\n```text\n{output}```\n{rest}");
        }
        if env::var("TRYBUILD").is_ok_and(|value| value == "overwrite") {
            fs::write(path, actual)?;
        } else {
            assert!(
                page == actual,
                "{path} is stale: TRYBUILD=overwrite updates it"
            );
        }
    }
    assert!(outputs.is_empty(), "on no page: {:?}", outputs.keys());
    Ok(())
}

/// An `include` starts from the manifest, and trybuild builds the cases under one of its own.
fn provide_grammars() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .with_file_name("tests/trybuild")
        .join(env!("CARGO_PKG_NAME"))
        .join("grammars");
    fs::create_dir_all(&folder)?;
    for file in fs::read_dir("grammars")? {
        let file = file?;
        fs::copy(file.path(), folder.join(file.file_name()))?;
    }
    fs::write(folder.join("latin1.bnf"), b"S -> T\nT -> caf\xe9\n")?;
    fs::write(folder.join("utf16.bnf"), b"\xff\xfeS\0-\0>\0a\0")
}

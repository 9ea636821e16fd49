//! Each `*/*.rs` here must fail to compile with exactly the errors in the `.stderr` beside it.
//!
//! `TRYBUILD=overwrite cargo test -p ll1-ui-tests` writes the snapshots afresh: read them as a user
//! would before committing. Add `-- errors trybuild=syntax/` to run one folder. The same snapshots
//! hold with `--no-default-features`, where syn makes the errors in place of proc-macro-error2.

use std::path::Path;
use std::{fs, io};

#[test]
fn errors_read_as_recorded() -> io::Result<()> {
    provide_grammars()?;
    trybuild::TestCases::new().compile_fail("*/*.rs");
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

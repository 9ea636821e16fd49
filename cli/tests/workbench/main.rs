//! `ll1 serve` and `ll1 report`, with no browser. What the page draws is tested in `workbench/browser`.

mod answers;
mod client;
mod file;
mod limits;
mod report;
mod server;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const EXPRESSIONS: &str = "\
E -> T E'
E' -> + T E' | ε
T -> F T'
T' -> * F T' | ε
F -> ( E ) | id
";

/// Words that would end or derail a script element, or fill a slot of the page's template.
const MARKUP: [&str; 6] = [
    "</script>",
    "</SCRIPT",
    "<!--<script>",
    "<b/title='x'>&amp;",
    "{{script}}",
    "{{boot}}",
];

fn ll1(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.current_dir(folder).stdin(Stdio::null());
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// A fresh folder for the running test, with `files` in it.
fn folder(files: &[(&str, &[u8])]) -> PathBuf {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("workbench");
    let folder = folder.join(test);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for (name, bytes) in files {
        fs::write(folder.join(name), bytes).unwrap();
    }
    folder
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
    let mut names: Vec<_> = entries.map(Result::unwrap).map(name).collect();
    names.sort();
    names
}

/// The data that a page starts from, cut out where a browser would end its element.
fn boot(page: &str) -> Value {
    let opening = r#"<script id="boot" type="application/json">"#;
    let (_, rest) = page.split_once(opening).unwrap();
    let data = &rest[..rest.to_ascii_lowercase().find("</script").unwrap()];
    assert!(!data.contains('<'), "{data}");
    serde_json::from_str(data).unwrap()
}

fn markup_grammar() -> String {
    format!(
        "S -> {};\n",
        MARKUP.map(|markup| format!("{markup:?}")).join(" ")
    )
}

fn items(array: &Value) -> &[Value] {
    let items = array.as_array();
    items.unwrap_or_else(|| panic!("{array} is no array"))
}

#[test]
fn the_manual_names_every_flag_of_its_own() {
    let manual = |name| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name));
    let pages = ["../docs/workbench.md", "../docs/command.md"].map(|path| manual(path).unwrap());
    for command in ["serve", "report"] {
        let help = ll1(&folder(&[])).args([command, "-h"]).output().unwrap();
        let help = String::from_utf8(help.stdout).unwrap();
        assert!(help.contains("--start"), "{help}");
        for flag in help
            .split_whitespace()
            .filter(|word| word.starts_with("--"))
        {
            let flag = flag.trim_end_matches(|c: char| !c.is_alphabetic());
            assert!(
                pages.iter().any(|page| page.contains(flag)),
                "{command} {flag}"
            );
        }
    }
}

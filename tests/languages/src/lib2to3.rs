//! Runs `verdicts.py`; gives each token sequence that it tried, with what lib2to3 said.

use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::python::Lexeme;

/// One file of the standard library, or a damaged copy.
#[derive(Debug)]
pub struct Case {
    /// The file, and what was done to it.
    pub name: String,
    /// Whether a token was inserted, deleted, replaced or moved.
    pub is_damaged: bool,
    /// The position of the token that lib2to3 refused, if any.
    pub refused: Option<usize>,
    /// How long lib2to3's parser took, without tokenizing or building a tree.
    pub time: Duration,
    lexemes: Vec<Lexeme>,
}

impl Case {
    /// The tokens, each with its position as its span.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = (Lexeme, Range<usize>)> {
        let lexemes = self.lexemes.iter().enumerate();
        lexemes.map(|(at, &lexeme)| (lexeme, at..at + 1))
    }

    fn read(line: &str) -> Option<Self> {
        let mut fields = line.split('\t');
        let (file, damage) = (fields.next()?, fields.next()?);
        Some(Self {
            name: format!("{file} {damage}"),
            is_damaged: !damage.is_empty(),
            refused: fields.next()?.parse().ok(),
            time: Duration::from_nanos(fields.next()?.parse().ok()?),
            lexemes: fields.next()?.split(' ').map(Lexeme::named).collect(),
        })
    }
}

/// The text of each file of the standard library, by its name there. Bytes that are not UTF-8 are
/// replaced; they stand only in strings and comments.
///
/// # Panics
///
/// If `python3.11` is missing. The closure panics if the file is.
pub fn standard_library() -> impl Fn(&str) -> String {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let output = Command::new("python3.11").args(["-c", script]).output();
    let root =
        String::from_utf8(output.expect("python3.11 is on the PATH").stdout).expect("a path");
    move |name| {
        let bytes = std::fs::read(format!("{root}/{}", name.trim_end())).expect("the file exists");
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// Gives `visit` each case. `arguments` go to the script.
///
/// # Panics
///
/// If `python3.11` is missing, or the script fails.
pub fn for_each_case(arguments: &[&str], mut visit: impl FnMut(Case)) {
    let mut script = Command::new("python3.11")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/verdicts.py"))
        .args(arguments)
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3.11 is on the PATH");
    for line in BufReader::new(script.stdout.take().expect("it is piped")).lines() {
        visit(Case::read(&line.expect("the script prints text")).expect("a line has five fields"));
    }
    assert!(script.wait().is_ok_and(|status| status.success()));
}

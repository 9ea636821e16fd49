//! Turns the command's flags into the page's settings, and back again.

use std::collections::BTreeMap;

use clap::Parser;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::input::Assumption;
use crate::load::{self, NOTATIONS, Reading};

/// The value of a flag that takes none.
const ON: &str = "on";

/// Not a flag: the name of the file, whose extension may tell its notation.
const FILE: &str = "file";

/// The flag that may be repeated. Its setting has a value on each line.
const PREFER: &str = "prefer";

/// The flags that the page offers: the name, the label, what holds if it is not set, and the
/// values, of which there are none if it takes any text.
const CHOICES: &[(&str, &str, &str, &[&str])] = &[
    ("start", "Start symbol", "the first", &[]),
    ("notation", "Notation", "detected", NOTATIONS),
    ("epsilon", "Empty string", "detected", &[]),
    ("split", "Symbols end at", "detected", SPLITS),
    ("terminator", "A rule ends with", "detected", TERMINATORS),
    ("end", "End marker", "$", &[]),
    ("parser", "Parser in a Rust file", "the first", &[]),
    ("guards", "Guards", "stop the parse", &["hold", "fail"]),
    (PREFER, "Prefer", "no production", &[]),
    ("rewrite", "Rewrite in the parser", "", &[ON]),
    ("greedy", "Greedy repetitions", "", &[ON]),
    ("ignore-case", "Ignore case", "", &[ON]),
];
const SPLITS: &[&str] = &["spaces", "words", "letters"];
const TERMINATORS: &[&str] = &[";", ".", "none"];

/// The flags that are set, by name.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings(BTreeMap<String, String>);

/// The flags that bear on what the page shows.
#[derive(Clone, Parser)]
pub struct Flags {
    /// The end marker to show [default: $]
    #[arg(long, value_name = "MARKER", value_parser = load::marker)]
    pub end: Option<String>,
    /// What to assume of the grammar's guards, which are Rust code
    #[arg(long, value_enum, value_name = "OUTCOME")]
    pub guards: Option<Assumption>,
    /// How to read the grammar.
    #[command(flatten)]
    pub reading: Reading,
}

impl Settings {
    /// The settings for `flags`, and for the file called `name`.
    pub fn new(flags: &Flags, name: Option<&str>) -> Self {
        let reading = &flags.reading;
        let guards = flags.guards.map(|assumption| match assumption {
            Assumption::Hold => "hold",
            Assumption::Fail => "fail",
        });
        let preferred = (!reading.prefer.is_empty()).then(|| reading.prefer.join("\n"));
        let values = [
            (FILE, name),
            ("start", reading.start.as_deref()),
            ("notation", reading.notation.as_deref()),
            ("epsilon", reading.epsilon.as_deref()),
            ("split", reading.split.as_deref()),
            ("terminator", reading.terminator.as_deref()),
            ("rewrite", reading.rewrite.then_some(ON)),
            ("greedy", reading.greedy.then_some(ON)),
            ("ignore-case", reading.ignore_case.then_some(ON)),
            (PREFER, preferred.as_deref()),
            ("parser", reading.parser.as_deref()),
            ("end", flags.end.as_deref()),
            ("guards", guards),
        ];
        let set = |(name, value): (&str, Option<&str>)| Some((name.to_owned(), value?.to_owned()));
        Self(values.into_iter().filter_map(set).collect())
    }

    /// What the page's form offers.
    pub fn choices() -> Value {
        json!(CHOICES)
    }

    /// The name under which the text is read. No file of that name is opened.
    pub fn file_name(&self) -> &str {
        self.0.get(FILE).map_or("grammar", String::as_str)
    }

    /// The flags, checked just as the command line's are.
    pub fn flags(&self) -> Result<Flags, String> {
        let mut words = vec!["ll1".to_owned()];
        for (name, value) in self.0.iter().filter(|&(name, _)| name != FILE) {
            match CHOICES.iter().find(|(known, ..)| known == name) {
                None => return Err(format!("there is no setting `{name}`")),
                Some((.., [ON])) if value == ON => words.push(format!("--{name}")),
                Some(&(PREFER, ..)) => {
                    let lines = value.lines().filter(|line| !line.trim().is_empty());
                    words.extend(lines.map(|line| format!("--{name}={line}")));
                }
                Some(_) => words.push(format!("--{name}={value}")),
            }
        }
        Flags::try_parse_from(words).map_err(|error| super::answer::headline(&error.to_string()))
    }
}

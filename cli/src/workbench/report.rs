//! `ll1 report` writes the page as one HTML file that holds every answer.

use std::fs;
use std::path::{Path, PathBuf};

use ll1_syntax::source::SourceId;
use ll1_tools::failure::{Failure, Status};
use ll1_tools::input::Assumption;
use ll1_tools::workbench::answer::{Question, Reasons, Subject, base_name, every_table};
use ll1_tools::workbench::offsets::with_line_feeds;
use ll1_tools::workbench::settings::Flags;
use ll1_workbench::{self as page, Reach};
use serde_json::{Value, json};

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 report`.
#[derive(clap::Args)]
pub struct Report {
    /// An input to step through; give it again for more [default: a short sentence]
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Vec<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// What to assume of the grammar's guards, which are Rust code
    #[arg(long, value_enum, value_name = "OUTCOME")]
    guards: Option<Assumption>,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Report {
    /// Writes the page, whether or not the grammar is LL(1) and the inputs are sentences.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let output = self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"));
        if let Some(output) = output.filter(|path| is_same_file(path, &self.grammar.path)) {
            let message = format!(
                "the report would overwrite the grammar, {}",
                output.display()
            );
            return Err(Failure::new(message));
        }
        let loaded = self.grammar.load(console)?;
        let mut status = console.status_of(&loaded);
        let text = with_line_feeds(&loaded.sources.get(SourceId::default()).text);
        let flags = Flags {
            end: self.grammar.chosen_end().map(str::to_owned),
            guards: self.guards,
            reading: self.grammar.reading.clone(),
        };
        let subject = Subject::new(loaded, flags);
        let view = subject.answer(&Question::View).map_err(Failure::new)?;
        let traces = self.traces(&subject);
        for (index, entry) in traces.iter().enumerate().take(self.input.len()) {
            let trace = &entry["trace"];
            if trace["outcome"]["kind"] != "accepted" {
                let why = trace["outcome"]["message"]
                    .as_str()
                    .or(trace["error"].as_str());
                let (number, why) = (index + 1, why.unwrap_or_default());
                console.note(format_args!("input {number} is not accepted: {why}"));
                status = Status::No;
            }
        }
        let reasons = Reasons::of_every_member(&subject);
        if !reasons.is_whole {
            console.note("the sets are too large for the report to explain every member");
        }
        let inputs: Vec<_> = traces
            .iter()
            .filter_map(|trace| trace["input"].as_str())
            .collect();
        // A report is for handing out, so it does not tell where the file lies.
        let name = base_name(&self.grammar.path.to_string_lossy());
        let boot = json!({
            "file": { "name": name, "key": "", "text": text, "version": null, "guess": null },
            "settings": {},
            "choices": [],
            "classics": [],
            "answers": {
                "view": view,
                "traces": traces,
                "why": reasons,
        "tables": every_table(&subject, &inputs),
                "rewritten": stored(&subject, &Question::Rewritten),
                "diagrams": stored(&subject, &Question::Diagrams),
                "rust": stored(&subject, &Question::Rust),
            },
        });
        let page = page::render(&boot, Reach::Nothing);
        match output {
            Some(path) => fs::write(path, page).map_err(|error| {
                Failure::new(format!("cannot write {}: {error}", path.display()))
            })?,
            None => console.print(page),
        }
        Ok(status)
    }

    fn traces(&self, subject: &Subject) -> Vec<Value> {
        let mut inputs = self.input.clone();
        if inputs.is_empty() {
            let sample = subject.answer(&Question::Sample(0)).ok();
            inputs.extend(sample.and_then(|sample| Some(sample.as_str()?.to_owned())));
        }
        let trace = |input: String| json!({ "input": input, "trace": stored(subject, &Question::Trace(input.clone())) });
        inputs.into_iter().map(trace).collect()
    }
}

/// An answer, or what the page shows in its place.
fn stored(subject: &Subject, question: &Question) -> Value {
    let answer = subject.answer(question);
    answer.unwrap_or_else(|error| json!({ "error": error }))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let [one, other] = [one, other].map(|path| fs::canonicalize(path).ok());
    one.is_some() && one == other
}

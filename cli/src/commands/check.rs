//! `ll1 check` prints a grammar's class, and the diagnostics that the macro would give.

use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::load::{Loaded, count_grammars, parser_name};
use ll1_tools::preferences::rejected_sentences;
use ll1_tools::render::diagnostic::render_some;
use ll1_tools::render::{BAD, GOOD};
use ll1_tools::views::summary::summary;
use ll1_tools::views::verdict::verdict;
use serde_json::Value;

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 check`.
#[derive(clap::Args)]
pub struct Check {
    /// Print the sets, the table, the conflicts and the diagnostics as one JSON object
    #[arg(long)]
    json: bool,
    /// The form of the output
    #[arg(short, long, value_parser = ["text", "json"], conflicts_with = "json")]
    format: Option<String>,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Check {
    /// Prints the errors and the verdict of each grammar in the file.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let file = self.grammar.read(console)?;
        let mut reading = self.grammar.reading.clone();
        let count = match reading.parser {
            Some(_) => 1,
            None => count_grammars(&file.text).max(1),
        };
        let mut worst = Status::Yes;
        let mut objects = Vec::new();
        for number in 1..=count {
            if count > 1 {
                reading.parser = Some(number.to_string());
            }
            let status = match self.grammar.load_text(&file, &reading, console) {
                Ok(loaded) => self.report(&loaded, count > 1, &mut objects, console),
                Err(failure) => {
                    console.aside(failure.text);
                    objects.push(Value::Null);
                    failure.status
                }
            };
            worst = std::cmp::max_by_key(worst, status, |&status| status as u8);
            // These name rules of the first grammar, which is the one that other commands take.
            (reading.start, reading.prefer) = (None, Vec::new());
        }
        if let Some((first @ Value::Object(_), others)) = objects.split_first_mut() {
            if count > 1 {
                first["others"] = others.to_vec().into();
            }
            console.line(json::pretty(first));
        }
        Ok(worst)
    }

    /// Reports on one grammar, by its name if it `has_company`. JSON goes to `objects`.
    fn report(
        &self,
        loaded: &Loaded,
        has_company: bool,
        objects: &mut Vec<Value>,
        console: &mut Console,
    ) -> Status {
        let name = match has_company {
            true => format!("{}: ", parser_name(&loaded.sources, &loaded.syntax)),
            false => String::new(),
        };
        console.note(format_args!("{name}{}", summary(loaded)));
        for note in rejected_sentences(loaded) {
            console.note(format_args!("{name}{note}"));
        }
        let passes = !loaded.analysis.has_errors();
        if self.json || self.format.as_deref() == Some("json") {
            objects.push(json::analysis(loaded));
        } else {
            let style = if passes { GOOD } else { BAD };
            console.print(render_some(loaded.errors(), &loaded.sources));
            console.line(format_args!("{name}{style}{}{style:#}", verdict(loaded)));
        }
        passes.into()
    }
}

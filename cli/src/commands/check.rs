//! `ll1 check`: a grammar in; its class, and the diagnostics that the macro would give, out.

use ll1_grammar::table::Class;

use crate::console::{BAD, Console, Failure, GOOD, Status};
use crate::json;
use crate::load::{GrammarFile, Loaded};
use crate::render::diagnostic::render_some;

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
    /// Prints the errors and the verdict.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let passes = !loaded.analysis.has_errors();
        if self.json || self.format.as_deref() == Some("json") {
            console.line(json::pretty(&json::analysis(&loaded)));
        } else {
            let style = if passes { GOOD } else { BAD };
            console.print(render_some(loaded.errors(), &loaded.sources));
            console.line(format_args!("{style}{}{style:#}", verdict(&loaded)));
        }
        Ok(passes.into())
    }
}

/// The grammar's class, and whether a parser can be made from it, in one line.
pub fn verdict(loaded: &Loaded) -> String {
    let errors = loaded.errors().count();
    let class = match loaded.analysis.written.class() {
        Class::SGrammar => "LL(1), and an S-grammar: every production begins with a token",
        Class::QGrammar => {
            "LL(1), and a q-grammar: every production is empty or begins with a token"
        }
        Class::Ll1 => "LL(1)",
        Class::NotLl1 if errors > 0 => return format!("not LL(1): {}", loaded.counted_errors()),
        Class::NotLl1 => {
            return format!(
                "not LL(1) as written, but deterministic with {}",
                means(loaded)
            );
        }
    };
    match errors {
        0 => class.to_owned(),
        _ => format!("no conflict, but {}", loaded.counted_errors()),
    }
}

/// What the grammar uses to settle its conflicts.
pub fn means(loaded: &Loaded) -> String {
    let (written, parser) = (&loaded.analysis.written.grammar, loaded.analysis.parser());
    let means = [
        (written.rules.values().any(|it| it.rewrite), "rewriting"),
        (!loaded.syntax.precedence.is_empty(), "precedence"),
        (!parser.clashes.is_empty(), "preferences"),
        (!written.guards.is_empty(), "guards"),
    ];
    let used = means.iter().filter_map(|&(used, it)| used.then_some(it));
    used.collect::<Vec<_>>().join(" and ")
}

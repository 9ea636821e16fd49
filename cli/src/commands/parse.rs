//! `ll1 parse` prints the tree of an input, and all its errors.

use clap::ValueEnum;
use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::views::tree;

use crate::console::Console;
use crate::files::GrammarFile;
use crate::input::InputOptions;

/// The options of `ll1 parse`.
#[derive(clap::Args)]
pub struct Parse {
    /// The form of the tree
    #[arg(short, long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// Short for `--format json`
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Print only the errors
    #[arg(short, long, conflicts_with_all = ["format", "json"])]
    quiet: bool,
    #[command(flatten)]
    grammar: GrammarFile,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// A line for each node, indented by its depth
    #[default]
    #[value(alias = "text")]
    Outline,
    /// An S-expression
    Sexp,
    /// One JSON object, with the errors
    Json,
    /// A graph for Graphviz's `dot`
    #[value(alias = "graphviz")]
    Dot,
}

impl Parse {
    /// Prints the tree and the errors.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.input.load_grammar(&self.grammar, console)?;
        loaded.require_parser()?;
        let input = self.input.read(&self.grammar, &loaded, console)?;
        input.with_tree(|tree, errors| {
            input.require_no_guard(&loaded)?;
            match if self.json { Format::Json } else { self.format } {
                _ if self.quiet => {}
                Format::Outline => console.print(tree.outline()),
                Format::Sexp => console.line(tree),
                Format::Dot => console.print(tree::Dot(tree)),
                Format::Json => console.line(format_args!(
                    r#"{{"accepted":{},"errors":{},"tree":{}}}"#,
                    errors.is_empty(),
                    json::errors(errors),
                    tree::Json(tree)
                )),
            }
            console.aside(input.report(errors));
            Ok(errors.is_empty().into())
        })
    }
}

//! `ll1 fix` prints a grammar without its left recursion and common prefixes.

use ll1_syntax::source::SourceId;
use ll1_tools::failure::{Failure, Status};
use ll1_tools::fix::Fixed;
use ll1_tools::json;
use ll1_tools::load::is_rust;
use ll1_tools::render::STRONG;
use ll1_tools::render::diagnostic::render_some;
use serde_json::json;

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 fix`.
#[derive(clap::Args)]
#[command(mut_arg("fix", |flag| flag.hide(true)))]
pub struct Fix {
    /// Also print each transformation, with the rules that it makes
    #[arg(long)]
    steps: bool,
    /// Print the grammar as a call of `ll1_grammar!`
    #[arg(long)]
    rust: bool,
    /// Print what `ll1 check --json` would for the new grammar, with its text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    grammar: GrammarFile,
}

impl Fix {
    /// Prints the best grammar that rewriting reaches.
    pub fn run(mut self, console: &mut Console) -> Result<Status, Failure> {
        let file = self.grammar.read(console)?;
        let (given, fixed) =
            self.grammar
                .fixed(&file, &self.grammar.reading, self.steps, console)?;
        let was_rust = is_rust(&given.sources, SourceId::default(), &self.grammar.reading);
        self.rust = self.rust || was_rust && fixed.needs_macro(&given);
        let text = if self.rust {
            ll1_tools::fix::rust(&fixed.loaded)
        } else {
            fixed.text.clone()
        };
        if self.json {
            let mut value = json::analysis(&fixed.loaded);
            value["changed"] = fixed.changed.into();
            value["text"] = text.into();
            if self.steps {
                let step = |(what, rules): &_| json!({ "action": what, "rules": rules });
                value["steps"] = fixed.steps.iter().map(step).collect();
            }
            console.line(json::pretty(&value));
        } else {
            self.print_steps(&fixed, console);
            console.print(text);
        }
        let passes = !fixed.loaded.analysis.has_errors();
        console.aside(render_some(fixed.loaded.errors(), &fixed.loaded.sources));
        fixed.notes.iter().for_each(|note| console.note(note));
        match (passes, fixed.changed) {
            (true, true) => {}
            (true, false) => console.note("the grammar needs no change"),
            (false, _) => {
                console.note("this is the best equivalent grammar found, and is not LL(1)")
            }
        }
        Ok(passes.into())
    }

    /// Under `--rust` the steps are comments, so that the whole output still compiles.
    fn print_steps(&self, fixed: &Fixed, console: &mut Console) {
        let margin = if self.rust { "// " } else { "" };
        for (index, (what, rules)) in fixed.steps.iter().enumerate() {
            console.line(format_args!(
                "{margin}{STRONG}Step {}: {what}{STRONG:#}",
                index + 1
            ));
            for line in rules.lines() {
                console.line(format_args!("{margin}  {line}"));
            }
            console.line("");
        }
        if !fixed.steps.is_empty() && !self.rust {
            console.line(format_args!("{STRONG}Result:{STRONG:#}"));
        }
    }
}

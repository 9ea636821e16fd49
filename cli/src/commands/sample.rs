//! `ll1 sample` prints the shortest sentences of a grammar, or random ones.

use fastrand::Rng;
use ll1_analysis::model::{Grammar, Symbol, TokenId};
use ll1_explain::evidence::Shortest;
use ll1_tools::failure::{Failure, Status};
use ll1_tools::json;
use ll1_tools::render::counted;
use ll1_tools::render::spelling::{Spelling, or_epsilon};
use ll1_tools::sample::{MAX_SENTENCE, Random, Writer, saturated, shortest};
use serde_json::{Value, json};

use crate::console::Console;
use crate::files::GrammarFile;

/// The options of `ll1 sample`.
#[derive(clap::Args)]
pub struct Sample {
    /// How many sentences to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// Print random sentences, and not the shortest
    #[arg(long)]
    random: bool,
    /// Print the random sentences of this seed, which are the same on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The most tokens in a sentence [default for random ones: 30 more than the shortest]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_SENTENCE as i64))]
    max_length: Option<u32>,
    /// Print the tokens' names, and not text that matches their patterns
    #[arg(long)]
    names: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    grammar: GrammarFile,
}

/// How many tokens longer than the shortest a random sentence may be, unless told otherwise.
const DEFAULT_SPARE: usize = 30;

impl Sample {
    /// Prints the sentences, one to a line.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let loaded = self.grammar.load(console)?;
        let grammar = &loaded.analysis.written.grammar;
        let least = self.least_length(grammar)?;
        let seed = self.seed.or_else(|| {
            let seed = self.random.then(|| u64::from(fastrand::u32(..)))?;
            console.note(format_args!("`--seed {seed}` gives these sentences again"));
            Some(seed)
        });
        let spelling = Spelling::new(grammar, self.grammar.end());
        let lexer = loaded.analysis.lexer.as_ref().filter(|_| !self.names);
        let writer = lexer.map(|lexer| Writer::new(&loaded.analysis, lexer));
        let (mut entries, mut unwritten) = (Vec::new(), 0);
        let mut print = |tokens: &[TokenId], rng: Option<&mut Rng>, console: &mut Console| {
            let text = writer.as_ref().and_then(|writer| writer.write(tokens, rng));
            unwritten += usize::from(writer.is_some() && text.is_none());
            if self.json {
                let names: Value = tokens
                    .iter()
                    .map(|&token| json::token(grammar, token))
                    .collect();
                entries.push(json!({ "tokens": names, "text": text }));
            } else {
                let names =
                    || spelling.window(tokens.iter().copied().map(Symbol::Token), usize::MAX);
                console.line(or_epsilon(text.unwrap_or_else(names)));
            }
        };
        let max_length = self.max_length.map(|length| length as usize);
        if let Some(seed) = seed {
            let (random, mut rng) = (Random::new(grammar), Rng::with_seed(seed));
            let most = max_length.unwrap_or(least + DEFAULT_SPARE);
            for _ in 0..self.count {
                if !console.is_open() {
                    break;
                }
                print(&random.sentence(most, &mut rng), Some(&mut rng), console);
            }
        } else {
            let found = shortest(grammar, self.count, max_length.unwrap_or(MAX_SENTENCE));
            (found.sentences.iter()).for_each(|sentence| print(sentence, None, console));
            if found.sentences.len() < self.count {
                let count = counted(found.sentences.len(), "sentence");
                console.note(match found.limited {
                    true => format!("stopped at {count}, as the others are too long or too many"),
                    false => format!("the language has only {count}"),
                });
            }
        }
        if self.json {
            console.line(json::pretty(&json!({ "seed": seed, "sentences": entries })));
        }
        if unwritten > 0 {
            let count = counted(unwritten, "sentence");
            console.note(format_args!(
                "no text was found that scans as the tokens of {count}"
            ));
        }
        Ok(Status::Yes)
    }

    /// The length of the shortest sentence, if that is short enough to print.
    fn least_length(&self, grammar: &Grammar) -> Result<usize, Failure> {
        let start = grammar.start();
        let length = Shortest::new(grammar).length(Symbol::Rule(start));
        if length.is_none() {
            let name = &grammar.rules[start].name;
            let failure = Failure::new(format!("`{name}` derives no sentence"));
            return Err(Failure {
                status: Status::No,
                ..failure.help("`ll1 check` shows which rule never ends")
            });
        }
        let least = saturated(length);
        let most = self
            .max_length
            .map_or(MAX_SENTENCE, |length| length as usize);
        if least > most {
            let most = counted(most, "token");
            return Err(Failure::new(format!("every sentence has more than {most}")));
        }
        Ok(least)
    }
}

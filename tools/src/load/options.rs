//! The flags on how to read a grammar. Each has the name of the macro's option.

use encoding_rs::Encoding;
use ll1_syntax::settings::Settings;

/// The `--notation` that is the macro's token form.
pub const RUST: &str = "rust";

/// The values of `--notation`, without their other names.
pub const NOTATIONS: &[&str] = &[
    "textbook", "braces", "ebnf", "iso", "w3c", "pgen", "yacc", "antlr", RUST,
];

/// How to read a grammar.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the grammar")]
pub struct Reading {
    /// The start rule [default: the first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// textbook, braces, ebnf, iso, w3c, pgen, yacc, antlr or rust [default: detected]
    #[arg(long, value_name = "NAME", value_parser = setting("notation"))]
    pub notation: Option<String>,
    /// The symbol that stands for the empty string, or none [default: detected]
    #[arg(long, value_name = "SYMBOL", value_parser = setting("epsilon"))]
    pub epsilon: Option<String>,
    /// Where symbols end: at spaces, words or letters [default: detected]
    #[arg(long, value_name = "HOW", value_parser = setting("split"))]
    pub split: Option<String>,
    /// What ends a rule: `;`, `.`, `,` or none [default: detected]
    #[arg(long, value_name = "MARK", value_parser = setting("terminator"))]
    pub terminator: Option<String>,
    /// The file's encoding, such as utf-16, gbk or windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = super::encoding_named)]
    pub encoding: Option<&'static Encoding>,
    /// Rewrite inside the parser, and keep the trees of the grammar as written
    #[arg(long)]
    pub rewrite: bool,
    /// Let every repetition take a token that could also follow it
    #[arg(long)]
    pub greedy: bool,
    /// Let this production, such as "S' -> e S", win its conflicts; may be repeated
    #[arg(long, value_name = "PRODUCTION")]
    pub prefer: Vec<String>,
    /// Match tokens in either case
    #[arg(long)]
    pub ignore_case: bool,
    /// In a `.rs` file with several grammars: the name of the parser, or its number from 1
    #[arg(long, value_name = "NAME")]
    pub parser: Option<String>,
}

impl Reading {
    /// The flags that the text reader takes.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings {
            start: self.start.clone(),
            rewrite: self.rewrite,
            ..Settings::default()
        };
        let values = [
            (
                "notation",
                self.notation.as_ref().filter(|name| *name != RUST),
            ),
            ("epsilon", self.epsilon.as_ref()),
            ("split", self.split.as_ref()),
            ("terminator", self.terminator.as_ref()),
        ];
        for (name, value) in values {
            // `setting` has refused any value that is not valid.
            value.and_then(|value| settings.set(name, value).ok());
        }
        settings
    }
}

/// Checks a value of the reader's setting `name`.
pub fn setting(name: &'static str) -> impl Fn(&str) -> Result<String, String> + Clone {
    move |value| {
        if (name, value) != ("notation", RUST) {
            Settings::default().set(name, value)?;
        }
        Ok(value.to_owned())
    }
}

/// Checks an end marker.
pub fn marker(value: &str) -> Result<String, &'static str> {
    if value.is_empty() || value.contains(|c: char| c.is_whitespace() || c.is_control()) {
        return Err("an end marker is one word, such as `#` or `EOF`");
    }
    Ok(value.to_owned())
}

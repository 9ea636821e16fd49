//! What the user may say about a text, so that the reader need not guess.
use crate::collect::CollectVec;

/// How to read a text. Whatever is `None` is worked out from the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The notation.
    pub notation: Option<Notation>,
    /// The symbol that stands for ε; empty to say that none is to be guessed.
    pub epsilon: Option<String>,
    /// Where one symbol ends and the next begins.
    pub split: Option<Split>,
    /// What ends a rule.
    pub terminator: Option<Terminator>,
    /// The start rule.
    pub start: Option<String>,
    /// Whether the grammar is to be rewritten. ANTLR's own rewriting is then done too, which ranks
    /// operators by the order of their alternatives.
    pub rewrite: bool,
}

/// The families of notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Plain BNF: every symbol but `|` is a rule or a terminal.
    Textbook,
    /// Textbook text in which `{ }`, `[ ]` and `( | )` are operators.
    Braces,
    /// Wirth's EBNF, with postfix `?`, `*` and `+` too.
    Ebnf,
    /// ISO 14977.
    Iso,
    /// The EBNF of W3C specifications.
    W3c,
    /// The notation of CPython's pgen.
    Pgen,
    /// Yacc and Bison.
    Yacc,
    /// ANTLR 3 and 4.
    Antlr,
}

/// Where one symbol ends and the next begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// Only at whitespace.
    Spaces,
    /// Also at punctuation and around the names of rules; other letters stay together.
    Words,
    /// Every character outside a rule's name is a terminal.
    Letters,
}

/// What ends a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminator {
    /// The end of its last line; `;` and `.` are terminals.
    Line,
    /// This mark.
    Mark(char),
}

const NOTATIONS: &[(&str, Notation)] = &[
    ("textbook", Notation::Textbook),
    ("bnf", Notation::Textbook),
    ("braces", Notation::Braces),
    ("ebnf", Notation::Ebnf),
    ("wirth", Notation::Ebnf),
    ("iso", Notation::Iso),
    ("w3c", Notation::W3c),
    ("pgen", Notation::Pgen),
    ("yacc", Notation::Yacc),
    ("antlr", Notation::Antlr),
];

const SPLITS: &[(&str, Split)] = &[
    ("spaces", Split::Spaces),
    ("words", Split::Words),
    ("letters", Split::Letters),
];

const TERMINATORS: &[(&str, Terminator)] = &[
    (";", Terminator::Mark(';')),
    (".", Terminator::Mark('.')),
    (",", Terminator::Mark(',')),
    ("none", Terminator::Line),
];

impl Settings {
    /// The names that [`set`](Self::set) knows.
    pub const NAMES: [&str; 5] = ["notation", "epsilon", "split", "terminator", "start"];

    /// Sets one setting from the text of a flag or an attribute. The error lists what is allowed.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match name {
            "notation" => self.notation = choose(name, value, NOTATIONS)?,
            "split" => self.split = choose(name, value, SPLITS)?,
            "terminator" => self.terminator = choose(name, value, TERMINATORS)?,
            "start" => self.start = Some(value.to_owned()),
            "epsilon" if value.is_empty() || value.contains(char::is_whitespace) => {
                return Err("`epsilon` must be one symbol, or `none`".to_owned());
            }
            "epsilon" => {
                self.epsilon = match value {
                    "auto" => None,
                    "none" => Some(String::new()),
                    _ => Some(value.to_owned()),
                };
            }
            _ => {
                let names = Self::NAMES.join("`, `");
                return Err(format!("there is no setting `{name}`; there are `{names}`"));
            }
        }
        Ok(())
    }
}

impl Notation {
    /// The value of the `notation` setting that selects it.
    pub fn name(self) -> &'static str {
        let entry = NOTATIONS.iter().find(|(_, notation)| *notation == self);
        entry.map_or("", |(name, _)| name)
    }
}

fn choose<T: Copy>(name: &str, value: &str, choices: &[(&str, T)]) -> Result<Option<T>, String> {
    let found = choices
        .iter()
        .find(|(text, _)| text.eq_ignore_ascii_case(value));
    if found.is_none() && value != "auto" {
        let all = choices.iter().map(|(text, _)| *text).collect_vec();
        let all = all.join("`, `");
        return Err(format!(
            "`{name}` cannot be `{value}`; it is one of `{all}` or `auto`"
        ));
    }
    Ok(found.map(|&(_, choice)| choice))
}

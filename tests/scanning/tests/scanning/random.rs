//! Random grammars over tokens that overlap, and texts for them.

use std::fmt::{self, Display};

use fastrand::Rng;
use ll1_analysis::analysis::Analysis;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};

use crate::{Grammar, Size, Symbol};

/// Each with some of its texts.
const PATTERNS: [(&str, &[&str]); 12] = [
    ("[ab]+", &["a", "ab", "ba", "abb"]),
    ("[ab1]+", &["a", "1", "a1"]),
    ("1+", &["1", "11"]),
    (r"1+\.1*", &["1.", "1.1"]),
    ("[^>]+", &["a", " ", "1 .", "é#"]),
    ("a+b", &["ab", "aab"]),
    ("[abé]", &["a", "b", "é"]),
    (" +a", &[" a", "  a"]),
    ("#[ab]*", &["#", "#a"]),
    (">+", &[">", ">>"]),
    (r"[ab1.é]+", &["a.", "1.1", "é"]),
    (r"\.[^.]*\.", &["..", ".a >."]),
];

const LITERALS: [&str; 10] = ["a", "ab", "b", ">", ">>", ".", "..", "1", "#", "a1"];

const SKIPS: [&[&str]; 5] = [&[r"\s"], &[r"\s"], &[" +"], &[], &[" ", "#[ab]*"]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    Contextual,
    Immediate,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// Its name, or its text.
    pub name: String,
    /// `None` for a literal.
    pub pattern: Option<&'static str>,
    pub not_before: Option<&'static str>,
    pub role: Role,
    texts: Vec<&'static str>,
}

/// A grammar with all its declarations.
#[derive(Clone, Debug)]
pub struct Case {
    pub grammar: Grammar,
    pub tokens: Vec<Token>,
    /// They are declared after the tokens. The last has a name.
    pub skips: &'static [&'static str],
    /// The lines of a `precedence` block, each with its tokens.
    levels: Vec<(&'static str, usize)>,
}

/// The cases from `seed` on that have no errors.
pub fn cases(seed: u64) -> impl Iterator<Item = (u64, Case, Analysis)> {
    (seed..).filter_map(|seed| {
        let case = Case::new(seed);
        let text = case.to_string();
        let mut sources = Sources::default();
        let body = Span::new(sources.add("", &text), 0..text.len());
        let no_files = &mut |_: &str| Err(String::new());
        let (syntax, errors) =
            ll1_text::include::read(&mut sources, body, &Settings::default(), no_files);
        assert!(errors.is_empty(), "{text}: {errors:?}");
        let analysis = Analysis::new(&syntax, &sources);
        let is_sound = !analysis.has_errors() && analysis.parser().is_deterministic();
        is_sound.then_some((seed, case, analysis))
    })
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (grammar, levels) = match seed % 4 {
            0 => operators(rng),
            1 => (
                Grammar::random_such(rng, Size::default(), is_suitable),
                Vec::new(),
            ),
            _ => (
                Grammar::random_such(rng, Size::default(), |grammar| {
                    is_suitable(grammar) && grammar.is_ll1()
                }),
                Vec::new(),
            ),
        };
        let mut literals = LITERALS.to_vec();
        rng.shuffle(&mut literals);
        let token = |index| {
            let roles = [
                Role::Ordinary,
                Role::Ordinary,
                Role::Contextual,
                Role::Contextual,
                Role::Immediate,
            ];
            let role = roles[rng.usize(..roles.len())];
            if let Some(text) = literals.pop().filter(|_| rng.bool()) {
                let (name, texts) = (text.into(), vec![text]);
                return Token {
                    name,
                    pattern: None,
                    not_before: None,
                    role,
                    texts,
                };
            }
            let (pattern, texts) = PATTERNS[rng.usize(..PATTERNS.len())];
            let not_before = [r"\.", "[ab]", ">>| a"].get(rng.usize(..12)).copied();
            Token {
                name: format!("T{index}"),
                pattern: Some(pattern),
                not_before,
                role,
                texts: texts.into(),
            }
        };
        let tokens = (0..grammar.tokens.len()).map(token).collect();
        Self {
            grammar,
            tokens,
            skips: SKIPS[rng.usize(..SKIPS.len())],
            levels,
        }
    }

    /// Whether the declarations take sentences away from the plain grammar.
    pub fn narrows_language(&self) -> bool {
        self.levels.iter().any(|level| level.0 == "nonassoc")
    }

    /// Sentences, some of them damaged, with random texts for their tokens and between them.
    pub fn texts(&self, seed: u64, count: usize) -> Vec<String> {
        let rng = &mut Rng::with_seed(seed);
        let text = |_| {
            let mut tokens = self.grammar.random_sentence(rng, 6).unwrap_or_default();
            tokens.truncate(12);
            if rng.u8(..4) == 0 {
                self.grammar.damage(rng, &mut tokens);
            }
            let (mut text, gaps) = (
                String::new(),
                [&[""][..], &[" "], &["", " ", "", "  ", "#a "]][rng.usize(..3)],
            );
            for token in tokens {
                let token = &self.tokens[token];
                if token.role != Role::Immediate || rng.u8(..8) == 0 {
                    text += gaps[rng.usize(..gaps.len())];
                }
                text += token.texts[rng.usize(..token.texts.len())];
            }
            text
        };
        (0..count).map(text).collect()
    }

    fn spelling(&self, token: usize) -> String {
        let Token { name, pattern, .. } = &self.tokens[token];
        if pattern.is_some() {
            name.clone()
        } else {
            format!("{name:?}")
        }
    }
}

fn is_suitable(grammar: &Grammar) -> bool {
    let is_used = |token| {
        grammar
            .productions
            .iter()
            .any(|production| production.1.contains(&Symbol::Token(token)))
    };
    grammar.tokens.len() > 2 && grammar.is_reduced() && (0..grammar.tokens.len()).all(is_used)
}

/// An expression grammar, in which an operator may also be a candidate where it is no operator.
fn operators(rng: &mut Rng) -> (Grammar, Vec<(&'static str, usize)>) {
    let grammar = Grammar::read("S -> E | close r S; E -> E p E | E q E | r E | open E close | x");
    let mut infix = || ["left", "right", "nonassoc"][rng.usize(..3)];
    let token = |name| grammar.tokens_of(name)[0];
    let mut levels = vec![
        (infix(), token("p")),
        (infix(), token("q")),
        ("prefix", token("r")),
    ];
    rng.shuffle(&mut levels);
    (grammar, levels)
}

impl Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "#![rewrite]")?;
        for (index, token) in self.tokens.iter().enumerate() {
            if let Some(regex) = token.not_before {
                write!(f, "#[not_before({regex:?})] ")?;
            }
            if let Some(regex) = token.pattern {
                writeln!(f, "token {} = {regex:?};", token.name)?;
            }
            match token.role {
                Role::Ordinary => {}
                Role::Contextual => writeln!(f, "contextual {};", self.spelling(index))?,
                Role::Immediate => writeln!(f, "immediate {};", self.spelling(index))?,
            }
        }
        match self.skips {
            [] => writeln!(f, "skip none;")?,
            [r"\s"] => {}
            [only] => writeln!(f, "skip {only:?};")?,
            [first, .., last] => writeln!(f, "skip {first:?}; skip COMMENT = {last:?};")?,
        }
        if !self.levels.is_empty() {
            let level =
                |&(fixity, token): &(&str, usize)| format!("{fixity} {};", self.spelling(token));
            writeln!(
                f,
                "precedence {{ {} }}",
                self.levels.iter().map(level).collect::<String>()
            )?;
        }
        for (rule, symbols) in &self.grammar.productions {
            write!(f, "{} ->", self.grammar.rules[*rule])?;
            for &symbol in symbols {
                match symbol {
                    Symbol::Token(token) => write!(f, " {}", self.spelling(token))?,
                    Symbol::Rule(rule) => write!(f, " {}", self.grammar.rules[rule])?,
                }
            }
            writeln!(f, ";")?;
        }
        Ok(())
    }
}

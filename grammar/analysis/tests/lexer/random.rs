//! Random tokens and texts, against a lexer made of the `regex` crate and brute force.

use fastrand::Rng;
use ll1_runtime::scan::ScanTables;
use regex::{Regex, RegexBuilder};

use crate::Tokens;

const CHARACTERS: [char; 9] = ['a', 'b', 'a', 'b', 'A', 'é', 'É', ' ', '表'];

fn text(rng: &mut Rng, lengths: std::ops::Range<usize>) -> String {
    let characters = (0..rng.usize(lengths)).map(|_| CHARACTERS[rng.usize(..CHARACTERS.len())]);
    characters.collect()
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: [&str; 10] = [
        "a", "b", "é", " ", ".", "[ab]", "[^a]", "[bé表]", "[A-Za-z]", "A",
    ];
    const COUNTS: [&str; 10] = ["+", "+", "*", "*", "?", "{2}", "{1,3}", "{2,}", "*?", "+?"];
    let choice = if depth == 0 { 0 } else { rng.u8(..8) };
    let mut part = || pattern(rng, depth - 1);
    match choice {
        0 => ATOMS[rng.usize(..ATOMS.len())].into(),
        1..4 => part() + &part(),
        4 => format!("({}|{})", part(), part()),
        _ => format!("({}){}", part(), COUNTS[rng.usize(..COUNTS.len())]),
    }
}

/// A token, or skipped text if it has no name.
struct Reference {
    name: Option<String>,
    regex: Regex,
    lazy: bool,
}

impl Reference {
    fn new(name: Option<String>, pattern: &str, ignore_case: bool) -> Self {
        let lazy = pattern.contains("*?") || pattern.contains("+?");
        let anchored = format!("^(?:{pattern}){}", if lazy { "" } else { "$" });
        let regex = RegexBuilder::new(&anchored)
            .case_insensitive(ignore_case)
            .build();
        Self {
            name,
            regex: regex.unwrap(),
            lazy,
        }
    }

    fn length(&self, text: &str) -> Option<usize> {
        if self.lazy {
            return self.regex.find(text).map(|found| found.end());
        }
        let mut ends = (1..=text.len())
            .rev()
            .filter(|&end| text.is_char_boundary(end));
        ends.find(|&end| self.regex.is_match(&text[..end]))
    }
}

fn scan(references: &[Reference], mut text: &str) -> String {
    let mut lexemes = Vec::new();
    while let Some(first) = text.chars().next() {
        // The last of equals is the maximum, so reversing gives ties to the first.
        let matches = references.iter().rev();
        let matches = matches
            .filter_map(|reference| Some((reference.name.as_deref(), reference.length(text)?)));
        let longest = matches.max_by_key(|&(_, length)| length);
        let (name, length) = longest.unwrap_or((Some("?"), first.len_utf8()));
        lexemes.extend(name.map(|name| format!("{name}:{}", &text[..length])));
        text = &text[length..];
    }
    lexemes.join(" ")
}

/// A grammar whose tokens are free of errors, and the same tokens as references.
fn lexer(rng: &mut Rng) -> (String, Tokens, Vec<Reference>) {
    loop {
        let ignore_case = rng.u8(..4) == 0;
        let mut grammar = String::from(if ignore_case { "#![ignore_case]" } else { "" });
        let (mut symbols, mut specifications) = (String::new(), Vec::new());
        for _ in 0..rng.usize(..4) {
            let literal = text(rng, 1..4);
            symbols += &format!(" {literal:?}");
            specifications.push((Some(literal.clone()), literal));
        }
        for index in 0..rng.usize(1..4) {
            let (name, pattern) = (format!("T{index}"), pattern(rng, 3));
            let skip = rng.u8(..4) == 0;
            if skip {
                grammar += &format!("skip {pattern:?};");
            } else {
                grammar += &format!("token {name} = {pattern:?};");
                symbols += &format!(" {name}");
            }
            specifications.push(((!skip).then_some(name), pattern));
        }
        if specifications.iter().all(|(name, _)| name.is_some()) {
            specifications.push((None, r"\s".into()));
        }
        grammar += &format!("S -> {symbols};");
        let tokens = Tokens::new(&grammar);
        if tokens.analysis.lexer.is_some() {
            let references = specifications.into_iter();
            let references =
                references.map(|(name, regex)| Reference::new(name, &regex, ignore_case));
            return (grammar, tokens, references.collect());
        }
    }
}

#[test]
fn scanner_agrees_with_the_regex_crate() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (grammar, tokens, references) = lexer(&mut rng);
        for _ in 0..20 {
            let text = text(&mut rng, 0..14);
            assert_eq!(
                tokens.scan(&text, &[]),
                scan(&references, &text),
                "{grammar} on {text:?}"
            );
        }
    }
}

#[test]
fn remembering_failures_changes_no_lexeme() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let (grammar, tokens, _) = lexer(&mut rng);
        let tables = ScanTables::new(&tokens.encoded);
        for _ in 0..5 {
            let runs = (0..4).map(|_| text(&mut rng, 1..3).repeat(rng.usize(1..50)));
            let (text, mut at) = (runs.collect::<String>(), 0);
            for lexeme in tokens.lexemes(&text, &[]) {
                assert_eq!(lexeme, tables.next(&text, at), "{grammar} on {text:?}");
                at = lexeme.end;
            }
            assert_eq!(tables.next(&text, at).kind, tables.end());
        }
    }
}

//! What is printed is read back as the same grammar, in its own notation and in the token form.

use fastrand::Rng;
use ll1_syntax::Style;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Alternative, Term, TermKind};
use ll1_tools::print;

use crate::Read;
use crate::ebnf::{W3C, WIRTH};
use crate::tools::{ANTLR, YACC};

const TERMINALS: &[&str] = &[
    "a", "id", "if", "ε", "eps", "#", "$", "|", "||", ";", ".", ",", "(", ")", "[", "}", "*", "-",
    "->", "::=", ":", "=", "'", "\"", "\\", "/", "//", "/*", "(*", "%", "<b>", "a b", "表", "，",
    "s",
];

/// How one notation writes a rule, a sequence, an option and a repetition; `X` is the contents.
struct Dialect {
    notation: &'static str,
    heading: &'static str,
    rule: &'static str,
    joint: &'static str,
    brackets: &'static [&'static str],
    names: &'static [&'static str],
}

const fn dialect(
    [notation, heading, rule, joint]: [&'static str; 4],
    brackets: &'static [&'static str],
    names: &'static [&'static str],
) -> Dialect {
    Dialect {
        notation,
        heading,
        rule,
        joint,
        brackets,
        names,
    }
}

const POSTFIX: &[&str] = &["(X)?", "(X)*", "(X)+", "(X)"];
const BRACES: &[&str] = &["[ X ]", "{ X }", "( X | s )"];
const PLAIN: &[&str] = &["s", "type", "r_1"];

const DIALECTS: &[Dialect] = &[
    dialect(["textbook", "", "N -> X", " "], &[], &["S", "S'", "S1"]),
    dialect(
        ["textbook", "", "N ::= X ;", " "],
        &[],
        &["<s>", "<a b>", "<表>"],
    ),
    dialect(
        ["braces", "", "N → X", " "],
        BRACES,
        &["s", "one-two", "self"],
    ),
    dialect(
        ["ebnf", "", "N = X .", " "],
        BRACES,
        &["s", "one-two", "s'"],
    ),
    dialect(["ebnf", "", "N -> X", " "], POSTFIX, PLAIN),
    dialect(
        ["iso", "", "N = X;", ", "],
        BRACES,
        &["s", "two words", "pub"],
    ),
    dialect(
        ["w3c", "", "N ::= X", " "],
        POSTFIX,
        &["s", "one-two", "Third"],
    ),
    dialect(["pgen", "", "N: X", " "], &["[X]", "(X)*", "(X)+"], PLAIN),
    dialect(["yacc", "%%\n", "N : X ;", " "], &[], &["s", "a.b", "mut"]),
    dialect(["antlr", "grammar G;\n", "N : X ;", " "], POSTFIX, PLAIN),
];

impl Dialect {
    fn grammar(&self, random: &mut Rng) -> String {
        let rule = |name: &&str| {
            let (left, right) = self.rule.split_once('X').unwrap();
            format!(
                "{}{}{right}\n",
                left.replace('N', name),
                self.choice(random, 0)
            )
        };
        self.heading.to_owned() + &self.names.iter().map(rule).collect::<String>()
    }

    fn choice(&self, random: &mut Rng, depth: usize) -> String {
        let sequence = |_| {
            let length = random.usize(usize::from(depth > 0)..4);
            let terms: Vec<_> = (0..length).map(|_| self.term(random, depth)).collect();
            terms.join(self.joint)
        };
        let count = if depth == 0 { 3 } else { 1 };
        (0..count).map(sequence).collect::<Vec<_>>().join(" | ")
    }

    fn term(&self, random: &mut Rng, depth: usize) -> String {
        match (random.u8(..4), random.choice(self.brackets)) {
            (0, Some(brackets)) if depth < 2 => {
                brackets.replace('X', &self.choice(random, depth + 1))
            }
            (1, _) => self.names[random.usize(..self.names.len())].to_owned(),
            _ => match TERMINALS[random.usize(..TERMINALS.len())] {
                "'" => "\"'\"".to_owned(),
                "\\" if !matches!(self.notation, "iso" | "w3c") => r"'\\'".to_owned(),
                text => format!("'{text}'"),
            },
        }
    }
}

/// The rules, with each rule's name as its position and each terminal as its text.
fn shape(read: &Read) -> Vec<String> {
    let rules = read.syntax.rules.iter();
    rules
        .map(|rule| choice_shape(&rule.alternatives, read))
        .collect()
}

fn choice_shape(alternatives: &[Alternative], read: &Read) -> String {
    let sequence = |alternative| sequence_shape(alternative, read);
    match &alternatives.iter().map(sequence).collect::<Vec<_>>()[..] {
        [only] if only.len() == 1 => only.concat(),
        all => {
            let all: Vec<_> = all.iter().map(|terms| terms.join(" ")).collect();
            format!("({})", all.join(" | "))
        }
    }
}

/// Parentheses around a mere sequence are left out.
fn sequence_shape(alternative: &Alternative, read: &Read) -> Vec<String> {
    let shapes = alternative.items.iter().map(|item| match &item.term.kind {
        TermKind::Group(inner, _) if inner.len() == 1 => sequence_shape(&inner[0], read),
        _ => vec![term_shape(&item.term, read)],
    });
    shapes.flatten().collect()
}

fn term_shape(term: &Term, read: &Read) -> String {
    match &term.kind {
        TermKind::Literal(text) => format!("{text:?}"),
        TermKind::Name(name, _) => {
            let position = (read.syntax.rules.iter()).position(|rule| rule.name.text == name.text);
            position.map_or(format!("{:?}", name.text), |position| position.to_string())
        }
        TermKind::Group(alternatives, _) => choice_shape(alternatives, read),
        TermKind::Repeat(repeat) => format!("{}{}", term_shape(&repeat.term, read), repeat.count),
    }
}

/// `read`, printed in the token form and read again.
pub fn through_the_token_form(read: &Read) -> Read {
    let text = print::grammar(&read.syntax, &Style::rust(), &read.sources);
    let mut sources = Sources::default();
    let body = Span::new(sources.add("tokens", text.as_str()), 0..text.len());
    let mut load = |_: &str| Err("nothing is included".to_owned());
    let (syntax, diagnostics) =
        ll1_text::include::read(&mut sources, body, &Settings::default(), &mut load);
    assert!(diagnostics.is_empty(), "{text}{diagnostics:?}");
    Read {
        sources,
        syntax,
        diagnostics,
    }
}

#[test]
fn random_grammars_survive_printing_in_every_notation() {
    let mut failures = Vec::new();
    for (dialect, seed) in DIALECTS
        .iter()
        .flat_map(|case| (0..40).map(move |seed| (case, seed)))
    {
        let text = dialect.grammar(&mut Rng::with_seed(seed));
        let flags = [("notation", dialect.notation)];
        let read = Read::with(&text, &flags);
        let again = Read::with(&read.printed(), &flags);
        if read.has_errors() || again.has_errors() || again.rules() != read.rules() {
            let messages = [read.messages(), again.messages()];
            failures.push(format!(
                "{text}{}{messages:?}\n{}\n{}",
                read.printed(),
                read.rules(),
                again.rules()
            ));
        } else {
            assert_eq!(
                shape(&through_the_token_form(&read)),
                shape(&read),
                "{text}"
            );
        }
    }
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        failures[..failures.len().min(8)].join("\n\n")
    );
}

/// Asserts that the printed text is read, with no flag, as `read` was.
#[track_caller]
pub fn survives_printing(read: &Read) {
    let essence = |read: &Read| {
        let mut rules: Vec<_> = read.rules().split("; ").map(str::to_owned).collect();
        rules.sort();
        let patterns = read
            .syntax
            .tokens
            .iter()
            .map(|token| token.regex.text.clone());
        let levels = read.syntax.precedence.len();
        (
            rules,
            patterns.collect::<Vec<_>>(),
            read.start().to_owned(),
            levels,
        )
    };
    let again = Read::new(&read.printed());
    assert!(!again.has_errors(), "{:?}", again.messages());
    assert_eq!(essence(&again), essence(read), "{}", read.printed());
}

#[test]
fn tokens_levels_and_the_start_rule_survive_printing() {
    for text in [WIRTH, W3C, YACC, ANTLR, "start B\nA -> a\nB -> A b $"] {
        let read = Read::new(text);
        survives_printing(&read);
        let has_errors = through_the_token_form(&read).analysis().has_errors();
        assert_eq!(has_errors, read.analysis().has_errors(), "{text}");
    }
}

#[test]
fn a_tidy_text_is_printed_as_it_was_written() {
    for text in [
        "E→TE’\nE’→+TE’|λ\nT→(E)|id\n",
        "<s> ::= a <s> | <空> ;\n",
        "S -> A $\nA -> \\| A | 'x y'\n",
        "s = \"a\" [ s ] { \"+\" t } .\nt = \"b\" .\n",
        "my rule = 'a', { my rule }-;\n",
        "s: 'a' [s] ('+' NAME)*\n",
        "%left '+'\n%%\ns: s '+' s | %empty ;\n",
        "grammar G;\n\ns : A* EOF # All ;\n\nA : [a-z] ;\n",
    ] {
        assert_eq!(Read::new(text).printed(), text);
    }
}

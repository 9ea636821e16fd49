//! Every piece of a text is accounted for, so that no rule can vanish in silence.

use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Sources, Span};
use ll1_text::read::{Purpose, Reading, read_file};

use crate::ebnf::{W3C, WIRTH};
use crate::tools::{ANTLR, YACC};

/// Texts, each with a well-formed rule `fresh` in its own notation.
const SAMPLES: &[(&str, &str)] = &[
    (WIRTH, "fresh = \"+\" {novel}."),
    (W3C, "fresh ::= '+' 'novel'*"),
    (YACC, "fresh: '+' novel ;"),
    (ANTLR, "fresh : '+' novel* ;"),
    (
        "Sums\nstart E\n1. E -> T E' // a term\nE' -> + T E'\n   | ε\n/* the\nend */\nT -> id\n",
        "fresh -> novel",
    ),
    (
        "G = (N, T, P, S)\nN = {S,\n A}\nT = {a, b}\nP = {\nS -> a A #push A // 1\nA -> b // 2\n}\n",
        "fresh -> novel",
    ),
    (
        "# Notes\n\nSome prose.\n\n```bnf\n<s> ::= <t> x\n```\n\n```\n<t> ::= y\n```\n```sh\nrun it\n```\n",
        "<fresh> ::= novel",
    ),
    ("Grammar:\nS : a A ;\nA : b\n  | c ;\n", "fresh : novel ;"),
    (
        "# L = I R\n# R = ',' I R\n| '\\L'\n# I = 'id'\n",
        "# fresh = 'novel'",
    ),
    (
        "(* Long names. *)\nodd one = 'a', rest;\nrest = {'+'\n  | '-'};\n",
        "fresh = '+', novel;",
    ),
    (
        "# calls\ncall: NAME '(' [arg\n  (',' arg)*] ')'\narg: NAME  # plain\n",
        "fresh: '+' novel*",
    ),
];

fn read(text: &str) -> Reading {
    let mut sources = Sources::default();
    let source = sources.add("", text);
    read_file(&mut sources, source, &Settings::default(), &[], &mut |_| {
        Err(String::new())
    })
}

fn has_errors(reading: &Reading) -> bool {
    reading
        .diagnostics
        .iter()
        .any(|diagnostic| diagnostic.is_error())
}

/// The innermost piece that holds the byte `at`.
fn purpose_at(reading: &Reading, at: usize) -> Option<(Purpose, Span)> {
    let holding = reading
        .pieces
        .iter()
        .filter(|piece| piece.span.range().contains(&at));
    let innermost = holding.min_by_key(|piece| piece.span.range().len())?;
    Some((innermost.purpose, innermost.span))
}

/// A sample with some of its lines swapped, doubled, dropped or cut short.
fn shuffled(text: &str, random: &mut fastrand::Rng) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    for _ in 0..random.usize(..3) {
        let (one, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
        match random.u8(..4) {
            0 => lines.swap(one, other),
            1 => lines.insert(one, lines[other].clone()),
            2 => lines[one].clear(),
            _ => lines[one] = lines[one].chars().skip(random.usize(..6)).collect(),
        }
    }
    lines.join("\n") + "\n"
}

#[test]
fn each_character_of_a_sound_text_is_in_a_piece() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut sound = 0;
    for _ in 0..1200 {
        let text = shuffled(SAMPLES[random.usize(..SAMPLES.len())].0, &mut random);
        let reading = read(&text);
        let is_unclaimed = |diagnostic: &_| {
            ll1_syntax::diagnostic::Diagnostic::is_error(diagnostic)
                && diagnostic.message == "this text cannot be read"
        };
        assert!(!reading.diagnostics.iter().any(is_unclaimed), "{text}");
        if has_errors(&reading) {
            continue;
        }
        sound += 1;
        for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
            assert!(purpose_at(&reading, at).is_some(), "{c} at {at} in\n{text}");
        }
        for piece in reading
            .pieces
            .iter()
            .filter(|piece| piece.purpose == Purpose::Comment)
        {
            let comment = &text[piece.span.range()];
            let marks = ["//", "/*", "(*", "#", "--", "%", "[", "`", "~"];
            assert!(
                marks.iter().any(|mark| comment.starts_with(mark)),
                "{comment:?} in\n{text}"
            );
        }
    }
    assert!(sound > 600, "{sound}");
}

#[test]
fn a_rule_inserted_anywhere_is_added_or_reported() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut added, mut reported) = (0, 0);
    for round in 0..12 {
        for (sample, rule) in SAMPLES {
            let text = if round == 0 {
                (*sample).to_owned()
            } else {
                shuffled(sample, &mut random)
            };
            for at in text.match_indices('\n').map(|(at, _)| at + 1).chain([0]) {
                let text = format!("{}{rule}\n{}", &text[..at], &text[at..]);
                let (reading, name) = (read(&text), at + rule.find("fresh").unwrap());
                let mut rules = reading
                    .syntax
                    .rules
                    .iter()
                    .filter(|rule| rule.name.text == "fresh");
                let is_added = rules.any(|rule| rule.alternatives[0].to_string().contains("novel"));
                let is_token = reading.syntax.style.epilogue.contains(rule);
                let mut spans = reading.diagnostics.iter().map(|found| found.primary.span);
                let is_warned = spans.any(|span| span.start <= at + rule.len() && at < span.end);
                let is_noted = match purpose_at(&reading, name) {
                    Some((Purpose::LeftOut, _)) => true,
                    Some((Purpose::Comment, span)) => span.start < at || rule.starts_with('#'),
                    _ => false,
                };
                added += usize::from(is_added);
                reported += usize::from(!is_added);
                assert!(
                    is_added || is_token || is_warned || is_noted || has_errors(&reading),
                    "at {at}:\n{text}"
                );
            }
        }
    }
    assert!(added > 400 && reported > 100, "{added} {reported}");
}

//! Warns of each terminal that looks as if it were meant to be a rule.

use std::collections::HashSet;

use ll1_syntax::diagnostic::{Diagnostic, Edit, Kind};
use ll1_syntax::nearest::nearest;
use ll1_syntax::settings::Notation;
use ll1_syntax::{Name, TermKind};

use super::reader::Reader;
use crate::spelling;
use crate::words::{is_customary, is_short};

/// No more pairs of names than this are compared, so that reading stays linear.
const MAX_COMPARISONS: usize = 50_000;

impl Reader<'_> {
    pub(super) fn warn_of_misspellings(&mut self) {
        let (syntax, declared) = (&self.syntax, &self.terminals);
        let mut known = Vec::new();
        for rule in &syntax.rules {
            known.push(rule.name.text.as_str());
        }
        for token in &syntax.tokens {
            if let Some(name) = &token.name {
                known.push(&name.text);
            }
        }
        let all_short = known.iter().all(|name| is_short(name));
        let mut seen = HashSet::new();
        for &name in &known {
            seen.insert(name);
        }
        // These tools refuse a name that is neither a rule nor a declared token.
        let is_refused = |name: &str| match syntax.style.notation {
            Some(Notation::Yacc) => !declared.is_empty() && name != "error",
            Some(Notation::Antlr) => {
                name.starts_with(char::is_lowercase) || !syntax.tokens.is_empty()
            }
            _ => name.contains(' '),
        };
        if syntax.options.eof {
            seen.insert("EOF");
        }
        let mut budget = MAX_COMPARISONS;
        for rule in &syntax.rules {
            rule.for_each_term(&mut |term| {
                let TermKind::Name(name, _) = &term.kind else {
                    return;
                };
                if declared.contains(&name.text) || !seen.insert(&name.text) {
                    return;
                }
                budget = budget.saturating_sub(known.len());
                let spelling = spelling::name(&syntax.style, &name.text);
                let is_angled = spelling.starts_with('<');
                let is_rule_like = is_angled
                    || is_refused(&name.text)
                    || name.text.ends_with('\'')
                    || all_short && is_short(&name.text);
                // In `Number -> number`, the likeness is meant.
                let is_other = |known: &str| {
                    known != rule.name.text || !known.eq_ignore_ascii_case(&name.text)
                };
                let near = match budget {
                    0 => None,
                    _ => meant(&name.text, &known, &is_other, is_angled),
                };
                if near.is_some() || is_rule_like {
                    let near = near.map(|near| spelling::name(&syntax.style, near));
                    self.diagnostics.push(warning(name, &spelling, near));
                }
            });
        }
    }
}

fn warning(name: &Name, spelling: &str, near: Option<String>) -> Diagnostic {
    let message = format!("`{spelling}` has no rule, so it is read as a terminal");
    let mut warning = Diagnostic::warning(Kind::Name, name.span, message);
    let Some(near) = near else {
        return warning.help("give it a rule, or put it in quotes if it is a terminal");
    };
    warning = warning.help(format!("did you mean `{near}`? If not, put it in quotes"));
    warning.fix.push(Edit {
        span: name.span,
        text: near,
    });
    warning
}

/// The one of `known` that `name` is a misspelling of. A keyword beside a rule that it resembles is none.
fn meant<'a>(
    name: &str,
    known: &[&'a str],
    is_other: &dyn Fn(&str) -> bool,
    is_angled: bool,
) -> Option<&'a str> {
    let length = name.chars().count();
    if length < 3 || is_customary(name) && !is_angled {
        return None;
    }
    let is_capitals = |text: &str| !text.contains(char::is_lowercase);
    let (plain, initial) = (letters(name), name.chars().next()?);
    let mut candidates = Vec::new();
    for &rule in known {
        if !is_other(rule) || is_capitals(rule) != is_capitals(name) {
            continue;
        }
        if letters(rule) == plain {
            return Some(rule);
        }
        if length > 3 && (is_angled || rule.starts_with(initial)) {
            candidates.push(rule);
        }
    }
    // `nearest` allows a typo in every three letters, which would pair up many honest names.
    let near = nearest(name, candidates)?;
    let shared = shared_length(&mut name.chars(), &mut near.chars())
        + shared_length(&mut name.chars().rev(), &mut near.chars().rev());
    (shared + 2 >= length.max(near.chars().count())).then_some(near)
}

/// The start of `name` in lower case, without what parts its words.
fn letters(name: &str) -> String {
    const LONGEST: usize = 100;
    let mut letters = String::new();
    for c in name.chars() {
        if letters.len() >= LONGEST {
            break;
        }
        if !"_- ".contains(c) {
            letters.push(c);
        }
    }
    letters.to_lowercase()
}

fn shared_length(
    one: &mut dyn Iterator<Item = char>,
    other: &mut dyn Iterator<Item = char>,
) -> usize {
    let mut length = 0;
    while one.next().is_some_and(|c| other.next() == Some(c)) {
        length += 1;
    }
    length
}

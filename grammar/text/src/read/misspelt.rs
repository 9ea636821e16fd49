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
        let tokens = syntax.tokens.iter().filter_map(|token| token.name.as_ref());
        let known: Vec<_> = syntax
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(tokens)
            .map(|name| name.text.as_str())
            .collect();
        let all_short = known.iter().all(|name| is_short(name));
        let mut seen: HashSet<_> = known
            .iter()
            .copied()
            .chain(declared.iter().map(String::as_str))
            .collect();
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
                if !seen.insert(&name.text) {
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
                let others = known.iter().copied().filter(|known| {
                    *known != rule.name.text || !known.eq_ignore_ascii_case(&name.text)
                });
                let near = (budget > 0)
                    .then(|| meant(&name.text, others, is_angled))
                    .flatten();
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

/// The rule that `name` is a misspelling of. A keyword beside a rule that it resembles is none.
fn meant<'a>(
    name: &str,
    rules: impl Iterator<Item = &'a str> + Clone,
    is_angled: bool,
) -> Option<&'a str> {
    let is_capitals = |text: &str| !text.contains(char::is_lowercase);
    let rules = rules.filter(|rule| is_capitals(rule) == is_capitals(name));
    let letters = |text: &str| {
        text.chars()
            .filter(|c| !"_- ".contains(*c))
            .flat_map(char::to_lowercase)
            .take(100)
            .collect::<String>()
    };
    let plain = letters(name);
    if name.chars().count() < 3 || is_customary(name) && !is_angled {
        return None;
    }
    rules
        .clone()
        .find(|rule| letters(rule) == plain)
        .or_else(|| {
            let initial = name.chars().next().filter(|_| name.chars().count() > 3)?;
            let near = nearest(
                name,
                rules.filter(|rule| is_angled || rule.starts_with(initial)),
            )?;
            // `nearest` allows a typo in every three letters, which would pair up many honest names.
            let same = |one: &mut dyn Iterator<Item = char>,
                        other: &mut dyn Iterator<Item = char>| {
                one.zip(other).take_while(|(a, b)| a == b).count()
            };
            let shared = same(&mut name.chars(), &mut near.chars())
                + same(&mut name.chars().rev(), &mut near.chars().rev());
            (shared + 2 >= name.chars().count().max(near.chars().count())).then_some(near)
        })
}

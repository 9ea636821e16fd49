//! What the page shows first: the verdict, the problems, the names in the text, and the sets.

use std::collections::HashSet;

use ll1_analysis::model::{Id, Symbol, TokenSet};
use ll1_analysis::table::Class;
use ll1_syntax::TermKind;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::SourceId;
use serde_json::{Value, json};

use super::{Subject, problems};
use crate::load::Unreadable;
use crate::render::counted;
use crate::views::summary::summary;
use crate::views::verdict::means;

/// The most members of all FIRST, FOLLOW and SELECT sets together that the page is sent.
const MAX_MEMBERS: usize = 2_000_000;

/// The view of a grammar that could be read.
pub fn of(subject: &Subject) -> Result<Value, String> {
    Ok(json!({
        "verdict": verdict(subject),
        "problems": problems::of(&subject.loaded),
        "reading": summary(&subject.loaded),
        "names": names(subject),
        "grammar": grammar(subject)?,
    }))
}

/// The view of one that could not. An empty text is a fresh start, and no error.
pub fn of_unreadable(unreadable: &Unreadable) -> Value {
    let text = &unreadable.sources.get(SourceId::default()).text;
    let (verdict, problems) = if text.trim().is_empty() {
        let hint = "Type a rule such as `S -> a S b | ε`, or choose a classic grammar.";
        (banner("warning", "No grammar yet", hint), Vec::new())
    } else {
        let errors = unreadable
            .diagnostics
            .iter()
            .filter(|found| found.is_error());
        let detail = format!("The text has {}.", tally(errors));
        (
            banner("bad", "Cannot be read", &detail),
            problems::of_unreadable(unreadable),
        )
    };
    json!({ "verdict": verdict, "problems": problems, "names": [], "grammar": null })
}

fn verdict(subject: &Subject) -> Value {
    let loaded = &subject.loaded;
    let token = if subject.is_textbook {
        "terminal"
    } else {
        "token"
    };
    let class = loaded.analysis.written.class();
    if loaded.analysis.has_errors() {
        let title = if class == Class::NotLl1 {
            "Not LL(1)"
        } else {
            "No conflict, but no parser"
        };
        let cells = subject.table().conflict_cells.iter();
        let detail = match cells.filter(|cell| cell.winner.is_none()).count() {
            0 => format!("The grammar has {}.", tally(loaded.errors())),
            cells => format!(
                "The grammar has {}. Conflicts leave more than one production in {} of the table.",
                tally(loaded.errors()),
                counted(cells, "cell")
            ),
        };
        return banner("bad", title, &detail);
    }
    let detail = match class {
        Class::SGrammar => format!("An S-grammar: every production begins with a {token}."),
        Class::QGrammar => {
            format!("A q-grammar: every production is empty or begins with a {token}.")
        }
        Class::Ll1 => format!("One {token} of lookahead settles every choice."),
        Class::NotLl1 => {
            let detail = format!("Not LL(1) as written, but settled by {}.", means(loaded));
            return banner("good", "Deterministic", &detail);
        }
    };
    banner("good", "LL(1)", &detail)
}

/// How many errors there are. One of them may stand for the many that are not shown.
pub fn tally<'a>(errors: impl Iterator<Item = &'a Diagnostic>) -> String {
    let (omitted, shown): (Vec<_>, Vec<_>) = errors.partition(|error| error.kind == Kind::Omitted);
    let more = if omitted.is_empty() { "" } else { "more than " };
    format!("{more}{}", counted(shown.len(), "error"))
}

fn banner(tone: &str, title: &str, detail: &str) -> Value {
    json!({ "tone": tone, "title": title, "detail": detail })
}

/// Where the text names a rule or a token.
fn names(subject: &Subject) -> Value {
    let syntax = &subject.loaded.syntax;
    let rules: HashSet<_> = syntax.rules.iter().map(|rule| &rule.name.text).collect();
    let declared = syntax.tokens.iter().filter_map(|token| token.name.as_ref());
    let mut names: Vec<_> = declared.map(|name| (name.span, "token")).collect();
    for definition in &syntax.rules {
        names.push((definition.name.span, "rule"));
        definition.for_each_term(&mut |term| match &term.kind {
            TermKind::Name(name, _) if rules.contains(&name.text) => {
                names.push((name.span, "rule"))
            }
            TermKind::Name(name, _) => names.push((name.span, "token")),
            TermKind::Literal(_) => names.push((term.span, "token")),
            TermKind::Group(..) | TermKind::Repeat(_) => {}
        });
    }
    let placed = |(span, kind)| {
        subject
            .span(span)
            .map(|[start, end]| json!([start, end, kind]))
    };
    names.into_iter().filter_map(placed).collect()
}

fn grammar(subject: &Subject) -> Result<Value, String> {
    let table = subject.table();
    let (grammar, sets) = (&table.grammar, &table.sets);
    let all = (sets.first.values().chain(sets.follow.values())).chain(table.select.values());
    if all.map(TokenSet::len).sum::<usize>() > MAX_MEMBERS {
        return Err(format!(
            "the sets have more than the {MAX_MEMBERS} members that the page can show; \
             `ll1 check` takes a grammar of this size"
        ));
    }
    let spelling = subject.spelling();
    let numbers = |set: &TokenSet| set.iter().map(Id::index).collect::<Value>();
    let number = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => token.index() as i64,
        Symbol::Rule(rule) => !(rule.index() as i64),
    };
    let rules = grammar.rules.iter().map(|(id, rule)| {
        json!({
            "name": spelling.rule(id),
            "part": rule.kind.is_part(),
            "nullable": sets.nullable[id],
            "first": numbers(&sets.first[id]),
            "follow": numbers(&sets.follow[id]),
            "productions": rule.productions.iter().map(|id| id.index()).collect::<Value>(),
        })
    });
    let productions = grammar.productions.iter().map(|(id, production)| {
        json!({
            "rule": production.rule.index(),
            "symbols": production.symbols.iter().map(number).collect::<Value>(),
            "select": numbers(&table.select[id]),
            "span": subject.span(production.span),
        })
    });
    let cells = table.conflict_cells.iter().map(|cell| {
        let winner = cell.winner.map(Id::index);
        json!({ "rule": cell.rule.index(), "token": cell.token.index(), "winner": winner })
    });
    Ok(json!({
        "start": grammar.start().index(),
        "tokens": grammar.tokens.ids().map(|token| spelling.token(token)).collect::<Value>(),
        "rules": rules.collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "clashes": cells.collect::<Value>(),
        "textbook": subject.is_textbook,
        "derived": is_derived(subject),
    }))
}

/// Whether precedence or rewriting made the page's rules from the written ones.
pub fn is_derived(subject: &Subject) -> bool {
    !std::ptr::eq(subject.table(), &subject.runnable().analysis.written)
}

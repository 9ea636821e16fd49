//! Writes an analysis, diagnostics and parse errors as JSON.
//!
//! Symbols are bare, `null` is the end of input, and production numbers index `productions`.

use ll1_analysis::check::{self, Conflict, ConflictKind};
use ll1_analysis::graph::Components;
use ll1_analysis::model::{Grammar, Id, IdVec, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_analysis::table::{Class, Table};
use ll1_explain::evidence::{Examined, Examiner, Verdict};
use ll1_explain::layout;
use ll1_runtime::error::Error;
use ll1_runtime::names::Terminal;
use ll1_syntax::diagnostic::{Diagnostic, Label};
use ll1_syntax::source::{Sources, Span};
use serde_json::{Map, Value, json};

use crate::load::Loaded;
use crate::render::spelling::{live_rules, rule_names};

/// The object that `ll1 check --json` prints.
pub fn analysis(loaded: &Loaded) -> Value {
    let table = loaded.table();
    let (grammar, sets) = (&table.grammar, &table.sets);
    let names = rule_names(grammar);
    let name = |rule| Value::from(names[rule].as_str());
    let mut productions = productions(grammar);
    for (id, select) in table.select.iter() {
        productions[id.index()]["select"] = tokens(grammar, select.iter());
    }
    let cell = |(rule, column)| {
        let productions = numbers(table.cell(rule, column));
        json!({ "rule": name(rule), "token": token(grammar, column), "productions": productions })
    };
    let conflicts = every_conflict(table);
    let class = loaded.analysis.written.class();
    let diagnostics = loaded.diagnostics();
    json!({
        "start": name(grammar.start()),
        "ll1": class != Class::NotLl1,
        "class": class.to_string(),
        "deterministic": !loaded.analysis.has_errors(),
        "rules": array(live_rules(grammar), name),
        "tokens": tokens(grammar, grammar.tokens.ids().filter(|&id| id != grammar.end())),
        "productions": productions,
        "nullable": nullable(grammar, &names, &sets.nullable),
        "first": by_rule(grammar, &names, &sets.first),
        "follow": by_rule(grammar, &names, &sets.follow),
        "table": array(filled_cells(table), cell),
        "conflicts": array(&conflicts, |examined| conflict(grammar, &names, examined)),
        "diagnostics": array(diagnostics, |found| diagnostic(&loaded.sources, found)),
    })
}

/// The cells of the table that hold a production, by rule and then by token.
pub fn filled_cells(table: &Table) -> impl Iterator<Item = (RuleId, TokenId)> + '_ {
    table.grammar.rules.iter().flat_map(|(id, rule)| {
        let selects = rule.productions.iter().map(|&id| &table.select[id]);
        let columns: TokenSet = selects.flat_map(TokenSet::iter).collect();
        columns.iter().map(|token| (id, token)).collect::<Vec<_>>()
    })
}

/// Each production's rule and symbols.
pub fn productions(grammar: &Grammar) -> Value {
    let names = rule_names(grammar);
    let name = |&symbol: &Symbol| match symbol {
        Symbol::Token(id) => token(grammar, id),
        Symbol::Rule(rule) => names[rule].as_str().into(),
    };
    array(
        grammar.productions.values(),
        |production| json!({ "rule": names[production.rule], "symbols": array(&production.symbols, name) }),
    )
}

/// The names of the rules that are marked.
pub fn nullable(
    grammar: &Grammar,
    names: &IdVec<RuleId, String>,
    marks: &IdVec<RuleId, bool>,
) -> Value {
    let rules = live_rules(grammar).filter(|&rule| marks[rule]);
    array(rules, |rule| names[rule].as_str().into())
}

/// A set of tokens under each rule's name.
pub fn by_rule(
    grammar: &Grammar,
    names: &IdVec<RuleId, String>,
    sets: &IdVec<RuleId, TokenSet>,
) -> Value {
    let entry = |rule| {
        (
            String::clone(&names[rule]),
            tokens(grammar, sets[rule].iter()),
        )
    };
    live_rules(grammar).map(entry).collect::<Map<_, _>>().into()
}

/// A token's bare name.
pub fn token(grammar: &Grammar, id: TokenId) -> Value {
    let name = grammar.tokens[id].name.as_str();
    (id != grammar.end()).then_some(name).into()
}

/// The errors in an input.
pub fn errors(errors: &[Error]) -> Value {
    let name = |token: Terminal<'_>| (!token.is_end()).then_some(token.name()).into();
    array(errors, |error| {
        json!({
            "message": error.message(),
            "line": error.line(),
            "column": error.column(),
            "span": [error.span().start, error.span().end],
            "expected": array(error.expected(), name),
        })
    })
}

/// An object with a line for each key and for each item or entry within, and the rest on that line.
pub fn pretty(value: &Value) -> String {
    let Value::Object(object) = value else {
        return value.to_string();
    };
    let entry = |key: &String, value: String| format!("{}: {value}", Value::from(key.as_str()));
    let block = |open, lines: Vec<String>, close| {
        format!("{open}\n    {}\n  {close}", lines.join(",\n    "))
    };
    let member = |value: &Value| match value {
        Value::Array(items) if items.iter().any(Value::is_object) => {
            block('[', items.iter().map(Value::to_string).collect(), ']')
        }
        Value::Object(inner) if !inner.is_empty() => {
            let lines = inner
                .iter()
                .map(|(key, value)| entry(key, value.to_string()));
            block('{', lines.collect(), '}')
        }
        _ => value.to_string(),
    };
    let members: Vec<_> = object
        .iter()
        .map(|(key, value)| entry(key, member(value)))
        .collect();
    format!("{{\n  {}\n}}", members.join(",\n  "))
}

/// Every conflict of `table`, with its example and its verdict.
///
/// Nothing is left out as a consequence of something else: each cell that no preference settles is
/// in exactly one conflict. Each cycle of left recursion has at least one, even if no cell shows it.
fn every_conflict(table: &Table) -> Vec<Examined> {
    let corners = Components::new(&table.sets.left_corners(&table.grammar));
    let is_recursive = |&id: &ProductionId| check::is_left_recursive(table, &corners, id);
    let mut conflicts = check::conflicts(table, &|_| true);
    let mut has_conflict = vec![false; corners.members.len()];
    for conflict in &mut conflicts {
        if conflict.productions.iter().any(is_recursive) {
            conflict.kind = ConflictKind::LeftRecursion;
            has_conflict[corners.rank(conflict.rule)] = true;
        }
    }
    for rule in corners.cycles().iter().map(|cycle| cycle[0]) {
        if !has_conflict[corners.rank(rule)] {
            let productions = table.grammar.rules[rule].productions.iter().copied();
            conflicts.push(Conflict {
                kind: ConflictKind::LeftRecursion,
                rule,
                tokens: TokenSet::default(),
                productions: productions.filter(is_recursive).collect(),
            });
        }
    }
    let mut examiner = None;
    let examine = |conflict| {
        examiner
            .get_or_insert_with(|| Examiner::new(table))
            .examine(conflict)
    };
    conflicts.iter().map(examine).collect()
}

fn conflict(grammar: &Grammar, names: &IdVec<RuleId, String>, examined: &Examined) -> Value {
    let conflict = &examined.conflict;
    let mut value = json!({
        "kind": conflict.kind.to_string(),
        "rule": names[conflict.rule],
        "tokens": tokens(grammar, conflict.tokens.iter()),
        "productions": numbers(conflict.productions.iter().copied()),
        "examples": array(examined.sentences(), |sentence| tokens(grammar, sentence.iter().copied())),
        "abbreviated": examined.example.as_ref().is_some_and(|example| !example.is_whole()),
        "ambiguous": examined.ambiguity().is_some(),
        "lookahead": examined.lookahead(),
    });
    if let Verdict::Further { ran_out } | Verdict::Unknown { ran_out } = examined.verdict {
        value["search_ran_out"] = ran_out.into();
    }
    if let Some(ambiguity) = examined.ambiguity() {
        value["ambiguous_sentence"] = tokens(grammar, ambiguity.sentence.iter().copied());
        value["trees"] = array(&ambiguity.trees, |tree| {
            tree.display(grammar).to_string().into()
        });
    }
    value
}

fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let position = |span: Span| {
        let span = sources.in_file(span);
        let (line, column) = sources.line_column(span);
        let file = &sources.get(span.source).name;
        json!({ "file": file, "line": line, "column": column, "span": [span.start, span.end] })
    };
    let with_text = |span, text: &str| {
        let mut value = position(span);
        value["text"] = text.into();
        value
    };
    let labels = [&diagnostic.primary].into_iter().chain(&diagnostic.related);
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "labels": array(labels, |label: &Label| with_text(label.span, &label.text)),
        "notes": layout::notes(diagnostic),
        "help": layout::help(diagnostic),
        "fix": array(sources.edits_in_files(&diagnostic.fix), |edit| with_text(edit.span, &edit.text)),
    })
}

fn tokens(grammar: &Grammar, ids: impl Iterator<Item = TokenId>) -> Value {
    array(ids, |id| token(grammar, id))
}

fn numbers(ids: impl Iterator<Item = ProductionId>) -> Value {
    array(ids, |id| id.index().into())
}

fn array<T>(items: impl IntoIterator<Item = T>, each: impl FnMut(T) -> Value) -> Value {
    items.into_iter().map(each).collect()
}

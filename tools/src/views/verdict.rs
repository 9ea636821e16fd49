//! Says in one line whether a grammar is LL(1).

use ll1_analysis::table::Class;

use crate::load::Loaded;

/// The grammar's class, and whether a parser can be made from it, in one line.
pub fn verdict(loaded: &Loaded) -> String {
    let errors = loaded.errors().count();
    let class = match loaded.analysis.written.class() {
        Class::SGrammar => "LL(1), and an S-grammar: every production begins with a token",
        Class::QGrammar => {
            "LL(1), and a q-grammar: every production is empty or begins with a token"
        }
        Class::Ll1 => "LL(1)",
        Class::NotLl1 if errors > 0 => return format!("not LL(1): {}", loaded.counted_errors()),
        Class::NotLl1 => {
            return format!(
                "not LL(1) as written, but deterministic with {}",
                means(loaded)
            );
        }
    };
    match errors {
        0 => class.to_owned(),
        _ => format!("no conflict, but {}", loaded.counted_errors()),
    }
}

/// What the grammar uses to settle its conflicts.
pub fn means(loaded: &Loaded) -> String {
    let (written, parser) = (&loaded.analysis.written.grammar, loaded.analysis.parser());
    let means = [
        (written.rules.values().any(|rule| rule.rewrite), "rewriting"),
        (!loaded.syntax.precedence.is_empty(), "precedence"),
        (!parser.conflict_cells.is_empty(), "preferences"),
        (!written.guards.is_empty(), "guards"),
    ];
    let mut used: Vec<_> = means
        .iter()
        .filter_map(|&(used, name)| used.then_some(name))
        .collect();
    match used.pop() {
        Some(last) if !used.is_empty() => format!("{} and {last}", used.join(", ")),
        last => last.unwrap_or_default().to_owned(),
    }
}

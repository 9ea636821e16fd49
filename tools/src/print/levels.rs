//! Turns yacc's precedence into the levels of the token form, which has no `%prec`.

use std::collections::HashSet;

use ll1_syntax::{Fixity, Name, Syntax, Term, TermKind, Terminal};

/// Each level's operators. One that `%prec` moves is listed at its new level, with the fixity that
/// its position in the alternative gives it; the names that only `%prec` used are left out.
pub(super) fn spelled_out(syntax: &Syntax) -> Vec<(Fixity, Vec<Terminal>)> {
    let mut used = HashSet::new();
    let mut moved = vec![Vec::new(); syntax.precedence.len()];
    for rule in &syntax.rules {
        rule.for_each_term(&mut |term| {
            used.extend(terminal(term).map(|terminal| terminal.name.text))
        });
        let is_operand = |term: &Term| matches!(&term.kind, TermKind::Name(name, _) if name.text == rule.name.text);
        for alternative in &rule.alternatives {
            let (Some(level), [first, .., last]) = (alternative.level, &alternative.items[..])
            else {
                continue;
            };
            let (fixity, operator) = match (is_operand(&first.term), is_operand(&last.term)) {
                (false, true) => (Fixity::Prefix, first),
                (true, false) => (Fixity::Postfix, &alternative.items[1]),
                (true, true) => (syntax.precedence[level].fixity, &alternative.items[1]),
                (false, false) => continue,
            };
            let operators = openers(&operator.term).into_iter();
            moved[level].extend(operators.map(|operator| (fixity, operator)));
        }
    }
    let mut levels: Vec<(Fixity, Vec<Terminal>)> = Vec::new();
    for (level, moved) in syntax.precedence.iter().zip(moved) {
        let first = levels.len();
        let kept = level
            .operators
            .iter()
            .filter(|operator| used.contains(&operator.name.text));
        for (fixity, operator) in kept
            .map(|operator| (level.fixity, operator.clone()))
            .chain(moved)
        {
            match levels[first..]
                .iter_mut()
                .find(|(known, _)| *known == fixity)
            {
                Some((_, operators))
                    if operators
                        .iter()
                        .any(|known| known.name.text == operator.name.text) => {}
                Some((_, operators)) => operators.push(operator),
                None => levels.push((fixity, vec![operator])),
            }
        }
    }
    levels
}

/// The terminal that `term` is, or the first of each of its alternatives.
fn openers(term: &Term) -> Vec<Terminal> {
    let TermKind::Group(alternatives, _) = &term.kind else {
        return Vec::from_iter(terminal(term));
    };
    let firsts = alternatives
        .iter()
        .filter_map(|alternative| alternative.items.first());
    firsts.flat_map(|item| openers(&item.term)).collect()
}

fn terminal(term: &Term) -> Option<Terminal> {
    match &term.kind {
        TermKind::Literal(text) => Some(Terminal {
            name: Name {
                text: text.clone(),
                span: term.span,
            },
            literal: true,
        }),
        TermKind::Name(name, _) => Some(Terminal {
            name: name.clone(),
            literal: false,
        }),
        _ => None,
    }
}

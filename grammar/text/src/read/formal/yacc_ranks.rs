//! Ranks each alternative as yacc does.
//!
//! Yacc gives a rule the level of its last terminal, or that of `%prec`. With the rule's last operand
//! read, it compares that level with the next operator's. So in `e '+' e %prec HI` the level `HI`
//! says how far the right operand reaches, while `'+'` is still taken at its own level.

use std::collections::HashSet;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::{Alternative, Fixity, Item, Level, TermKind};

use crate::by_name::ByName;
use crate::read::Reader;

impl Reader<'_> {
    /// `levels` has each token's level, and `unassociated` the levels of `%precedence`.
    pub(super) fn rank_as_yacc_does(&mut self, levels: &ByName<usize>, unassociated: &[usize]) {
        let rules = &mut self.syntax.rules;
        let names: HashSet<_> = rules.iter().map(|rule| rule.name.text.clone()).collect();
        let is_terminal = |item: &&Item| !is_name(item) || !names.contains(text(item));
        let level_of = |item: &Item| {
            levels
                .get(text(item))
                .copied()
                .filter(|_| is_terminal(&item))
        };
        let (mut have_operators, mut start_with_operators) = (HashSet::new(), HashSet::new());
        for rule in rules.iter() {
            let name = &rule.name.text;
            for Alternative { items, level, .. } in &rule.alternatives {
                if items.first().and_then(level_of).is_some() {
                    start_with_operators.insert(name.clone());
                }
                if let [first, second, ..] = &items[..]
                    && is_name(first)
                    && text(first) == name
                    && level.or(level_of(second)).is_some()
                {
                    have_operators.insert(name.clone());
                }
            }
        }
        let mut unranked = Vec::new();
        for (index, rule) in rules.iter_mut().enumerate() {
            let name = &rule.name.text;
            if !have_operators.contains(name) {
                continue;
            }
            for (position, alternative) in rule.alternatives.iter_mut().enumerate() {
                let is_operand = |item: &Item| is_name(item) && text(item) == name;
                let items = &alternative.items;
                let [first, .., last] = &items[..] else {
                    continue;
                };
                let last_terminal = items.iter().rfind(is_terminal);
                let rank = alternative.level.or(last_terminal.and_then(level_of));
                let operator = level_of(&items[1]);
                let has_own_levels =
                    operator.is_some() || start_with_operators.contains(text(&items[1]));
                let is_infix = is_operand(first);
                if is_infix && !has_own_levels || !is_infix && !is_operand(last) {
                    continue;
                }
                alternative.level = rank.filter(|_| !is_infix);
                if !is_operand(last) {
                    continue;
                }
                alternative.operand_level = rank.filter(|_| is_infix && rank != operator);
                let cause = match rank {
                    None if last_terminal.is_some() => {
                        unranked.push((index, position, is_infix));
                        "its last terminal has no precedence"
                    }
                    Some(rank)
                        if is_infix && operator == Some(rank) && unassociated.contains(&rank) =>
                    {
                        "`%precedence` gives its operator no associativity"
                    }
                    _ => continue,
                };
                let message = format!("this alternative groups to the right, since {cause}");
                let warning = Diagnostic::warning(Kind::Precedence, alternative.span, message)
                    .note("Bison reports a shift/reduce conflict here, and settles it in the same way")
                    .help("settle it with `%left`, `%right`, `%nonassoc` or `%prec`");
                self.diagnostics.push(warning);
            }
        }
        self.rank_lowest(&unranked);
    }

    /// Puts the last operand of each of these alternatives below every level, so that it takes every
    /// operator. Each is given by its rule, its position, and whether it is infix.
    fn rank_lowest(&mut self, unranked: &[(usize, usize, bool)]) {
        if unranked.is_empty() {
            return;
        }
        let (fixity, operators) = (Fixity::Right, Vec::new());
        self.syntax
            .precedence
            .insert(0, Level { fixity, operators });
        for rule in &mut self.syntax.rules {
            for alternative in &mut rule.alternatives {
                alternative.level = alternative.level.map(|level| level + 1);
                alternative.operand_level = alternative.operand_level.map(|level| level + 1);
            }
        }
        for &(rule, position, is_infix) in unranked {
            let alternative = &mut self.syntax.rules[rule].alternatives[position];
            match is_infix {
                true => alternative.operand_level = Some(0),
                false => alternative.level = Some(0),
            }
        }
    }
}

fn is_name(item: &Item) -> bool {
    matches!(item.term.kind, TermKind::Name(..))
}

/// The name or the literal's text; nothing for a group.
fn text(item: &Item) -> &str {
    match &item.term.kind {
        TermKind::Name(name, _) => &name.text,
        TermKind::Literal(text) => text,
        _ => "",
    }
}

//! A layout in; warnings out for the ways in which its rules may have been cut wrongly.

use std::collections::{HashMap, HashSet};

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::{Layout, Role, Row};
use crate::read::Reader;

impl Reader<'_> {
    /// Warns if most rules, but not all, close with the same mark.
    pub(super) fn doubt_terminator(&mut self, layout: &Layout) {
        if layout.terminator.is_some() || self.settings.terminator.is_some() {
            return;
        }
        for mark in [';', '.', ','] {
            let closed = layout.rules.iter().filter(|rule| rule.mark == Some(mark));
            if let Some(first) = closed
                .clone()
                .next()
                .filter(|_| closed.count() * 2 >= layout.rules.len())
            {
                let message = match mark {
                    ',' => "`,` is read as a terminal".to_owned(),
                    _ => format!(
                        "`{mark}` is read as a terminal, since not every rule ends with one"
                    ),
                };
                self.guess(
                    first.end - 1..first.end,
                    message,
                    "terminator",
                    ["none", &mark.to_string()],
                    "makes it end a rule",
                );
            }
        }
    }

    /// Warns if the text looks like a sheet of exercises: a paragraph starts afresh, and then adds
    /// to a rule of an earlier one.
    pub(super) fn doubt_unity(&mut self, layout: &Layout, rules: &[Vec<Row>], names: &[String]) {
        let mut defined = HashMap::new();
        let mut mentioned = HashSet::new();
        // The index of the first rule of the last paragraph that started afresh.
        let mut fresh = 0;
        for (index, (rule, name)) in layout.rules.iter().zip(names).enumerate() {
            if index > 0 {
                let gap = &self.page.text[layout.rules[index - 1].end..rule.head.start];
                let is_paragraph = gap.matches('\n').count() > 1;
                let restarts = *name == names[0] && *name != names[index - 1];
                if is_paragraph
                    && (restarts || !mentioned.contains(name) && !defined.contains_key(name))
                {
                    fresh = index;
                }
            }
            let earlier = *defined.entry(name).or_insert(index);
            if earlier < fresh {
                let message = format!(
                    "this is read as adding to the earlier `{name}`, but looks like part of another grammar"
                );
                let warning = Diagnostic::warning(
                    Kind::Guess,
                    self.page.span(rule.head.name.clone()),
                    message,
                );
                let warning = warning.related(
                    self.page.span(layout.rules[earlier].head.name.clone()),
                    "first defined here",
                );
                return self.diagnostics.push(warning.help(
                    "give each grammar a file of its own, or put a rule's alternatives together",
                ));
            }
            let symbols = rules[index].iter().flat_map(|row| &row.symbols);
            mentioned.extend(
                symbols
                    .filter(|symbol| symbol.role == Role::Rule)
                    .map(|symbol| &symbol.text),
            );
        }
    }
}

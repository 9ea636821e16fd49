//! Warns of the ways in which rules may have been cut wrongly.

use std::collections::HashSet;

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::{Layout, Role, Row, Sort, Symbol};
use crate::by_name::ByName;
use crate::read::Reader;
use crate::read::page::run;

/// After this many terminals that a list lacks, the list itself is plainly wrong.
const MAX_UNDECLARED: usize = 10;

impl Reader<'_> {
    /// Warns if most rules, but not all, close with the same mark.
    pub(super) fn warn_of_terminator(&mut self, layout: &Layout) {
        if layout.terminator.is_some() || self.settings.terminator.is_some() {
            return;
        }
        for mark in [';', '.', ','] {
            if layout.declared.terminals.contains(&mark.to_string()) {
                continue;
            }
            let closed = layout.rules.iter().filter(|rule| {
                rule.mark == Some(mark)
                    && rule
                        .atoms
                        .last()
                        .is_some_and(|last| last.at.end == rule.end)
            });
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

    /// Warns of `a \| b` in a text with no other bar, since Markdown writes a bar so.
    pub(super) fn warn_of_escaped_bar(&mut self, layout: &Layout) {
        let mut escaped = None;
        for atom in layout.atoms() {
            if atom.sort == Sort::Bar {
                return;
            }
            if escaped.is_none() && &layout.text[atom.at.clone()] == "\\|" {
                escaped = Some(atom.at.clone());
            }
        }
        if let Some(at) = escaped {
            let help = "write `|` between alternatives, or `'|'` for the terminal";
            self.warn(at, "`\\|` is read as the terminal `|`", help);
        }
    }

    /// Warns of the first terminal that looks like markup, and of each that a list of terminals lacks.
    pub(super) fn warn_of_odd_terminals(&mut self, layout: &Layout, rules: &[Vec<Row>]) {
        let declared = &layout.declared;
        let (mut has_markup, mut undeclared) = (false, 0);
        for row in rules.iter().flatten() {
            for Symbol { text, role, at } in &row.symbols {
                if !matches!(role, Role::Bare | Role::Angle) || self.terminals.contains(text) {
                    continue;
                }
                let span = self.page.span(at.clone());
                let is_warned = |warning: &Diagnostic| warning.primary.span.start == span.start;
                if let Some((length, what)) = markup(&layout.text[at.start..]) {
                    if !has_markup && !layout.warnings.iter().any(is_warned) {
                        let mark = at.start..at.start + length;
                        let message = format!(
                            "`{}` looks like {what}, but is read as part of the grammar",
                            &layout.text[mark.clone()]
                        );
                        self.warn(
                            mark,
                            &message,
                            "take it out, or put it in quotes if it is a terminal",
                        );
                    }
                    has_markup = true;
                } else if declared.is_complete()
                    && undeclared < MAX_UNDECLARED
                    && !text.starts_with(['{', '}', '[', ']'])
                {
                    let message =
                        format!("`{text}` has no rule, and is not among the declared terminals");
                    self.warn(
                        at.clone(),
                        &message,
                        "give it a rule, or add it to the terminals",
                    );
                    self.terminals.insert(text.clone());
                    undeclared += 1;
                }
            }
        }
    }

    /// Warns if the text looks like a sheet of exercises: a paragraph starts afresh, and then adds
    /// to a rule of an earlier one.
    pub(super) fn warn_of_second_grammar(
        &mut self,
        layout: &Layout,
        rules: &[Vec<Row>],
        names: &[String],
    ) {
        let mut defined = ByName::default();
        let mut mentioned = HashSet::new();
        // The index of the first rule of the last paragraph that started afresh.
        let mut fresh = 0;
        for (index, (rule, name)) in layout.rules.iter().zip(names).enumerate() {
            if index > 0 {
                let gap = &self.page.text[layout.rules[index - 1].end..rule.head.start];
                let is_paragraph = gap.matches('\n').count() > 1;
                let restarts = *name == names[0] && *name != names[index - 1];
                if is_paragraph
                    && (restarts || !mentioned.contains(name.as_str()) && !defined.contains(name))
                {
                    fresh = index;
                }
            }
            let earlier = *defined.get_or_insert(name, index);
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
            for row in &rules[index] {
                for symbol in &row.symbols {
                    if symbol.role == Role::Rule {
                        mentioned.insert(symbol.text.as_str());
                    }
                }
            }
        }
    }
}

/// The length of the `\mid`, `&rarr;`, `<br>`, `//` or `----` that starts `text`, and what it looks like.
fn markup(text: &str) -> Option<(usize, &'static str)> {
    let rest = text.get(1..)?;
    let letters = run(rest, |c| c.is_ascii_alphabetic());
    match text.as_bytes()[0] {
        b'\\' if letters > 1 => Some((1 + letters, "LaTeX")),
        b'&' if letters > 1 && rest[letters..].starts_with(';') => {
            let is_entity =
                ["lt", "gt", "amp", "rarr", "epsilon", "nbsp", "quot"].contains(&&rest[..letters]);
            is_entity.then_some((2 + letters, "HTML"))
        }
        b'<' if ["br>", "br/>", "sub>", "sup>"]
            .iter()
            .any(|tag| rest.starts_with(tag)) =>
        {
            Some((1 + run(text, |c| c != '>'), "HTML"))
        }
        b'-' if rest.starts_with("---") => Some((run(text, |c| c == '-'), "a comment")),
        b'/' if rest.starts_with('/') => Some((2, "a comment")),
        _ => None,
    }
}

//! Reads each `/` as a bar in a grammar that is written `A -> aA / ε`.

use std::collections::HashSet;
use std::ops::Range;

use super::atoms::{Atom, Sort};
use super::layout::{Layout, Rule};
use crate::read::Reader;
use crate::words::is_epsilon;

impl Reader<'_> {
    pub(super) fn read_slashes_as_bars(&self, layout: &mut Layout) {
        let text = layout.text.as_str();
        let mut atoms = layout.rules.iter().flat_map(|rule| &rule.atoms);
        if self.settings.notation.is_some() || atoms.any(|atom| atom.sort == Sort::Bar) {
            return;
        }
        let cut = |rule: &Rule| -> Vec<_> {
            let parts = rule.atoms.iter().map(|atom| cut_at_slashes(text, atom));
            parts.flatten().collect()
        };
        let sides: Vec<_> = layout.rules.iter().map(cut).collect();
        let Some(first) = sides.iter().flatten().find(|atom| atom.sort == Sort::Bar) else {
            return;
        };
        if !are_bars(layout, &sides) {
            return;
        }
        layout.warnings.push(self.page.warning(
            first.at.clone(),
            "`/` is read as `|`",
            "write `|` to say so; `--notation textbook` (`#![notation = \"textbook\"]`) makes it \
             a terminal",
        ));
        for (rule, atoms) in layout.rules.iter_mut().zip(sides) {
            rule.atoms = atoms;
        }
    }
}

/// Whether ε stands by a slash, or the grammar would otherwise offer no choice at all.
fn are_bars(layout: &Layout, sides: &[Vec<Atom>]) -> bool {
    let text = |at: &Range<usize>| &layout.text[at.clone()];
    let rows = || (sides.iter()).flat_map(|atoms| atoms.split(|atom| atom.sort == Sort::Bar));
    let has_epsilon = |atoms: &Vec<Atom>| {
        let mut rows = atoms.split(|atom| atom.sort == Sort::Bar);
        atoms.len() > 1 && rows.any(|row| matches!(row, [only] if is_epsilon(text(&only.at))))
    };
    let names: HashSet<_> = (layout.rules.iter().map(|rule| text(&rule.head.name))).collect();
    let has_brackets = (rows().flatten()).any(|atom| text(&atom.at).contains(['[', '{']));
    let has_choice = names.len() < sides.len() || has_brackets;
    let recurses = layout.rules.iter().any(|rule| {
        let name = text(&rule.head.name);
        (rule.atoms.iter()).any(|atom| text(&atom.at).contains(name))
    });
    sides.iter().any(has_epsilon) || !has_choice && (recurses || rows().count() > sides.len() + 1)
}

fn cut_at_slashes(text: &str, atom: &Atom) -> Vec<Atom> {
    if atom.sort != Sort::Word || text[atom.at.clone()].contains("//") {
        return vec![atom.clone()];
    }
    let mut parts = Vec::new();
    let mut start = atom.at.start;
    for part in text[atom.at.clone()].split('/') {
        let end = start + part.len();
        let slash = end..atom.at.end.min(end + 1);
        parts.extend([(Sort::Word, start..end), (Sort::Bar, slash)]);
        start = end + 1;
    }
    let kept = parts.into_iter().filter(|(_, at)| !at.is_empty());
    kept.map(|(sort, at)| Atom { sort, at }).collect()
}

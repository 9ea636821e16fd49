//! Reads each `/` as a bar in a grammar that is written `A -> aA / ε`.

use std::collections::HashSet;
use std::ops::Range;

use super::atoms::{Atom, Sort, between_bars};
use super::layout::Layout;
use crate::read::Reader;
use crate::words::is_epsilon;

impl Reader<'_> {
    pub(super) fn read_slashes_as_bars(&self, layout: &mut Layout) {
        let text = layout.text.as_str();
        if self.settings.notation.is_some() || layout.first_bar().is_some() {
            return;
        }
        let mut sides = Vec::new();
        for rule in &layout.rules {
            let mut side = Vec::new();
            for atom in &rule.atoms {
                cut_at_slashes(text, atom, &mut side);
            }
            sides.push(side);
        }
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
    let mut names = HashSet::new();
    let (mut rows, mut has_brackets, mut recurses) = (0, false, false);
    for (rule, side) in layout.rules.iter().zip(sides) {
        let name = text(&rule.head.name);
        names.insert(name);
        for atom in &rule.atoms {
            has_brackets |= text(&atom.at).contains(['[', '{']);
            recurses |= text(&atom.at).contains(name);
        }
        for row in between_bars(side) {
            if side.len() > 1 && matches!(row, [only] if is_epsilon(text(&only.at))) {
                return true;
            }
            rows += 1;
        }
    }
    let has_choice = names.len() < sides.len() || has_brackets;
    !has_choice && (recurses || rows > sides.len() + 1)
}

fn cut_at_slashes(text: &str, atom: &Atom, parts: &mut Vec<Atom>) {
    if atom.sort != Sort::Word || text[atom.at.clone()].contains("//") {
        return parts.push(atom.clone());
    }
    let mut add = |sort, at: Range<usize>| {
        if !at.is_empty() {
            parts.push(Atom { sort, at });
        }
    };
    let mut start = atom.at.start;
    for part in text[atom.at.clone()].split('/') {
        let end = start + part.len();
        add(Sort::Word, start..end);
        add(Sort::Bar, end..atom.at.end.min(end + 1));
        start = end + 1;
    }
}

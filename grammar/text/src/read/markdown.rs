//! A Markdown page in; only its fenced grammar left.

use std::collections::HashSet;

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::Reader;
use super::head::{head, is_weak};
use super::page::{blank, lines, run, trim};
use crate::words::{is_letter, is_short};

impl Reader<'_> {
    /// Blanks the prose around fenced blocks, and the blocks that hold no rule.
    pub(super) fn keep_fenced(&mut self) {
        let text = &self.page.text;
        let mut blocks = Vec::new();
        let mut prose = Vec::new();
        let mut open = None;
        for line in lines(text) {
            let content = &text[line.clone()];
            let is_fence = content.starts_with("```") || content.starts_with("~~~");
            let weight = weight(text, line.start);
            match (is_fence, open) {
                (true, None) => open = Some((line.end, 0)),
                (true, Some((start, weight))) => {
                    blocks.push((start..line.start, weight));
                    open = None;
                }
                (false, Some((start, most))) => open = Some((start, weight.max(most))),
                (false, None) if weight == 2 => prose.push(line),
                (false, None) => {}
            }
        }
        blocks.extend(open.map(|(start, weight)| (start..text.len(), weight)));
        let Some(most) = blocks.iter().map(|&(_, weight)| weight).max() else {
            return;
        };
        let (kept, dropped): (Vec<_>, Vec<_>) = blocks.into_iter().partition(|it| it.1 == most);
        let words = kept
            .iter()
            .flat_map(|(block, _)| text[block.clone()].split(|c| !is_letter(c)));
        let words: HashSet<_> = words
            .filter(|word| is_short(word) || word.len() > 2)
            .collect();
        for line in prose {
            let message = "this looks like a rule, but is outside the fence and is not read";
            let warning = Diagnostic::warning(Kind::Syntax, self.page.span(line), message);
            self.diagnostics
                .push(warning.help("move it between the ``` lines"));
        }
        for (block, _) in dropped {
            let block = trim(text, block);
            let name = head(text, block.start).map(|head| &text[head.name]);
            if text[block.clone()].starts_with('|') || name.is_some_and(|it| words.contains(it)) {
                let line = block.start..block.start + run(&text[block], |c| c != '\n');
                let help = "if it is part of the grammar, give it a name and the same arrow";
                let doubt =
                    self.doubt(line, "this block is read as an example, not as rules", help);
                self.diagnostics.push(doubt);
            }
        }
        let (mut from, end) = (0, text.len());
        for (block, _) in kept {
            blank(&mut self.page.text, from..block.start);
            from = block.end;
        }
        blank(&mut self.page.text, from..end);
    }
}

/// 2 if a rule surely starts at `at`, 1 if one may, and otherwise 0.
fn weight(text: &str, at: usize) -> u8 {
    head(text, at).map_or(0, |head| 2 - u8::from(is_weak(&text[head.arrow])))
}

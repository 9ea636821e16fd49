//! A Markdown page in; only its fenced grammar left.

use super::Reader;
use super::head::{head, is_weak};
use super::page::{blank, lines};
use crate::diagnostic::{Diagnostic, Kind};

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
            // 2 for a sure rule, 1 for what may be one.
            let weight =
                head(text, line.start).map_or(0, |head| 2 - u8::from(is_weak(&text[head.arrow])));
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
        for line in prose {
            let message = "this looks like a rule, but is outside the fence and is not read";
            let warning = Diagnostic::warning(Kind::Syntax, self.page.span(line), message);
            self.diagnostics
                .push(warning.help("move it between the ``` lines"));
        }
        let (mut from, end) = (0, text.len());
        for (block, _) in blocks.into_iter().filter(|&(_, weight)| weight == most) {
            blank(&mut self.page.text, from..block.start);
            from = block.end;
        }
        blank(&mut self.page.text, from..end);
    }
}

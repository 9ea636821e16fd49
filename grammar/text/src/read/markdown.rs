//! Keeps only the fenced grammar of a Markdown page.

use std::ops::Range;

use super::head::{arrow, head, is_weak};
use super::page::{erase, lines, run, trim};
use super::reader::{Purpose, Reader};

/// How surely a line or a block holds a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    None,
    /// `x = 1` and `Note: this` may be rules.
    Possible,
    Sure,
}

struct Block {
    /// The language that its opening fence names.
    language: Range<usize>,
    contents: Range<usize>,
    likeness: Likeness,
}

impl Reader<'_> {
    /// Erases the prose around fenced blocks, and the blocks that are no part of the grammar.
    pub(super) fn keep_fenced(&mut self) {
        if !self.page.text.contains("```") && !self.page.text.contains("~~~") {
            return;
        }
        let text = self.page.text.clone();
        let (blocks, prose) = self.blocks(&text);
        let Some(best) = blocks.iter().max_by_key(|block| block.likeness) else {
            return;
        };
        for line in prose {
            if likeness(&text, line.start) >= best.likeness.max(Likeness::Possible) {
                self.warn(
                    line.clone(),
                    "this looks like a rule, but is outside the fence and is not read",
                    "move it between the ``` lines",
                );
            }
            self.claim(line, Purpose::LeftOut);
        }
        let (mut from, mut previous) = (0, None);
        for block in &blocks {
            let contents = &text[block.contents.clone()];
            if block.likeness == best.likeness
                || previous.is_some_and(|previous| continues(previous, contents))
            {
                erase(&mut self.page.text, from..block.contents.start);
                (from, previous) = (block.contents.end, Some(contents));
                continue;
            }
            previous = None;
            self.claim(block.contents.clone(), Purpose::LeftOut);
            let is_alike = text[block.language.clone()] == text[best.language.clone()];
            let has_marks = contents.contains(['|', '→']) || contents.contains("->");
            if !contents.is_empty() && (is_alike || has_marks || block.likeness > Likeness::None) {
                let start = block.contents.start;
                self.warn(
                    start..start + run(contents, |c| c != '\n'),
                    "this block is read as an example, not as rules",
                    "if it is part of the grammar, move it into the block of its rule; if not, \
                     name another language after its ```",
                );
            }
        }
        erase(&mut self.page.text, from..text.len());
    }

    /// The fenced blocks, and the lines outside them.
    fn blocks(&mut self, text: &str) -> (Vec<Block>, Vec<Range<usize>>) {
        let (mut blocks, mut prose): (Vec<Block>, _) = (Vec::new(), Vec::new());
        let mut is_open = false;
        for mut line in lines(text) {
            let content = &text[line.clone()];
            if content.starts_with("```") || content.starts_with("~~~") {
                let fence = line.start..line.start + run(content, |c| c == '`' || c == '~');
                line = trim(text, fence.end..line.end);
                self.claim(fence.clone(), Purpose::Comment);
                is_open = !is_open;
                if is_open {
                    // A rule may stand on the line of the fence, in place of a language.
                    let is_rule = likeness(&text[..line.end], line.start) == Likeness::Sure;
                    let language = line.start..if is_rule { line.start } else { line.end };
                    line.start = language.end;
                    self.claim(fence.start..language.end, Purpose::Comment);
                    blocks.push(Block {
                        language,
                        contents: line.start..line.start,
                        likeness: Likeness::None,
                    });
                }
            }
            match blocks.last_mut() {
                _ if line.is_empty() => {}
                Some(block) if is_open => {
                    if let Some(inner) = text[line.clone()].strip_suffix("```") {
                        self.claim(line.start + inner.len()..line.end, Purpose::Comment);
                        (line.end, is_open) = (line.start + inner.len(), false);
                    }
                    if block.contents.is_empty() {
                        block.contents.start = line.start;
                    }
                    block.contents.end = line.end;
                    block.likeness = block.likeness.max(likeness(text, line.start));
                }
                _ => prose.push(line),
            }
        }
        (blocks, prose)
    }
}

fn likeness(text: &str, at: usize) -> Likeness {
    match head(text, at) {
        None => Likeness::None,
        Some(head) if is_weak(&text[head.arrow.clone()]) => Likeness::Possible,
        Some(_) => Likeness::Sure,
    }
}

/// Whether the block `next` goes on with the last rule of the block `previous`.
fn continues(previous: &str, next: &str) -> bool {
    let is_table = next
        .lines()
        .next()
        .is_some_and(|line| line.len() > 1 && line.ends_with('|'));
    next.starts_with('|') && !is_table
        || arrow(next).is_some_and(|length| !is_weak(&next[..length]) && !next.starts_with("=>"))
        || ["|", "->", "→", "::="]
            .iter()
            .any(|end| previous.ends_with(end))
}

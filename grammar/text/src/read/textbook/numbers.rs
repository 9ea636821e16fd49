//! Text in; the same without the `(1)`, `(2)` that number its rules in the right margin out.

use std::ops::Range;

use crate::read::head::head;
use crate::read::page::{blank, lines};

/// Blanks the numbers, if every rule's first line ends with one and they count up.
pub(super) fn blank_margin_numbers(text: &mut String) {
    let mut numbers = Vec::new();
    for line in lines(text) {
        match margin_number(text, line.clone()) {
            Some(number) => numbers.push(number),
            None if head(text, line.start).is_some() => return,
            None => {}
        }
    }
    let counts_up = |pair: &[(u32, _)]| pair[0].0.checked_add(1) == Some(pair[1].0);
    if numbers.len() > 1 && numbers.windows(2).all(counts_up) {
        numbers.into_iter().for_each(|(_, at)| blank(text, at));
    }
}

fn margin_number(text: &str, line: Range<usize>) -> Option<(u32, Range<usize>)> {
    let (_, word) = text[line.clone()].rsplit_once([' ', '\t'])?;
    let digits = word.strip_prefix('(')?.strip_suffix(')')?;
    Some((digits.parse().ok()?, line.end - word.len()..line.end))
}

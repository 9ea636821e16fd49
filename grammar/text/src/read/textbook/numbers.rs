//! Finds the numbers that a text gives its productions in the right margin: `(1)`, `// 1`, `#1` or `①`.

use std::ops::Range;

use crate::read::head::head;
use crate::read::page::{lines, run};

/// Stands for the mark of a number such as `①`, which is part of the character.
const CIRCLE: &str = "○";

/// The marks before a number that are enough on two lines, and those that every rule must have.
const SURE: [&str; 3] = ["//", "#", CIRCLE];
const UNSURE: [&str; 5] = ["--", "%", "(", "[", "{"];

/// The numbers with their marks, if they count up.
pub(super) fn margin_numbers(text: &str) -> Vec<Range<usize>> {
    let lines = lines(text);
    'marks: for mark in SURE.into_iter().chain(UNSURE) {
        let is_sure = SURE.contains(&mark);
        let (mut found, mut last) = (Vec::new(), None);
        for line in &lines {
            match margin_number(&text[line.clone()], mark) {
                Some((number, start)) => {
                    let follows = |last: u32| number > last && (is_sure || number - last == 1);
                    if !last.is_none_or(follows) {
                        continue 'marks;
                    }
                    last = Some(number);
                    found.push(line.start + start..line.end);
                }
                None if !is_sure && head(text, line.start).is_some() => continue 'marks,
                None => {}
            }
        }
        if found.len() > 1 {
            return found;
        }
    }
    Vec::new()
}

/// The number after the last `mark` of `line`, and the offset of that mark.
fn margin_number(line: &str, mark: &str) -> Option<(u32, usize)> {
    if mark == CIRCLE {
        let circled = line
            .chars()
            .next_back()
            .filter(|c| ('①'..='⑳').contains(c))?;
        let before = without_leader(&line[..line.len() - circled.len_utf8()]);
        return Some((u32::from(circled) - u32::from('①') + 1, before.len()));
    }
    let (led, after) = line.rsplit_once(mark)?;
    let before = if mark == "(" || mark == "[" {
        without_leader(led)
    } else {
        led
    };
    let is_apart = before.ends_with([' ', '\t'])
        || before.len() < led.len()
        || mark == "//" && !before.is_empty();
    let number = match mark {
        "(" => after.strip_suffix(')')?.parse().ok(),
        "[" => after.strip_suffix(']')?.parse().ok(),
        "{" => after.strip_suffix('}')?.parse().ok(),
        _ => production_number(after).filter(|_| !before.contains(mark)),
    };
    Some((number.filter(|_| is_apart)?, before.len()))
}

/// `text` without the dots or dashes that lead the eye to a number: `S -> a ...... (1)`.
fn without_leader(text: &str) -> &str {
    let trimmed = text.trim_end();
    for mark in ['.', '-', '·'] {
        let rest = trimmed.trim_end_matches(mark);
        if trimmed.len() - rest.len() >= 3 {
            return rest;
        }
    }
    text
}

/// The first number of a remark that holds only numbers: `1`, `(2)`, `3, 4` or `r5`.
pub(super) fn production_number(remark: &str) -> Option<u32> {
    let remark = remark.trim_start_matches([' ', '\t', '(', 'r', 'R', 'p', 'P']);
    let (digits, rest) = remark.split_at(run(remark, |c| c.is_ascii_digit()));
    let is_all = rest
        .chars()
        .all(|c| c.is_ascii_digit() || " \t,.-|()".contains(c));
    digits.parse().ok().filter(|_| is_all)
}

//! Lays the evidence and the advice of a diagnostic out as plain text, for rustc and terminals.

use ll1_syntax::diagnostic::{Diagnostic, Example, Kind};

/// The notes, the example, the verdict and the remarks, in that order. Each may have several lines.
pub fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let (mut notes, evidence) = (diagnostic.notes.clone(), &diagnostic.evidence);
    // Left recursion is plain to see without an example, and lines are scarce here.
    if let Some(example) = &evidence.example
        && diagnostic.kind != Kind::LeftRecursion
    {
        notes.push(self::example(example));
    }
    if let Some(verdict) = &evidence.verdict {
        notes.push(with_listing(&verdict.text, &verdict.listing));
    }
    notes.extend_from_slice(&evidence.remarks);
    notes
}

/// The help, with the lines of grammar that it refers to.
pub fn help(diagnostic: &Diagnostic) -> Option<String> {
    let mut help = with_listing(diagnostic.help.as_ref()?, &diagnostic.advice.listing);
    if let Some(otherwise) = &diagnostic.advice.otherwise {
        help.push('\n');
        help += otherwise;
    }
    Some(help)
}

/// The heading, and under it a column of sentences and a column of choices.
pub fn example(example: &Example) -> String {
    let (mut rows, mut widest) = (Vec::new(), 0);
    for continuation in &example.continuations {
        let input = format!("{} • {}", example.before, continuation.after);
        widest = width(input.trim()).max(widest);
        rows.push(input.trim().to_owned());
    }
    for (index, row) in rows.iter_mut().enumerate() {
        let padding = " ".repeat(widest - width(row));
        *row += &format!("{padding}    by {}", example.continuations[index].choice);
    }
    with_listing(&example.heading, &rows)
}

fn with_listing(text: &str, listing: &[String]) -> String {
    let mut text = text.to_owned();
    for line in listing {
        text += "\n    ";
        text += line;
    }
    text
}

/// The columns that `text` takes in a terminal. It must hold no control character.
///
/// The runtime has the same table. To share it, every user would compile the runtime a second
/// time, for the macro; so a test holds the two equal instead.
pub fn width(text: &str) -> usize {
    let mut columns = 0;
    for character in text.chars() {
        columns += character_width(character);
    }
    columns
}

fn character_width(character: char) -> usize {
    match u32::from(character) {
        0x0300..=0x036f | 0x0483..=0x0489 | 0x0591..=0x05bd | 0x0610..=0x061a => 0,
        0x064b..=0x065f | 0x0e31 | 0x0e34..=0x0e3a | 0x0e47..=0x0e4e | 0x1160..=0x11ff => 0,
        0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x20d0..=0x20ff | 0x3099..=0x309a => 0,
        0xfe00..=0xfe0f | 0xfe20..=0xfe2f | 0xe0100..=0xe01ef => 0,

        0x1100..=0x115f | 0x2e80..=0x303e | 0x3041..=0x4dbf | 0x4e00..=0xa4cf => 2,
        0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xfe30..=0xfe6f | 0xff01..=0xff60 => 2,
        0xffe0..=0xffe6 | 0x20000..=0x3fffd => 2,

        0x231a..=0x231b | 0x2614..=0x2615 | 0x26a1 | 0x2705 | 0x2728 | 0x274c | 0x2b50 => 2,
        0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f7e0..=0x1f7f0 | 0x1f90c..=0x1f9ff => 2,
        0x1fa70..=0x1faff => 2,
        _ => 1,
    }
}

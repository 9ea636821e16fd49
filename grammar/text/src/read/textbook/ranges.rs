//! Writes `0 | 1 | ... | 9` out in full.

use super::{Role, Row, Symbol};

pub(super) fn fill_ranges(rows: Vec<Row>) -> Vec<Row> {
    let character = |row: Option<&Row>| match row?.symbols.as_slice() {
        [only] if only.role != Role::Angle => only.text.parse::<char>().ok(),
        _ => None,
    };
    let mut filled: Vec<Row> = Vec::new();
    let mut rows = rows.into_iter().peekable();
    while let Some(row) = rows.next() {
        let is_ellipsis = matches!(&row.symbols[..], [Symbol { text, role: Role::Bare, .. }]
            if text == "..." || text == "..");
        let ends = character(filled.last()).zip(character(rows.peek()));
        let Some((first, last)) = ends.filter(|&ends| is_ellipsis && is_range(ends)) else {
            filled.push(row);
            continue;
        };
        filled.extend((first..last).skip(1).map(|c| Row {
            symbols: vec![Symbol {
                text: c.to_string(),
                role: Role::Implied,
                at: row.at.clone(),
            }],
            opening: row.opening.clone(),
            at: row.at.clone(),
        }));
    }
    filled
}

/// Whether `word` is a range such as `a-z` or `0..9`.
pub(super) fn is_short_range(word: &str) -> bool {
    let ends = ["...", "..", "-"]
        .iter()
        .find_map(|mark| word.split_once(mark));
    matches!(ends, Some(("a", "z") | ("A", "Z") | ("0" | "1", "9")))
}

fn is_range((first, last): (char, char)) -> bool {
    let sorts = [
        char::is_ascii_digit,
        char::is_ascii_lowercase,
        char::is_ascii_uppercase,
    ];
    first < last && sorts.iter().any(|is| is(&first) && is(&last))
}

//! Finds the name that a misspelt one was meant to be.
use crate::collect::CollectVec;

/// The candidate that `name` is most likely a typo for: one that differs in case, or in about one
/// character out of three.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(name, &candidates.into_iter().collect_vec())
}

fn nearest_of<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let name = folded(name);
    let (mut best, mut bound) = (None, (name.len() + 1) / 3 + 1);
    for &candidate in candidates {
        let text = folded(candidate);
        if text.len().abs_diff(name.len()) >= bound {
            continue;
        }
        let distance = distance(&name, &text);
        if distance < bound {
            (best, bound) = (Some(candidate), distance);
        }
    }
    best
}

/// The start of `text` in lower case. Comparing two words takes time quadratic in their length.
fn folded(text: &str) -> Vec<char> {
    const LONGEST: usize = 100;
    text.to_lowercase().chars().take(LONGEST).collect_vec()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
fn distance(one: &[char], other: &[char]) -> usize {
    let mut rows = vec![(0..=other.len()).collect_vec()];
    for (i, &a) in one.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &b) in other.iter().enumerate() {
            let mut least = (rows[i][j] + usize::from(a != b))
                .min(rows[i][j + 1] + 1)
                .min(row[j] + 1);
            if i > 0 && j > 0 && a == other[j - 1] && b == one[i - 1] {
                least = least.min(rows[i - 1][j - 1] + 1);
            }
            row.push(least);
        }
        rows.push(row);
    }
    rows[one.len()][other.len()]
}

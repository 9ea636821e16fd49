//! Finds the name that a misspelt one was meant to be.

/// The candidate that `name` is most likely a typo for: one that differs in case, or in about one
/// character out of three.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let folded = |text: &str| {
        text.chars()
            .flat_map(char::to_lowercase)
            .take(LONGEST)
            .collect::<Vec<_>>()
    };
    let name = folded(name);
    let allowed = (name.len() + 1) / 3;
    let distances = candidates
        .into_iter()
        .map(|candidate| (folded(candidate), candidate));
    distances
        .filter(|(text, _)| text.len().abs_diff(name.len()) <= allowed)
        .map(|(text, candidate)| (distance(&name, &text), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
fn distance(one: &[char], other: &[char]) -> usize {
    let mut rows = vec![(0..=other.len()).collect::<Vec<_>>()];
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

//! Puts examples and verdicts into the names that the user wrote.

use ll1_analysis::model::RuleId;
use ll1_syntax::diagnostic::{self, Continuation};

use crate::evidence::{Ambiguity, Examined, Excerpt, MAX_LOOKAHEAD, Piece, Verdict};
use crate::prose::{WIDTH, cut, wrap};
use crate::words::Words;

/// The most conflicting alternatives that are shown.
pub(super) const MAX_SHOWN: usize = 4;

/// The most characters of input on each side of the point where the parser must choose.
const MAX_INPUT: usize = 36;

/// The most characters in the line for a tree.
const MAX_TREE: usize = WIDTH - 4;

pub(super) fn example(words: &Words<'_>, examined: &Examined) -> Option<diagnostic::Example> {
    let example = examined.example.as_ref()?;
    let mut continuations = Vec::new();
    for (index, after) in example.after.iter().enumerate().take(MAX_SHOWN) {
        continuations.push(Continuation {
            after: excerpt(words, after, false),
            choice: words.choice_name(examined.conflict.productions[index]),
        });
    }
    let token = words.token(example.token);
    Some(diagnostic::Example {
        heading: format!("at • the parser must choose, but it sees only {token}"),
        before: excerpt(words, &example.before, true),
        continuations,
    })
}

/// As many tokens as fit, from the end if `keep_end`, and a count of the others.
fn excerpt(words: &Words<'_>, excerpt: &Excerpt, keep_end: bool) -> String {
    let names = words.names(&excerpt.tokens);
    let part = |count: usize| match keep_end {
        true => names[names.len() - count..].join(" "),
        false => names[..count].join(" "),
    };
    let fitting = |room: usize| {
        let mut count = names.len().min(1);
        while count < names.len() && part(count + 1).chars().count() <= room {
            count += 1;
        }
        count
    };
    let count = fitting(MAX_INPUT / 2);
    let others = match excerpt.length - count as u64 {
        _ if fitting(MAX_INPUT) as u64 == excerpt.length => return part(names.len()),
        _ if excerpt.length == u64::MAX => "(countless tokens)".to_owned(),
        1 => return part(names.len()),
        others => format!("({others} tokens)"),
    };
    match keep_end {
        true => format!("{others} … {}", part(count)),
        false => format!("{} … {others}", part(count)),
    }
}

pub(super) fn verdict(words: &Words<'_>, verdict: &Verdict) -> diagnostic::Verdict {
    let text = match *verdict {
        Verdict::Ambiguous(ref ambiguity) => return self::ambiguity(words, ambiguity),
        Verdict::Lookahead(tokens) => {
            format!("{tokens} tokens of lookahead would settle it, but an LL(1) parser has only 1")
        }
        Verdict::Further { ran_out } => format!(
            "even the next {MAX_LOOKAHEAD} tokens do not always tell; whether the grammar is \
             ambiguous is unknown: the search for an input with two trees {}",
            if ran_out {
                "reached its limit"
            } else {
                "found none"
            }
        ),
        Verdict::Unknown { ran_out } => format!(
            "whether the grammar is ambiguous, or more lookahead would settle it, is unknown{}",
            if ran_out {
                ": the search reached its limit"
            } else {
                ""
            }
        ),
    };
    diagnostic::Verdict {
        text: wrap(&text),
        trees: Vec::new(),
        listing: Vec::new(),
    }
}

fn ambiguity(words: &Words<'_>, ambiguity: &Ambiguity) -> diagnostic::Verdict {
    let (mut trees, mut listing) = (Vec::new(), Vec::new());
    let mut readings = "two derivations, though with the same tree";
    if ambiguity.trees[0] != ambiguity.trees[1] {
        (readings, listing) = ("two trees", tree_lines(words, ambiguity));
        for side in 0..2 {
            let mut pieces = Vec::new();
            for piece in &ambiguity.trees[side].0 {
                pieces.push(match piece {
                    Piece::Open(name) => diagnostic::Piece::Open(name.clone()),
                    Piece::Token(token) => diagnostic::Piece::Leaf(words.spell(&[*token])),
                    Piece::Close => diagnostic::Piece::Close,
                });
            }
            let choice = words.choice_name(ambiguity.parting[side]);
            trees.push(diagnostic::Tree { choice, pieces });
        }
    }
    let sentence = words.sentence(&ambiguity.sentence);
    diagnostic::Verdict {
        text: wrap(&format!(
            "the grammar is ambiguous: {sentence} has {readings}"
        )),
        trees,
        listing,
    }
}

/// A line for each tree. Large trees keep only the nodes in which they differ.
fn tree_lines(words: &Words<'_>, ambiguity: &Ambiguity) -> Vec<String> {
    let (grammar, [one, other]) = (words.grammar, &ambiguity.trees);
    let whole = [one.display(grammar), other.display(grammar)];
    let pruned = [
        one.without_nodes_of(other).display(grammar),
        other.without_nodes_of(one).display(grammar),
    ];
    if fit(&whole) || pruned[0] == pruned[1] {
        return around_difference(&whole);
    }
    let mut lines = around_difference(&pruned);
    lines.push("(only the nodes in which they differ are shown)".to_owned());
    lines
}

fn fit([one, other]: &[String; 2]) -> bool {
    one.chars().count().max(other.chars().count()) <= MAX_TREE
}

/// Two lines cut to [`MAX_TREE`], so that the point where they part stays in view.
fn around_difference(lines: &[String; 2]) -> Vec<String> {
    let (one, other) = (lines[0].as_bytes(), lines[1].as_bytes());
    let mut start = 0;
    if !fit(lines) {
        while start < one.len() && one.get(start) == other.get(start) {
            start += 1;
        }
        // Go back some way, and then to a space, which is at the boundary of a character.
        start = start.saturating_sub(WIDTH / 4 + 1);
        while start > 0 && one[start] != b' ' {
            start -= 1;
        }
    }
    let ellipsis = if start > 0 { "…" } else { "" };
    let shown = |line: &str| cut(&format!("{ellipsis}{}", &line[start..]), MAX_TREE);
    vec![shown(&lines[0]), shown(&lines[1])]
}

/// What stopped `#[rewrite]` in any of `rules`.
pub(super) fn refusal(words: &Words<'_>, rules: &[RuleId], examined: &Examined) -> Option<String> {
    for refusal in &words.analysis.refusals {
        if rules.iter().any(|&rule| words.owner(rule) == refusal.rule) {
            let reason = match examined.ambiguity() {
                Some(_) => "it would have to pick one of the trees".to_owned(),
                None => refusal.reason.to_string(),
            };
            let rule = words.rule(refusal.rule);
            return Some(wrap(&format!("rewriting could not fix {rule}: {reason}")));
        }
    }
    None
}

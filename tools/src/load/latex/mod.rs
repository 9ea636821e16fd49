//! Converts a grammar that was pasted from slides or notes into plain text.
//!
//! `$S \rightarrow aS \mid \epsilon$` becomes `S -> aS | ε`, on the same line where it can be. Prose
//! around the formulas is left out, and its lines are listed.

mod commands;
mod definitions;
mod typeset;

use std::ops::Range;

use self::commands::{Command, commands, name_at};
use self::definitions::expand;
use self::typeset::{EDGE, GAP, Part, Row, Typesetter};
use super::origin::Converted;

const ARROWS: [&str; 3] = ["->", "→", "::="];

/// The offsets, in order, of what shows a text to be LaTeX. `\epsilon` alone does not.
pub fn signs(text: &str) -> Vec<usize> {
    let is_sign = |&(at, command): &(usize, Command)| match command {
        Command::Arrow | Command::Bar | Command::OpenName => true,
        Command::Font { .. } | Command::Name | Command::Begin => text[at + 1..]
            .trim_start_matches(char::is_alphabetic)
            .starts_with('{'),
        _ => text[..at].ends_with(['$', '{', '^']) || is_padded_formula(text, at),
    };
    let mut signs: Vec<_> = commands(text).filter(is_sign).map(|(at, _)| at).collect();
    let is_formula = |line: &str| line.starts_with('$') && line.ends_with('$') && has_arrow(line);
    if text.lines().any(|line| is_formula(line.trim())) {
        signs.insert(0, 0);
    }
    signs
}

/// Whether the command at `at` stands between dollars and spaces: `$ \epsilon $`.
fn is_padded_formula(text: &str, at: usize) -> bool {
    let after = text[at + 1..].trim_start_matches(char::is_alphabetic);
    text[..at].trim_end_matches(' ').ends_with('$')
        && after.trim_start_matches(' ').starts_with('$')
}

/// The first command of one letter that is left in `converted`. The reader warns of longer ones,
/// but in a plain text `\n` is an honest terminal, and `\L` is ε.
pub fn one_letter_command(converted: &str) -> Option<Range<usize>> {
    let is_unknown = |&at: &usize| {
        let name = name_at(&converted[at + 1..]);
        name.len() == 1 && name != "L" && converted[..at].ends_with(' ')
    };
    let mut backslashes = converted.match_indices('\\').map(|(at, _)| at);
    backslashes.find(is_unknown).map(|at| at..at + 2)
}

/// The plain grammar.
pub fn convert(text: &str) -> Converted {
    let typesetter = Typesetter::new(&expand(text));
    let rows = &typesetter.rows;
    let has_arrows = rows.iter().any(|row| has_arrow(&whole(row)));
    // Where rules stand on lines of their own, one within a sentence is only mentioned.
    let has_displays = rows
        .iter()
        .any(|row| has_arrow(&whole(row)) && !is_sentence(row));
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut left_out = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let text = whole(row);
        let text = text.trim_matches(is_space);
        let previous = lines
            .last()
            .map_or("", |(_, line)| line.trim_end_matches(is_space));
        let is_awaited =
            previous.ends_with('|') || ARROWS.iter().any(|arrow| previous.ends_with(arrow));
        let is_derivation = has_arrows && text.contains(" => ") && !has_arrow(text);
        let (kept, has_prose) = if text.is_empty() {
            continue;
        } else if row.is_all_grammar {
            (vec![text.to_owned()], false)
        } else if is_derivation || has_displays && is_sentence(row) {
            (Vec::new(), true)
        } else if !typesetter.has_delimiters
            || text.starts_with('|')
            || (is_awaited || is_among_rules(rows, index)) && !has_arrow(text)
        {
            (vec![text.to_owned()], false)
        } else {
            formulas(row, has_arrows)
        };
        if has_prose {
            left_out.push((row.line, row.line));
        }
        for formula in kept {
            let opens =
                has_arrow(&formula) && !formula.trim_start_matches(is_space).starts_with("->");
            match lines.last_mut() {
                Some((_, line)) if row.runs_on && !opens && !is_declaration(&formula) => {
                    *line += &format!(" {formula}");
                }
                _ => lines.extend(rules(&formula).into_iter().map(|rule| (row.line, rule))),
            }
        }
    }
    let (mut text, mut next) = (String::new(), 1);
    for (number, line) in lines {
        text += &"\n".repeat(number.saturating_sub(next));
        text += &(tidy(&line) + "\n");
        next = next.max(number) + 1;
    }
    Converted {
        format: "LaTeX",
        text,
        words: typesetter.words,
        left_out,
        is_exact: false,
    }
}

fn whole(row: &Row) -> String {
    row.parts.iter().map(|part| part.text.as_str()).collect()
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == GAP || c == EDGE
}

fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

/// Whether `formula` has a name and then an arrow.
fn opens_rule(formula: &str) -> bool {
    let left = ARROWS.iter().find_map(|arrow| formula.split_once(arrow));
    left.is_some_and(|(left, _)| left.contains(char::is_alphanumeric))
}

/// `N = \{S, A\}` or `G = (N, T, P, S)`.
fn is_declaration(formula: &str) -> bool {
    let (_, value) = formula.split_once('=').unwrap_or_default();
    value.trim_start_matches(is_space).starts_with(['{', '(']) && formula.contains([',', '{'])
}

/// Whether several words come before the row's first rule: "Expand it by $A \to b$".
fn is_sentence(row: &Row) -> bool {
    let rule = row
        .parts
        .iter()
        .position(|part| part.is_math && opens_rule(&part.text));
    let before = row.parts[..rule.unwrap_or(0)]
        .iter()
        .filter(|part| !part.is_math);
    let words = before.flat_map(|part| part.text.split_whitespace());
    words
        .filter(|word| word.chars().all(char::is_alphabetic))
        .count()
        > 1
}

/// Whether the row at `index` is only a formula, right between two rules. It is then no prose, but
/// a rule that has lost its arrow or its bar, which the reader is to report.
fn is_among_rules(rows: &[Row], index: usize) -> bool {
    let is_rule = |index| rows.get(index).is_some_and(|row| opens_rule(&whole(row)));
    let is_math = |part: &Part| part.is_math || part.text.trim_matches(is_space).is_empty();
    rows[index].parts.iter().all(is_math) && is_rule(index.wrapping_sub(1)) && is_rule(index + 1)
}

/// The rules and declarations of a row, and whether it has anything else.
fn formulas(row: &Row, has_arrows: bool) -> (Vec<String>, bool) {
    let text = whole(row);
    let mut parts = row
        .parts
        .iter()
        .filter(|part| !part.text.trim_matches(is_space).is_empty());
    let has_rule = parts
        .clone()
        .any(|part| part.is_math && opens_rule(&part.text));
    // In `S $\to$ a S` only the signs are math.
    if !has_rule && has_arrow(&text)
        || !has_arrows
        || parts.clone().all(|part| part.is_math) && row.parts[0].is_math
    {
        return (vec![text], false);
    }
    let (mut kept, mut has_prose) = (Vec::<String>::new(), false);
    let mut is_open = false;
    for part in &mut parts {
        let text = part.text.trim_matches(is_space);
        if part.is_math && (opens_rule(text) || is_declaration(text) || text.starts_with('}')) {
            is_open = text.ends_with('|') || ARROWS.iter().any(|arrow| text.ends_with(arrow));
            kept.push(text.to_owned());
        } else if let Some(last) = kept.last_mut().filter(|_| is_open || text.starts_with('|')) {
            is_open = true;
            *last += &format!(" {text}");
        } else {
            has_prose |= text.contains(char::is_alphabetic);
        }
    }
    (kept, has_prose)
}

/// Cuts `S -> a \quad A -> b` into its rules, and drops the `\quad (1)` after each.
fn rules(formula: &str) -> Vec<String> {
    let cells: Vec<_> = formula
        .split(GAP)
        .map(|cell| cell.trim_matches(is_space))
        .collect();
    let cells: Vec<_> = cells.into_iter().filter(|cell| !cell.is_empty()).collect();
    let is_number = |cell: &str| {
        let digits = cell
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        digits.is_some_and(|digits| digits.parse::<u32>().is_ok())
    };
    let mut rules = vec![String::new()];
    let mut has_rule = false;
    for (index, &cell) in cells.iter().enumerate() {
        let next = cells.get(index + 1).copied();
        if is_number(cell) && (index == 0 || next.is_none_or(opens_rule)) {
            continue;
        }
        let is_name = cell.starts_with('<') || !cell.contains(' ');
        let opens = opens_rule(cell) || is_name && next.is_some_and(|next| next.starts_with("->"));
        if let Some(last) = rules.last_mut().filter(|_| opens && has_rule) {
            last.truncate(last.trim_end_matches([' ', ',', ';']).len());
            rules.push(String::new());
        }
        has_rule |= opens;
        if let Some(last) = rules.last_mut() {
            *last += &format!("{cell} ");
        }
    }
    rules
}

fn tidy(line: &str) -> String {
    let line = line.replace(&format!("{EDGE}'"), "'");
    let words: Vec<_> = line
        .split(is_space)
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

//! Reads the formal definition that many courses write around the rules.
//!
//! ```text
//! G = ({S, A}, {a, b}, P, S)      Terminales = { a b }
//! P = { S -> aA, A -> bA | ε }    Axioma = S
//! ```
//!
//! The labels differ with the course and the language, so the shape decides: a set that holds rules
//! lists the nonterminals, one that holds none the terminals, one with arrows the productions, and a
//! lone rule is the start.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::order::OrderBy;

use crate::read::head::{angle_name, bare, head, is_weak};
use crate::read::page::{lines, run, trim};
use crate::words::{is_epsilon, is_letter, is_short};

/// No more brackets than this are followed to their end, which keeps the time linear.
const MAX_BRACKETS: usize = 32;

/// A longer stretch of bytes before a `=` is a sentence, and not a label.
const MAX_LABEL: usize = 60;

/// A longer line with no label is not searched for in the rules, word by word.
const MAX_LISTED: usize = 200;

/// What a text declares.
#[derive(Default)]
pub(in crate::read) struct Declared {
    pub terminals: HashSet<String>,
    pub start: Option<(String, Range<usize>)>,
    /// Whether that is all that is declared, so that `expr = term` may have been meant as a rule.
    pub is_start_a_guess: bool,
    /// The mark between the rules within `P = { … }`.
    pub separator: Option<char>,
    /// The declarations, without the rules that they enclose.
    pub pieces: Vec<Range<usize>>,
    has_nonterminals: bool,
}

/// `label = value`.
struct Statement {
    label: Range<usize>,
    /// With its brackets.
    value: Range<usize>,
    /// The end of any punctuation after it.
    end: usize,
}

impl Declared {
    /// Whether all the terminals are listed.
    pub fn is_complete(&self) -> bool {
        !self.terminals.is_empty() && !self.terminals.contains("...")
    }

    pub(super) fn new(text: &str) -> Self {
        let statements = statements(text);
        let mut declared = Self::default();
        let starts_with_rule = head(text, run(text, char::is_whitespace)).is_some();
        if statements.is_empty() && starts_with_rule || text.contains("%%") {
            return declared;
        }
        let rules = Rules::new(text, &statements);
        let is_bracketed = |statement: &&Statement| opens_brackets(&text[statement.value.clone()]);
        for statement in statements.iter().filter(is_bracketed) {
            declared.bracketed(text, statement, &rules, &statements);
        }
        if rules.are_weak {
            // With `=` for an arrow, `list = {item, rest}` is a rule unless both sets are there.
            let has_both = declared.has_nonterminals && declared.is_complete();
            return if has_both { declared } else { Self::default() };
        }
        for statement in statements
            .iter()
            .filter(|statement| !is_bracketed(statement))
        {
            declared.bare_list(text, statement, &rules);
        }
        if declared.pieces.is_empty() {
            declared.unlabelled_lists(text, &rules);
        }
        declared
    }

    /// A line that lists every rule, and beside it one that lists terminals: `E T` and `id + ( )`.
    fn unlabelled_lists(&mut self, text: &str, rules: &Rules) {
        let (above, below) = text.split_at(rules.first);
        let lines = lines(above);
        let list = |index: usize| Some(members(&text[lines.get(index)?.clone()]));
        let are_rules = |list: Vec<String>| {
            list.len() == rules.names.len().max(2)
                && list.iter().all(|name| rules.names.contains(name))
        };
        let are_terminals = |list: &Vec<String>| {
            let is_used = |name: &&String| below.contains(name.as_str());
            list.len() <= MAX_LISTED
                && list.iter().filter(is_used).count() + 1 >= list.len().max(3)
                && !list.iter().any(|name| rules.names.contains(name))
        };
        let Some(index) = (0..lines.len()).find(|&index| list(index).is_some_and(are_rules)) else {
            return;
        };
        for other in [index + 1, index.wrapping_sub(1)] {
            if let Some(terminals) = list(other).filter(are_terminals) {
                self.terminals.extend(terminals);
                return self
                    .pieces
                    .extend([lines[index].clone(), lines[other].clone()]);
            }
        }
    }

    /// A set, the productions in braces, or the tuple of them all.
    fn bracketed(&mut self, text: &str, statement: &Statement, rules: &Rules, all: &[Statement]) {
        let (label, value) = (&text[statement.label.clone()], statement.value.clone());
        let is_set = text[value.clone()].starts_with('{');
        let parts = match is_set {
            true => vec![value.clone()],
            false => components(text, value.clone()),
        };
        let holds_rules = |part: &Range<usize>| rules.any_within(part);
        // `FIRST(S) = { a }` is an answer, and `A = { a }` a rule if another rule uses `A`.
        let is_other = label.contains('(') || !rules.leaves_free(label);
        if is_set && is_other && !holds_rules(&value)
            || !is_set && (parts.len() < 3 || !rules.leaves_free(label))
            || rules.are_weak && (value.start > rules.first || text[value].contains(['"', '\'']))
        {
            return;
        }
        let mut from = statement.label.start;
        let mut starts = Vec::new();
        for part in parts {
            if !text[part.clone()].starts_with('{') {
                starts.extend(
                    rules
                        .names
                        .contains(&bare(&text[part.clone()]))
                        .then_some(part),
                );
            } else if holds_rules(&part) {
                self.pieces.push(from..part.start + 1);
                from = part.end - 1;
                self.separator = self.separator.or(rules.separator(text, &part));
            } else {
                self.add_members(&text[part.start + 1..part.end - 1], rules);
            }
        }
        self.pieces.push(from..statement.end);
        // In `(V, T, P, S)`, `T` and `P` may be the names of rules too.
        let is_label = |name: &str| all.iter().any(|other| &text[other.label.clone()] == name);
        let start = starts.into_iter().max_by_key(|at| {
            let name = &text[at.clone()];
            (
                !is_label(name),
                !matches!(name, "N" | "V" | "T" | "P" | "R"),
            )
        });
        if let Some(at) = start {
            self.start = Some((bare(&text[at.clone()]), at));
        }
    }

    /// `Axiom = S`, `N: S, A` or `Terminals: a b`.
    fn bare_list(&mut self, text: &str, statement: &Statement, rules: &Rules) {
        let (label, list) = (
            &text[statement.label.clone()],
            &text[statement.value.clone()],
        );
        let members = members(list);
        let count = members
            .iter()
            .filter(|name| rules.names.contains(*name))
            .count();
        let is_above = statement.value.start < rules.first;
        let has_company = !self.pieces.is_empty();
        let lower = label.to_lowercase();
        let is_named = lower.contains("termin") || lower.contains("终结");
        if is_epsilon(&lower) || list.contains('|') && !is_named || !rules.leaves_free(label) {
            return;
        }
        if (count, members.len()) == (1, 1) && !is_named {
            if !(has_company || is_above && !is_short(label)) {
                return;
            }
            self.start = Some((members[0].clone(), statement.value.clone()));
            let is_usual = ["start", "axio", "开始"]
                .iter()
                .any(|word| lower.contains(word));
            self.is_start_a_guess = !has_company && !is_usual;
        } else {
            let is_whole = count == members.len() || count == 0 && self.has_nonterminals;
            if !(is_named || is_above && is_whole && list.contains(',')) {
                return;
            }
            self.add_members(list, rules);
        }
        self.pieces.push(statement.label.start..statement.end);
    }

    fn add_members(&mut self, list: &str, rules: &Rules) {
        let members = members(list);
        if members.iter().any(|member| rules.names.contains(member)) {
            self.has_nonterminals = true;
        } else {
            self.terminals.extend(members);
        }
    }
}

/// What is known of the rules before the declarations are taken out.
#[derive(Default)]
struct Rules {
    names: HashSet<String>,
    /// The offset of each rule.
    starts: Vec<usize>,
    /// The offset of the first.
    first: usize,
    /// The words on their right sides.
    used: HashSet<String>,
    /// Whether their arrow is `=` or `:`, as a declaration's is.
    are_weak: bool,
}

impl Rules {
    fn new(text: &str, statements: &[Statement]) -> Self {
        let (mut strong, mut weak) = (Self::default(), Self::default());
        for line in lines(text) {
            let index = statements.partition_point(|statement| statement.label.start < line.start);
            let statement = statements
                .get(index)
                .filter(|statement| statement.label.start == line.start);
            let is_set =
                statement.is_some_and(|statement| text[statement.value.clone()].starts_with('{'));
            let mut right = text[line.clone()].starts_with('|').then_some(line.start);
            let marks = text[line.clone()].match_indices(['{', ',', ';', ':']);
            for at in marks.map(|(at, _)| line.start + at + 1).chain([line.start]) {
                let Some(head) = head(text, trim(text, at..line.end).start) else {
                    continue;
                };
                let rules = match is_weak(&text[head.arrow.clone()]) {
                    true if at > line.start || is_set => continue,
                    true => &mut weak,
                    false => {
                        right = right.or(Some(head.arrow.end)).min(Some(head.arrow.end));
                        &mut strong
                    }
                };
                rules.names.insert(bare(&text[head.name]));
                rules.starts.push(head.start);
            }
            let words = |from: usize| {
                let words =
                    text[from.min(line.end)..line.end].split(|c| !is_letter(c) && c != '\'');
                words.map(str::to_owned)
            };
            match right {
                Some(from) => strong.used.extend(words(from)),
                None if !is_set => weak.used.extend(words(line.start)),
                None => {}
            }
        }
        // A stray `p->next` in a yacc action does not make `->` the arrow.
        weak.are_weak = true;
        let is_weak = strong.starts.is_empty() || weak.starts.len() > strong.starts.len() + 4;
        let mut rules = if is_weak { weak } else { strong };
        rules.starts.order_with(&usize::cmp);
        rules.first = rules.starts.first().copied().unwrap_or(0);
        rules
    }

    /// Whether `label` can name a declaration. `T` often names both the terminals and a rule.
    fn leaves_free(&self, label: &str) -> bool {
        !self.used.contains(label) || self.names.contains(label)
    }

    fn any_within(&self, part: &Range<usize>) -> bool {
        let next = self.starts.partition_point(|&at| at < part.start);
        !self.are_weak && self.starts.get(next).is_some_and(|at| part.contains(at))
    }

    /// The `,` or `;` that stands before each rule of `block` but its first.
    fn separator(&self, text: &str, block: &Range<usize>) -> Option<char> {
        let later = self.starts.iter().filter(|at| block.contains(at)).skip(1);
        let mut marks = later.map(|&at| text[..at].trim_end().chars().next_back());
        let first = marks.next()??;
        (",;".contains(first) && marks.all(|mark| mark == Some(first))).then_some(first)
    }
}

/// Each `label = value` that starts a line, or follows another in brackets.
fn statements(text: &str) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let (mut brackets, mut done) = (0, 0);
    for line in lines(text) {
        let mut at = line.start.max(done);
        while at < line.end
            && let Some(statement) = statement(text, trim(text, at..line.end), &mut brackets)
        {
            (at, done) = (statement.end, statement.end);
            statements.push(statement);
        }
    }
    statements
}

fn statement(text: &str, line: Range<usize>, brackets: &mut usize) -> Option<Statement> {
    let sign = line.start + text[line.clone()].find(['=', ':'])?;
    let label = trim(text, line.start..sign);
    let after = text[sign + 1..]
        .strip_prefix('=')
        .unwrap_or(&text[sign + 1..]);
    if label.is_empty()
        || label.len() > MAX_LABEL
        || text[label.clone()].contains(['|', '"', '{', '→', '>', ','])
        || after.starts_with([':', '>'])
    {
        return None;
    }
    let start = text.len() - after.trim_start().len();
    let end = if opens_brackets(&text[start..]) && *brackets < MAX_BRACKETS {
        *brackets += 1;
        match text[start..].starts_with('{') {
            true => closing_brace(text, start)? + 1,
            false => {
                let last = components(text, start..text.len()).pop()?;
                last.end + text[last.end..].find([')', '>'])? + 1
            }
        }
    } else {
        let list = text.get(start..line.end)?.trim_end_matches([';', '.', ',']);
        let is_list = !list.is_empty() && !opens_brackets(list);
        let has_arrow = ["->", "→", "::="].iter().any(|arrow| list.contains(arrow));
        (is_list && !has_arrow).then_some(start + list.len())?
    };
    Some(Statement {
        label,
        value: start..end,
        end: end + run(&text[end..], |c| " \t,;.".contains(c)),
    })
}

/// Whether `value` opens a set or a tuple. `<N, T, P, S>` is a tuple, and `<expr>` a name.
fn opens_brackets(value: &str) -> bool {
    value.starts_with(['{', '(']) || value.starts_with('<') && angle_name(value).is_none()
}

/// The `}` for the `{` at `open`. Braces may be terminals, so one on a line of its own is surest.
fn closing_brace(text: &str, open: usize) -> Option<usize> {
    let (mut depth, mut last) = (0_usize, None);
    let ends_line = |at: usize| {
        let rest = text[at + 1..].trim_start_matches([' ', '\t', ',', ';', '.']);
        rest.is_empty() || rest.starts_with('\n')
    };
    for (offset, brace) in text[open..].match_indices(['{', '}']) {
        let at = open + offset;
        let before = text[..at].trim_end_matches([' ', '\t']);
        if before.ends_with(['"', '\'']) && text[at + 1..].starts_with(['"', '\'']) {
            continue;
        }
        depth = if brace == "{" {
            depth + 1
        } else {
            depth.saturating_sub(1)
        };
        if brace == "}" && ends_line(open) && before.ends_with('\n') && ends_line(at) {
            return Some(at);
        }
        let is_within_rule =
            ends_line(open) && !ends_line(at) && !text[at + 1..].starts_with([',', ')']);
        if depth == 0 && !is_within_rule {
            return Some(at);
        }
        last = Some(at).filter(|_| brace == "}").or(last);
    }
    last
}

/// The parts of the tuple that opens at `tuple.start`, without their whitespace.
fn components(text: &str, tuple: Range<usize>) -> Vec<Range<usize>> {
    const MOST: usize = 8;
    let mut parts = Vec::new();
    let mut at = tuple.start;
    while parts.len() < MOST && at < tuple.end && text[at..].starts_with(['(', '<', ',']) {
        let start = at + 1 + run(&text[at + 1..], char::is_whitespace);
        let is_name = |c: char| !",)>|".contains(c) && !c.is_whitespace();
        let end = match angle_name(&text[start..]) {
            _ if text[start..].starts_with('{') => closing_brace(text, start).map(|at| at + 1),
            Some(length) => Some(start + length),
            None => Some(start + run(&text[start..], is_name)),
        };
        let Some(end) = end else { break };
        parts.push(start..end);
        at = end + run(&text[end..], char::is_whitespace);
        if text[at..].starts_with([')', '>']) {
            return parts;
        }
    }
    Vec::new()
}

/// The symbols of a list with commas or whitespace between them.
fn members(list: &str) -> Vec<String> {
    let mut members = Vec::new();
    for word in list.split(|c: char| c == ',' || c.is_whitespace()) {
        let is_quoted =
            word.len() > 2 && word.starts_with(['\'', '"']) && word.ends_with(['\'', '"']);
        match word {
            "" => {}
            _ if is_quoted => members.push(word[1..word.len() - 1].to_owned()),
            _ if word.len() > 2 && word.ends_with('>') => members.push(bare(word)),
            _ => members.push(word.to_owned()),
        }
    }
    let commas = list.matches(',').count();
    if commas > 0 && commas + 1 != members.len() {
        members.push(",".to_owned());
    }
    members
}

//! Finds where each rule starts and ends, and the atoms of its right side.
//!
//! Nothing is reported here, since the layout also serves to tell which notation a text is in.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Terminator;

use super::atoms::{Atom, Sort, scan};
use super::comments::{remarks, rule_marks};
use super::declarations::Declared;
use super::numbers::margin_numbers;
use crate::read::head::{Head, arrow, head, is_weak, number, shorter_arrow};
use crate::read::page::{erase, lines, run, trim};
use crate::read::{Purpose, Reader};
use crate::words::{is_letter, is_short};

pub(in crate::read) struct Layout {
    /// The page with only its rules and the lines above them.
    pub text: String,
    /// The lines above the first rule.
    pub preamble: Vec<Range<usize>>,
    pub rules: Vec<Rule>,
    /// The arrow that most rules have.
    pub arrow: String,
    /// The mark that ends rules.
    pub terminator: Option<char>,
    /// Warnings of what may have been laid out wrongly.
    pub warnings: Vec<Diagnostic>,
    pub declared: Declared,
    pub comments: Vec<Range<usize>>,
    /// The `#name` marks of semantic actions.
    pub actions: Vec<Range<usize>>,
    /// What else is erased in `text`: declarations, and the marks and numbers beside rules.
    pub erased: Vec<(Range<usize>, Purpose)>,
}

impl Layout {
    /// The atoms of all the rules.
    pub(super) fn atoms(&self) -> Vec<&Atom> {
        let mut atoms = Vec::new();
        for rule in &self.rules {
            atoms.extend(&rule.atoms);
        }
        atoms
    }

    pub(super) fn first_bar(&self) -> Option<&Atom> {
        self.atoms().into_iter().find(|atom| atom.sort == Sort::Bar)
    }
}

pub(in crate::read) struct Rule {
    pub head: Head,
    /// The right side, without a terminator.
    pub atoms: Vec<Atom>,
    /// Lines among the atoms that nothing joins to the rule.
    pub strays: Vec<Range<usize>>,
    pub end: usize,
    /// The `;` or `.` that comes last, whether or not it is a terminator.
    pub mark: Option<char>,
}

/// A rule's lines, before it is known what ends it.
struct Draft {
    head: Head,
    lines: Vec<Range<usize>>,
    /// Whether another rule follows on its line.
    shares: bool,
}

impl Draft {
    fn new(head: Head) -> Self {
        Self {
            head,
            lines: Vec::new(),
            shares: false,
        }
    }
}

impl Reader<'_> {
    pub(in crate::read) fn layout(&self) -> Layout {
        let mut text = self.page.text.clone();
        let mut erased = Vec::new();
        let mut take_out = |text: &mut String, pieces: Vec<Range<usize>>, purpose| {
            for piece in pieces {
                erase(text, piece.clone());
                erased.push((piece, purpose));
            }
        };
        let marks = rule_marks(&text);
        take_out(&mut text, marks, Purpose::Rule);
        let numbers = margin_numbers(&text);
        take_out(&mut text, numbers, Purpose::Comment);
        let remarks = remarks(&self.page, &text);
        for remark in remarks.comments.iter().chain(&remarks.actions) {
            erase(&mut text, remark.clone());
        }
        // A comment may follow a number: `S -> a (1) // the start`.
        let numbers = margin_numbers(&text);
        take_out(&mut text, numbers, Purpose::Comment);
        let declared = Declared::new(&text);
        take_out(&mut text, declared.pieces.clone(), Purpose::Declaration);

        let mut warnings = Vec::from_iter(remarks.warning);
        let lines = lines(&text);
        let arrow = main_arrow(&text, &lines);
        let (mut preamble, mut drafts) = self.drafts(&text, lines, arrow, declared.separator);
        if let Some(title) = title(&text, &drafts) {
            let draft = drafts.remove(0);
            if title.end > draft.head.arrow.end {
                let help = "put `#` before it to say so; a rule would be one that nothing uses";
                warnings.push(self.page.warning(
                    title.clone(),
                    "this line is read as a title",
                    help,
                ));
            }
            let below = draft
                .lines
                .into_iter()
                .filter(|line| line.start > title.end);
            preamble.extend([title.clone()].into_iter().chain(below));
        }
        let mut names = drafts.iter().map(|draft| &text[draft.head.name.clone()]);
        let angled = names.find(|name| name.starts_with('<'));
        let marks: Vec<_> = drafts
            .iter()
            .map(|draft| self.closing_mark(&text, draft))
            .collect();
        let terminator = self.terminator(&text, &drafts, &marks, &declared);
        let is_sentence = self.ends_a_sentence(&text, &drafts, terminator);
        let (count, mut rules) = (drafts.len(), Vec::new());
        for (draft, mark) in drafts.into_iter().zip(marks) {
            let closing = if is_sentence && rules.len() + 1 == count {
                mark
            } else {
                terminator
            };
            rules.push(self.rule(&text, draft, mark, closing, angled));
        }
        let mut layout = Layout {
            rules,
            arrow: arrow.to_owned(),
            text,
            preamble,
            terminator,
            warnings,
            declared,
            comments: remarks.comments,
            actions: remarks.actions,
            erased,
        };
        self.read_slashes_as_bars(&mut layout);
        layout
    }

    /// The mark that ends rules. `marks` holds the one that each rule ends with.
    fn terminator(
        &self,
        text: &str,
        drafts: &[Draft],
        marks: &[Option<char>],
        declared: &Declared,
    ) -> Option<char> {
        match self.settings.terminator {
            Some(Terminator::Line) => return None,
            Some(Terminator::Mark(mark)) => return Some(mark),
            None if declared.separator.is_some() => return declared.separator,
            None => {}
        }
        if let Some(index) = drafts.iter().position(|draft| draft.shares) {
            return marks[index];
        }
        let mark = marks.first().copied().flatten()?;
        let (&last, others) = marks.split_last()?;
        // The rules may be one sentence: `S → aA,` and below it `A → b.`
        let is_clause = mark == ',' || !self.page.is_typed_ascii(drafts[0].lines.last()?.end - 1);
        let closes_all = last == Some(mark) && mark != ','
            || is_clause && !others.is_empty() && self.ends_a_sentence(text, drafts, Some(mark));
        let is_usual = closes_all && others.iter().all(|&other| other == Some(mark));
        (is_usual && !declared.terminals.contains(&mark.to_string())).then_some(mark)
    }

    /// Whether the last rule ends with a full stop: a `。`, or the `.` of `S → A b, A → a.`
    fn ends_a_sentence(&self, text: &str, drafts: &[Draft], terminator: Option<char>) -> bool {
        let Some(line) = drafts.last().and_then(|draft| draft.lines.last()) else {
            return false;
        };
        let Some(before) = text[line.clone()].strip_suffix('.') else {
            return false;
        };
        let is_tight = before.ends_with(|c: char| !c.is_whitespace() && c != '|');
        let is_listed = terminator == Some(',') || drafts.iter().any(|draft| draft.shares);
        self.settings.terminator != Some(Terminator::Line)
            && (self.page.typed(line.clone()).ends_with('。') || is_tight && is_listed)
    }

    fn drafts(
        &self,
        text: &str,
        lines: Vec<Range<usize>>,
        main: &str,
        separator: Option<char>,
    ) -> (Vec<Range<usize>>, Vec<Draft>) {
        let mut preamble = Vec::new();
        let mut drafts: Vec<Draft> = Vec::new();
        let (mut done, mut margin) = (0, 0);
        for line in lines {
            if line.end <= done {
                continue;
            }
            let indent = line.start - text[..line.start].rfind('\n').map_or(0, |at| at + 1);
            let mut found = head(text, line.start).filter(|_| line.start >= done);
            if let Some(head) = &mut found
                && let Some(arrow) = shorter_arrow(text, head, Some(main))
            {
                head.arrow.end = head.arrow.start + arrow.len();
            }
            let found = found.filter(|head| {
                let (name, arrow) = (&text[head.name.clone()], &text[head.arrow.clone()]);
                let right = &text[head.arrow.end.min(line.end)..line.end];
                let last_line = drafts.last().and_then(|draft| draft.lines.last());
                let follows_bar = last_line.is_some_and(|last| text[last.clone()].ends_with('|'));
                if !is_weak(arrow) {
                    true
                } else if arrow == main {
                    // `id = E`, indented below a closing `|`, is an alternative.
                    !(follows_bar && indent > margin)
                } else if drafts.is_empty() {
                    // `G: S -> a`, `P:` and `G = (…)` are titles.
                    is_short(name)
                        && !right.is_empty()
                        && !right.contains(main)
                        && !right.trim_start().starts_with('(')
                } else {
                    indent <= margin
                }
            });
            let mut rest = line.start.max(done)..line.end;
            if let Some(head) = found {
                (done, margin) = (head.arrow.end, indent);
                drafts.push(Draft::new(head));
                if done > line.end {
                    continue;
                }
                rest.start = done;
            } else if drafts.is_empty() {
                // `G[S]: S -> a` has its title on the line of its first rule.
                let colon = text[line.clone()].find(':').map(|at| line.start + at + 1);
                let after = colon.and_then(|colon| head(text, trim(text, colon..line.end).start));
                let Some(head) = after.filter(|head| {
                    head.arrow.end <= line.end && !is_weak(&text[head.arrow.clone()])
                }) else {
                    preamble.push(line);
                    continue;
                };
                preamble.push(trim(text, line.start..head.start));
                rest.start = head.arrow.end;
                drafts.push(Draft::new(head));
            }
            while let Some(draft) = drafts.last_mut() {
                let is_numbered = draft.head.start < draft.head.name.start;
                let next = match is_numbered.then(|| next_numbered(text, rest.clone())) {
                    Some(Some(head)) => Some(head),
                    _ => self.next_on_line(text, rest.clone(), main, separator),
                };
                let end = next.as_ref().map_or(rest.end, |head| head.start);
                draft
                    .lines
                    .extend(Some(trim(text, rest.start..end)).filter(|part| !part.is_empty()));
                let Some(head) = next else { break };
                draft.shares = true;
                rest.start = head.arrow.end;
                drafts.push(Draft::new(head));
            }
        }
        (preamble, drafts)
    }

    /// The head of a further rule within `line`, after a closing mark.
    fn next_on_line(
        &self,
        text: &str,
        line: Range<usize>,
        main: &str,
        separator: Option<char>,
    ) -> Option<Head> {
        let text = &text[..line.end];
        let mut marks = text[line.clone()].match_indices([';', '.', ',']);
        marks.find_map(|(offset, mark)| {
            let at = line.start + offset;
            let is_allowed = match self.settings.terminator {
                Some(Terminator::Line) => false,
                Some(Terminator::Mark(set)) => mark.starts_with(set),
                None => !is_weak(main) || mark != "," && text.ends_with(mark),
            };
            if !is_allowed || text[..at].ends_with('\\') {
                return None;
            }
            let head = head(text, at + 1 + run(&text[at + 1..], char::is_whitespace))?;
            let (name, arrow) = (&text[head.name.clone()], &text[head.arrow.clone()]);
            let is_rule = mark == ";"
                || separator.is_some_and(|separator| mark.starts_with(separator))
                || self.settings.terminator.is_some()
                || text.ends_with(mark)
                || is_short(name)
                || name.starts_with('<');
            (is_rule && (arrow == main || !is_weak(arrow))).then_some(head)
        })
    }

    fn closing_mark(&self, text: &str, draft: &Draft) -> Option<char> {
        let last = &text[draft.lines.last()?.clone()];
        let mark = last.chars().next_back().filter(|c| ";.,".contains(*c))?;
        let before = &last[..last.len() - 1];
        let is_escaped = before.ends_with('\\') && !before.ends_with("\\\\");
        let is_ellipsis = last.ends_with("...") && !last.ends_with("....");
        (!is_escaped && !is_ellipsis).then_some(mark)
    }

    fn rule(
        &self,
        text: &str,
        draft: Draft,
        mark: Option<char>,
        terminator: Option<char>,
        angled: Option<&str>,
    ) -> Rule {
        let end = draft
            .lines
            .last()
            .map_or(draft.head.arrow.end, |line| line.end);
        let is_closed = mark.is_some() && (mark == terminator || draft.shares);
        let mut rule = Rule {
            head: draft.head,
            atoms: Vec::new(),
            strays: Vec::new(),
            end,
            mark,
        };
        let mut previous = rule.head.arrow.clone();
        for mut line in draft.lines {
            let whole = line.clone();
            line.end -= usize::from(is_closed && line.end == end);
            if text[previous.end..line.start].contains('\n') {
                let opens = |at: usize| {
                    let rest = &text[at..line.end];
                    let length = arrow(rest).filter(|&length| {
                        !is_weak(&rest[..length]) || rest[..length] == text[rule.head.arrow.clone()]
                    });
                    length
                        .or(rest.starts_with('|').then_some(0))
                        .map(|length| at..at + length)
                };
                let numbered =
                    number(&text[line.clone()]).and_then(|length| opens(line.start + length));
                let after_bar = rule.atoms.last().is_some_and(|atom| atom.sort == Sort::Bar);
                match numbered.or_else(|| opens(line.start)) {
                    Some(opening) => {
                        line.start = opening.end;
                        if !opening.is_empty() {
                            rule.atoms.push(Atom {
                                sort: Sort::Bar,
                                at: opening,
                            });
                        }
                    }
                    None if line.is_empty() => {}
                    None => {
                        let has_arrow = ["->", "→", "::="].iter().any(|arrow| {
                            text[line.clone()].contains(arrow)
                                && text[line.clone()].starts_with(|c| is_letter(c) || c == '<')
                                && text[rule.head.arrow.clone()] == **arrow
                        });
                        let runs_on = is_closed
                            && mark.is_some_and(|mark| !text[previous.clone()].ends_with(mark));
                        if has_arrow || !(after_bar || rule.atoms.is_empty() || runs_on) {
                            rule.strays.push(whole.clone());
                        }
                    }
                }
            }
            scan(&self.page, text, line, angled, &mut rule.atoms);
            previous = whole;
        }
        rule
    }
}

/// The head of a further rule within `line`, after a space and its own `(2)`.
fn next_numbered(text: &str, line: Range<usize>) -> Option<Head> {
    let text = &text[..line.end];
    let mut gaps = text[line.clone()].match_indices([' ', '\t', ';', ',']);
    gaps.find_map(|(offset, _)| {
        let at = line.start + offset + 1;
        // A bare digit or a bullet could as well be a terminal.
        let number = text[at..at + number(&text[at..])?].trim_end();
        let is_marked =
            number.contains(char::is_numeric) && !number.ends_with(|c: char| c.is_ascii_digit());
        head(text, at)
            .filter(|head| is_marked && head.name.start > at && !is_weak(&text[head.arrow.clone()]))
    })
}

/// The first draft, if it is a heading such as `Grammar:` that has nothing to do with the others.
fn title(text: &str, drafts: &[Draft]) -> Option<Range<usize>> {
    let (first, others) = drafts.split_first().filter(|(_, rest)| !rest.is_empty())?;
    let (name, arrow) = (&text[first.head.name.clone()], first.head.arrow.clone());
    let names_start = |line: &&Range<usize>| {
        text[arrow.end..line.start].contains('\n') && text[line.start..].starts_with("start ")
    };
    let last = first.lines.iter().rfind(|line| !names_start(line));
    let end = last.map_or(arrow.end, |line| line.end);
    let body = &text[arrow.end..end];
    let words = |text| str::split(text, |c| !is_letter(c) && c != '\'');
    let names: HashSet<_> = (others.iter().map(|other| &text[other.head.name.clone()])).collect();
    let is_prose = body.split_whitespace().count() > 2
        && !body.contains(['|', '\'', '"', ';', '\n'])
        && !words(body).any(|word| names.contains(word));
    let is_title = &text[arrow] == ":"
        && name.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
        && !is_short(name)
        && (body.is_empty() || is_prose)
        && !words(&text[end..]).any(|word| word == name);
    is_title.then_some(first.head.start..end)
}

/// The arrow of most rules. A colon or `=` must outnumber a surer arrow twice over.
fn main_arrow<'a>(text: &'a str, lines: &[Range<usize>]) -> &'a str {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for head in lines.iter().filter_map(|line| head(text, line.start)) {
        let shorter = shorter_arrow(text, &head, None);
        let arrow = shorter.unwrap_or(&text[head.arrow.clone()]);
        let known = counts.iter().position(|&(known, _)| known == arrow);
        let index = known.unwrap_or_else(|| {
            counts.push((arrow, 0));
            counts.len() - 1
        });
        counts[index].1 += match arrow {
            // `R->>` may have either arrow, and `R->> x` gives way to `->` on a tie.
            _ if shorter.is_some() => 1,
            "->>" if head.name.end == head.arrow.start => 4,
            _ if is_weak(arrow) => 2,
            _ => 5,
        };
    }
    let mut best = (0, "->");
    for (arrow, count) in counts {
        best = best.max((count, arrow));
    }
    best.1
}

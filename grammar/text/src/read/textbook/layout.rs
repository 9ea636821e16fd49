//! A page in; where each rule starts and ends out, with the atoms of its right side.
//!
//! Nothing is reported here, since the layout also serves to tell which notation a text is in.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Terminator;

use super::atoms::{Atom, Sort, scan};
use super::comments::without_comments;
use super::numbers::blank_margin_numbers;
use crate::read::Reader;
use crate::read::head::{Head, arrow, head, is_weak, number};
use crate::read::page::{lines, run, trim};
use crate::words::{is_letter, is_short};

pub(in crate::read) struct Layout {
    /// The page without its comments.
    pub text: String,
    /// The lines above the first rule.
    pub preamble: Vec<Range<usize>>,
    pub rules: Vec<Rule>,
    /// The arrow that most rules have.
    pub arrow: String,
    /// The mark that ends rules.
    pub terminator: Option<char>,
    /// Warnings of what may have been laid out wrongly.
    pub doubts: Vec<Diagnostic>,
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

impl Reader<'_> {
    pub(in crate::read) fn layout(&self) -> Layout {
        let (mut text, doubt) = without_comments(&self.page);
        blank_margin_numbers(&mut text);
        let mut doubts = Vec::from_iter(doubt);
        let lines = lines(&text);
        let arrow = main_arrow(&text, &lines);
        let (mut preamble, mut drafts) = self.drafts(&text, lines, arrow);
        if let Some(title) = title(&text, &drafts) {
            let draft = drafts.remove(0);
            if title.end > draft.head.arrow.end {
                let help = "put `#` before it to say so; a rule would be one that nothing uses";
                doubts.push(self.doubt(title.clone(), "this line is read as a title", help));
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
        let terminator =
            match self.settings.terminator {
                Some(Terminator::Line) => None,
                Some(Terminator::Mark(mark)) => Some(mark),
                None => match drafts.iter().position(|draft| draft.shares) {
                    Some(index) => marks[index],
                    None => marks.first().copied().flatten().filter(|&mark| {
                        mark != ',' && marks.iter().all(|&other| other == Some(mark))
                    }),
                },
            };
        let rules = drafts
            .into_iter()
            .zip(marks)
            .map(|(draft, mark)| self.rule(&text, draft, mark, terminator, angled));
        let mut layout = Layout {
            rules: rules.collect(),
            arrow: arrow.to_owned(),
            text,
            preamble,
            terminator,
            doubts,
        };
        self.read_slashes_as_bars(&mut layout);
        layout
    }

    fn drafts(
        &self,
        text: &str,
        lines: Vec<Range<usize>>,
        main: &str,
    ) -> (Vec<Range<usize>>, Vec<Draft>) {
        let mut preamble = Vec::new();
        let mut drafts: Vec<Draft> = Vec::new();
        let (mut done, mut margin) = (0, 0);
        for line in lines {
            if line.end <= done {
                continue;
            }
            let indent = line.start - text[..line.start].rfind('\n').map_or(0, |at| at + 1);
            let found = head(text, line.start).filter(|head| {
                let (name, arrow) = (&text[head.name.clone()], &text[head.arrow.clone()]);
                let is_last = head.arrow.end >= line.end;
                let follows_bar = drafts
                    .last()
                    .and_then(|draft| draft.lines.last())
                    .is_some_and(|last| text[last.clone()].ends_with('|'));
                line.start >= done
                    && match drafts.is_empty() {
                        _ if !is_weak(arrow) => true,
                        _ if arrow == main => !(follows_bar && indent > margin),
                        true => {
                            !is_last
                                && is_short(name)
                                && !text[head.arrow.end..line.end].contains(main)
                                && !text[head.arrow.end..line.end].trim_start().starts_with('(')
                        }
                        false => indent <= margin,
                    }
            });
            let mut rest = line.start.max(done)..line.end;
            if let Some(head) = found {
                (done, margin) = (head.arrow.end, indent);
                drafts.push(Draft {
                    head,
                    lines: Vec::new(),
                    shares: false,
                });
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
                drafts.push(Draft {
                    head,
                    lines: Vec::new(),
                    shares: false,
                });
            }
            while let Some(draft) = drafts.last_mut() {
                let is_numbered = draft.head.start < draft.head.name.start;
                let next = match is_numbered.then(|| next_numbered(text, rest.clone())) {
                    Some(Some(head)) => Some(head),
                    _ => self.next_on_line(text, rest.clone(), main),
                };
                let end = next.as_ref().map_or(rest.end, |head| head.start);
                draft
                    .lines
                    .extend(Some(trim(text, rest.start..end)).filter(|part| !part.is_empty()));
                let Some(head) = next else { break };
                draft.shares = true;
                rest.start = head.arrow.end;
                drafts.push(Draft {
                    head,
                    lines: Vec::new(),
                    shares: false,
                });
            }
        }
        (preamble, drafts)
    }

    /// The head of a further rule within `line`, after a closing mark.
    fn next_on_line(&self, text: &str, line: Range<usize>, main: &str) -> Option<Head> {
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

/// The head of a further rule within `line`, after a blank and its own `(2)`.
fn next_numbered(text: &str, line: Range<usize>) -> Option<Head> {
    let text = &text[..line.end];
    let mut blanks = text[line.clone()].match_indices([' ', '\t', ';', ',']);
    blanks.find_map(|(offset, _)| {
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
    let names: HashSet<_> = (others.iter().map(|it| &text[it.head.name.clone()])).collect();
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
    let mut counts = BTreeMap::new();
    for head in lines.iter().filter_map(|line| head(text, line.start)) {
        let arrow = &text[head.arrow];
        *counts.entry(arrow).or_insert(0) += if is_weak(arrow) { 2 } else { 5 };
    }
    counts
        .into_iter()
        .max_by_key(|&(_, count)| count)
        .map_or("->", |(arrow, _)| arrow)
}

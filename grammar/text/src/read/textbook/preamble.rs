//! Reads the lines above the first rule: a title, the start rule, or the symbol for ε.

use std::collections::HashSet;
use std::ops::Range;

use super::layout::Layout;
use crate::read::head::{bare, head, is_weak};
use crate::read::{Purpose, Reader};
use crate::words::{is_epsilon, is_letter, is_short};

impl Reader<'_> {
    /// Reads titles and declarations. `alone` holds the terminals that are a whole alternative.
    pub(in crate::read) fn preamble(
        &mut self,
        layout: &Layout,
        lines: &[Range<usize>],
        rules: &HashSet<String>,
        alone: &HashSet<&str>,
    ) -> Option<String> {
        let text = &layout.text;
        let mut epsilon = None;
        for at in lines.iter().cloned() {
            let line = &text[at.clone()];
            let words: Vec<_> = line
                .trim_end_matches([';', '.'])
                .split([' ', '\t', ':', '='])
                .filter(|word| !word.is_empty())
                .collect();
            let keyword = words.first().map_or(String::new(), |word| {
                word.trim_start_matches('%').to_lowercase()
            });
            let is_start = matches!(keyword.as_str(), "start" | "axiom" | "开始符号");
            let is_rule = |word: &&str| rules.contains(&bare(word));
            let bracketed = line
                .split_once(['[', '('])
                .and_then(|(_, rest)| rest.split_once([']', ')']))
                .map(|(name, _)| name);
            let mut purpose = Purpose::Declaration;
            let piece = at.clone();
            match words[..] {
                [_, name] | [_, "symbol" | "Symbol" | "rule", name] if is_start => {
                    self.syntax.options.start = Some(self.name(bare(name), at));
                }
                _ if keyword.ends_with("terminals") => purpose = Purpose::LeftOut,
                [_, symbol] if is_epsilon(&keyword) => epsilon = Some(symbol.to_owned()),
                [symbol] if is_epsilon(symbol) => {}
                [symbol] if alone.contains(symbol) && self.settings.epsilon.is_some() => {}
                // Another number is likelier to be the count of the rules.
                [symbol] if alone.contains(symbol) && !symbol.parse().is_ok_and(|n: u32| n > 0) => {
                    let message = format!("this line is read as declaring `{symbol}` to be ε");
                    self.guess(
                        at,
                        message,
                        "epsilon",
                        [symbol, "none"],
                        "makes it a terminal",
                    );
                    epsilon = Some(symbol.to_owned());
                }
                [name] if is_rule(&name) && !line.ends_with(':') => {
                    self.warn_of_start(at.clone(), &bare(name));
                    self.syntax.options.start = Some(self.name(bare(name), at));
                }
                _ if line.ends_with(':') && bracketed.as_ref().is_some_and(is_rule) => {
                    self.syntax.options.start = bracketed.map(|name| self.name(bare(name), at));
                }
                [first, _, ..]
                    if is_rule(&first) && !is_article(&words)
                        || (is_short(first) || first.starts_with('<'))
                            && words.iter().any(is_rule)
                            && !line.contains('=') =>
                {
                    self.unreadable(line, at)
                }
                _ if line.contains(['|', '→', '\0', '\u{fffd}'])
                    || ["->", "::=", "<-", "- >"]
                        .iter()
                        .any(|arrow| line.contains(arrow)) =>
                {
                    self.unreadable(line, at)
                }
                _ => {
                    purpose = Purpose::LeftOut;
                    let mentions_rule = words.iter().skip(1).any(is_rule) && !line.ends_with(':');
                    let defines = head(line, 0).is_some_and(|head| &line[head.arrow] != ":");
                    // `**list** = item`, among rules that have this arrow.
                    let has_arrow = layout.arrow == "=" && line.contains(" = ");
                    if defines || has_arrow || mentions_rule && !line.contains('=') {
                        let help = "if it is a rule, give it the arrow of the others; if not, put \
                                    `#` before it";
                        self.warn(at, "this line is read as a title", help);
                    }
                }
            }
            self.claim(piece, purpose);
        }
        epsilon
    }

    fn warn_of_start(&mut self, at: Range<usize>, name: &str) {
        let message = format!("this line is read as naming the start rule, `{name}`");
        self.warn(at, &message, &format!("write `start {name}` to say so"));
    }

    /// Reports a text in which no rule was found, with the likeliest cause.
    pub(in crate::read) fn no_rules(&mut self, layout: &Layout) {
        let text = &layout.text;
        let has_cause = |line: &&Range<usize>| {
            let marks = ["->", "→", "::=", "<-", "\0", "\u{fffd}"];
            marks
                .iter()
                .any(|mark| text[(*line).clone()].contains(mark))
        };
        if let Some(line) = layout.preamble.iter().find(has_cause) {
            return self.unreadable(&text[line.clone()], line.clone());
        }
        let is_rule = |comment: &&Range<usize>| {
            let rest = self.page.text[(*comment).clone()].trim_start_matches(['/', '#', ' ', '\t']);
            head(rest, 0).is_some_and(|head| !is_weak(&rest[head.arrow]))
        };
        if let Some(comment) = layout.comments.iter().find(is_rule) {
            let help = "take the comment mark off the lines that are rules";
            return self.error(comment.clone(), "every rule is inside a comment", help);
        }
        let Some(first) = layout.preamble.first() else {
            return self.no_rule_at_all();
        };
        // The lines may have an arrow that is not known here, or was spoilt by an encoding.
        let second = |line: &Range<usize>| text[line.clone()].split_whitespace().nth(1);
        let middle = &layout.preamble[layout.preamble.len() / 2];
        let mark = second(middle).filter(|mark| !mark.starts_with(is_letter));
        let count = layout
            .preamble
            .iter()
            .filter(|line| second(line) == mark)
            .count();
        let help = match mark {
            Some(mark) if count * 2 > layout.preamble.len() => {
                format!("if `{mark}` is meant as the arrow, replace it with `->`")
            }
            _ => "write each rule as `A -> a B | c`".to_owned(),
        };
        self.error(
            first.clone(),
            "there is no rule in this text: no line has an arrow",
            help,
        );
    }

    /// Takes over what the layout has set aside, and the start and terminals that it declares.
    pub(in crate::read) fn adopt_declarations(&mut self, layout: &Layout) {
        self.pieces.extend_from_slice(&layout.erased);
        self.terminals.clone_from(&layout.declared.terminals);
        if let Some((name, at)) = &layout.declared.start {
            self.syntax.options.start = Some(self.name(name, at.clone()));
            if layout.declared.is_start_a_guess {
                self.warn_of_start(at.clone(), name);
            }
        }
        for action in &layout.actions {
            self.claim(action.clone(), Purpose::Comment);
        }
        if let [first, others @ ..] = &layout.actions[..] {
            let others = match others.len() {
                0 => String::new(),
                count => format!(", with {count} more like it"),
            };
            let name = &self.page.text[first.clone()];
            let message = format!("`{name}` is read as a semantic action, and is left out{others}");
            let help = "put a terminal in quotes, and a space after the `#` of a comment";
            self.warn(first.clone(), &message, help);
        }
    }

    /// Reports `line`, which is no rule and continues none.
    pub(in crate::read) fn unreadable(&mut self, line: &str, at: Range<usize>) {
        let arrow = ["->", "→", "::="].iter().find_map(|arrow| line.find(arrow));
        let (message, help) = match arrow {
            _ if line.contains(['\0', '\u{fffd}']) => (
                "this line holds bytes that are not text",
                "save the file as UTF-8",
            ),
            Some(0) => (
                "this rule has no name before its arrow",
                "write the rule's name first, as in `A -> a`",
            ),
            Some(_) => (
                "the left side of a rule must be one name",
                "a context-free rule is written `A -> a B`; put a name with spaces in angle brackets",
            ),
            None if line.starts_with('|') => (
                "this alternative belongs to no rule",
                "write the rule's name and an arrow before it",
            ),
            None if line
                .trim_start_matches(|c| is_letter(c) || c == ' ')
                .starts_with("<-") =>
            {
                (
                    "`<-` is the arrow of a PEG, whose ordered choice is not supported",
                    "write `->` for the arrow and `|` between alternatives",
                )
            }
            None => (
                "this line is not a rule: it has no arrow",
                "write a rule as `A -> a B`, start a further alternative with `|`, or start a comment with `#`",
            ),
        };
        self.misfit(at, message, help);
    }
}

/// Whether the line is a sentence that starts with the word "A".
fn is_article(words: &[&str]) -> bool {
    words[0] == "A" && words[1..].iter().filter(|word| word.len() > 3).count() > 1
}

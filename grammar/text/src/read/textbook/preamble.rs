//! The lines above the first rule in; the start rule and the ε symbol that they declare out.

use std::collections::HashSet;
use std::ops::Range;

use crate::read::Reader;
use crate::read::head::bare;
use crate::words::{is_epsilon, is_letter, is_short};

impl Reader<'_> {
    /// Reads titles and declarations. `alone` holds the terminals that are a whole alternative.
    pub(in crate::read) fn preamble(
        &mut self,
        text: &str,
        lines: &[Range<usize>],
        rules: &HashSet<String>,
        alone: &HashSet<&str>,
    ) -> Option<String> {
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
            match words[..] {
                [_, name] | [_, "symbol" | "Symbol" | "rule", name] if is_start => {
                    self.syntax.options.start = Some(self.name(bare(name), at));
                }
                _ if keyword.ends_with("terminals") => {}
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
                    let message = format!(
                        "this line is read as naming the start rule, `{}`",
                        bare(name)
                    );
                    let help = format!("write `start {name}` to say so");
                    self.diagnostics
                        .push(self.doubt(at.clone(), message, &help));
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
                _ if words.iter().skip(1).any(is_rule)
                    && !line.ends_with(':')
                    && !line.contains('=') =>
                {
                    let help = "if it is a rule, give it an arrow; if not, put `#` before it";
                    self.diagnostics
                        .push(self.doubt(at, "this line is read as a title", help));
                }
                _ => {}
            }
        }
        epsilon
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
                "a context-free rule is written `A -> a B`; put a name with blanks in angle brackets",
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
        self.error(at, message, help);
    }
}

/// Whether the line is a sentence that starts with the word "A".
fn is_article(words: &[&str]) -> bool {
    words[0] == "A" && words[1..].iter().filter(|word| word.len() > 3).count() > 1
}

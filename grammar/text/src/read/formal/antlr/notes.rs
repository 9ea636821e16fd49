//! Reads what stands among the symbols of an ANTLR rule: labels, actions, options and commands.

use crate::read::formal::expression::{Branch, Expression};
use crate::read::formal::parse::{Parsed, Parser};
use crate::read::formal::scan::{Sort, Token};

/// The statements that drop a token, in lower case and without `this.`, `$` and the like.
const SKIPS: [&str; 7] = [
    "skip()",
    "channel=hidden",
    "channel=hiddenchannel",
    "channel=99",
    "setchannel(hidden)",
    "channel(hidden)",
    "settype(skip)",
];

/// An action with one of these may change what the lexer does.
const LEXER_WORDS: [&str; 6] = ["skip", "hidden", "channel", "settype", "more(", "mode("];

impl Parser<'_, '_> {
    /// Takes one thing that is no symbol, if one is next: a label, an action, an option, a command.
    pub(in crate::read::formal) fn antlr_note(&mut self, branch: &mut Branch) -> Parsed<bool> {
        let first = &self.tokens[0];
        let next = self
            .tokens
            .get(1)
            .map_or("", |token| self.reader.text(token));
        let text = self.reader.text(first);
        let count = match (&first.sort, text) {
            (Sort::Action, _) if next == "?" => return self.predicate(),
            (_, "=>") => return self.predicate(),
            (Sort::Action, _) => {
                branch.skips |= self.is_lexical && self.action_skips();
                1
            }
            (Sort::Name(_), _) if matches!(next, "=" | "+=") => 2,
            (Sort::Name(_), "options")
                if self
                    .tokens
                    .get(2)
                    .is_some_and(|token| token.sort == Sort::Arrow) =>
            {
                3
            }
            (Sort::Class, _) if !self.is_lexical && !branch.items.is_empty() => 1,
            (_, "^" | "!") => 1,
            (_, "<") => {
                let within = self.tokens.iter().take(32);
                let words: Vec<_> = within.map(|token| self.reader.text(token)).collect();
                let binds_right = words.starts_with(&["<", "assoc", "=", "right"]);
                let length = words.iter().position(|&word| word == ">");
                branch.binds_right |= binds_right && branch.items.is_empty();
                if binds_right && !branch.binds_right {
                    self.reader.warn(
                        first.at.start..self.tokens[length.unwrap_or(0)].at.end,
                        "`<assoc=right>` has no effect here, so the operator groups to the left",
                        "ANTLR ignores it too; move it to the start of the alternative",
                    );
                }
                1 + length.map_or_else(|| self.unexpected(), Ok)?
            }
            (_, "#")
                if matches!(
                    self.tokens.get(1),
                    Some(Token {
                        sort: Sort::Name(_),
                        ..
                    })
                ) =>
            {
                branch.label = Some(self.tokens[1].at.clone());
                2
            }
            (_, "->") => return self.commands(branch).map(|()| true),
            _ => return Ok(false),
        };
        (0..count).for_each(|_| drop(self.take()));
        Ok(true)
    }

    /// Whether the next action drops the token. It warns of one that only may.
    fn action_skips(&mut self) -> bool {
        let at = self.tokens[0].at.clone();
        let mut code = self.reader.page.text[at.start + 1..at.end - 1].to_ascii_lowercase();
        for noise in ["this.", "this->", "self.", "token.", "lexer.", "$", "_"] {
            code = code.replace(noise, "");
        }
        code.retain(|c| !c.is_whitespace());
        let is_plain = !code.contains(['{', '"', '\'', '/']) && !code.contains("if(");
        if is_plain && code.split(';').any(|statement| SKIPS.contains(&statement)) {
            return true;
        }
        if LEXER_WORDS.iter().any(|word| code.contains(word)) {
            self.reader.warn(
                at,
                "this action is not run, so the token is kept as it is",
                "if it drops the token, write `-> skip`",
            );
        }
        false
    }

    fn predicate(&mut self) -> Parsed<bool> {
        self.fail(
            self.tokens[0].at.clone(),
            "predicates are not supported",
            "take it out; in a macro, a guard `if(…)` does this work",
        )
    }

    /// What follows `->`: lexer commands, or in ANTLR 3 a tree to build.
    fn commands(&mut self, branch: &mut Branch) -> Parsed<()> {
        let (mut depth, mut is_hidden) = (0, false);
        while !self.tokens.is_empty() && (depth > 0 || !self.ends_branch()) {
            if self.mark() == ":" {
                return self.unexpected();
            }
            depth += i32::from(self.mark() == "(") - i32::from(self.mark() == ")");
            let Some(Sort::Name(word)) = self.take().filter(|_| self.is_lexical) else {
                continue;
            };
            match word.as_str() {
                "0" | "DEFAULT_TOKEN_CHANNEL" if depth > 0 => is_hidden = false,
                _ if depth > 0 => {}
                "skip" => branch.skips = true,
                "channel" => is_hidden = true,
                _ => {
                    let message = format!("the lexer command `{word}` is not supported");
                    return self.fail(self.last.clone(), message, "only `skip` and `channel` are");
                }
            }
        }
        branch.skips |= is_hidden;
        Ok(())
    }

    /// Whether `group` opens with ANTLR 3's `options { greedy = false; }`.
    pub(in crate::read::formal) fn asks_for_laziness(&self, group: &Expression) -> bool {
        let inner = self.reader.page.text[group.at.clone()]
            .strip_prefix('(')
            .unwrap_or_default();
        let options = inner
            .trim_start()
            .strip_prefix("options")
            .and_then(|rest| rest.split('}').next());
        options.is_some_and(|options| {
            options
                .split_whitespace()
                .collect::<String>()
                .contains("greedy=false")
        })
    }
}

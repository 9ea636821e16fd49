//! Expands the commands that a LaTeX text defines for itself.
//!
//! Notes often open with `\newcommand{\nt}[1]{\langle #1 \rangle}`, and then write `\nt{stmt}`.

use std::collections::HashMap;

use super::commands::name_at;
use super::typeset::argument;

/// Commands are expanded within one another only this deep, since one may use itself.
const MAX_DEPTH: usize = 8;

/// The most bytes that the bodies of commands may add to a text. Later uses are left as they are.
const MAX_ADDED: usize = 1_000_000;

struct Definition {
    parameters: usize,
    body: String,
}

#[derive(Default)]
struct Expander {
    definitions: HashMap<String, Definition>,
    added: usize,
    out: String,
}

/// `text` without its definitions, and with their uses expanded. Each line keeps its number.
pub fn expand(text: &str) -> String {
    let mut expander = Expander::default();
    expander.copy(&text.replace("\r\n", "\n").replace('\r', "\n"), 0);
    expander.out
}

impl Expander {
    fn copy(&mut self, mut rest: &str, depth: usize) {
        while let Some((before, after)) = rest.split_once('\\') {
            self.out += before;
            let name = name_at(after);
            rest = &after[name.len()..];
            if name.is_empty() {
                // In `\\to` the second backslash starts no command.
                let escaped = rest.chars().next().map_or(0, char::len_utf8);
                self.out += &format!("\\{}", &rest[..escaped]);
                rest = &rest[escaped..];
            } else if !self.define(name, &mut rest) && !self.call(name, &mut rest, depth) {
                self.out += &format!("\\{name}");
            }
        }
        self.out += rest;
    }

    /// Takes a definition off `rest`, if `command` starts one.
    fn define(&mut self, command: &str, rest: &mut &str) -> bool {
        if !matches!(
            command,
            "newcommand" | "renewcommand" | "providecommand" | "def"
        ) {
            return false;
        }
        let line = self.out.rsplit('\n').next().unwrap_or_default();
        if line.trim_start().starts_with('%') {
            return false;
        }
        let mut after = rest.trim_start_matches('*');
        let name = argument(&mut after).trim().trim_start_matches('\\');
        // `[2]`, or for `\def`, `#1#2`.
        let length = after.find(|c: char| !c.is_ascii_digit() && !"[]# ".contains(c));
        let (count, mut after) = after.split_at(length.unwrap_or(after.len()));
        let parameters = count
            .chars()
            .rev()
            .find_map(|c| c.to_digit(10))
            .unwrap_or(0) as usize;
        let body = match after.starts_with('{') {
            true => argument(&mut after),
            false => "",
        };
        let taken = &rest[..rest.len() - after.len()];
        self.out += &"\n".repeat(taken.matches('\n').count());
        *rest = after;
        if body.is_empty() {
            // The rest of a form that is not known here is left out as other setup is.
            self.out += &format!("\\{command} ");
            return true;
        }
        let body = body.replace("%\n", "").replace('\n', " ");
        self.definitions
            .insert(name.to_owned(), Definition { parameters, body });
        true
    }

    /// Takes the arguments off `rest` and expands `name`, if the text has defined it.
    fn call(&mut self, name: &str, rest: &mut &str, depth: usize) -> bool {
        let Some(Definition { parameters, body }) = self.definitions.get(name) else {
            return false;
        };
        if depth == MAX_DEPTH || self.added > MAX_ADDED {
            return false;
        }
        let arguments: Vec<_> = (0..*parameters).map(|_| argument(rest)).collect();
        let mut parts = body.split('#');
        let mut expansion = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let number = part.get(..1).and_then(|digit| digit.parse::<usize>().ok());
            match number.and_then(|number| arguments.get(number.checked_sub(1)?)) {
                Some(argument) if expansion.len() <= MAX_ADDED => {
                    expansion += &format!("{argument}{}", &part[1..])
                }
                _ => expansion += &format!("#{part}"),
            }
        }
        self.added += expansion.len() + 1;
        // The space keeps `\to` at the end of a body apart from a letter after the use.
        let ends_in_command = expansion
            .trim_end_matches(|c: char| c.is_ascii_alphabetic())
            .ends_with('\\');
        self.copy(&expansion, depth + 1);
        if ends_in_command {
            self.out.push(' ');
        }
        true
    }
}

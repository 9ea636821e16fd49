//! Writes out each `(?&NAME)` in a regular expression.

use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::nearest::nearest;
use ll1_syntax::{Fragment, Name};

/// The most bytes of a pattern with its fragments written out. Each of a few fragments can double
/// it.
const MAX_EXPANDED: usize = 1_000_000;

pub(super) struct Fragments<'a> {
    declared: &'a [Fragment],
    /// The text to put for each one, once that is known to be valid.
    texts: Vec<Option<String>>,
    is_used: Vec<bool>,
    /// Each fragment after those that it contains.
    order: Vec<usize>,
}

impl<'a> Fragments<'a> {
    /// Reports each fragment that is declared twice or contains itself.
    pub fn new(declared: &'a [Fragment], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut fragments = Self {
            declared,
            texts: vec![None; declared.len()],
            is_used: vec![false; declared.len()],
            order: Vec::new(),
        };
        let mut is_seen = vec![false; declared.len()];
        for (index, Fragment { name, .. }) in declared.iter().enumerate() {
            if let Some(first) = fragments.find(&name.text).filter(|&first| first != index) {
                let message = format!("fragment `{}` is declared twice", name.text);
                let error = Diagnostic::error(Kind::Name, name.span, message);
                diagnostics.push(error.related(declared[first].name.span, "first declared here"));
            } else if !is_seen[index] {
                fragments.visit(index, &mut is_seen, diagnostics);
            }
        }
        fragments
    }

    pub fn order(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.order)
    }

    /// Sets the text of a fragment. The flag `x` of a pattern must not change what its spaces mean.
    pub fn define(&mut self, index: usize, text: &str) {
        // A line end closes any comment that the fragment's own `x` has left open.
        let end = if text.contains('#') && ends_in_comment(text) {
            "\n"
        } else {
            ""
        };
        self.texts[index] = Some(format!("(?-x:{text}{end})"));
    }

    /// `regex` with its fragments written out; `None` if one is in error.
    pub fn expand(
        &mut self,
        regex: &Name,
        name: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let (mut text, mut copied, mut is_sound) = (String::new(), 0, true);
        for (range, wanted) in references(&regex.text) {
            let Some(index) = self.find(wanted) else {
                diagnostics.push(self.unknown(regex, wanted));
                return None;
            };
            self.is_used[index] = true;
            is_sound &= self.texts[index].is_some();
            text += &regex.text[copied..range.start];
            text += self.texts[index].as_deref().unwrap_or_default();
            copied = range.end;
            if text.len() > MAX_EXPANDED {
                let error =
                    Diagnostic::error(Kind::Limit, regex.span, format!("{name} is too large"));
                let note =
                    format!("with its fragments written out, it has over {MAX_EXPANDED} bytes");
                diagnostics.push(error.note(note));
                return None;
            }
        }
        is_sound.then(|| text + &regex.text[copied..])
    }

    /// An error may have hidden a use, so there is no warning beside one.
    pub fn warn_of_unused(&self, diagnostics: &mut Vec<Diagnostic>) {
        if diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        for (Fragment { name, .. }, &is_used) in self.declared.iter().zip(&self.is_used) {
            if !is_used {
                let message = format!("fragment `{}` is never used", name.text);
                let help = format!("a pattern uses it as `(?&{})`", name.text);
                diagnostics.push(Diagnostic::warning(Kind::Unused, name.span, message).help(help));
            }
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.declared
            .iter()
            .position(|fragment| fragment.name.text == name)
    }

    /// Adds `root` and all that it contains to the order, depth first.
    fn visit(&mut self, root: usize, is_seen: &mut [bool], diagnostics: &mut Vec<Diagnostic>) {
        let declared = self.declared;
        let mut path = vec![(root, references(&declared[root].regex.text))];
        is_seen[root] = true;
        while let Some((index, pending)) = path.last_mut() {
            let Some((_, name)) = pending.pop() else {
                self.order.push(*index);
                path.pop();
                continue;
            };
            pending.retain(|other| other.1 != name);
            let Some(inner) = self.find(name) else {
                continue;
            };
            if !std::mem::replace(&mut is_seen[inner], true) {
                path.push((inner, references(&declared[inner].regex.text)));
            } else if let Some(start) = path.iter().position(|open| open.0 == inner) {
                let mut cycle = String::new();
                for (open, _) in &path[start..] {
                    cycle += &format!("{} -> ", declared[*open].name.text);
                }
                let message = format!("fragment `{name}` contains itself: {cycle}{name}");
                let help = "a regular expression cannot nest; use a rule, or a `then` function";
                let error = Diagnostic::error(Kind::Token, declared[inner].regex.span, message);
                diagnostics.push(error.help(help));
            }
        }
    }

    fn unknown(&self, regex: &Name, wanted: &str) -> Diagnostic {
        let names = self.declared.iter().map(|fragment| &*fragment.name.text);
        let help = match nearest(wanted, names) {
            Some(near) => format!("did you mean `(?&{near})`?"),
            None => format!("declare it with `fragment {wanted} = \"…\";`"),
        };
        let message = format!("there is no fragment named `{wanted}`");
        Diagnostic::error(Kind::Name, regex.span, message).help(help)
    }
}

/// Whether a `)` after the valid regex `text` would be lost in a comment.
fn ends_in_comment(text: &str) -> bool {
    regex_syntax::parse(&format!("(?:{text})")).is_err()
}

/// Each `(?&NAME)` that is neither escaped nor in a class, and its name.
fn references(text: &str) -> Vec<(Range<usize>, &str)> {
    let (bytes, mut found) = (text.as_bytes(), Vec::new());
    let (mut at, mut classes) = (0, 0_usize);
    while at < bytes.len() {
        match bytes[at] {
            b'\\' => at += 1,
            b'[' => {
                classes += 1;
                // A bracket that comes first in a class stands for itself.
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => classes = classes.saturating_sub(1),
            b'(' if classes == 0 && bytes[at..].starts_with(b"(?&") => {
                let Some(length) = text[at..].find(')') else {
                    break;
                };
                found.push((at..at + length + 1, &text[at + 3..at + length]));
                at += length;
            }
            _ => {}
        }
        at += 1;
    }
    found
}

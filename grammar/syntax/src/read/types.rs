//! Finds where a Rust type ends. Nothing marks the end: a rule's type runs into its arrow, and a
//! group's into the next symbol.

use super::cursor::Index;
use super::lex::Sort;
use super::{MAX_NESTING, Reader};

impl Reader<'_> {
    /// The index after the type of a rule. In `F: fn() -> A -> …` the last arrow is the rule's.
    pub(super) fn rule_type_end(&self, at: Index) -> Option<Index> {
        let ends = self.type_ends(at);
        let before_arrow = ends.iter().rev().find(|&&end| self.is_arrow(end));
        before_arrow.or(ends.last()).copied()
    }

    /// The index after the longest type at `at`.
    pub(super) fn type_end(&self, at: Index) -> Option<Index> {
        self.type_ends(at).pop()
    }

    /// The index after the `>` that matches the `<` at `at`.
    pub(super) fn angles_end(&self, mut at: Index) -> Option<Index> {
        self.after(at, "<")?;
        let mut depth = 0;
        loop {
            let token = self.token(at)?;
            match token.sort {
                Sort::Mark('-') if self.is(at, "->") => {
                    at += 2;
                    continue;
                }
                Sort::Mark('<') if depth > MAX_NESTING => return None,
                Sort::Mark('<') => depth += 1,
                Sort::Mark('>') if depth == 1 => return Some(token.after),
                Sort::Mark('>') => depth -= 1,
                Sort::Mark(';' | '|') => return None,
                _ => {}
            }
            at = token.after;
        }
    }

    /// The index after the path at `at`, with its generic arguments.
    pub(super) fn path_end(&self, at: Index) -> Option<Index> {
        let mut at = self.angles_end(at).unwrap_or(at);
        loop {
            at = self.after(at, "::").unwrap_or(at);
            at = self.after(at, "$").unwrap_or(at);
            self.word(at)?;
            at += 1;
            let arguments = self.after(at, "::").unwrap_or(at);
            at = self.angles_end(arguments).unwrap_or(at);
            if !self.is(at, "::") || self.is(at, "::=") {
                return Some(at);
            }
        }
    }

    /// Each index at which the type at `at` could end, in order.
    fn type_ends(&self, mut at: Index) -> Vec<Index> {
        let mut ends = Vec::new();
        let mut has_bounds = false;
        loop {
            while let Some(next) = self.type_prefix_end(at) {
                has_bounds |= matches!(self.word(at), Some("dyn" | "impl"));
                at = next;
            }
            let Some((end, is_function)) = self.plain_type_end(at) else {
                return ends;
            };
            ends.push(end);
            at = match (self.after(end, "->"), self.after(end, "+")) {
                (Some(result), _) if is_function => result,
                (_, Some(bound)) if has_bounds && self.sort(bound) == Some(Sort::Lifetime) => {
                    ends.push(bound + 1);
                    match self.after(bound + 1, "+") {
                        Some(next) => next,
                        None => return ends,
                    }
                }
                (_, Some(bound)) if has_bounds => bound,
                _ => return ends,
            };
        }
    }

    /// The index after something that can stand before a type, such as `&` or `dyn`.
    fn type_prefix_end(&self, at: Index) -> Option<Index> {
        match (self.sort(at)?, self.word(at)) {
            (_, Some("for")) => self.angles_end(at + 1),
            (_, Some("extern")) if self.sort(at + 1) == Some(Sort::Quoted) => Some(at + 2),
            (Sort::Mark('&' | '*') | Sort::Lifetime, _)
            | (_, Some("mut" | "const" | "dyn" | "impl" | "unsafe" | "extern")) => Some(at + 1),
            _ => None,
        }
    }

    /// The index after a type with no prefix, bound or result, and whether it is a function's.
    fn plain_type_end(&self, at: Index) -> Option<(Index, bool)> {
        let token = self.token(at)?;
        if matches!(token.sort, Sort::Open('(' | '[') | Sort::Mark('!')) {
            return Some((token.after, false));
        }
        let end = self.path_end(at)?;
        if let Some("fn" | "Fn" | "FnMut" | "FnOnce") = self.word(end - 1)
            && let Some(end) = self.after(end, "(")
        {
            return Some((end, true));
        }
        match self.token(end + 1) {
            Some(call) if self.is(end, "!") && matches!(call.sort, Sort::Open(_)) => {
                Some((call.after, false))
            }
            _ => Some((end, false)),
        }
    }
}

//! Makes alternatives of the rows of a rule, nested where brackets are operators.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::MAX_NESTING;
use ll1_syntax::{Alternative, Count, Term};

use super::{Role, Row, Symbol};
use crate::read::Reader;

/// The rule itself, or a bracket that is not yet closed.
struct Frame {
    bracket: Option<Symbol>,
    alternatives: Vec<Alternative>,
    terms: Vec<Term>,
    /// The alternative being read.
    at: Range<usize>,
}

impl Frame {
    fn new(bracket: Option<Symbol>, at: Range<usize>) -> Self {
        Self {
            bracket,
            alternatives: Vec::new(),
            terms: Vec::new(),
            at,
        }
    }

    fn add(&mut self, term: Term, at: Range<usize>) {
        self.at = if self.terms.is_empty() {
            at
        } else {
            self.at.start..at.end
        };
        self.terms.push(term);
    }
}

impl Reader<'_> {
    /// With `braces`, `{ }` repeats, `[ ]` is optional, and `( )` groups if it holds a `|`.
    pub(super) fn alternatives(
        &mut self,
        rows: Vec<Row>,
        braces: bool,
        rules: &HashSet<String>,
    ) -> Vec<Alternative> {
        let mut frame = Frame::new(None, 0..0);
        let mut outer = Vec::new();
        for row in rows {
            frame.at = if row.symbols.is_empty() {
                row.at
            } else {
                row.opening
            };
            for symbol in row.symbols {
                let mark = if braces && symbol.role == Role::Bare {
                    symbol.text.as_str()
                } else {
                    ""
                };
                let open = frame
                    .bracket
                    .as_ref()
                    .map_or("", |bracket| bracket.text.as_str());
                let at = symbol.at.clone();
                match (open, mark) {
                    (_, "(" | "[" | "{") if outer.len() >= MAX_NESTING => {
                        self.too_deep(at.clone());
                        return vec![self.alternative(Vec::new(), at)];
                    }
                    (_, "(" | "[" | "{") => {
                        outer.push(std::mem::replace(&mut frame, Frame::new(Some(symbol), at)))
                    }
                    ("(", ")") | ("[", "]") | ("{", "}") => {
                        let Some(parent) = outer.pop() else { continue };
                        let inner = std::mem::replace(&mut frame, parent);
                        self.close(inner, symbol, &mut frame, rules);
                    }
                    (_, ")" | "]" | "}") => self.misfit(
                        at,
                        &format!("this `{mark}` closes nothing"),
                        "put it in quotes if it is a terminal",
                    ),
                    _ => frame.add(self.symbol_term(symbol, rules), at),
                }
            }
            let terms = std::mem::take(&mut frame.terms);
            frame
                .alternatives
                .push(self.alternative(terms, frame.at.clone()));
        }
        if let Some(bracket) = frame.bracket {
            self.misfit(
                bracket.at,
                &format!("this `{}` is never closed", bracket.text),
                "put it in quotes if it is a terminal",
            );
        }
        frame.alternatives
    }

    fn close(
        &mut self,
        mut inner: Frame,
        closing: Symbol,
        parent: &mut Frame,
        rules: &HashSet<String>,
    ) {
        let Some(opening) = inner.bracket else { return };
        let (operator, at) = (opening.at.clone(), opening.at.start..closing.at.end);
        if closing.text == ")" && inner.alternatives.is_empty() {
            parent.add(self.symbol_term(opening, rules), operator);
            parent.terms.append(&mut inner.terms);
            return parent.add(self.symbol_term(closing, rules), at);
        }
        inner
            .alternatives
            .push(self.alternative(inner.terms, inner.at));
        let group = self.group(inner.alternatives, at.clone());
        let term = match closing.text.as_str() {
            "]" => self.repeat(group, Count::Optional, operator, at.clone()),
            "}" => self.repeat(group, Count::ZeroOrMore, operator, at.clone()),
            _ => group,
        };
        parent.add(term, at);
    }
}

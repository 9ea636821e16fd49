//! Reads text in which terminals are quoted and brackets are operators.
//!
//! ```text
//! scan ─ ebnf | yacc | antlr ─ parse ─ expression ─┬─ terms (syntax)
//!                                                  └─ pattern (tokens)
//! ```

mod antlr;
mod ebnf;
mod expression;
mod lexical;
mod parse;
mod pattern;
mod scan;
mod set;
mod terms;
mod yacc;
mod yacc_ranks;

use std::ops::Range;

use super::Reader;
use scan::{Sort, Token};

impl Reader<'_> {
    fn text(&self, token: &Token) -> &str {
        &self.page.text[token.at.clone()]
    }

    /// Records how terminals are quoted and how repetition is written.
    fn note_habits(&mut self, tokens: &[Token]) {
        let quoted = tokens
            .iter()
            .find(|token| matches!(&token.sort, Sort::Quoted(text) if !text.is_empty()));
        let is_double = quoted.is_some_and(|token| self.text(token).starts_with('"'));
        let has = |marks: &[&str]| tokens.iter().any(|token| marks.contains(&self.text(token)));
        let postfix = has(&["*", "?", "+"]) && !has(&["{", "["]);
        let style = &mut self.syntax.style;
        (style.quote, style.postfix) = (if is_double { '"' } else { '\'' }, postfix);
        style.epsilon.clear();
        style.bar = " | ";
        self.syntax.options.implicit_tokens = true;
    }

    /// Keeps the text of the rules that became tokens, for the printer.
    fn keep_as_epilogue(&mut self, heading: &str, rules: &[Range<usize>]) {
        let mut text = String::new();
        for at in rules {
            text += self.page.typed(at.clone());
            text.push('\n');
        }
        if !text.is_empty() {
            self.syntax.style.epilogue = format!("{heading}{text}");
        }
    }
}

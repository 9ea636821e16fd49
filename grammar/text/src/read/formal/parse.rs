//! Parses the tokens of a right side into branches.

use std::ops::Range;

use ll1_syntax::Count;
use ll1_syntax::MAX_NESTING;
use ll1_syntax::settings::Notation;

use super::expression::{Branch, Expression, Shape};
use super::scan::{Sort, Token};
use super::set::{Set, only_character};
use crate::read::{MAX_EXPANSION, Reader};

/// An error has been reported, and the rule is given up.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub tokens: &'r [Token],
    pub notation: Notation,
    /// Whether this is an ANTLR lexer rule.
    pub is_lexical: bool,
    /// The last token taken.
    pub last: Range<usize>,
    depth: usize,
}

impl<'a> Reader<'a> {
    /// Parses `tokens`, which follow `arrow`.
    pub(super) fn right_side(
        &mut self,
        tokens: &[Token],
        arrow: Range<usize>,
        notation: Notation,
        is_lexical: bool,
    ) -> Parsed<Vec<Branch>> {
        if tokens.iter().any(|token| token.sort == Sort::Error) {
            return Err(Reported);
        }
        let mut parser = Parser {
            reader: self,
            tokens,
            notation,
            is_lexical,
            last: arrow,
            depth: 0,
        };
        let branches = parser.branches()?;
        if parser.tokens.is_empty() {
            Ok(branches)
        } else {
            parser.unexpected()
        }
    }
}

impl Parser<'_, '_> {
    /// The text of the next token if it is punctuation or a directive, and otherwise nothing.
    pub fn mark(&self) -> &str {
        let token = self
            .tokens
            .first()
            .filter(|token| matches!(token.sort, Sort::Mark | Sort::Arrow | Sort::Directive));
        token.map_or("", |token| &self.reader.page.text[token.at.clone()])
    }

    pub fn take(&mut self) -> Option<Sort> {
        let token = self.tokens.split_off_first()?;
        self.last = token.at.clone();
        Some(token.sort.clone())
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.mark() == mark && self.take().is_some()
    }

    pub fn fail<T>(
        &mut self,
        at: Range<usize>,
        message: impl Into<String>,
        help: &str,
    ) -> Parsed<T> {
        self.reader.error(at, message, help);
        Err(Reported)
    }

    /// As [`fail`](Self::fail), for a mark that another notation may have a meaning for.
    fn misfit<T>(&mut self, at: Range<usize>, message: &str, help: &str) -> Parsed<T> {
        self.reader.misfit(at, message, help);
        Err(Reported)
    }

    pub fn unexpected<T>(&mut self) -> Parsed<T> {
        let Some(token) = self.tokens.first() else {
            let message = format!(
                "a symbol must follow `{}`",
                &self.reader.page.text[self.last.clone()]
            );
            return self.misfit(
                self.last.clone(),
                &message,
                "put it in quotes if it is a terminal",
            );
        };
        let text = &self.reader.page.text[token.at.clone()];
        let help = "put it in quotes if it is a terminal; with `--notation textbook` \
                    (`#![notation = \"textbook\"]`) terminals need none";
        let notation = self.notation.name();
        let (message, help) = match (&token.sort, text) {
            (Sort::Arrow, _) => (
                format!("`{text}` stands in the middle of a rule"),
                "end the rule before the next one's name, or put this in quotes if it is a terminal",
            ),
            (_, ")" | "]" | "}") => (format!("this `{text}` closes nothing"), help),
            _ => (
                format!("`{text}` has no meaning here in {notation} notation"),
                help,
            ),
        };
        self.misfit(token.at.clone(), &message, help)
    }

    fn sees_bar(&self) -> bool {
        let continues = |token: &Token| token.sort == Sort::Arrow && token.indent.is_some();
        self.mark() == "|"
            || self.notation == Notation::Iso && matches!(self.mark(), "/" | "!")
            || self.notation != Notation::Antlr && self.tokens.first().is_some_and(continues)
    }

    pub fn ends_branch(&self) -> bool {
        self.tokens.is_empty()
            || self.sees_bar()
            || matches!(self.mark(), ")" | "]" | "}" | ":)" | "/)")
    }

    fn branches(&mut self) -> Parsed<Vec<Branch>> {
        let mut branches = vec![self.branch()?];
        while self.sees_bar() {
            self.take();
            if !self.eat("...") && !self.eat("..") {
                branches.push(self.branch()?);
                continue;
            }
            // `"a" | "b" | ... | "z"`
            let ellipsis = self.last.clone();
            self.eat("|");
            let next = self.branch()?;
            let first = branches.pop().unwrap_or_default();
            let at = first.at.start.min(ellipsis.start)..self.last.end;
            let range = self.range(first.literal(), next.literal(), at.clone())?;
            branches.push(Branch {
                items: vec![range],
                at,
                ..Branch::default()
            });
        }
        Ok(branches)
    }

    fn range(
        &mut self,
        first: Option<&str>,
        last: Option<&str>,
        at: Range<usize>,
    ) -> Parsed<Expression> {
        match first
            .and_then(only_character)
            .zip(last.and_then(only_character))
        {
            Some((first, last)) if first <= last => {
                Ok(Expression::new(Shape::Set(Set::range(first, last)), at))
            }
            _ => self.fail(
                at,
                "a range must run from one quoted character up to another",
                "write it as `'a'..'z'`",
            ),
        }
    }

    fn branch(&mut self) -> Parsed<Branch> {
        let mut branch = Branch {
            at: self.last.clone(),
            ..Branch::default()
        };
        while !self.ends_branch() {
            let is_note = match self.notation {
                Notation::Antlr => self.antlr_note(&mut branch)?,
                Notation::Yacc => self.yacc_note(&mut branch)?,
                Notation::Iso => self.eat(","),
                _ => false,
            };
            if !is_note {
                let item = self.difference()?;
                branch.at = branch.items.first().unwrap_or(&item).at.start..item.at.end;
                branch.items.push(item);
            }
        }
        Ok(branch)
    }

    fn difference(&mut self) -> Parsed<Expression> {
        let mut left = self.repetition()?;
        while self.eat("-") {
            let minus = self.last.clone();
            let at = left.at.start..self.last.end;
            if let Shape::Repeat {
                count: count @ Count::ZeroOrMore,
                ..
            } = &mut left.shape
                && (self.ends_branch() || self.mark() == ",")
            {
                // ISO's `{x}-` takes the empty sequence away.
                (*count, left.at) = (Count::OneOrMore, at);
                continue;
            }
            let right = self.repetition()?;
            let at = at.start..right.at.end;
            left = match (&left.shape, &right.shape) {
                (Shape::Literal(first), Shape::Literal(last))
                    if self.is_range(minus, left.at.end, right.at.start) =>
                {
                    self.range(Some(first), Some(last), at)?
                }
                _ => self.node(Shape::Except(Box::new([left, right])), at)?,
            };
        }
        Ok(left)
    }

    /// Whether the `minus` between two literals makes a range. ISO and W3C define it as an exception,
    /// but people write `"a"-"z"` in any notation.
    fn is_range(&mut self, minus: Range<usize>, before: usize, after: usize) -> bool {
        let is_tight = before == minus.start && minus.end == after;
        let is_standard = matches!(self.notation, Notation::Iso | Notation::W3c);
        let is_named = self.reader.settings.notation.is_some();
        let is_range = !is_standard || is_tight && !is_named;
        if !is_range {
            let help = "for a range, write `\"a\" | ... | \"z\"`, or in W3C's notation `[a-z]`";
            self.reader.warn(
                minus,
                "this `-` is read as an exception, not as a range",
                help,
            );
        } else if is_standard || !is_tight && !is_named {
            let help = "write `..` to say so; `--notation iso` or `w3c` makes it an exception";
            self.reader.warn(
                minus,
                "this `-` is read as a range, not as an exception",
                help,
            );
        }
        is_range
    }

    fn repetition(&mut self) -> Parsed<Expression> {
        let mut inner = self.primary()?;
        if let (Notation::Iso, Shape::Name(digits)) = (self.notation, &inner.shape)
            && let Ok(times) = digits.parse::<usize>()
            && self.eat("*")
        {
            let copied = self.primary()?;
            let at = inner.at.start..self.last.end;
            if times.saturating_mul(copied.size) > MAX_EXPANSION {
                return self.fail(
                    at,
                    format!("this stands for more than {MAX_EXPANSION} symbols"),
                    "give the repeated part a rule of its own",
                );
            }
            let branch = Branch {
                items: vec![copied; times],
                at: at.clone(),
                ..Branch::default()
            };
            inner = self.node(Shape::Group(vec![branch]), at)?;
        }
        loop {
            let count = match self.mark() {
                "?" => Count::Optional,
                "*" => Count::ZeroOrMore,
                "+" => Count::OneOrMore,
                _ => return Ok(inner),
            };
            self.take();
            let operator = self.last.clone();
            let lazy = self.notation == Notation::Antlr
                && (self.eat("?") || self.asks_for_laziness(&inner));
            let at = inner.at.start..self.last.end;
            if lazy && !self.is_lexical {
                return self.fail(
                    at,
                    "a non-greedy loop in a parser rule is not supported",
                    "take out the last `?`; the lookahead decides when a loop ends",
                );
            }
            inner = self.node(
                Shape::Repeat {
                    inner: Box::new(inner),
                    count,
                    operator,
                    lazy,
                },
                at,
            )?;
        }
    }

    fn node(&mut self, shape: Shape, at: Range<usize>) -> Parsed<Expression> {
        let expression = Expression::new(shape, at);
        if expression.depth > MAX_NESTING {
            self.reader.too_deep(expression.at);
            return Err(Reported);
        }
        Ok(expression)
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let Some(token) = self.tokens.first() else {
            return self.unexpected();
        };
        let at = token.at.clone();
        let is_antlr = self.notation == Notation::Antlr;
        let shape = match &token.sort {
            Sort::Name(name) => Shape::Name(name.clone()),
            Sort::Quoted(first) => {
                self.take();
                if !self.eat("..") && !self.eat("...") {
                    return Ok(Expression::new(Shape::Literal(first.clone()), at));
                }
                let last = match self.take() {
                    Some(Sort::Quoted(last)) => last,
                    _ => String::new(),
                };
                return self.range(Some(first), Some(&last), at.start..self.last.end);
            }
            Sort::Class | Sort::Code => {
                let margin = usize::from(token.sort == Sort::Class);
                match Set::parse(
                    self.reader.page.typed(at.start + margin..at.end - margin),
                    is_antlr,
                ) {
                    Ok(set) => Shape::Set(set),
                    Err(message) => {
                        return self.fail(
                            at,
                            message,
                            "a class lists characters and ranges, as in `[a-z_]`",
                        );
                    }
                }
            }
            _ if is_antlr && self.mark() == "." => Shape::Set(Set::any()),
            _ => return self.nested(),
        };
        self.take();
        Ok(Expression::new(shape, at))
    }

    /// Brackets and `~`: the only ways in which the parser recurses.
    fn nested(&mut self) -> Parsed<Expression> {
        let (closing, count) = match self.mark() {
            "(" => (")", None),
            "[" => ("]", Some(Count::Optional)),
            "(/" => ("/)", Some(Count::Optional)),
            "{" => ("}", Some(Count::ZeroOrMore)),
            "(:" => (":)", Some(Count::ZeroOrMore)),
            "~" if self.notation == Notation::Antlr => ("", None),
            _ => return self.unexpected(),
        };
        self.take();
        let operator = self.last.clone();
        if self.depth == MAX_NESTING {
            self.reader.too_deep(operator);
            return Err(Reported);
        }
        self.depth += 1;
        let shape = match closing {
            "" => Shape::Except(Box::new([
                Expression::new(Shape::Set(Set::any()), operator.clone()),
                self.primary()?,
            ])),
            _ => {
                // ANTLR lets a group open with the colon that would follow its options.
                if self.notation == Notation::Antlr {
                    self.eat(":");
                }
                Shape::Group(self.branches()?)
            }
        };
        self.depth -= 1;
        if !closing.is_empty() && !self.eat(closing) {
            let message = format!(
                "this `{}` is never closed",
                &self.reader.page.text[operator.clone()]
            );
            return self.misfit(
                operator,
                &message,
                &format!("close it with `{closing}`, or put it in quotes if it is a terminal"),
            );
        }
        let at = operator.start..self.last.end;
        let inner = self.node(shape, at.clone())?;
        match count {
            Some(count) => self.node(
                Shape::Repeat {
                    inner: Box::new(inner),
                    count,
                    operator,
                    lazy: false,
                },
                at,
            ),
            None => Ok(inner),
        }
    }
}

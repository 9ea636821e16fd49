//! Finds the level of each operator in the `precedence` block, and reports those with none or two.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::{Map, Set};
use ll1_syntax::order::OrderBy;
use ll1_syntax::{Fixity, Syntax, Terminal};

use crate::model::{Production, RuleId, Symbol, TokenId, TokenKind, TokenSet};
use crate::table::Table;

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Position {
    Prefix,
    Infix,
    Postfix,
}

impl Position {
    /// Where the operator of `production` stands, if it is an operator on `operand`.
    pub(super) fn of(production: &Production, operand: RuleId) -> Option<Self> {
        let [first, .., last] = production.symbols[..] else {
            return None;
        };
        match (first.rule() == Some(operand), last.rule() == Some(operand)) {
            (true, true) => Some(Self::Infix),
            (true, false) => Some(Self::Postfix),
            (false, true) => Some(Self::Prefix),
            (false, false) => None,
        }
    }
}

/// One level at which an alternative applies. `E ("+" | "*") E` has two.
pub(super) struct Reading {
    pub(super) level: u16,
    /// The alternative's operators that belong to its other readings.
    pub(super) other_operators: TokenSet,
}

pub(super) struct Levels<'a> {
    syntax: &'a Syntax,
    written: &'a Table,
    diagnostics: &'a mut Vec<Diagnostic>,
    declared: Map<(TokenId, Position), (u16, &'a Terminal)>,
    used: Set<usize>,
    /// Levels that an alternative names outright, whose operators need not be tokens.
    named: Set<u16>,
}

impl<'a> Levels<'a> {
    pub(super) fn new(
        syntax: &'a Syntax,
        written: &'a Table,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let mut declared = Map::new();
        for (level, line) in (1..u16::MAX).zip(&syntax.precedence) {
            for operator in &line.operators {
                let Some(token) = find_token(written, operator) else {
                    continue;
                };
                let (first_level, first) =
                    *declared.get_or_insert((token, position(line.fixity)), (level, operator));
                if first_level != level {
                    let message = format!("the operator `{}` has two levels", operator.name.text);
                    let error = Diagnostic::error(Kind::Precedence, operator.name.span, message);
                    diagnostics.push(
                        error
                            .related(first.name.span, "its first level")
                            .help("remove one of them"),
                    );
                }
            }
        }
        Self {
            syntax,
            written,
            diagnostics,
            declared,
            used: Set::new(),
            named: Set::new(),
        }
    }

    /// Whether `production` makes `rule` a rule of operators. A left-recursive list whose separator
    /// has no level does not; `E "+" E` always does.
    pub(super) fn govern(&self, rule: RuleId, production: &Production) -> bool {
        match Position::of(production, rule) {
            Some(Position::Infix) if matches!(production.symbols[1], Symbol::Token(_)) => true,
            Some(at @ (Position::Infix | Position::Postfix)) => self.has_level(production, at),
            Some(Position::Prefix) | None => false,
        }
    }

    /// Whether `production`, or any of its operators, has been given a level.
    pub(super) fn has_level(&self, production: &Production, at: Position) -> bool {
        let operators = self.operators(production, at);
        production.level.is_some() || operators.iter().any(|token| self.find(token, at).is_some())
    }

    pub(super) fn fixity(&self, level: u16) -> Fixity {
        let line = self.syntax.precedence.get(usize::from(level) - 1);
        line.map_or(Fixity::Left, |line| line.fixity)
    }

    /// The readings of an operator alternative; at least one, even after an error.
    pub(super) fn readings(&mut self, production: &Production, at: Position) -> Vec<Reading> {
        let operators = self.operators(production, at);
        let mut by_level: Map<u16, TokenSet> = Map::new();
        let mut missing = Vec::new();
        for token in operators.iter() {
            let found = self.find(token, at);
            self.used
                .extend(found.map(|(_, operator)| operator.name.span.start));
            let level = production.level.or(found.map(|(level, _)| level));
            if level.is_none() {
                missing.push(token);
            }
            by_level
                .get_or_insert(level.unwrap_or(1), TokenSet::default())
                .insert(token);
        }
        self.named.extend(production.level);
        self.named.extend(production.operand_level);
        if operators.is_empty() {
            by_level.insert(1, TokenSet::default());
        }
        if !missing.is_empty() {
            self.report_missing(production, at, &missing);
        }
        let mut readings = Vec::new();
        for (&level, tokens) in by_level.iter() {
            readings.push(Reading {
                level,
                other_operators: &operators - tokens,
            });
        }
        readings.order_by(|reading| reading.level);
        readings
    }

    pub(super) fn infix_operators(&self, level: u16) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (&(token, at), &(declared, _)) in self.declared.iter() {
            if at == Position::Infix && declared == level {
                tokens.insert(token);
            }
        }
        tokens
    }

    /// The tokens that can begin the operator.
    pub(super) fn operators(&self, production: &Production, at: Position) -> TokenSet {
        self.written
            .sets
            .first_of(&production.symbols[usize::from(at != Position::Prefix)..])
    }

    /// A form such as `E "." ID` has no last operand, yet is commonly declared `left`.
    fn find(&self, token: TokenId, at: Position) -> Option<(u16, &'a Terminal)> {
        let mut found = self.declared.get(&(token, at));
        if found.is_none() && at == Position::Postfix {
            found = self.declared.get(&(token, Position::Infix));
        }
        found.copied()
    }

    fn report_missing(&mut self, production: &Production, at: Position, tokens: &[TokenId]) {
        let grammar = &self.written.grammar;
        let names = |show: &dyn Fn(TokenId) -> String, separator| {
            tokens
                .iter()
                .map(|&token| show(token))
                .collect_vec()
                .join(separator)
        };
        let shown = names(&|token| format!("`{}`", grammar.tokens[token].name), ", ");
        let as_written = names(
            &|token| match &grammar.tokens[token] {
                token if is_literal(token.kind) => format!("{:?}", token.name),
                token => token.name.clone(),
            },
            " ",
        );
        let (sort, keyword) = match at {
            Position::Prefix => ("prefix", "prefix"),
            Position::Infix => ("infix", "left"),
            Position::Postfix => ("postfix", "postfix"),
        };
        let message = match tokens {
            [_] => format!("the {sort} operator {shown} has no precedence level"),
            _ => format!("the {sort} operators {shown} have no precedence level"),
        };
        let step = production
            .symbol_steps()
            .nth(usize::from(at != Position::Prefix));
        let span = step.map_or(production.span, |step| step.span);
        let others = if at == Position::Infix {
            " (or `right`, or `nonassoc`)"
        } else {
            ""
        };
        let help = format!(
            "add `{keyword} {as_written};`{others} to the `precedence` block, which lists the loosest level first"
        );
        if !self
            .diagnostics
            .iter()
            .any(|earlier| earlier.primary.span == span && earlier.message == message)
        {
            self.diagnostics
                .push(Diagnostic::error(Kind::Precedence, span, message).help(help));
        }
    }

    pub(super) fn report_unused(self) {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        for (_, line) in (1..u16::MAX)
            .zip(&self.syntax.precedence)
            .filter(|(level, _)| !self.named.contains(level))
        {
            for operator in line
                .operators
                .iter()
                .filter(|operator| !self.used.contains(&operator.name.span.start))
            {
                let text = &operator.name.text;
                let form = match position(line.fixity) {
                    Position::Prefix => format!("{text:?} E"),
                    Position::Infix => format!("E {text:?} E"),
                    Position::Postfix => format!("E {text:?}"),
                };
                let warning = Diagnostic::warning(
                    Kind::Unused,
                    operator.name.span,
                    format!("the level of `{text}` is never used"),
                );
                let note = format!(
                    "a level applies to an alternative such as `E -> {form}`, in a rule with an infix or postfix operator"
                );
                self.diagnostics.push(warning.note(note));
            }
        }
    }
}

fn position(fixity: Fixity) -> Position {
    match fixity {
        Fixity::Left | Fixity::Right | Fixity::Nonassoc => Position::Infix,
        Fixity::Prefix => Position::Prefix,
        Fixity::Postfix => Position::Postfix,
    }
}

fn is_literal(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Literal | TokenKind::Extern { literal: true, .. }
    )
}

fn find_token(written: &Table, terminal: &Terminal) -> Option<TokenId> {
    let tokens = written.grammar.tokens.iter();
    let named = tokens
        .filter(|(_, token)| token.name == terminal.name.text && token.kind != TokenKind::End);
    named
        .min_by_key(|(_, token)| is_literal(token.kind) != terminal.literal)
        .map(|(id, _)| id)
}

//! Makes a regex of each rule about characters.

use std::ops::Range;

use ll1_syntax::TokenDeclaration;
use ll1_syntax::settings::Notation;
use ll1_syntax::{Count, MAX_NESTING};

use super::expression::{Branch, Expression, Rule, Shape, branches_by_name};
use super::parse::{Parsed, Reported};
use super::set::{Set, escaped};
use crate::by_name::ByName;
use crate::read::{MAX_PATTERN_TEXT, Reader};

/// A regex that matches no text at all.
pub(super) const NO_TEXT: &str = r"[^\s\S]";

/// Reports, in Wirth's manner, leave this name undefined and mean any character by it.
pub(super) fn means_any_character(name: &str) -> bool {
    ["character", "char", "anychar", "any_character"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

#[derive(Clone)]
struct Piece {
    regex: String,
    binding: Binding,
    /// What it matches, if that is always one character.
    set: Option<Set>,
    /// If it can match empty text: a regex for each other way in which it matches.
    nonempty: Option<Vec<String>>,
}

/// How tightly a regex holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

impl Piece {
    fn of(set: Set) -> Self {
        Self {
            regex: set.regex(),
            binding: Binding::Atom,
            set: Some(set),
            nonempty: None,
        }
    }

    fn new(regex: String, binding: Binding, nonempty: Option<Vec<String>>) -> Self {
        Self {
            regex,
            binding,
            set: None,
            nonempty,
        }
    }

    /// The ways in which it matches at least one character.
    fn ways(&self) -> Vec<String> {
        match &self.nonempty {
            Some(ways) => ways.clone(),
            None => vec![self.at_least(Binding::Sequence)],
        }
    }

    fn at_least(&self, binding: Binding) -> String {
        if self.binding < binding {
            format!("(?:{})", self.regex)
        } else {
            self.regex.clone()
        }
    }
}

enum State {
    Open,
    Done(Piece),
    Failed,
}

pub(super) struct Patterns<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rules: ByName<Vec<&'r Branch>>,
    states: ByName<State>,
    depth: usize,
    /// The bytes that fragments have been expanded to so far.
    spent: usize,
    /// The quote that ends the sequence being read, which an undefined `character` leaves out.
    closing: Option<Set>,
    /// Whether each ANTLR rule that has its own `caseInsensitive` ignores case.
    pub cases: ByName<bool>,
}

impl<'r, 'a> Patterns<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, rules: &'r [Rule]) -> Self {
        Self {
            reader,
            rules: branches_by_name(rules),
            states: ByName::default(),
            depth: 0,
            spent: 0,
            closing: None,
            cases: ByName::default(),
        }
    }

    /// Declares `rule`, with all the definitions of its name, as a token.
    pub fn token(&mut self, rule: &'r Rule) {
        let piece = self.named(&rule.name, rule.name_at.clone());
        self.declare(piece, Some(rule), rule.at.clone());
    }

    /// Declares `branches` of `rule` as its token, or as text to skip.
    pub fn part(&mut self, branches: Vec<&'r Branch>, rule: &Rule, is_skipped: bool) {
        let piece = self.choice(branches);
        let piece = piece.map(|piece| self.cased(&rule.name, piece));
        self.declare(piece, (!is_skipped).then_some(rule), rule.at.clone());
    }

    fn declare(&mut self, piece: Parsed<Piece>, rule: Option<&Rule>, at: Range<usize>) {
        let Ok(piece) = piece else { return };
        let imported = self.reader.syntax.style.notation == Some(Notation::Antlr);
        // A lexer takes at least one character, so `' '*` means `' '+` there.
        let regex = match piece.nonempty.filter(|_| imported || rule.is_none()) {
            Some(ways) if ways.is_empty() => NO_TEXT.to_owned(),
            Some(ways) => ways.join("|"),
            None => piece.regex,
        };
        let name = rule.map(|rule| self.reader.name(&rule.name, rule.name_at.clone()));
        let mut token = TokenDeclaration::new(name, self.reader.name(regex, at));
        token.imported = imported;
        self.reader.syntax.tokens.push(token);
    }

    /// `piece` in the case that the rule `name` asks for, where rules differ in that.
    fn cased(&self, name: &str, piece: Piece) -> Piece {
        if self.cases.is_empty() {
            return piece;
        }
        let usual = self.reader.syntax.options.ignore_case;
        let flag = if *self.cases.get(name).unwrap_or(&usual) {
            "i"
        } else {
            "-i"
        };
        let wrap = |regex: &str| format!("(?{flag}:{regex})");
        let mut nonempty = piece.nonempty;
        for way in nonempty.as_deref_mut().unwrap_or_default() {
            *way = wrap(way);
        }
        Piece::new(wrap(&piece.regex), Binding::Atom, nonempty)
    }

    /// Counts `bytes` of copied regex against the limit.
    fn spend(&mut self, bytes: usize, at: Range<usize>) -> Parsed<()> {
        let was_over = self.spent > MAX_PATTERN_TEXT;
        self.spent += bytes;
        match self.spent > MAX_PATTERN_TEXT {
            false => Ok(()),
            true if was_over => Err(Reported),
            true => self.fail(
                at,
                format!("the tokens' patterns come to more than {MAX_PATTERN_TEXT} bytes"),
                "each use of a fragment copies it; use fewer levels of fragments",
            ),
        }
    }

    fn fail<T>(&mut self, at: Range<usize>, message: String, help: &str) -> Parsed<T> {
        self.reader.error(at, message, help);
        Err(Reported)
    }

    fn named(&mut self, name: &'r str, at: Range<usize>) -> Parsed<Piece> {
        let piece = match (self.states.get(name), self.rules.get(name)) {
            _ if self.spent > MAX_PATTERN_TEXT => return Err(Reported),
            _ if self.reader.broken.contains(name) => return Err(Reported),
            (Some(State::Failed), _) => return Err(Reported),
            (Some(State::Done(piece)), _) => piece.clone(),
            (Some(State::Open), _) => {
                let message =
                    format!("a recursive token is not supported: `{name}` contains itself");
                let help = "a token is a regular expression; in a macro, `token … then` can scan \
                            nested text";
                return self.fail(at, message, help);
            }
            (None, None) if name == "EOF" => {
                Piece::new(r"\z".to_owned(), Binding::Atom, Some(Vec::new()))
            }
            (None, None) if means_any_character(name) => {
                let any = Set::any().without(&Set::range('\n', '\n'));
                Piece::of(self.closing.iter().fold(any, Set::without))
            }
            (None, None) => {
                return self.fail(
                    at,
                    format!("there is no rule `{name}` for this token to use"),
                    "define it, or put it in quotes to match that very text",
                );
            }
            (None, Some(branches)) => {
                let branches = branches.clone();
                self.states.insert(name, State::Open);
                let piece = self.choice(branches).map(|piece| self.cased(name, piece));
                self.states.insert(
                    name,
                    piece
                        .as_ref()
                        .map_or(State::Failed, |piece| State::Done(piece.clone())),
                );
                piece?
            }
        };
        let mut bytes = piece.regex.len();
        for way in piece.nonempty.as_deref().unwrap_or_default() {
            bytes += way.len();
        }
        self.spend(bytes, at)?;
        Ok(piece)
    }

    fn choice(&mut self, branches: Vec<&'r Branch>) -> Parsed<Piece> {
        let mut pieces = Vec::new();
        for branch in branches {
            pieces.push(self.sequence(&branch.items)?);
        }
        if pieces.len() == 1 {
            return Ok(pieces.remove(0));
        }
        let (mut sets, mut regexes) = (Vec::new(), Vec::new());
        for piece in &pieces {
            regexes.push(piece.regex.as_str());
            if let Some(set) = &piece.set {
                sets.push(set.clone());
            }
        }
        if sets.len() == pieces.len() {
            return Ok(Piece::of(Set::union(&sets)));
        }
        let mut nonempty = None;
        if pieces.iter().any(|piece| piece.nonempty.is_some()) {
            let ways = nonempty.insert(Vec::new());
            for piece in &pieces {
                ways.append(&mut piece.ways());
            }
        }
        Ok(Piece::new(regexes.join("|"), Binding::Choice, nonempty))
    }

    fn sequence(&mut self, items: &'r [Expression]) -> Parsed<Piece> {
        if let [only] = items {
            return self.expression(only);
        }
        if let Some(Shape::Literal(last)) = items.last().map(|last| &last.shape) {
            self.closing = Set::single(last);
        }
        let (mut regex, mut nonempty) = (String::new(), Some(Vec::<String>::new()));
        for item in items {
            let piece = self.expression(item)?;
            let part = piece.at_least(Binding::Sequence);
            regex += &part;
            // Without its empty match, `a? b?` is `a b?|b`.
            nonempty = nonempty.filter(|_| piece.nonempty.is_some());
            if let Some(ways) = &mut nonempty {
                self.spend(part.len() * ways.len(), item.at.clone())?;
                ways.iter_mut().for_each(|way| *way += &part);
                ways.append(&mut piece.ways());
            }
        }
        Ok(Piece::new(regex, Binding::Sequence, nonempty))
    }

    fn expression(&mut self, expression: &'r Expression) -> Parsed<Piece> {
        if self.depth > MAX_NESTING {
            self.reader.too_deep(expression.at.clone());
            return Err(Reported);
        }
        self.depth += 1;
        let piece = self.shape(&expression.shape, expression.at.clone());
        self.depth -= 1;
        piece
    }

    fn shape(&mut self, shape: &'r Shape, at: Range<usize>) -> Parsed<Piece> {
        match shape {
            Shape::Literal(text) => {
                let set = Set::single(text);
                let binding = if set.is_some() {
                    Binding::Atom
                } else {
                    Binding::Sequence
                };
                Ok(Piece {
                    regex: text.chars().map(escaped).collect(),
                    binding,
                    set,
                    nonempty: text.is_empty().then(Vec::new),
                })
            }
            Shape::Name(name) => self.named(name, at),
            Shape::Set(set) => Ok(Piece::of(set.clone())),
            Shape::Group(branches) => self.choice(branches.iter().collect()),
            Shape::Repeat {
                inner, count, lazy, ..
            } => {
                let piece = self.expression(inner)?;
                let (inner, lazy) = (piece.at_least(Binding::Atom), if *lazy { "?" } else { "" });
                let mut ways = piece.ways();
                if *count != Count::Optional {
                    self.spend(inner.len() * ways.len(), at)?;
                    ways.iter_mut()
                        .for_each(|way| *way += &format!("{inner}*{lazy}"));
                }
                let can_be_empty = *count != Count::OneOrMore || piece.nonempty.is_some();
                let regex = format!("{inner}{count}{lazy}");
                Ok(Piece::new(
                    regex,
                    Binding::Sequence,
                    can_be_empty.then_some(ways),
                ))
            }
            Shape::Except(pair) => match (
                self.expression(&pair[0])?.set,
                self.expression(&pair[1])?.set,
            ) {
                (Some(all), Some(some)) => Ok(Piece::of(all.without(&some))),
                _ => self.fail(
                    at,
                    "an exception of more than single characters is not supported in a token"
                        .to_owned(),
                    "write what may come instead of what may not",
                ),
            },
        }
    }
}

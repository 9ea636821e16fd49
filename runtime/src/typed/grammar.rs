//! A generated parser's rules, productions and sets, readable at compile time too.

use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;

use super::grid::Grid;
use crate::names::{RuleKind, Terminal, TokenKind, terminal};
use crate::tables::{self, Tables, TokenBits};

/// The rules, productions and sets of a generated parser: its constant `GRAMMAR`.
///
/// This is the grammar that the table machine runs, so EBNF operators, `precedence` and
/// `#[rewrite]` have added plain rules after the written ones. It displays as two tables: the
/// productions with SELECT, and the rules with nullable, FIRST and FOLLOW.
///
/// ```
/// ll1::ll1_grammar! { S -> a S b | ; }
///
/// let rule = Parser::GRAMMAR.rule(Rule::S);
/// assert_eq!(rule.follow().to_string(), "{ b, $ }");
/// assert_eq!(Parser::GRAMMAR.to_string(), "\
/// No.  Production  SELECT
/// 0    S -> a S b  { a }
/// 1    S -> ε      { b, $ }
///
/// Rule  Nullable  FIRST  FOLLOW
/// S     yes       { a }  { b, $ }
/// ");
///
/// // A `const fn` takes a variant by its number.
/// const _: () = assert!(Parser::GRAMMAR.rule_at(Rule::S as usize).unwrap().is_nullable());
/// ```
#[derive(Clone, Copy)]
pub struct Grammar<R> {
    tables: &'static Tables<'static>,
    rules: PhantomData<fn() -> R>,
}

/// The grammar that `tables` hold.
pub const fn grammar<R>(tables: &'static Tables<'static>) -> Grammar<R> {
    Grammar {
        tables,
        rules: PhantomData,
    }
}

impl<R: RuleKind> Grammar<R> {
    /// The start rule.
    pub const fn start(self) -> Nonterminal {
        Nonterminal::new(self.tables, self.tables.entries().get(0) as u16)
    }

    /// The rule of this variant.
    pub fn rule(self, rule: R) -> Nonterminal {
        Nonterminal::new(self.tables, rule.__index() as u16)
    }

    /// The rule with this number, if there is one.
    pub const fn rule_at(self, index: usize) -> Option<Nonterminal> {
        if index < self.tables.rule_count() {
            Some(Nonterminal::new(self.tables, index as u16))
        } else {
            None
        }
    }

    /// The production with this number, if there is one.
    pub const fn production_at(self, index: usize) -> Option<Production> {
        if index < self.tables.production_count() {
            Some(Production::new(self.tables, index))
        } else {
            None
        }
    }

    /// Every rule: the written ones in the order of their enum, and then the others.
    pub fn rules(self) -> impl ExactSizeIterator<Item = Nonterminal> + Clone {
        (0..self.tables.rule_count()).map(move |rule| Nonterminal::new(self.tables, rule as u16))
    }

    /// Every token, in the order of their enum. The end of input is the last.
    pub fn tokens(self) -> impl ExactSizeIterator<Item = Terminal<'static>> + Clone {
        (0..self.tables.token_count()).map(move |token| terminal(self.tables, token as u16))
    }

    /// Every production, in order.
    pub fn productions(self) -> impl ExactSizeIterator<Item = Production> + Clone {
        (0..self.tables.production_count()).map(move |index| Production::new(self.tables, index))
    }
}

impl<R: RuleKind> Display for Grammar<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut productions = Grid::new(["No.", "Production", "SELECT"].map(String::from));
        for production in self.productions() {
            productions.row([
                production.index().to_string(),
                production.to_string(),
                production.select().to_string(),
            ]);
        }
        let mut rules = Grid::new(["Rule", "Nullable", "FIRST", "FOLLOW"].map(String::from));
        for rule in self.rules() {
            let nullable = if rule.is_nullable() { "yes" } else { "no" };
            let (first, follow) = (rule.first().to_string(), rule.follow().to_string());
            rules.row([rule.name().into(), nullable.into(), first, follow]);
        }
        write!(f, "{productions}\n{rules}")
    }
}

impl<R: RuleKind> Debug for Grammar<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.productions()).finish()
    }
}

/// A rule of a [`Grammar`]. It displays as its name.
///
/// ```
/// ll1::ll1_grammar! {
///     S -> Sign n;
///     Sign -> "+" | "-" | ;
/// }
/// let sign = Parser::GRAMMAR.rule(Rule::Sign);
/// assert!(sign.is(Rule::Sign) && sign.is_nullable());
/// assert_eq!(sign.first().to_string(), "{ +, - }");
/// assert!(sign.follow().contains(Token::n));
/// assert_eq!(sign.productions().count(), 3);
/// ```
#[derive(Clone, Copy)]
pub struct Nonterminal {
    tables: &'static Tables<'static>,
    index: u16,
}

impl Nonterminal {
    pub(super) const fn new(tables: &'static Tables<'static>, index: u16) -> Self {
        Self { tables, index }
    }

    /// Its name. A rule made from part of another is named by its text.
    pub const fn name(self) -> &'static str {
        self.tables.rule_name(self.index)
    }

    /// Its row in the predict table. For a written rule, that is its variant `as usize`.
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// Whether it is this variant of its grammar's rule enum.
    pub fn is(self, rule: impl RuleKind) -> bool {
        self.index() == rule.__index()
    }

    /// Whether it derives the empty string.
    pub const fn is_nullable(self) -> bool {
        self.tables.nullable(self.index)
    }

    /// FIRST: the tokens that can begin it. Whether it can be empty is told by
    /// [`is_nullable`](Self::is_nullable).
    pub const fn first(self) -> TokenSet {
        TokenSet(self.tables, self.tables.first(self.index))
    }

    /// FOLLOW: the tokens that can come straight after it.
    pub const fn follow(self) -> TokenSet {
        TokenSet(self.tables, self.tables.follow(self.index))
    }

    /// Its alternatives, in order.
    pub fn productions(self) -> impl Iterator<Item = Production> + Clone {
        let all = grammar::<usize>(self.tables).productions();
        all.filter(move |production| production.rule().index == self.index)
    }
}

/// One alternative of a rule of a [`Grammar`]. It displays as a textbook prints it.
///
/// ```
/// ll1::ll1_grammar! { S -> "(" S ")" | x; }
///
/// const NESTED: ll1::Production = Parser::predict(Rule::S, Token::LParen).unwrap();
/// assert_eq!((NESTED.index(), NESTED.to_string()), (0, "S -> ( S )".into()));
/// assert_eq!(NESTED.symbols().map(|symbol| symbol.name()).collect::<Vec<_>>(), ["(", "S", ")"]);
/// assert_eq!(NESTED.select().to_string(), "{ ( }");
/// ```
#[derive(Clone, Copy)]
pub struct Production {
    tables: &'static Tables<'static>,
    index: usize,
}

impl Production {
    pub(super) const fn new(tables: &'static Tables<'static>, index: usize) -> Self {
        Self { tables, index }
    }

    /// Its number, from 0. In a grammar of plain rules, productions are numbered as written.
    pub const fn index(self) -> usize {
        self.index
    }

    /// Its left side.
    pub const fn rule(self) -> Nonterminal {
        Nonterminal::new(self.tables, self.tables.production_rule(self.index))
    }

    /// Its right side, which is empty for ε.
    pub fn symbols(self) -> impl ExactSizeIterator<Item = Symbol> + Clone {
        let Self { tables, index } = self;
        let symbol = move |at| Symbol::new(tables, tables.production_symbol(index, at));
        (0..tables.production_len(index)).map(symbol)
    }

    /// SELECT: the lookaheads on which the textbook's table predicts it.
    pub const fn select(self) -> TokenSet {
        TokenSet(self.tables, self.tables.select(self.index))
    }
}

/// A token or a rule, in a [`Production`] or on the stack of a trace. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A terminal.
    Token(Terminal<'static>),
    /// A nonterminal.
    Rule(Nonterminal),
}

impl Symbol {
    pub(super) const fn new(tables: &'static Tables<'static>, symbol: tables::Symbol) -> Self {
        match symbol {
            tables::Symbol::Token(token) => Self::Token(terminal(tables, token)),
            tables::Symbol::Rule(rule) => Self::Rule(Nonterminal::new(tables, rule)),
        }
    }

    /// Its name, or a literal's text with no quotes. The end of input is `$`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Token(token) => token.name(),
            Self::Rule(rule) => rule.name(),
        }
    }
}

/// A FIRST, FOLLOW or SELECT set. It displays as `{ +, ), $ }`.
///
/// ```
/// ll1::ll1_grammar! { S -> a | b; }
///
/// const FIRST: ll1::TokenSet = Parser::GRAMMAR.start().first();
/// const _: () = assert!(FIRST.len() == 2 && FIRST.contains_index(Token::b as usize));
/// assert_eq!(FIRST.iter().map(|token| token.name()).collect::<Vec<_>>(), ["a", "b"]);
/// ```
#[derive(Clone, Copy)]
pub struct TokenSet(&'static Tables<'static>, TokenBits<'static>);

impl TokenSet {
    /// Whether this variant of its grammar's token enum is a member.
    pub fn contains(self, token: impl TokenKind) -> bool {
        self.contains_index(token.__index())
    }

    /// Whether the token with this number is a member.
    pub const fn contains_index(self, token: usize) -> bool {
        token < self.0.token_count() && self.1.contains(token as u16)
    }

    /// The number of members.
    pub const fn len(self) -> usize {
        self.1.len()
    }

    /// Whether it has no members.
    pub const fn is_empty(self) -> bool {
        self.1.is_empty()
    }

    /// The members, in the order of the token enum.
    pub fn iter(self) -> impl Iterator<Item = Terminal<'static>> + Clone {
        self.1.iter().map(move |token| terminal(self.0, token))
    }
}

impl Display for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, token) in self.iter().enumerate() {
            let separator = if index == 0 { "" } else { "," };
            write!(f, "{separator} {}", token.name())?;
        }
        f.write_str(" }")
    }
}

impl Display for Nonterminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables.production_text(self.index).fmt(f)
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl PartialEq for TokenSet {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl PartialEq for Nonterminal {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tables, other.tables) && self.index == other.index
    }
}

impl PartialEq for Production {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tables, other.tables) && self.index == other.index
    }
}

macro_rules! eq_and_debug {
    ($($name:ident),*) => {$(
        impl Eq for $name {}

        impl Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}

eq_and_debug!(Nonterminal, Production, TokenSet);

//! A grammar as the table machine sees it: names, productions, sets and the predict table.
//!
//! The bytes are borrowed, so that the macro can give a literal and the command a vector. They
//! are a run of [`Numbers`], one for each [`Array`].

mod packed;
mod phrases;

use core::fmt;
use core::ops::Range;

use ll1_encoding::Array;
pub use packed::Numbers;

use crate::scan::{ScanTables, Then};
pub use crate::token_bits::TokenBits;

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(u16),
    /// A nonterminal.
    Rule(u16),
}

/// Everything about a grammar that is needed at run time.
#[derive(Clone, Copy)]
pub struct Tables<'g> {
    scanner: &'g [u8],
    /// The `then` functions, if a tree needs them to tell skipped texts apart.
    pub(crate) thens: &'g [Then],
    names: &'g str,
    arrays: [Numbers<'g>; Array::COUNT],
}

impl<'g> Tables<'g> {
    /// Reads what `ll1_analysis::encode` wrote.
    pub const fn new(mut bytes: &'g [u8], names: &'g str, scanner: &'g [u8]) -> Self {
        let (mut arrays, mut index) = ([Numbers::EMPTY; Array::COUNT], 0);
        while index < Array::COUNT {
            arrays[index] = Numbers::read(&mut bytes);
            index += 1;
        }
        Self {
            scanner,
            thens: &[],
            names,
            arrays,
        }
    }

    /// The same with the grammar's `then` functions.
    #[must_use]
    pub const fn with_thens(self, thens: &'g [Then]) -> Self {
        Self { thens, ..self }
    }

    #[inline(always)]
    pub(crate) const fn array(&self, array: Array) -> &Numbers<'g> {
        &self.arrays[array as usize]
    }

    /// The automaton that finds the tokens, unless the caller's lexer does.
    pub const fn scanner(&self) -> Option<ScanTables<'g>> {
        if self.scanner.is_empty() {
            None
        } else {
            Some(ScanTables::new(self.scanner))
        }
    }

    /// The number of tokens, the end of input among them.
    #[inline]
    pub const fn token_count(&self) -> usize {
        self.array(Array::TokenIsLiteral).len()
    }

    /// The token that stands for the end of input.
    #[inline]
    pub const fn end(&self) -> u16 {
        (self.token_count() - 1) as u16
    }

    /// A token's bare name or text. The end of input is `$`.
    pub const fn token_name(&self, token: u16) -> &'g str {
        self.name(token as usize)
    }

    /// Whether a token's name is the text that it matches.
    pub const fn token_is_literal(&self, token: u16) -> bool {
        self.array(Array::TokenIsLiteral).get(token as usize) == 1
    }

    /// The number of rules, with those made by lowering and rewriting.
    pub const fn rule_count(&self) -> usize {
        self.array(Array::RuleNullable).len()
    }

    /// The number of rules that the user named. They come first.
    pub const fn named_rule_count(&self) -> usize {
        self.array(Array::NamedRuleWraps).len()
    }

    /// A rule's name.
    pub const fn rule_name(&self, rule: u16) -> &'g str {
        self.name(self.token_count() + rule as usize)
    }

    /// A symbol's bare name.
    pub const fn symbol_name(&self, symbol: Symbol) -> &'g str {
        match symbol {
            Symbol::Token(token) => self.token_name(token),
            Symbol::Rule(rule) => self.rule_name(rule),
        }
    }

    /// The start rule, then each other `pub` rule.
    pub const fn entries(&self) -> Numbers<'g> {
        *self.array(Array::Entries)
    }

    /// Whether a parse may start at `rule`.
    pub const fn is_entry(&self, rule: u16) -> bool {
        let mut index = 0;
        while index < self.array(Array::Entries).len()
            && self.array(Array::Entries).get(index) != rule as usize
        {
            index += 1;
        }
        index < self.array(Array::Entries).len()
    }

    /// Whether `rule` derives ε.
    pub const fn nullable(&self, rule: u16) -> bool {
        self.array(Array::RuleNullable).get(rule as usize) == 1
    }

    /// The tokens that can begin `rule`.
    pub const fn first(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.array(Array::RuleFirst).get(rule as usize))
    }

    /// The tokens that can come straight after `rule`.
    pub const fn follow(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.array(Array::RuleFollow).get(rule as usize))
    }

    /// The lookaheads that select `production`, before preferences are applied.
    pub const fn select(&self, production: usize) -> TokenBits<'g> {
        self.set(self.array(Array::ProductionSelect).get(production))
    }

    /// The production in a cell of the predict table; the first, if guards share the cell.
    #[inline]
    pub const fn predict(&self, rule: u16, token: u16) -> Option<usize> {
        match self.cell(rule, token) {
            Some(choice) => self.array(Array::Choices).optional(choice),
            None => None,
        }
    }

    /// The productions in a cell, in the order that they are tried: all but the last have guards.
    #[inline]
    pub fn choices(&self, rule: u16, token: u16) -> impl Iterator<Item = usize> + '_ {
        let mut next = self.cell(rule, token);
        core::iter::from_fn(move || {
            let choice = next?;
            let production = self.array(Array::Choices).optional(choice)?;
            next = self.production_guard(production).map(|_| choice + 1);
            Some(production)
        })
    }

    /// The first production in a cell that has no guard, or one that `holds`.
    #[inline]
    pub(crate) fn choose(
        &self,
        rule: u16,
        token: u16,
        mut holds: impl FnMut(u16) -> bool,
    ) -> Option<usize> {
        let mut choice = self.cell(rule, token)?;
        loop {
            let production = self.array(Array::Choices).optional(choice)?;
            if self.production_guard(production).is_none_or(&mut holds) {
                return Some(production);
            }
            choice += 1;
        }
    }

    /// The number of productions.
    pub const fn production_count(&self) -> usize {
        self.array(Array::ProductionRule).len()
    }

    /// A production's left side.
    #[inline]
    pub const fn production_rule(&self, production: usize) -> u16 {
        self.array(Array::ProductionRule).get(production) as u16
    }

    /// The number of symbols on a production's right side.
    #[inline]
    pub const fn production_len(&self, production: usize) -> usize {
        let range = self.array(Array::SymbolOffsets).range(production);
        range.end - range.start
    }

    /// One symbol of a production's right side.
    pub const fn production_symbol(&self, production: usize, index: usize) -> Symbol {
        self.symbol(self.array(Array::SymbolOffsets).get(production) + index)
    }

    /// A production's right side.
    #[inline]
    pub fn production_symbols(
        &self,
        production: usize,
    ) -> impl DoubleEndedIterator<Item = Symbol> + Clone + '_ {
        self.symbol_range(production).map(|at| self.symbol(at))
    }

    /// The guard that must hold for a production to be chosen.
    #[inline]
    pub const fn production_guard(&self, production: usize) -> Option<u16> {
        narrow(self.array(Array::ProductionGuard).optional(production))
    }

    /// A production as a textbook prints it: `E' -> + T E'`, `E' -> ε`.
    pub fn production_text(&self, production: usize) -> impl fmt::Display + '_ {
        ProductionText(self, production)
    }

    /// The number of sorts of tree node.
    pub const fn node_count(&self) -> usize {
        self.array(Array::NodeRule).len()
    }

    /// The named rule that a node stands for.
    pub const fn node_rule(&self, node: u16) -> u16 {
        self.array(Array::NodeRule).get(node as usize) as u16
    }

    /// The label of the alternative that a node stands for.
    pub const fn node_label(&self, node: u16) -> Option<&'g str> {
        let label = self.name(self.token_count() + self.rule_count() + node as usize);
        if label.is_empty() { None } else { Some(label) }
    }

    /// The token that closes `token`, if that is an opening bracket.
    #[inline]
    pub(crate) const fn closer(&self, token: u16) -> Option<u16> {
        narrow(self.array(Array::TokenCloser).optional(token as usize))
    }

    /// Whether `token` is a closing bracket.
    #[inline]
    pub(crate) const fn closes(&self, token: u16) -> bool {
        self.array(Array::TokenCloses).get(token as usize) == 1
    }

    /// The lookaheads that the machine may match within `rule`.
    pub(crate) const fn takes(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.array(Array::RuleTakes).get(rule as usize))
    }

    /// The lookaheads on which the machine may expand `rule` to nothing.
    pub(crate) const fn passes(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.array(Array::RulePasses).get(rule as usize))
    }

    /// The named rule of which `rule` is a whole use: itself, or the template of an instance.
    pub(crate) const fn named(&self, rule: u16) -> Option<u16> {
        narrow(self.array(Array::RuleNamed).optional(rule as usize))
    }

    /// Whether a node of the named `rule` can start with another, as under left recursion.
    pub(crate) const fn wraps_itself(&self, rule: u16) -> bool {
        self.array(Array::NamedRuleWraps).get(rule as usize) == 1
    }

    /// The production that starts the shallowest derivation from `rule`, of ε if there is one.
    pub(crate) const fn shortest(&self, rule: u16) -> Option<usize> {
        self.array(Array::RuleShortest).optional(rule as usize)
    }

    /// Where in `programs` a production's tree operations start.
    pub(crate) const fn program(&self, production: usize) -> usize {
        self.array(Array::ProgramOffsets).get(production)
    }

    /// The arguments of [`symbol`](Self::symbol) that give a production's right side.
    #[inline]
    pub(crate) const fn symbol_range(&self, production: usize) -> Range<usize> {
        self.array(Array::SymbolOffsets).range(production)
    }

    #[inline]
    pub(crate) const fn symbol(&self, position: usize) -> Symbol {
        let code = self.array(Array::Symbols).get(position);
        let index = (code >> 1) as u16;
        if code & 1 == 0 {
            Symbol::Token(index)
        } else {
            Symbol::Rule(index)
        }
    }

    /// Where in `choices` the productions of a cell start.
    #[inline(always)]
    const fn cell(&self, rule: u16, token: u16) -> Option<usize> {
        let row = self.array(Array::RuleRow).get(rule as usize);
        let cells = self.array(Array::RowOffsets).range(row);
        let column = (token as usize).wrapping_sub(self.array(Array::RowToken).get(row));
        if column >= cells.end - cells.start {
            return None;
        }
        match self.array(Array::Cells).optional(cells.start + column) {
            Some(choice) => Some(self.array(Array::RuleChoices).get(rule as usize) + choice),
            None => None,
        }
    }

    const fn set(&self, set: usize) -> TokenBits<'g> {
        self.array(Array::SetBytes)
            .bits(self.array(Array::SetOffsets).range(set))
    }

    const fn name(&self, name: usize) -> &'g str {
        let range = self.array(Array::NameOffsets).range(name);
        self.names.split_at(range.end).0.split_at(range.start).1
    }
}

impl fmt::Debug for Tables<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tables")
            .field("tokens", &self.token_count())
            .field("rules", &self.rule_count())
            .field("productions", &self.production_count())
            .finish_non_exhaustive()
    }
}

struct ProductionText<'a>(&'a Tables<'a>, usize);

impl fmt::Display for ProductionText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(tables, production) = *self;
        write!(
            f,
            "{} ->",
            tables.rule_name(tables.production_rule(production))
        )?;
        if tables.production_len(production) == 0 {
            return f.write_str(" ε");
        }
        tables
            .production_symbols(production)
            .try_for_each(|symbol| write!(f, " {}", tables.symbol_name(symbol)))
    }
}

const fn narrow(number: Option<usize>) -> Option<u16> {
    match number {
        Some(number) => Some(number as u16),
        None => None,
    }
}

//! A grammar as the table machine sees it: encoded bytes in; names, productions, sets and the
//! predict table out.
//!
//! The bytes are borrowed, so that the macro can give a literal and the command a vector. They
//! are a run of [`Numbers`] in the order of [`Tables::new`], which `ll1_analysis::encode` writes.

mod packed;

use core::fmt;
use core::ops::Range;

pub use packed::{Numbers, TokenBits};

use crate::scan::ScanTables;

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
    names: &'g str,
    /// The offsets in `names` of each token's name, then each rule's, then each node's label.
    name_offsets: Numbers<'g>,
    set_offsets: Numbers<'g>,
    set_bytes: Numbers<'g>,

    token_literal: Numbers<'g>,
    token_closer: Numbers<'g>,
    token_closes: Numbers<'g>,

    named_rules: usize,
    entries: Numbers<'g>,
    rule_nullable: Numbers<'g>,
    rule_first: Numbers<'g>,
    rule_follow: Numbers<'g>,
    rule_takes: Numbers<'g>,
    rule_passes: Numbers<'g>,
    rule_named: Numbers<'g>,
    rule_shortest: Numbers<'g>,

    /// Rules with the same pattern of cells share a row.
    rule_row: Numbers<'g>,
    /// Where the rule's part of `choices` starts, which its cells count from.
    rule_choices: Numbers<'g>,
    /// The token of a row's first cell: empty cells at either end are not stored.
    row_token: Numbers<'g>,
    row_offsets: Numbers<'g>,
    cells: Numbers<'g>,
    /// Runs of productions, each ended by one with no guard or by "none".
    choices: Numbers<'g>,

    production_rule: Numbers<'g>,
    production_select: Numbers<'g>,
    production_guard: Numbers<'g>,
    symbol_offsets: Numbers<'g>,
    symbols: Numbers<'g>,

    node_rule: Numbers<'g>,
    program_offsets: Numbers<'g>,
    pub(crate) programs: Numbers<'g>,
}

impl<'g> Tables<'g> {
    /// Reads what `ll1_analysis::encode` wrote.
    pub const fn new(mut bytes: &'g [u8], names: &'g str, scanner: &'g [u8]) -> Self {
        let bytes = &mut bytes;
        Self {
            scanner,
            names,
            name_offsets: Numbers::read(bytes),
            set_offsets: Numbers::read(bytes),
            set_bytes: Numbers::read(bytes),
            token_literal: Numbers::read(bytes),
            token_closer: Numbers::read(bytes),
            token_closes: Numbers::read(bytes),
            named_rules: Numbers::read(bytes).get(0),
            entries: Numbers::read(bytes),
            rule_nullable: Numbers::read(bytes),
            rule_first: Numbers::read(bytes),
            rule_follow: Numbers::read(bytes),
            rule_takes: Numbers::read(bytes),
            rule_passes: Numbers::read(bytes),
            rule_named: Numbers::read(bytes),
            rule_shortest: Numbers::read(bytes),
            rule_row: Numbers::read(bytes),
            rule_choices: Numbers::read(bytes),
            row_token: Numbers::read(bytes),
            row_offsets: Numbers::read(bytes),
            cells: Numbers::read(bytes),
            choices: Numbers::read(bytes),
            production_rule: Numbers::read(bytes),
            production_select: Numbers::read(bytes),
            production_guard: Numbers::read(bytes),
            symbol_offsets: Numbers::read(bytes),
            symbols: Numbers::read(bytes),
            node_rule: Numbers::read(bytes),
            program_offsets: Numbers::read(bytes),
            programs: Numbers::read(bytes),
        }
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
        self.token_literal.len()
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
        self.token_literal.get(token as usize) == 1
    }

    /// The number of rules, with those made by lowering and rewriting.
    pub const fn rule_count(&self) -> usize {
        self.rule_nullable.len()
    }

    /// The number of rules that the user named. They come first.
    pub const fn named_rule_count(&self) -> usize {
        self.named_rules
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
        self.entries
    }

    /// Whether a parse may start at `rule`.
    pub const fn is_entry(&self, rule: u16) -> bool {
        let mut index = 0;
        while index < self.entries.len() && self.entries.get(index) != rule as usize {
            index += 1;
        }
        index < self.entries.len()
    }

    /// Whether `rule` derives ε.
    pub const fn nullable(&self, rule: u16) -> bool {
        self.rule_nullable.get(rule as usize) == 1
    }

    /// The tokens that can begin `rule`.
    pub const fn first(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.rule_first.get(rule as usize))
    }

    /// The tokens that can come straight after `rule`.
    pub const fn follow(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.rule_follow.get(rule as usize))
    }

    /// The lookaheads that select `production`, before preferences are applied.
    pub const fn select(&self, production: usize) -> TokenBits<'g> {
        self.set(self.production_select.get(production))
    }

    /// The production in a cell of the predict table; the first, if guards share the cell.
    #[inline]
    pub const fn predict(&self, rule: u16, token: u16) -> Option<usize> {
        match self.cell(rule, token) {
            Some(choice) => self.choices.optional(choice),
            None => None,
        }
    }

    /// The productions in a cell, in the order that they are tried: all but the last have guards.
    #[inline]
    pub fn choices(&self, rule: u16, token: u16) -> impl Iterator<Item = usize> + '_ {
        let mut next = self.cell(rule, token);
        core::iter::from_fn(move || {
            let choice = next?;
            let production = self.choices.optional(choice)?;
            next = self.production_guard(production).map(|_| choice + 1);
            Some(production)
        })
    }

    /// The number of productions.
    pub const fn production_count(&self) -> usize {
        self.production_rule.len()
    }

    /// A production's left side.
    #[inline]
    pub const fn production_rule(&self, production: usize) -> u16 {
        self.production_rule.get(production) as u16
    }

    /// The number of symbols on a production's right side.
    #[inline]
    pub const fn production_len(&self, production: usize) -> usize {
        let range = self.symbol_offsets.range(production);
        range.end - range.start
    }

    /// One symbol of a production's right side.
    pub const fn production_symbol(&self, production: usize, index: usize) -> Symbol {
        self.symbol(self.symbol_offsets.get(production) + index)
    }

    /// A production's right side.
    #[inline]
    pub fn production_symbols(
        &self,
        production: usize,
    ) -> impl DoubleEndedIterator<Item = Symbol> + Clone + '_ {
        self.symbol_places(production).map(|at| self.symbol(at))
    }

    /// The guard that must hold for a production to be chosen.
    #[inline]
    pub const fn production_guard(&self, production: usize) -> Option<u16> {
        narrow(self.production_guard.optional(production))
    }

    /// A production as a textbook prints it: `E' -> + T E'`, `E' -> ε`.
    pub fn production_text(&self, production: usize) -> impl fmt::Display + '_ {
        ProductionText(self, production)
    }

    /// The number of sorts of tree node.
    pub const fn node_count(&self) -> usize {
        self.node_rule.len()
    }

    /// The named rule that a node stands for.
    pub const fn node_rule(&self, node: u16) -> u16 {
        self.node_rule.get(node as usize) as u16
    }

    /// The label of the alternative that a node stands for.
    pub const fn node_label(&self, node: u16) -> Option<&'g str> {
        let label = self.name(self.token_count() + self.rule_count() + node as usize);
        if label.is_empty() { None } else { Some(label) }
    }

    /// The token that closes `token`, if that is an opening bracket.
    #[inline]
    pub(crate) const fn closer(&self, token: u16) -> Option<u16> {
        narrow(self.token_closer.optional(token as usize))
    }

    /// Whether `token` is a closing bracket.
    #[inline]
    pub(crate) const fn closes(&self, token: u16) -> bool {
        self.token_closes.get(token as usize) == 1
    }

    /// The lookaheads that the machine may match within `rule`.
    pub(crate) const fn takes(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.rule_takes.get(rule as usize))
    }

    /// The lookaheads on which the machine may expand `rule` to nothing.
    pub(crate) const fn passes(&self, rule: u16) -> TokenBits<'g> {
        self.set(self.rule_passes.get(rule as usize))
    }

    /// The named rule of which `rule` is a whole use: itself, or the template of an instance.
    pub(crate) const fn named(&self, rule: u16) -> Option<u16> {
        narrow(self.rule_named.optional(rule as usize))
    }

    /// The production that starts the shallowest derivation from `rule`, of ε if there is one.
    pub(crate) const fn shortest(&self, rule: u16) -> Option<usize> {
        self.rule_shortest.optional(rule as usize)
    }

    /// Where in `programs` a production's tree operations start.
    pub(crate) const fn program(&self, production: usize) -> usize {
        self.program_offsets.get(production)
    }

    /// The arguments of [`symbol`](Self::symbol) that give a production's right side.
    #[inline]
    pub(crate) const fn symbol_places(&self, production: usize) -> Range<usize> {
        self.symbol_offsets.range(production)
    }

    #[inline]
    pub(crate) const fn symbol(&self, place: usize) -> Symbol {
        let code = self.symbols.get(place);
        let index = (code >> 1) as u16;
        if code & 1 == 0 {
            Symbol::Token(index)
        } else {
            Symbol::Rule(index)
        }
    }

    /// Where in `choices` the productions of a cell start.
    #[inline]
    const fn cell(&self, rule: u16, token: u16) -> Option<usize> {
        let row = self.rule_row.get(rule as usize);
        let cells = self.row_offsets.range(row);
        let column = (token as usize).wrapping_sub(self.row_token.get(row));
        if column >= cells.end - cells.start {
            return None;
        }
        match self.cells.optional(cells.start + column) {
            Some(choice) => Some(self.rule_choices.get(rule as usize) + choice),
            None => None,
        }
    }

    const fn set(&self, set: usize) -> TokenBits<'g> {
        self.set_bytes.bits(self.set_offsets.range(set))
    }

    const fn name(&self, name: usize) -> &'g str {
        let range = self.name_offsets.range(name);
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

//! What the encoder of a grammar's tables and the runtime that reads them must agree on.
//!
//! It is a crate of its own so that the macro need not compile the runtime. Use it through the
//! `ll1` crate: all of it may change in any release.

#![no_std]

/// What a typed view asks for in place of a token or a rule, to count every child of a node.
pub const ANY_SYMBOL: u16 = u16::MAX;

/// The arrays of numbers that the tables consist of, in the order that they are stored.
///
/// An *optional* number is stored plus one, with 0 for none. A *set* is a number that indexes
/// [`SetOffsets`](Self::SetOffsets). An array of *offsets* says where each list starts in the
/// array after it, and then where the last one ends.
#[derive(Clone, Copy, Debug)]
pub enum Array {
    /// Offsets into the string of names: each token's, each rule's, each node's label, and then
    /// the other *phrases* that messages use. A phrase is the number of any of these names.
    NameOffsets,
    /// The offsets of the distinct token sets.
    SetOffsets,
    /// Bit `t % 8` of a set's byte `t / 8` stands for token `t`.
    SetBytes,

    /// 1 if the token's name is the text that it matches.
    TokenIsLiteral,
    /// The optional token that closes this one.
    TokenCloser,
    /// 1 if the token closes another.
    TokenCloses,
    /// The optional phrase for the token in messages.
    TokenPhrase,

    /// For each rule that the user named, 1 if its node can start with another of its own.
    NamedRuleWraps,
    /// The start rule, then each other `pub` rule.
    Entries,
    /// 1 if the rule derives ε.
    RuleNullable,
    /// The set FIRST.
    RuleFirst,
    /// The set FOLLOW.
    RuleFollow,
    /// The set of lookaheads that may be matched within the rule.
    RuleTakes,
    /// The set of lookaheads on which the rule may be expanded to nothing.
    RulePasses,
    /// The optional named rule of which this one is a whole use.
    RuleNamed,
    /// The optional production that starts the rule's shallowest derivation.
    RuleShortest,
    /// The optional phrase for the written rule that has begun when this one is on the stack.
    RuleWithin,
    /// The offsets of two lists for each rule: the groups of its first tokens that the user named,
    /// and the groups for a message that must be shortened.
    GroupOffsets,
    /// A phrase and a set for each group.
    Groups,

    /// The rule's row of the predict table. Rules with the same pattern of cells share one.
    RuleRow,
    /// Where the rule's part of [`Choices`](Self::Choices) starts, which its cells count from.
    RuleChoices,
    /// The token of a row's first cell: empty cells at either end are not stored.
    RowToken,
    /// The offsets of the rows.
    RowOffsets,
    /// Optional positions among the rule's choices.
    Cells,
    /// Runs of optional productions, each ended by one with no guard or by none.
    Choices,

    /// The production's left side.
    ProductionRule,
    /// The set SELECT.
    ProductionSelect,
    /// The production's optional guard.
    ProductionGuard,
    /// The offsets of the right sides.
    SymbolOffsets,
    /// Twice a token's number, or twice a rule's number plus one.
    Symbols,

    /// The named rule that a sort of tree node stands for.
    NodeRule,
    /// The offsets of the productions' programs.
    ProgramOffsets,
    /// Each [`opcode`] with its operands. This array is the last.
    Programs,
}

impl Array {
    /// How many arrays there are.
    pub const COUNT: usize = Self::Programs as usize + 1;
}

/// What follows the last array, so that four bytes can be read at any number.
pub const PADDING: [u8; 3] = [0; 3];

/// The operations by which a production builds its part of a tree.
///
/// A mark is a position in the tree. Marks live in numbered slots: first those passed to the rule,
/// then each one that the production makes.
pub mod opcode {
    /// Ends the production.
    pub const RETURN: usize = 0;
    /// Waits for a token.
    pub const TOKEN: usize = 1;
    /// `CALL count slot…`: waits for a rule, and passes it marks.
    pub const CALL: usize = 2;
    /// `JUMP count slot…`: a `CALL` and then a `RETURN`, in constant space.
    pub const JUMP: usize = 3;
    /// Marks the current position.
    pub const MARK: usize = 4;
    /// `MARK_AFTER slot`: marks the position straight after a mark.
    pub const MARK_AFTER: usize = 5;
    /// `CLOSE node slot`: wraps all that lies after a mark.
    pub const CLOSE: usize = 6;
    /// `CLOSE_BETWEEN node slot slot`: wraps all that lies between two marks.
    pub const CLOSE_BETWEEN: usize = 7;
}

/// What a generated parser sees for the next byte while a contextual token or one of layout is
/// pending. No UTF-8 holds it.
pub const HIDDEN_BYTE: u8 = 0xfe;

/// The variant of a node that has no typed view, since it stands for a rule that is wholly missing.
pub const NO_VARIANT: u16 = u16::MAX;

/// A keyword's bucket and home slot in the perfect hash table, before they are cut to its size.
///
/// `key` is the two halves of the keyword, padded to 16 bytes.
#[inline(always)]
pub const fn keyword_hash(key: (u64, u64), seed: (u64, u64)) -> (usize, usize) {
    let product = (key.0 ^ seed.0) as u128 * (key.1 ^ seed.1) as u128;
    let hash = product as u64 ^ (product >> 64) as u64;
    ((hash >> 32) as usize, (hash >> 48) as usize)
}

//! What a production does, beyond what it matches.
//!
//! A production is a straight-line program. Each step may read variables and defines one. The
//! first variables are the rule's [inputs](super::Rule::inputs), and the steps number theirs in
//! order from there. Because values travel by name, a
//! transformation can splice productions together or move a step later, and actions and tree
//! nodes still get the operands that they had in the grammar as written.

use ll1_syntax::Code;
use ll1_syntax::source::Span;

use super::{ActionId, NodeId, RuleId, Symbol, TokenId, Variable};

/// One step of a production.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// What it does.
    pub operation: Operation,
    /// The variables that it reads.
    pub inputs: Vec<Variable>,
    /// The variable that it defines, which nothing need read.
    pub output: Variable,
    /// The written symbol or alternative that it comes from.
    pub span: Span,
}

/// What a [`Step`] does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Matches a token, and gives its text or payload.
    Token(TokenId),
    /// Matches a rule, passing it the inputs, and gives its value, which is never a mark.
    Rule(RuleId, MinPrecedence),
    /// With no input, marks the present position: after every token and node so far.
    ///
    /// With one input, marks the position straight after that mark, before any token, node or mark
    /// that already follows it. Only a delayed empty node needs that.
    Mark,
    /// Wraps all that lies after the mark `inputs[0]` in a tree node. The node ends at the present
    /// position or, if it was delayed, at the mark `inputs[1]`. It then lies between the two marks,
    /// and both stay usable.
    Close(NodeId),
    /// Runs an action on its bound values. If it is [spanned](Action::spanned), two more inputs
    /// mark its start and end.
    Action(ActionId),
    /// Gives its inputs as a tuple; `()` if there are none.
    Tuple,
    /// Gives `None` with no input, or `Some` of its one input. The type is the content's.
    Option(Type),
    /// Gives an empty `Vec` of this type.
    List(Type),
    /// Gives the list `inputs[0]` with `inputs[1]` pushed on.
    Push,
}

/// The minimum precedence: the loosest operator that a call to a rule may take. Levels count from
/// 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MinPrecedence {
    /// Any operator. Calls to rules without `precedence` have this too.
    None,
    /// The minimum that the calling rule was given.
    Inherited,
    /// The call is an operator's last operand, and takes only operators of this level and above.
    Operand(u16),
    /// The call goes on with an operand whose start was substituted into the caller.
    Fixed(u16),
}

/// The type of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A position in the input and in the tree.
    Mark,
    /// A token's text.
    Text,
    /// A type that the user wrote, with the types that any rule parameters in it stand for.
    Written(Code, Vec<(String, Type)>),
    /// The type of the untyped group with an action at this span, which only rustc knows.
    Inferred(Span),
    /// A tuple; `()` if empty.
    Tuple(Vec<Type>),
    /// An `Option`.
    Option(Box<Type>),
    /// A `Vec`.
    List(Box<Type>),
}

impl Type {
    /// `()`, the type of an untyped rule.
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// Whether a value can be used twice.
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Mark | Self::Text => true,
            Self::Tuple(parts) => parts.iter().all(Self::is_copy),
            Self::Option(content) => content.is_copy(),
            Self::Written(..) | Self::Inferred(_) | Self::List(_) => false,
        }
    }
}

/// The user's code for one alternative.
#[derive(Clone, Debug)]
pub struct Action {
    /// The block, with its braces.
    pub code: Code,
    /// Whether the block opens with `?` and gives a `Result`.
    pub fallible: bool,
    /// Whether `code` is the closure of `#[recover]`. Such a step reads the alternative's value and
    /// its two marks, and passes the value on unless the text between them is broken.
    pub stand_in: bool,
    /// Whether the block mentions `self`.
    pub uses_state: bool,
    /// The pattern for each value among the step's inputs.
    pub bindings: Vec<Code>,
    /// The patterns bound to the alternative's byte range.
    pub ranges: Vec<Code>,
    /// The patterns bound to the alternative's text.
    pub texts: Vec<Code>,
    /// The type of its value.
    pub ty: Type,
}

impl Action {
    /// Whether it needs the byte range of its alternative.
    pub fn spanned(&self) -> bool {
        self.fallible || !self.ranges.is_empty() || !self.texts.is_empty()
    }
}

impl Step {
    /// The symbol that it matches, if any.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.operation {
            Operation::Token(token) => Some(Symbol::Token(token)),
            Operation::Rule(rule, _) => Some(Symbol::Rule(rule)),
            _ => None,
        }
    }
}

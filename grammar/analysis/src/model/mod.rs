//! A grammar in plain BNF: the one form that analysis, rewriting and both engines work on.
//!
//! Token and rule ids are stable from lowering onwards: a later stage only adds rules, or empties
//! a rule that it has absorbed into others.

mod edit;
mod ids;
pub mod outline;
mod step;
mod token_set;

pub use edit::Variables;
pub use ids::{ActionId, GuardId, Id, IdVec, Ids, NodeId, ProductionId, RuleId, TokenId, Variable};
pub use step::{Action, MinPrecedence, Operation, Step, Type};
pub use token_set::TokenSet;

use ll1_syntax::Code;
use ll1_syntax::collect::CollectVec;
use ll1_syntax::source::Span;

/// Tokens, rules and productions.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// In order of first use in the rules, then the unused ones, and last the end of input.
    pub tokens: IdVec<TokenId, Token>,
    /// The [written](RuleKind::is_named) rules in order of definition, then all others.
    pub rules: IdVec<RuleId, Rule>,
    /// As lowered: the written alternatives in written order, then those of the other rules.
    pub productions: IdVec<ProductionId, Production>,
    /// The start rule, then each other `pub` rule.
    pub entries: Vec<RuleId>,
    /// The sorts of tree node. The first ones are the named rules with no label, under their ids.
    pub nodes: IdVec<NodeId, Node>,
    /// Each alternative of a named rule or instance, in a grammar that asks for typed views.
    pub outlines: Vec<outline::Outline>,
    /// The actions.
    pub actions: IdVec<ActionId, Action>,
    /// The guards' closures.
    pub guards: IdVec<GuardId, Code>,
    /// `#![greedy]`: a repetition takes a token rather than leave it to what follows.
    pub greedy: bool,
}

/// A terminal.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its bare name or text: `id`, `+`. The end of input is `$`.
    pub name: String,
    /// How it is matched.
    pub kind: TokenKind,
    /// Its declaration, or else its first use.
    pub span: Span,
    /// The type of its value.
    pub ty: Type,
    /// Its name in a parser's errors, from `#[expected = "…"]`.
    pub expected: Option<String>,
}

/// How a token is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// By its text, which was written as a literal.
    Literal,
    /// By its text, which was written as a name with no rule.
    Spelled,
    /// By the pattern of `Syntax::tokens[index]`.
    Pattern(usize),
    /// It is made from line ends and indentation.
    Layout,
    /// By the entry at `index` in the `extern token` block.
    Extern {
        /// The entry's position.
        index: usize,
        /// Whether rules refer to it as a literal.
        literal: bool,
    },
    /// It is the end of input.
    End,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The written name; for a part of a rule, its text (`("," X)*`); for a new rule, `E'`.
    pub name: String,
    /// Where it comes from.
    pub kind: RuleKind,
    /// The written rule that it is part of, which is the one to name in messages; or itself.
    pub owner: RuleId,
    /// The name in its first definition, or the whole of the part.
    pub span: Span,
    /// Its alternatives. None if it is a template, or rewriting absorbed it into other rules.
    pub productions: Vec<ProductionId>,
    /// The types of the values and marks that its callers pass.
    pub inputs: Vec<Type>,
    /// The type of its value.
    pub ty: Type,
    /// Whether the user allows it to be rewritten.
    pub rewrite: bool,
    /// The template of an instance, or the rule that is copied for a minimum precedence.
    pub copy_of: Option<RuleId>,
    /// Its name in a parser's errors, from `#[expected = "…"]`.
    pub expected: Option<String>,
    /// The closure in `#[recover(…)]`, which gives its value where its text is broken.
    pub recover: Option<Code>,
    /// `#[prefix]`: its `parse` method may stop before the end of the text.
    pub prefix: bool,
}

impl Rule {
    /// A rule of type `()`, with no productions, inputs or attributes.
    pub fn new(name: String, kind: RuleKind, owner: RuleId, span: Span) -> Self {
        Self {
            name,
            kind,
            owner,
            span,
            productions: Vec::new(),
            inputs: Vec::new(),
            ty: Type::UNIT,
            rewrite: false,
            copy_of: None,
            expected: None,
            recover: None,
            prefix: false,
        }
    }
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// The user wrote it.
    Written,
    /// The user wrote it with parameters. Only its instances have productions.
    Template,
    /// A template with arguments, `Parens<E>`. It is its own owner.
    Instance,
    /// `( A | B )`.
    Group,
    /// `X? -> X | ε`. The span of both productions is the operator's.
    Optional,
    /// One or more items: `X+ -> X X*`, where the second symbol is a [`RuleKind::More`].
    Items,
    /// The choice to go on with a list or to stop: `X* -> X+ | ε`, with any separator before the
    /// `X+`. The span of both productions is the operator's.
    More,
    /// The infix and postfix operators of a rule with `precedence`, and ε.
    Operators,
    /// Matches nothing, and refuses a second operator of one `nonassoc` level.
    Nonassoc,
    /// Made by rewriting.
    Rewritten,
}

impl RuleKind {
    /// Whether the user gave it a name, so that it has a variant in the generated `Rule` enum.
    pub fn is_named(self) -> bool {
        matches!(self, Self::Written | Self::Template)
    }

    /// Whether it is an EBNF operator or group within a written rule.
    pub fn is_part(self) -> bool {
        matches!(
            self,
            Self::Group | Self::Optional | Self::Items | Self::More
        )
    }
}

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
}

/// One alternative of a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Production {
    /// Its left side.
    pub rule: RuleId,
    /// Its right side: the symbols of `steps`. [`Grammar::add`] fills it in.
    pub symbols: Vec<Symbol>,
    /// Its right side, with the marks, nodes and actions in between.
    pub steps: Vec<Step>,
    /// The variable that holds its value; `None` for `()`.
    pub result: Option<Variable>,
    /// The written alternative that it comes from.
    pub span: Span,
    /// The span of the `#[prefer]` or `#[greedy]` that lets it win a conflict.
    pub prefer: Option<Span>,
    /// The guard that must hold for it to be chosen.
    pub guard: Option<GuardId>,
    /// In a [`RuleKind::Operators`] rule, its level: it applies if that is not below the minimum.
    /// As lowered, the level that the user set in place of its operator's.
    pub level: Option<u16>,
    /// The level that the user set for its last operand alone.
    pub operand_level: Option<u16>,
    /// Tokens on which it is never predicted.
    pub excluded: TokenSet,
}

/// A sort of tree node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The named rule that it stands for.
    pub rule: RuleId,
    /// The label of the alternative.
    pub label: Option<String>,
}

impl Grammar {
    /// The start rule.
    pub fn start(&self) -> RuleId {
        self.entries[0]
    }

    /// The token that stands for the end of input.
    pub fn end(&self) -> TokenId {
        TokenId::new(self.tokens.len() - 1)
    }

    /// The bare name of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The productions of `rule`.
    pub fn productions_of(&self, rule: RuleId) -> impl Iterator<Item = &Production> + Clone {
        self.rules[rule]
            .productions
            .iter()
            .map(|&id| &self.productions[id])
    }

    /// Adds a production to its rule.
    pub fn add(&mut self, mut production: Production) -> ProductionId {
        production.symbols = production
            .steps
            .iter()
            .filter_map(Step::symbol)
            .collect_vec();
        let rule = production.rule;
        let id = self.productions.push(production);
        self.rules[rule].productions.push(id);
        id
    }

    /// For each rule, whether some entry point leads to it.
    pub fn reachable(&self) -> IdVec<RuleId, bool> {
        self.calls().reachable(self.entries.clone())
    }

    /// For each rule, the rules that its productions mention.
    pub fn calls(&self) -> IdVec<RuleId, Vec<RuleId>> {
        let mut calls = self.rules.map(|_| Vec::new());
        for rule in self.rules.ids() {
            for production in self.productions_of(rule) {
                calls[rule].extend(production.rules());
            }
        }
        calls
    }

    /// The type of the variable that `step` defines, given the types of those before it.
    pub fn type_of(&self, step: &Step, variable: impl Fn(Variable) -> Type) -> Type {
        match &step.operation {
            Operation::Token(token) => self.tokens[*token].ty.clone(),
            Operation::Rule(rule, _) => self.rules[*rule].ty.clone(),
            Operation::Mark => Type::Mark,
            Operation::Close(_) => Type::UNIT,
            Operation::Action(action) => self.actions[*action].ty.clone(),
            Operation::Tuple => {
                Type::Tuple(step.inputs.iter().copied().map(variable).collect_vec())
            }
            Operation::Option(content) => Type::Option(Box::new(content.clone())),
            Operation::List(item) => Type::List(Box::new(item.clone())),
            Operation::Push => variable(step.inputs[0]),
        }
    }
}

impl Production {
    /// The rules among its symbols.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.symbols.iter().filter_map(|symbol| symbol.rule())
    }

    /// The step of each symbol, which holds the symbol's written span.
    pub fn symbol_steps(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.steps.iter().filter(|step| step.symbol().is_some())
    }
}

impl Symbol {
    /// The rule, if it is one.
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

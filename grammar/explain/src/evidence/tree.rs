//! Builds the tree of a leftmost derivation, in the shape of the rules as written.
//!
//! The shape comes from the productions' marks and nodes, which rewriting and precedence keep.

use ll1_analysis::model::{Grammar, Id, Operation, ProductionId, RuleKind, Symbol, TokenId};

/// A parse tree, flat and in reading order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree(pub Vec<Piece>);

/// One piece of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The start of a node, with its name.
    Open(String),
    /// A leaf.
    Token(TokenId),
    /// The end of the latest open node.
    Close,
}

/// A node's name, and the numbers of tokens before its start and before its end.
type Extent<'a> = (&'a str, usize, usize);

enum Slot {
    Piece(Piece),
    Mark(usize),
}

struct Frame {
    production: ProductionId,
    next: usize,
    /// The mark that each variable holds; 0 for a value.
    variables: Vec<usize>,
    is_node: bool,
}

impl Tree {
    /// The trees of two derivations. Groups and repetitions get nodes only if the trees would be
    /// the same without them.
    pub(super) fn pair(grammar: &Grammar, derivations: &[Vec<ProductionId>; 2]) -> [Self; 2] {
        let build = |parts| {
            [
                Self::new(grammar, &derivations[0], parts),
                Self::new(grammar, &derivations[1], parts),
            ]
        };
        let trees = build(false);
        if trees[0] == trees[1] {
            build(true)
        } else {
            trees
        }
    }

    /// The leaves.
    pub(super) fn tokens(&self) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for piece in &self.0 {
            if let Piece::Token(token) = piece {
                tokens.push(*token);
            }
        }
        tokens
    }

    /// The tree on one line: `[S if c [S x]]`.
    pub fn display(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        for piece in &self.0 {
            if *piece != Piece::Close && !text.is_empty() {
                text.push(' ');
            }
            match piece {
                Piece::Open(name) => text += &format!("[{name}"),
                Piece::Close => text.push(']'),
                Piece::Token(token) => match grammar.name(Symbol::Token(*token)) {
                    name if name.contains(|c: char| "[]".contains(c) || c.is_whitespace()) => {
                        text += &format!("{name:?}")
                    }
                    name => text += name,
                },
            }
        }
        text
    }

    /// The tree without the nodes that `other` has over the same tokens. Of the nodes that are left
    /// over one run of tokens, only the outermost stays.
    pub(crate) fn without_nodes_of(&self, other: &Self) -> Self {
        let mut theirs = other.nodes();
        let mut is_dropped = vec![false; self.0.len()];
        // The latest node that was kept, which lies within the next if they cover the same tokens.
        let mut inner = None;
        for (node @ (_, start, end), pieces) in self.nodes() {
            let [open, close] = if let Some(twin) = theirs.iter().position(|other| other.0 == node)
            {
                theirs.swap_remove(twin);
                pieces
            } else {
                match inner.replace(((start, end), pieces)) {
                    Some((run, pieces)) if run == (start, end) && start < end => pieces,
                    _ => continue,
                }
            };
            (is_dropped[open], is_dropped[close]) = (true, true);
        }
        let mut kept = Vec::new();
        for (index, piece) in self.0.iter().enumerate() {
            if !is_dropped[index] {
                kept.push(piece.clone());
            }
        }
        Self(kept)
    }

    /// Each node, with the positions of its two pieces.
    fn nodes(&self) -> Vec<(Extent<'_>, [usize; 2])> {
        let (mut nodes, mut open, mut tokens) = (Vec::new(), Vec::new(), 0);
        for (index, piece) in self.0.iter().enumerate() {
            match piece {
                Piece::Open(name) => open.push((name.as_str(), tokens, index)),
                Piece::Token(_) => tokens += 1,
                Piece::Close => {
                    if let Some((name, start, at)) = open.pop() {
                        nodes.push(((name, start, tokens), [at, index]));
                    }
                }
            }
        }
        nodes
    }

    /// The tree of a leftmost derivation, with nodes for groups and repetitions if `parts`.
    pub(crate) fn new(grammar: &Grammar, derivation: &[ProductionId], parts: bool) -> Self {
        let mut productions = derivation.iter().copied();
        let mut call = |variables: Vec<usize>, slots: &mut Vec<Slot>| {
            let production = productions.next()?;
            let rule = &grammar.rules[grammar.productions[production].rule];
            let is_node = parts && rule.kind.is_part() && rule.kind != RuleKind::Items;
            if is_node {
                slots.push(Slot::Piece(Piece::Open(rule.name.clone())));
            }
            Some(Frame {
                production,
                next: 0,
                variables,
                is_node,
            })
        };
        let (mut slots, mut marks) = (Vec::new(), 0);
        let mut frames = Vec::new();
        frames.extend(call(Vec::new(), &mut slots));
        while let Some(frame) = frames.last_mut() {
            let Some(step) = grammar.productions[frame.production].steps.get(frame.next) else {
                if frame.is_node {
                    slots.push(Slot::Piece(Piece::Close));
                }
                frames.pop();
                continue;
            };
            let mut inputs = Vec::new();
            for input in &step.inputs {
                inputs.push(frame.variables[input.index()]);
            }
            let find = |slots: &[Slot], input: usize| {
                let mark = inputs.get(input)?;
                slots
                    .iter()
                    .rposition(|slot| matches!(slot, Slot::Mark(held) if held == mark))
            };
            let is_mark = step.operation == Operation::Mark;
            marks += usize::from(is_mark);
            frame.variables.push(if is_mark { marks } else { 0 });
            frame.next += 1;
            match step.operation {
                Operation::Token(token) => slots.push(Slot::Piece(Piece::Token(token))),
                Operation::Rule(..) => frames.extend(call(inputs, &mut slots)),
                Operation::Mark => slots.insert(
                    find(&slots, 0).map_or(slots.len(), |at| at + 1),
                    Slot::Mark(marks),
                ),
                Operation::Close(node) => {
                    let node = &grammar.nodes[node];
                    let rule = &grammar.rules[node.rule].name;
                    let name = node
                        .label
                        .as_ref()
                        .map_or_else(|| rule.clone(), |label| format!("{rule}#{label}"));
                    slots.insert(
                        find(&slots, 1).unwrap_or(slots.len()),
                        Slot::Piece(Piece::Close),
                    );
                    slots.insert(
                        find(&slots, 0).map_or(0, |at| at + 1),
                        Slot::Piece(Piece::Open(name)),
                    );
                }
                _ => {}
            }
        }
        let mut pieces = Vec::new();
        for slot in slots {
            if let Slot::Piece(piece) = slot {
                pieces.push(piece);
            }
        }
        Self(pieces)
    }
}

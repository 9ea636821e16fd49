//! A leftmost derivation in; its tree out, in the shape of the rules as written.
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
            derivations
                .each_ref()
                .map(|it| Self::new(grammar, it, parts))
        };
        Some(build(false))
            .filter(|[one, other]| one != other)
            .unwrap_or_else(|| build(true))
    }

    /// The leaves.
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + '_ {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Token(token) => Some(*token),
            _ => None,
        })
    }

    /// The tree on one line: `[S if c [S x]]`.
    pub fn display(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        for piece in &self.0 {
            if *piece != Piece::Close && !text.is_empty() {
                text.push(' ');
            }
            match piece {
                Piece::Open(name) => text.extend(["[", name]),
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
    #[must_use]
    pub fn without_nodes_of(&self, other: &Self) -> Self {
        let mut theirs: Vec<_> = other.nodes().into_iter().map(|(node, _)| node).collect();
        let mut kept = vec![true; self.0.len()];
        let mut inner = None;
        for (node @ (_, start, end), [open, close]) in self.nodes() {
            let dropped = match theirs.iter().position(|it| *it == node) {
                Some(twin) => {
                    theirs.swap_remove(twin);
                    Some([open, close])
                }
                None => inner
                    .replace((start..end, [open, close]))
                    .and_then(|(run, pieces)| {
                        (run == (start..end) && start < end).then_some(pieces)
                    }),
            };
            dropped
                .into_iter()
                .flatten()
                .for_each(|piece| kept[piece] = false);
        }
        let pieces = self.0.iter().zip(kept).filter(|&(_, kept)| kept);
        Self(pieces.map(|(piece, _)| piece.clone()).collect())
    }

    /// Each node, with the positions of its two pieces.
    fn nodes(&self) -> Vec<(Extent<'_>, [usize; 2])> {
        let (mut nodes, mut open, mut tokens) = (Vec::new(), Vec::new(), 0);
        for (index, piece) in self.0.iter().enumerate() {
            match piece {
                Piece::Open(name) => open.push((name.as_str(), tokens, index)),
                Piece::Token(_) => tokens += 1,
                Piece::Close => nodes.extend(
                    open.pop()
                        .map(|(name, start, at)| ((name, start, tokens), [at, index])),
                ),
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
            slots.extend(is_node.then(|| Slot::Piece(Piece::Open(rule.name.clone()))));
            Some(Frame {
                production,
                next: 0,
                variables,
                is_node,
            })
        };
        let (mut slots, mut marks) = (Vec::new(), 0);
        let mut frames = Vec::from_iter(call(Vec::new(), &mut slots));
        while let Some(frame) = frames.last_mut() {
            let Some(step) = grammar.productions[frame.production].steps.get(frame.next) else {
                slots.extend(frame.is_node.then_some(Slot::Piece(Piece::Close)));
                frames.pop();
                continue;
            };
            let inputs: Vec<_> = step
                .inputs
                .iter()
                .map(|it| frame.variables[it.index()])
                .collect();
            let find = |slots: &[Slot], input: usize| {
                let mark = inputs.get(input)?;
                slots
                    .iter()
                    .rposition(|slot| matches!(slot, Slot::Mark(it) if it == mark))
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
        let pieces = slots.into_iter().filter_map(|slot| match slot {
            Slot::Piece(piece) => Some(piece),
            Slot::Mark(_) => None,
        });
        Self(pieces.collect())
    }
}

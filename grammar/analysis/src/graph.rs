//! Walks over directed graphs, given as each node's successors. None of them recurses.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use crate::model::{Id, IdVec};

/// For each node, whether it is a root or some root leads to it.
pub fn reachable<I: Id>(
    edges: &IdVec<I, Vec<I>>,
    roots: impl IntoIterator<Item = I>,
) -> IdVec<I, bool> {
    edges.reachable(roots.into_iter().collect_vec())
}

/// The graph with every edge turned round.
pub fn reversed<I: Id>(edges: &IdVec<I, Vec<I>>) -> IdVec<I, Vec<I>> {
    let mut reversed = edges.map(|_| Vec::new());
    for (from, targets) in edges.iter() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// The strongly connected components of a graph.
#[derive(Clone, Debug)]
pub struct Components<I> {
    /// Each component's nodes in order of id. A component comes after all that it leads to.
    pub members: Vec<Vec<I>>,
    component: IdVec<I, usize>,
    cyclic: IdVec<I, bool>,
}

impl<I: Id> Components<I> {
    /// Finds the components by Kosaraju's two passes.
    pub fn new(edges: &IdVec<I, Vec<I>>) -> Self {
        let mut component = edges.map(|_| usize::MAX);
        let mut members = Vec::new();
        for root in post_order(&reversed(edges)).into_iter().rev() {
            let mut nodes = Vec::new();
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if component[node] == usize::MAX {
                    component[node] = members.len();
                    nodes.push(node);
                    pending.extend(&edges[node]);
                }
            }
            if !nodes.is_empty() {
                nodes.order_by(|node| node.index());
                members.push(nodes);
            }
        }
        let cyclic = edges
            .iter()
            .map(|(from, targets)| targets.iter().any(|&to| component[to] == component[from]))
            .collect();
        Self {
            members,
            component,
            cyclic,
        }
    }

    /// The components that hold a cycle, in order of their first nodes.
    pub fn cycles(&self) -> Vec<Vec<I>> {
        let mut cycles = self
            .members
            .iter()
            .filter(|members| self.cyclic[members[0]])
            .cloned()
            .collect_vec();
        cycles.order_by(|members| members[0].index());
        cycles
    }

    /// The nodes of the component that holds `node`.
    pub fn of(&self, node: I) -> &[I] {
        &self.members[self.component[node]]
    }

    /// The position in `members` of the component that holds `node`.
    pub fn rank(&self, node: I) -> usize {
        self.component[node]
    }

    /// Whether each of the two leads to the other, or they are the same.
    pub fn together(&self, one: I, other: I) -> bool {
        self.component[one] == self.component[other]
    }

    /// Whether `node` leads back to itself.
    pub fn is_cyclic(&self, node: I) -> bool {
        self.cyclic[node]
    }
}

/// Every node, each after the nodes first reached through it.
pub fn post_order<I: Id>(edges: &IdVec<I, Vec<I>>) -> Vec<I> {
    let mut order = Vec::with_capacity(edges.len());
    let mut seen = edges.map(|_| false);
    for root in edges.ids() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, edges[root].iter())];
        while let Some((node, successors)) = path.last_mut() {
            if let Some(&next) = successors.find(|&&next| !seen[next]) {
                seen[next] = true;
                path.push((next, edges[next].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

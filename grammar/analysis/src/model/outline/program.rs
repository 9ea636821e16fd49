//! Compiles the pattern of an alternative's children to the steps that the runtime follows.
//!
//! Each choice must be made from the children alone. In `first:A? last:A`, an `A` could be either
//! field, so both branches are followed side by side, a child at a time, until only one is left.
//! This is the subset construction, done once for each choice.
//!
//! Where two branches meet again after the same children, as in `#[greedy] A? A?`, the parser took
//! the preferred one, so that one is kept. If a guard chose, or a preference that came into play
//! only after rewriting, nothing in the tree says how.

use ll1_syntax::Code;

use super::pattern::{Pattern, ScopeId};

/// What is seen after the last child. The runtime has the same constant.
const NO_CHILD: u16 = u16::MAX;

/// The most steps for one alternative. They are numbered in 16 bits, and the subset construction
/// can be exponential.
const MAX_STEPS: usize = 10_000;

/// A step, as the runtime's `tree::view::Step` describes it.
#[allow(missing_docs)]
pub enum Step {
    Take,
    Bind {
        scope: usize,
        field: usize,
        end: usize,
    },
    Jump(usize),
    Look {
        further: bool,
        arms: Vec<(u16, usize)>,
        otherwise: usize,
    },
    Stop,
}

/// Why a pattern has no program.
pub enum Failure {
    /// The children do not show which field each belongs to. This guard knew, if there is one.
    Ambiguous(Option<Code>),
    /// It needs too many steps.
    TooLarge,
}

/// A state of the nondeterministic automaton. Each becomes the step with the same index.
enum Node {
    Take(Vec<u16>),
    Bind {
        scope: usize,
        field: usize,
        end: usize,
    },
    Guard(Code),
    Jump(usize),
    /// A choice among these nodes, of which the first so many are preferred.
    Split(Vec<usize>, usize),
    Stop,
}

/// One way of matching the children that a choice has looked at.
#[derive(Clone, Copy, PartialEq)]
struct Thread {
    node: usize,
    /// The node at which it left the choice.
    branch: usize,
    is_preferred: bool,
    /// A guard that it has passed since.
    guard: Option<Code>,
    /// Whether it has started a field since.
    binds: bool,
}

/// A state of the subset construction.
#[derive(Clone, PartialEq)]
struct State {
    /// In order of preference, each at a `Take` or the `Stop`.
    threads: Vec<Thread>,
    /// Whether a child was a wholly missing rule with parameters, which may be any instance.
    is_guess: bool,
}

struct Automaton {
    nodes: Vec<Node>,
    /// The first node of each open scope.
    scopes: Vec<(ScopeId, usize)>,
}

struct Decisions<'a> {
    nodes: &'a [Node],
    /// The states that look further than one child. Their steps follow those of the nodes.
    states: Vec<State>,
    templates: &'a [u16],
}

/// The steps for `pattern`, whose outermost scope is 0. `templates` are the symbols of the rules
/// with parameters.
pub(super) fn compile(pattern: &Pattern, templates: &[u16]) -> Result<Vec<Step>, Failure> {
    let mut automaton = Automaton {
        nodes: Vec::new(),
        scopes: Vec::new(),
    };
    automaton.add(pattern);
    automaton.nodes.push(Node::Stop);
    let nodes = &automaton.nodes;
    if nodes.len() > MAX_STEPS {
        return Err(Failure::TooLarge);
    }
    let mut decisions = Decisions {
        nodes,
        states: Vec::new(),
        templates,
    };
    let mut steps = Vec::new();
    for node in nodes {
        steps.push(match *node {
            Node::Take(_) => Step::Take,
            Node::Bind { scope, field, end } => Step::Bind { scope, field, end },
            Node::Guard(_) => Step::Jump(steps.len() + 1),
            Node::Jump(step) => Step::Jump(step),
            Node::Split(ref branches, preferred) => decisions.choice(branches, preferred)?,
            Node::Stop => Step::Stop,
        });
    }
    while let Some(state) = decisions.states.get(steps.len() - nodes.len()).cloned() {
        steps.push(decisions.look(&state, true)?);
    }
    Ok(steps)
}

impl Automaton {
    fn add(&mut self, pattern: &Pattern) {
        let here = self.nodes.len();
        match pattern {
            Pattern::Take(symbols) => self.nodes.push(Node::Take(symbols.clone())),
            Pattern::Guard(guard) => self.nodes.push(Node::Guard(*guard)),
            Pattern::Sequence(parts) => {
                for part in parts {
                    self.add(part);
                }
            }
            Pattern::Bind(target, own, value) => {
                self.reserve();
                self.scopes.push((*own, here + 1));
                self.add(value);
                self.scopes.pop();
                let open = self.scopes.iter().find(|(id, _)| *id == target.scope);
                let (scope, end) = (open.map_or(0, |(_, start)| *start), self.nodes.len());
                self.nodes[here] = Node::Bind {
                    scope,
                    field: target.field,
                    end,
                };
            }
            Pattern::Choice(branches, preferred) => {
                self.reserve();
                let (mut starts, mut exits) = (Vec::new(), Vec::new());
                for branch in branches {
                    starts.push(self.nodes.len());
                    self.add(branch);
                    exits.push(self.reserve());
                }
                self.nodes[here] = Node::Split(starts, *preferred);
                for exit in exits {
                    self.nodes[exit] = Node::Jump(self.nodes.len());
                }
            }
            Pattern::List {
                item,
                separator,
                trailing,
                is_greedy,
            } => {
                self.add(item);
                let more = self.reserve();
                self.add(separator);
                let (again, end) = (self.reserve(), self.nodes.len());
                let go_on_or_stop = |next| Node::Split(vec![next, end], usize::from(*is_greedy));
                self.nodes[more] = go_on_or_stop(more + 1);
                self.nodes[again] = if *trailing {
                    go_on_or_stop(here)
                } else {
                    Node::Jump(here)
                };
            }
        }
    }

    /// Adds a node that is filled in once its targets are known.
    fn reserve(&mut self) -> usize {
        self.nodes.push(Node::Stop);
        self.nodes.len() - 1
    }
}

impl Decisions<'_> {
    fn choice(&mut self, branches: &[usize], preferred: usize) -> Result<Step, Failure> {
        let mut starts = Vec::new();
        for &node in branches {
            let is_preferred = starts.len() < preferred;
            starts.push(Thread {
                node,
                branch: node,
                is_preferred,
                guard: None,
                binds: false,
            });
        }
        let state = self.settle(starts, false)?;
        self.look(&state, false)
    }

    /// Runs `starts` until each needs a child. Of those that meet, the first is kept.
    fn settle(&self, starts: Vec<Thread>, is_guess: bool) -> Result<State, Failure> {
        let mut first_there: Vec<Option<Thread>> = vec![None; self.nodes.len()];
        let (mut pending, mut threads) = (starts, Vec::new());
        pending.reverse();
        while let Some(mut thread) = pending.pop() {
            if let Some(first) = first_there[thread.node] {
                let differ = first.branch != thread.branch && (first.binds || thread.binds);
                let guard = first.guard.or(thread.guard);
                if differ && !is_guess && (guard.is_some() || !first.is_preferred) {
                    return Err(Failure::Ambiguous(guard));
                }
                continue;
            }
            first_there[thread.node] = Some(thread);
            let mut next = &[thread.node + 1][..];
            match &self.nodes[thread.node] {
                Node::Take(_) | Node::Stop => {
                    threads.push(thread);
                    continue;
                }
                Node::Bind { .. } => thread.binds = true,
                Node::Guard(guard) => thread.guard = Some(*guard),
                Node::Jump(node) => next = std::slice::from_ref(node),
                Node::Split(nodes, _) => next = nodes,
            }
            for &node in next.iter().rev() {
                pending.push(Thread { node, ..thread });
            }
        }
        Ok(State { threads, is_guess })
    }

    /// The step that tells the threads of `state` apart by one more child.
    fn look(&mut self, state: &State, further: bool) -> Result<Step, Failure> {
        let mut arms: Vec<(u16, usize)> = Vec::new();
        for thread in &state.threads {
            let Node::Take(symbols) = &self.nodes[thread.node] else {
                arms.push((NO_CHILD, thread.branch));
                continue;
            };
            for &symbol in symbols {
                if arms.iter().all(|arm| arm.0 != symbol) {
                    arms.push((symbol, self.after(state, symbol)?));
                }
            }
        }
        let mut commonest = (0, 0);
        for &(_, step) in &arms {
            commonest = commonest.max((arms.iter().filter(|arm| arm.1 == step).count(), step));
        }
        let otherwise = commonest.1;
        arms.retain(|arm| arm.1 != otherwise);
        Ok(Step::Look {
            further,
            arms,
            otherwise,
        })
    }

    /// The step to go to once `state` has seen `symbol`.
    fn after(&mut self, state: &State, symbol: u16) -> Result<usize, Failure> {
        let mut survivors = Vec::new();
        for &thread in &state.threads {
            if matches!(&self.nodes[thread.node], Node::Take(symbols) if symbols.contains(&symbol))
            {
                survivors.push(Thread {
                    node: thread.node + 1,
                    ..thread
                });
            }
        }
        let next = self.settle(
            survivors,
            state.is_guess || self.templates.contains(&symbol),
        )?;
        let branch = next.threads[0].branch;
        if next.threads.iter().all(|thread| thread.branch == branch) {
            return Ok(branch);
        }
        let known = self.states.iter().position(|other| *other == next);
        let step = self.nodes.len() + known.unwrap_or(self.states.len());
        if known.is_none() {
            self.states.push(next);
        }
        if step < MAX_STEPS {
            Ok(step)
        } else {
            Err(Failure::TooLarge)
        }
    }
}

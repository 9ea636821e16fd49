//! The part of the automaton that one generated function runs, with its edges as sets of bytes.

use ll1_analysis::graph::{Components, reachable};
use ll1_analysis::lexer::Accept;
use ll1_analysis::model::{Id, IdVec};

use super::bytes::ByteSet;
use super::plan::{Plan, StateId};

/// A part with more states runs from the table: as code it would take too long to compile.
const MAX_CODED_STATES: usize = 200;

/// States numbered from a start of their own, to which no edge returns.
pub(super) struct Part {
    pub states: IdVec<StateId, State>,
    /// Whether the caller has seen that the first byte has an edge.
    pub is_entered: bool,
}

pub(super) struct State {
    /// Its number in the lexer.
    pub number: u16,
    pub accept: Option<Accept>,
    /// The bytes on which it stays where it is.
    pub run: ByteSet,
    /// Where other bytes lead.
    pub edges: Vec<(ByteSet, StateId)>,
    /// Where the other characters lead.
    pub wide: Wide,
    /// Whether it takes its one edge in any case, and passes a byte only if that is the edge's.
    pub is_optional: bool,
}

/// The edges on characters outside ASCII.
pub(super) enum Wide {
    All(StateId),
    /// The table says which of these, if any.
    Some(Vec<StateId>),
}

impl Part {
    /// The states among `kept` that text starting with one of `first` can reach, if they are few.
    pub fn new(plan: &Plan, first: ByteSet, kept: impl Fn(StateId) -> bool) -> Option<Self> {
        let is_wide = |bytes: &ByteSet| !(*bytes & ByteSet::WIDE).is_empty();
        let wide_classes = plan
            .class_bytes
            .iter()
            .filter(|bytes| is_wide(bytes))
            .count();
        let mut numbers = vec![0];
        let mut states = IdVec::default();
        while let Some(&number) = numbers.get(states.len()) {
            let this = StateId::new(states.len());
            let allowed = if this == StateId::START {
                first
            } else {
                !ByteSet::default()
            };
            let (mut edges, mut wide) = (Vec::<(ByteSet, StateId)>::new(), Vec::new());
            for &(class, target) in &plan.lexer.states[number].edges {
                let bytes = plan.class_bytes[class] & allowed;
                if bytes.is_empty() || !kept(StateId::new(target)) {
                    continue;
                }
                let known = numbers[1..].iter().position(|&number| number == target);
                let id = StateId::new(known.map_or(numbers.len(), |position| position + 1));
                numbers.extend(known.is_none().then_some(target));
                if numbers.len() > MAX_CODED_STATES {
                    return None;
                }
                wide.extend(is_wide(&bytes).then_some(id));
                match edges.iter_mut().find(|edge| edge.1 == id) {
                    Some(edge) => edge.0 |= bytes & ByteSet::ASCII,
                    None => edges.push((bytes & ByteSet::ASCII, id)),
                }
            }
            let run = edges.iter().find(|edge| edge.1 == this);
            let mut run = run.map(|edge| edge.0).unwrap_or_default();
            edges.retain(|edge| edge.1 != this && !edge.0.is_empty());
            let complete = wide.len() == wide_classes;
            wide.sort_unstable();
            wide.dedup();
            let wide = match wide[..] {
                [target] if complete && target == this => {
                    run |= ByteSet::WIDE;
                    Wide::Some(Vec::new())
                }
                [target] if complete => Wide::All(target),
                _ => Wide::Some(wide),
            };
            states.push(State {
                number: number as u16,
                accept: plan.lexer.states[number].accept,
                run,
                edges,
                wide,
                is_optional: false,
            });
        }
        let mut part = Self {
            states,
            is_entered: false,
        };
        part.leave_wide_characters_to_runs();
        part.find_optional_bytes();
        Some(part)
    }

    /// The same, for a caller that has seen one of its first bytes.
    pub fn entered(self) -> Self {
        Self {
            is_entered: true,
            ..self
        }
    }

    /// In `-?[0-9]+` the state after the sign is the start without that edge. The sign then needs no
    /// branch, which would be hard to predict.
    fn find_optional_bytes(&mut self) {
        let is_plain = |state: &State| {
            let is_ascii = matches!(&state.wide, Wide::Some(targets) if targets.is_empty());
            is_ascii && state.accept.is_none() && state.run.is_empty() && !state.is_optional
        };
        for id in self.states.ids() {
            let state = &self.states[id];
            let is_optional = |&edge: &(ByteSet, StateId)| {
                let (target, mut others) = (&self.states[edge.1], state.edges.clone());
                others.retain(|&other| other != edge);
                is_plain(state) && is_plain(target) && target.edges == others
            };
            if let Some(edge) = state.edges.iter().copied().find(is_optional) {
                (self.states[id].edges, self.states[id].is_optional) = (vec![edge], true);
            }
        }
    }

    /// A run that takes every byte outside ASCII will take the rest of a character, so an edge to it
    /// need only pass the first byte, as it does for ASCII.
    fn leave_wide_characters_to_runs(&mut self) {
        for id in self.states.ids() {
            let Wide::All(target) = self.states[id].wide else {
                continue;
            };
            if self.states[target].run & ByteSet::WIDE == ByteSet::WIDE {
                let state = &mut self.states[id];
                state.wide = Wide::Some(Vec::new());
                match state.edges.iter_mut().find(|edge| edge.1 == target) {
                    Some(edge) => edge.0 |= ByteSet::WIDE,
                    None => state.edges.push((ByteSet::WIDE, target)),
                }
            }
        }
    }

    /// The target of each of each state's edges. A run is no edge.
    pub fn targets(&self) -> IdVec<StateId, Vec<StateId>> {
        self.states.map(|state| {
            let wide = match &state.wide {
                Wide::All(target) => std::slice::from_ref(target),
                Wide::Some(targets) => targets,
            };
            let ascii = state.edges.iter().map(|edge| edge.1);
            ascii.chain(wide.iter().copied()).collect()
        })
    }

    /// The one text that it matches, if that is ASCII and needs no further step.
    pub fn literal(&self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for (state, targets) in self.states.values().zip(self.targets().values()) {
            match (state.accept, &state.edges[..], targets.len()) {
                _ if !state.run.is_empty() || state.is_optional => return None,
                (None, [(bytes, _)], 1) if bytes.len() == 1 => text.extend(bytes.iter()),
                (Some(accept), [], 0) if accept.then.is_none() && accept.condition.is_none() => {
                    return Some(text);
                }
                _ => return None,
            }
        }
        None
    }

    /// Whether some match depends on the text after it.
    pub fn has_conditions(&self) -> bool {
        let mut accepts = self.states.values().filter_map(|state| state.accept);
        accepts.any(|accept| accept.condition.is_some())
    }

    /// Whether a match can read any distance past its end.
    pub fn backs_up_far(&self) -> bool {
        self.has_conditions() || self.reads_far_after(&|id| self.states[id].accept.is_some())
    }

    /// Whether it can read any distance in vain, with or without a match.
    pub fn fails_far(&self) -> bool {
        self.reads_far_after(&|_| true)
    }

    /// Whether a loop of states that do not accept comes after one of the states that are `chosen`.
    fn reads_far_after(&self, chosen: &dyn Fn(StateId) -> bool) -> bool {
        let accepts = |id: &StateId| self.states[*id].accept.is_some();
        let mut targets = self.targets();
        for targets in targets.values_mut() {
            targets.retain(|target| !accepts(target));
        }
        let past_match = reachable(&targets, self.states.ids().filter(|&id| chosen(id)));
        let components = Components::new(&targets);
        self.states.iter().any(|(id, state)| {
            past_match[id] && !accepts(&id) && (!state.run.is_empty() || components.is_cyclic(id))
        })
    }
}

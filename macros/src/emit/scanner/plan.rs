//! Works out what each first byte says about the text that starts with it.
//!
//! The parser's position is always past skipped text, so only tokens compete for a byte there.

use ll1_analysis::graph::{reachable, reversed};
use ll1_analysis::lexer::{Accept, Lexer, first_byte};
use ll1_analysis::model::{Id, IdVec, TokenId, TokenSet};

use super::bytes::ByteSet;

/// More bytes of ASCII than any name is made of.
const MIN_MAPPED_BYTES: u32 = 80;

/// Names a state of the lexer, or of a part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StateId(usize);

impl StateId {
    pub const START: Self = Self(0);
}

impl Id for StateId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

pub(super) struct Plan<'a> {
    pub lexer: &'a Lexer,
    /// The first bytes of the characters of each class.
    pub class_bytes: Vec<ByteSet>,
    /// The bytes with which each ordinary token may start.
    pub starts: IdVec<TokenId, ByteSet>,
    /// The first bytes of each token that is the only one to start with any of them.
    pub settled: IdVec<TokenId, Option<ByteSet>>,
    /// The first bytes of all the other tokens.
    pub unsettled: ByteSet,
    /// The first bytes of skipped text.
    pub skipped: ByteSet,
    /// The bytes of which any run may be skipped with no look at the automaton.
    pub whitespace: ByteSet,
    sources: IdVec<StateId, Vec<StateId>>,
}

impl<'a> Plan<'a> {
    pub fn new(lexer: &'a Lexer) -> Self {
        let targets = lexer.states.iter().map(|state| {
            let mut targets: Vec<_> = state.edges.iter().map(|edge| StateId(edge.1)).collect();
            targets.dedup();
            targets
        });
        let targets: IdVec<StateId, _> = targets.collect();
        let mut plan = Self {
            lexer,
            class_bytes: class_bytes(lexer),
            starts: IdVec::default(),
            settled: (0..=lexer.end.index()).map(|_| None).collect(),
            unsettled: ByteSet::default(),
            skipped: ByteSet::default(),
            whitespace: ByteSet::default(),
            sources: reversed(&targets),
        };
        let may_skip = |accept| outcomes(lexer, accept).any(|accept| accept.token.is_none());
        plan.skipped = plan.first_bytes(&plan.reaching(may_skip));
        plan.whitespace = plan.find_whitespace();
        plan.settle(&targets);
        plan
    }

    /// For each state, whether it is or leads to a match that is `wanted`. One that the
    /// following text can refuse may turn out to be anything.
    pub fn leading_to(&self, wanted: impl Fn(Accept) -> bool) -> IdVec<StateId, bool> {
        self.reaching(|accept| accept.condition.is_some() || wanted(accept))
    }

    fn reaching(&self, wanted: impl Fn(Accept) -> bool) -> IdVec<StateId, bool> {
        let accepts = |state: &StateId| self.lexer.states[state.0].accept.is_some_and(&wanted);
        reachable(&self.sources, self.sources.ids().filter(accepts))
    }

    /// The bytes on which the start state goes to one of `states`.
    fn first_bytes(&self, states: &IdVec<StateId, bool>) -> ByteSet {
        let edges = self.lexer.states[0].edges.iter();
        let edges = edges.filter(|edge| states[StateId(edge.1)]);
        edges.fold(ByteSet::default(), |set, edge| {
            set | self.class_bytes[edge.0]
        })
    }

    /// The bytes with which any match starts.
    pub fn all_first_bytes(&self) -> ByteSet {
        self.first_bytes(&self.leading_to(|_| true))
    }

    /// The first bytes of names, or the like: the most unsettled bytes that lead to one state, if
    /// they are many and not all. Most of the tokens that must be classified start with one.
    pub fn words(&self) -> ByteSet {
        let mut by_target = self.sources.map(|_| ByteSet::default());
        for &(class, target) in &self.lexer.states[0].edges {
            by_target[StateId(target)] |= self.class_bytes[class] & self.unsettled & ByteSet::ASCII;
        }
        let most = by_target.values().copied().max_by_key(|bytes| bytes.len());
        most.filter(|&bytes| !bytes.is_narrow() && bytes != self.unsettled)
            .unwrap_or_default()
    }

    /// The one run whose stops the cursor may map: of the loops in tokens that take nearly any byte,
    /// that with the most ranges of stops. It is likely to be the body of a string or a field.
    pub fn mapped_run(&self) -> Option<ByteSet> {
        let in_token = self.leading_to(|accept| accept.token.is_some());
        let mut runs = Vec::new();
        for (id, state) in self.lexer.states.iter().enumerate() {
            let loops = state.edges.iter().filter(|edge| edge.1 == id);
            let run = loops.fold(ByteSet::default(), |run, edge| {
                run | self.class_bytes[edge.0]
            });
            if in_token[StateId(id)] && (run & ByteSet::ASCII).len() > MIN_MAPPED_BYTES {
                runs.push(run | ByteSet::WIDE);
            }
        }
        runs.into_iter()
            .rev()
            .max_by_key(|&run| (!run & ByteSet::ASCII).folded_ranges().len())
    }

    /// The bytes with which some match goes on after the literal `text`.
    pub fn bytes_after(&self, text: &str) -> ByteSet {
        let Lexer {
            alphabet, states, ..
        } = self.lexer;
        let mut reached = vec![0];
        for character in text.chars() {
            let forms = match self.lexer.ignore_case {
                true => [
                    character.to_ascii_lowercase(),
                    character.to_ascii_uppercase(),
                ],
                false => [character; 2],
            };
            let classes = forms.map(|form| alphabet.class(form));
            let edges = reached.iter().flat_map(|&state| &states[state].edges);
            let taken = edges.filter(|edge| classes.contains(&edge.0));
            reached = taken.map(|edge| edge.1).collect();
            reached.sort_unstable();
            reached.dedup();
        }
        let edges = reached.iter().flat_map(|&state| &states[state].edges);
        edges.fold(ByteSet::default(), |set, edge| {
            set | self.class_bytes[edge.0]
        })
    }

    fn settle(&mut self, targets: &IdVec<StateId, Vec<StateId>>) {
        let mut first_bytes = self.settled.map(|_| ByteSet::default());
        let mut contested = TokenSet::default();
        let edges = &self.lexer.states[0].edges;
        for byte in 0..=u8::MAX {
            let edges = edges
                .iter()
                .filter(|edge| self.class_bytes[edge.0].contains(byte));
            let roots: Vec<_> = edges.map(|edge| StateId(edge.1)).collect();
            if roots.is_empty() {
                continue;
            }
            let reached = reachable(targets, roots);
            let (mut tokens, mut is_unsure) = (TokenSet::default(), false);
            for (state, _) in self
                .lexer
                .states
                .iter()
                .zip(reached.values())
                .filter(|x| *x.1)
            {
                for accept in state
                    .accept
                    .into_iter()
                    .flat_map(|accept| outcomes(self.lexer, accept))
                {
                    // Skipping stops at text that a `then` function refuses, and it is no token.
                    is_unsure |= accept.keywords || accept.token.is_none() && accept.then.is_some();
                    if let Some(token) = accept.token {
                        tokens.insert(token);
                        first_bytes[token].insert(byte);
                    }
                }
            }
            if is_unsure || tokens.len() > 1 {
                contested |= &tokens;
            }
        }
        for (token, &bytes) in first_bytes.iter() {
            if contested.contains(token) {
                self.unsettled |= bytes;
            } else if !bytes.is_empty() {
                self.settled[token] = Some(bytes);
            }
        }
        for keyword in &self.lexer.keywords {
            let first = keyword.text.as_bytes()[0];
            first_bytes[keyword.token].insert(first);
            if self.lexer.ignore_case {
                first_bytes[keyword.token].insert(first.to_ascii_uppercase());
            }
        }
        self.starts = first_bytes;
    }

    /// A byte is whitespace if it is skipped text on its own, and scanning afresh after it skips just
    /// what going on would.
    fn find_whitespace(&self) -> ByteSet {
        let is_skip = |accept: Accept| accept.token.is_none() && accept.then.is_none();
        let is_unsure = self.leading_to(|accept| !is_skip(accept));
        let states = &self.lexer.states;
        let mut whitespace = ByteSet::default();
        for &(class, target) in &states[0].edges {
            if states[target].accept.is_some_and(is_skip)
                && !is_unsure[StateId(target)]
                && (states[target].edges.iter()).all(|edge| states[0].edges.contains(edge))
            {
                whitespace |= self.class_bytes[class] & ByteSet::ASCII;
            }
        }
        whitespace
    }
}

/// `accept`, and all else that its text can be where a condition refuses it.
fn outcomes(lexer: &Lexer, accept: Accept) -> impl Iterator<Item = Accept> {
    std::iter::successors(Some(accept), |accept| {
        lexer.conditions[accept.condition?].otherwise
    })
}

fn class_bytes(lexer: &Lexer) -> Vec<ByteSet> {
    let mut sets = vec![ByteSet::default(); lexer.alphabet.count()];
    for (run, class) in lexer.alphabet.runs() {
        sets[class] |= (first_byte(*run.start())..=first_byte(*run.end())).collect();
    }
    sets
}

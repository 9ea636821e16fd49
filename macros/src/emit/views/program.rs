//! Compiles the pattern of an alternative's children to the steps that the runtime follows.
//!
//! Each choice must be made from the children alone. In `first:A? last:A`, an `A` could be either
//! field, so both branches are followed side by side, a child at a time, until only one is left.
//! This is the subset construction, done once for each choice.
//!
//! Where two branches meet again after the same children, as in `#[greedy] A? A?`, the parser took
//! the preferred one, so that one is kept. If a guard chose, nothing in the tree says how.

use ll1_syntax::Code;
use proc_macro2::TokenStream;
use quote::quote;

/// What is seen after the last child. The runtime has the same constant.
const NO_CHILD: u16 = u16::MAX;

/// The most steps for one alternative. They are numbered in 16 bits, and the subset construction
/// can be exponential.
const MAX_STEPS: usize = 10_000;

/// The alternative as a whole, or one value within it that has fields of its own.
pub type ScopeId = usize;

/// A regular expression over the children of a node.
pub enum Pattern {
    /// One child, seen as any of these symbols.
    Take(Vec<u16>),
    Sequence(Vec<Pattern>),
    /// The preferred branches come first.
    Choice(Vec<Pattern>),
    /// One or more items, a separator, and whether that may come last.
    List(Box<Pattern>, Box<Pattern>, bool),
    /// One value of a field, and the scope that it opens.
    Bind(Target, ScopeId, Box<Pattern>),
    /// Matches nothing, where the parser asked this guard.
    Guard(Code),
}

/// A field of a scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Target {
    pub scope: ScopeId,
    pub field: usize,
}

/// Why a pattern has no program.
pub enum Failure {
    /// Only this guard knew which field a child belongs to.
    Guarded(Code),
    TooLarge,
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn sequence(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::Sequence(parts),
        }
    }

    /// A choice among single children that go to one field needs no decision.
    pub fn choice(mut branches: Vec<Self>) -> Self {
        let mut symbols = Vec::new();
        let first = branches[0].as_one_child().map(|(target, _)| target);
        for branch in &branches {
            match branch.as_one_child() {
                Some((target, seen)) if Some(target) == first => symbols.extend(seen),
                _ if branches.len() == 1 => return branches.remove(0),
                _ => return Self::Choice(branches),
            }
        }
        let child = Self::take(symbols, first.flatten());
        match branches.iter().find_map(Self::opening_guard) {
            Some(guard) => Self::Sequence(vec![Self::Guard(guard), child]),
            None => child,
        }
    }

    /// One child, which is a value of `target` if there is one.
    pub fn take(symbols: Vec<u16>, target: Option<Target>) -> Self {
        match target {
            Some(target) => Self::Bind(target, ScopeId::MAX, Box::new(Self::Take(symbols))),
            None => Self::Take(symbols),
        }
    }

    fn opening_guard(&self) -> Option<Code> {
        match self {
            Self::Guard(guard) => Some(*guard),
            Self::Sequence(parts) => parts.first()?.opening_guard(),
            _ => None,
        }
    }

    fn as_one_child(&self) -> Option<(Option<Target>, &[u16])> {
        match self {
            Self::Take(symbols) => Some((None, symbols)),
            Self::Bind(target, _, inner) => match &**inner {
                Self::Take(symbols) => Some((Some(*target), symbols)),
                _ => None,
            },
            Self::Sequence(parts) => match &parts[..] {
                [Self::Guard(_), only] => only.as_one_child(),
                _ => None,
            },
            _ => None,
        }
    }
}

#[derive(Clone)]
enum Step {
    Take(Vec<u16>),
    Bind {
        scope: usize,
        field: usize,
        end: usize,
    },
    Guard(Code),
    Jump(usize),
    /// A choice among these steps.
    Split(Vec<usize>),
    Stop,
}

/// One way of matching the children that a choice has looked at.
#[derive(Clone, Copy, PartialEq)]
struct Thread {
    step: usize,
    /// The step at which it left the choice.
    branch: usize,
    /// A guard that it has passed since.
    guard: Option<Code>,
    /// Whether it has started a field since.
    binds: bool,
}

/// A state of the subset construction.
#[derive(PartialEq)]
struct State {
    /// In order of preference, each at a `Take` or the `Stop`.
    threads: Vec<Thread>,
    /// Whether a child was a wholly missing rule with parameters, which may be any instance.
    is_guess: bool,
}

struct Compiler<'a> {
    steps: Vec<Step>,
    /// The first step of each open scope.
    scopes: Vec<(ScopeId, usize)>,
    /// The states that look further than one child. Their steps follow `steps`.
    states: Vec<State>,
    templates: &'a [u16],
}

/// The runtime's steps for `pattern`, whose outermost scope is 0. They need the variants of its
/// `Step` in scope. `templates` are the symbols of the rules with parameters.
pub fn compile(pattern: &Pattern, templates: &[u16]) -> Result<TokenStream, Failure> {
    let mut compiler = Compiler {
        steps: Vec::new(),
        scopes: vec![(0, 0)],
        states: Vec::new(),
        templates,
    };
    compiler.add(pattern);
    compiler.steps.push(Step::Stop);
    if compiler.steps.len() > MAX_STEPS {
        return Err(Failure::TooLarge);
    }
    let mut code = String::new();
    for index in 0..compiler.steps.len() {
        code += &match compiler.steps[index].clone() {
            Step::Take(_) => "Take,".to_owned(),
            Step::Bind { scope, field, end } => {
                format!("Bind {{ scope: {scope}, field: {field}, end: {end} }},")
            }
            Step::Guard(_) => format!("Jump({}),", index + 1),
            Step::Jump(step) => format!("Jump({step}),"),
            Step::Split(branches) => {
                let mut starts = Vec::new();
                for step in branches {
                    starts.push(Thread {
                        step,
                        branch: step,
                        guard: None,
                        binds: false,
                    });
                }
                let state = compiler.settle(starts, false)?;
                compiler.look(&state.threads, false, false)?
            }
            Step::Stop => "Stop,".to_owned(),
        };
    }
    let mut done = 0;
    while let Some(state) = compiler.states.get(done) {
        code += &compiler.look(&state.threads.clone(), state.is_guess, true)?;
        done += 1;
    }
    let steps: TokenStream = code.parse().unwrap_or_default();
    Ok(quote!(&[#steps]))
}

impl Compiler<'_> {
    fn add(&mut self, pattern: &Pattern) {
        let here = self.steps.len();
        match pattern {
            Pattern::Take(symbols) => self.steps.push(Step::Take(symbols.clone())),
            Pattern::Guard(guard) => self.steps.push(Step::Guard(*guard)),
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
                let (scope, end) = (open.map_or(0, |(_, start)| *start), self.steps.len());
                self.steps[here] = Step::Bind {
                    scope,
                    field: target.field,
                    end,
                };
            }
            Pattern::Choice(branches) => {
                self.reserve();
                let (mut starts, mut exits) = (Vec::new(), Vec::new());
                for branch in branches {
                    starts.push(self.steps.len());
                    self.add(branch);
                    exits.push(self.reserve());
                }
                self.steps[here] = Step::Split(starts);
                for exit in exits {
                    self.steps[exit] = Step::Jump(self.steps.len());
                }
            }
            Pattern::List(item, separator, trailing) => {
                self.add(item);
                let more = self.reserve();
                self.add(separator);
                let (again, end) = (self.reserve(), self.steps.len());
                self.steps[more] = Step::Split(vec![more + 1, end]);
                self.steps[again] = match trailing {
                    true => Step::Split(vec![here, end]),
                    false => Step::Jump(here),
                };
            }
        }
    }

    /// Adds a step that is filled in once its targets are known.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Stop);
        self.steps.len() - 1
    }

    /// Runs `starts` until each needs a child. Of those that meet, the first is kept.
    fn settle(&self, starts: Vec<Thread>, is_guess: bool) -> Result<State, Failure> {
        let mut first_there: Vec<Option<Thread>> = vec![None; self.steps.len()];
        let (mut pending, mut threads) = (starts, Vec::new());
        pending.reverse();
        while let Some(mut thread) = pending.pop() {
            if let Some(first) = first_there[thread.step] {
                let differ = first.branch != thread.branch && (first.binds || thread.binds);
                match first.guard.or(thread.guard) {
                    Some(guard) if differ && !is_guess => return Err(Failure::Guarded(guard)),
                    _ => continue,
                }
            }
            first_there[thread.step] = Some(thread);
            let mut next = &[thread.step + 1][..];
            match &self.steps[thread.step] {
                Step::Take(_) | Step::Stop => {
                    threads.push(thread);
                    continue;
                }
                Step::Bind { .. } => thread.binds = true,
                Step::Guard(guard) => thread.guard = Some(*guard),
                Step::Jump(step) => next = std::slice::from_ref(step),
                Step::Split(steps) => next = steps,
            }
            for &step in next.iter().rev() {
                pending.push(Thread { step, ..thread });
            }
        }
        Ok(State { threads, is_guess })
    }

    /// The step that tells `threads` apart by one more child.
    fn look(
        &mut self,
        threads: &[Thread],
        is_guess: bool,
        further: bool,
    ) -> Result<String, Failure> {
        let mut arms: Vec<(u16, usize)> = Vec::new();
        for thread in threads {
            let Step::Take(symbols) = self.steps[thread.step].clone() else {
                arms.push((NO_CHILD, thread.branch));
                continue;
            };
            for symbol in symbols {
                if arms.iter().all(|arm| arm.0 != symbol) {
                    arms.push((symbol, self.after(threads, symbol, is_guess)?));
                }
            }
        }
        let mut otherwise = (0, 0);
        for &(_, step) in &arms {
            otherwise = otherwise.max((arms.iter().filter(|arm| arm.1 == step).count(), step));
        }
        let otherwise = otherwise.1;
        arms.retain(|arm| arm.1 != otherwise);
        Ok(format!(
            "Look {{ further: {further}, arms: &{arms:?}, otherwise: {otherwise} }},"
        ))
    }

    /// The step to go to once `threads` have seen `symbol`.
    fn after(&mut self, threads: &[Thread], symbol: u16, is_guess: bool) -> Result<usize, Failure> {
        let mut survivors = Vec::new();
        for &thread in threads {
            if matches!(&self.steps[thread.step], Step::Take(symbols) if symbols.contains(&symbol))
            {
                survivors.push(Thread {
                    step: thread.step + 1,
                    ..thread
                });
            }
        }
        let state = self.settle(survivors, is_guess || self.templates.contains(&symbol))?;
        let branch = state.threads[0].branch;
        if state.threads.iter().all(|thread| thread.branch == branch) {
            return Ok(branch);
        }
        let known = self.states.iter().position(|other| *other == state);
        let step = self.steps.len() + known.unwrap_or(self.states.len());
        if known.is_none() {
            self.states.push(state);
        }
        if step < MAX_STEPS {
            Ok(step)
        } else {
            Err(Failure::TooLarge)
        }
    }
}

//! Depth-first search: recursive descent that tries each alternative in turn, and goes back into
//! a rule that has already matched if what follows it fails.
//!
//! With a memo, a rule is explored once at each position. Each later call waits on that first one
//! and is resumed at every position where it ends, which also serves left recursion (Johnson,
//! "Memoization in top-down parsing", 1995). Without one, left recursion is cut off where the rest
//! of the input is too short for it.

use std::collections::HashMap;

use ll1_analysis::model::{IdVec, ProductionId, RuleId, Symbol, TokenId};

use super::{Ending, Problem};

/// One step of the search.
pub struct Step<'a> {
    /// The number of tokens matched.
    pub position: usize,
    /// The symbols still to be matched, from the first.
    pub stack: &'a mut dyn Iterator<Item = Symbol>,
    /// What is done.
    pub action: Action,
}

/// What a [`Step`] does. After each that fails, the search goes back to its latest choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Tries one alternative of the rule on top.
    Try(ProductionId),
    /// Matches the token on top.
    Match(TokenId),
    /// Takes it from the memo that the rule on top can end at this position.
    Reuse(RuleId, usize),
    /// Ends, with the stack and the input both used up.
    Accept,
    /// Fails, as the input does not have this token.
    Mismatch(TokenId),
    /// Fails, as the rule on top is left recursive and too little input is left.
    TooLong,
    /// Fails, as the rule on top is open here once for each token that is left.
    TooDeep(RuleId),
    /// Fails, as the memo has no end for the rule on top, or none yet.
    Unknown(RuleId),
    /// Fails, as this rule has ended here before.
    Repeated(RuleId),
}

/// Searches, and shows each step to `observe`.
pub fn search(
    problem: &Problem<'_>,
    left_recursive: &IdVec<RuleId, bool>,
    memo: bool,
    observe: &mut dyn FnMut(Step<'_>),
) -> Ending {
    let mut search = Search {
        problem,
        left_recursive,
        observe,
        memo: memo.then(HashMap::new),
        calls: Vec::new(),
        matches: Vec::new(),
        agenda: Vec::new(),
        steps: 0,
    };
    match search.run() {
        Ok(()) => Ending::Rejected,
        Err(ending) => ending,
    }
}

/// An alternative, partly matched.
#[derive(Clone, Copy)]
struct Thread {
    call: usize,
    production: ProductionId,
    dot: usize,
    position: usize,
    /// The latest of its rules to have matched.
    child: Option<usize>,
}

/// A rule, called at one position.
struct Call {
    rule: RuleId,
    start: usize,
    /// The threads that go on when it ends, each with its dot after the rule. `None` is the start.
    callers: Vec<Option<Thread>>,
    /// The nearest caller that has symbols left, so that showing the stack skips finished rules.
    below: Option<Thread>,
    /// The fewest tokens that its first caller needs afterwards.
    needed_after: usize,
    /// How many calls of this rule at this position it lies within.
    nesting: usize,
    /// With a memo, the finished thread for each position at which it ends.
    ends: Vec<Thread>,
}

/// A finished thread as part of its caller, after the part `previous`.
struct Match {
    thread: Thread,
    previous: Option<usize>,
}

enum Work {
    Try(usize, ProductionId),
    Resume {
        caller: Option<Thread>,
        finished: Thread,
        from_memo: bool,
    },
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    left_recursive: &'a IdVec<RuleId, bool>,
    observe: &'a mut dyn FnMut(Step<'_>),
    memo: Option<HashMap<(RuleId, usize), usize>>,
    calls: Vec<Call>,
    matches: Vec<Match>,
    /// The choices not yet tried, the latest last.
    agenda: Vec<Work>,
    steps: usize,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Ending> {
        self.call(self.problem.grammar.start(), 0, None)?;
        while let Some(work) = self.agenda.pop() {
            match work {
                Work::Try(call, production) => {
                    let Call { rule, start, .. } = self.calls[call];
                    let below = self.calls[call].below;
                    self.step(start, Some(rule), below, Action::Try(production))?;
                    self.advance(Thread {
                        call,
                        production,
                        dot: 0,
                        position: start,
                        child: None,
                    })?;
                }
                Work::Resume {
                    caller,
                    finished,
                    from_memo,
                } => {
                    if from_memo {
                        let Call { rule, start, .. } = self.calls[finished.call];
                        let action = Action::Reuse(rule, finished.position);
                        self.step(start, Some(rule), caller, action)?;
                    }
                    self.resume(caller, finished)?;
                }
            }
        }
        Ok(())
    }

    /// Matches tokens up to the thread's next rule or its end.
    fn advance(&mut self, mut thread: Thread) -> Result<(), Ending> {
        for &symbol in rest(self.problem, thread) {
            let here = thread;
            thread.dot += 1;
            let token = match symbol {
                Symbol::Rule(rule) => return self.call(rule, thread.position, Some(thread)),
                Symbol::Token(token) => token,
            };
            let Some(next) = self.problem.after(token, here.position) else {
                return self.step(here.position, None, Some(here), Action::Mismatch(token));
            };
            self.step(here.position, None, Some(here), Action::Match(token))?;
            thread.position = next;
        }
        self.finish(thread)
    }

    fn call(&mut self, rule: RuleId, start: usize, caller: Option<Thread>) -> Result<(), Ending> {
        if let Some(&known) = self.memo.as_ref().and_then(|memo| memo.get(&(rule, start))) {
            let call = &mut self.calls[known];
            call.callers.push(caller);
            let resume = |&finished| Work::Resume {
                caller,
                finished,
                from_memo: true,
            };
            self.agenda.extend(call.ends.iter().rev().map(resume));
            if call.ends.is_empty() {
                self.step(start, Some(rule), caller, Action::Unknown(rule))?;
            }
            return Ok(());
        }
        let mut call = Call {
            rule,
            start,
            callers: vec![caller],
            below: caller.and_then(|caller| self.unfinished(caller)),
            needed_after: caller.map_or(0, |caller| {
                let own = self.problem.least_of(rest(self.problem, caller));
                own.saturating_add(self.calls[caller.call].needed_after)
            }),
            nesting: 0,
            ends: Vec::new(),
        };
        if let Some(memo) = &mut self.memo {
            memo.insert((rule, start), self.calls.len());
        } else if self.left_recursive[rule] {
            // Of the calls that are nested at one position, each must end later than the one
            // within it, or the derivation has a useless cycle.
            let left = self.problem.tokens.len() - start;
            call.nesting = self.nesting(&call);
            if call
                .needed_after
                .saturating_add(self.problem.least_of(&[Symbol::Rule(rule)]))
                > left
            {
                return self.step(start, Some(rule), caller, Action::TooLong);
            } else if call.nesting > left {
                return self.step(start, Some(rule), caller, Action::TooDeep(rule));
            }
        }
        let productions = self.problem.grammar.rules[rule].productions.iter().rev();
        let index = self.calls.len();
        (self.agenda).extend(productions.map(|&production| Work::Try(index, production)));
        self.calls.push(call);
        Ok(())
    }

    fn nesting(&self, call: &Call) -> usize {
        let outer = |call: &Call| Some(&self.calls[call.callers[0]?.call]);
        std::iter::successors(outer(call), |call| outer(call))
            .take_while(|outer| outer.start == call.start)
            .find(|outer| outer.rule == call.rule)
            .map_or(0, |outer| outer.nesting + 1)
    }

    fn finish(&mut self, finished: Thread) -> Result<(), Ending> {
        let call = &mut self.calls[finished.call];
        if self.memo.is_some() {
            if call
                .ends
                .iter()
                .any(|end| end.position == finished.position)
            {
                let (rule, below) = (call.rule, call.below);
                return self.step(finished.position, None, below, Action::Repeated(rule));
            }
            call.ends.push(finished);
        }
        let resume = |(index, &caller)| Work::Resume {
            caller,
            finished,
            from_memo: index > 0,
        };
        (self.agenda).extend(call.callers.iter().enumerate().rev().map(resume));
        Ok(())
    }

    fn resume(&mut self, caller: Option<Thread>, finished: Thread) -> Result<(), Ending> {
        let position = finished.position;
        if let Some(caller) = caller {
            self.matches.push(Match {
                thread: finished,
                previous: caller.child,
            });
            return self.advance(Thread {
                position,
                child: Some(self.matches.len() - 1),
                ..caller
            });
        }
        if position < self.problem.tokens.len() {
            let end = self.problem.grammar.end();
            return self.step(position, None, None, Action::Mismatch(end));
        }
        self.step(position, None, None, Action::Accept)?;
        Err(Ending::Accepted(self.derivation(finished)))
    }

    /// A memo shares parts of the tree, so the derivation can be far longer than the search.
    fn derivation(&self, root: Thread) -> Option<Vec<ProductionId>> {
        let (mut productions, mut pending) = (Vec::new(), vec![root]);
        while let Some(thread) = pending.pop() {
            if productions.len() == self.problem.max_steps {
                return None;
            }
            productions.push(thread.production);
            let children =
                std::iter::successors(thread.child, |&child| self.matches[child].previous);
            pending.extend(children.map(|child| self.matches[child].thread));
        }
        Some(productions)
    }

    /// `thread` if it has symbols left, or else the nearest of its callers that has.
    fn unfinished(&self, thread: Thread) -> Option<Thread> {
        if rest(self.problem, thread).is_empty() {
            return self.calls[thread.call].below;
        }
        Some(thread)
    }

    /// Counts and shows a step, whose stack is `top` and then what `below` has still to match.
    fn step(
        &mut self,
        position: usize,
        top: Option<RuleId>,
        below: Option<Thread>,
        action: Action,
    ) -> Result<(), Ending> {
        if self.steps == self.problem.max_steps {
            return Err(Ending::GaveUp);
        }
        self.steps += 1;
        let threads = std::iter::successors(below, |thread| self.calls[thread.call].below);
        let symbols = threads.flat_map(|thread| rest(self.problem, thread).iter().copied());
        let stack = &mut top.map(Symbol::Rule).into_iter().chain(symbols);
        (self.observe)(Step {
            position,
            stack,
            action,
        });
        Ok(())
    }
}

fn rest<'a>(problem: &Problem<'a>, thread: Thread) -> &'a [Symbol] {
    &problem.grammar.productions[thread.production].symbols[thread.dot..]
}

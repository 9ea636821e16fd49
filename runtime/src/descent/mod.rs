//! What generated recursive descent keeps while it runs.
//!
//! A rule's function gives `None` on failure, with no data. Unless a [`Stop`] was recorded, the
//! failure is a syntax error, and the table machine runs over the input again to describe it.

mod sink;

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

pub use self::sink::{Sink, TreeSink};
use crate::error::{Error, ErrorKind, Reporter};

/// The most recursive rules that `parse` keeps open, unless `#![max_depth]` says otherwise.
pub const MAX_DEPTH: u32 = 2048;

/// The most bytes of stack that `parse` uses, unless `#![max_stack]` says otherwise. It leaves a
/// quarter of a 2 MiB thread to the caller and the actions.
pub const MAX_STACK: usize = 1536 * 1024;

/// The most bytes of stack that `check` and `tree` use before the table machine takes over.
pub const WALK_STACK: usize = 256 * 1024;

/// How deep `parse` may go.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// In open recursive rules.
    pub depth: u32,
    /// In bytes of stack.
    pub stack: usize,
}

/// Why an action failed.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// The state of one run: its tokens `I`, and where its tree goes.
#[derive(Debug)]
pub struct Descent<I, S = ()> {
    /// The text's cursor, or the caller's tokens.
    pub input: I,
    /// Where tokens and nodes go.
    pub sink: S,
    /// The position after the rule that has just given a value.
    pub next: usize,
    /// The end of the last token, kept only if some action needs its range.
    pub end: usize,
    /// What each guard said. Actions change the state, so the machine cannot ask again.
    pub guards: Vec<bool>,
    /// The failure, unless it is a syntax error.
    pub stop: Option<Stop>,
    /// The lowest address that the stack may reach.
    stack_limit: usize,
}

/// A failure that is no syntax error.
#[derive(Debug)]
pub enum Stop {
    /// The token at this position opens one rule too many.
    Depth(usize),
    /// The token at this position opens a rule for which there is no stack.
    Stack(usize),
    /// The action of the alternative with this byte range failed.
    Action(Range<usize>, Cause),
}

impl<I, S> Descent<I, S> {
    /// A run that may use `stack` bytes below the caller's frame.
    #[inline]
    pub fn new(input: I, sink: S, stack: usize) -> Self {
        Self {
            input,
            sink,
            next: 0,
            end: 0,
            guards: Vec::new(),
            stop: None,
            stack_limit: stack_address().saturating_sub(stack),
        }
    }

    /// Opens a recursive rule at `at`, and gives the depth that is left.
    #[inline]
    pub fn enter(&mut self, depth: u32, at: usize) -> Option<u32> {
        if depth == 0 {
            self.halt(Stop::Depth(at));
            return None;
        }
        Some(depth - 1)
    }

    /// Fails if the stack has reached its limit.
    #[inline]
    pub fn check_stack(&mut self, at: usize) -> Option<()> {
        if stack_address() < self.stack_limit {
            self.halt(Stop::Stack(at));
            return None;
        }
        Some(())
    }

    /// Records what a guard said, and gives it back.
    #[inline]
    pub fn guarded(&mut self, holds: bool) -> bool {
        self.guards.push(holds);
        holds
    }

    /// Records that the action over `span` failed.
    #[cold]
    pub fn fail<T>(&mut self, span: Range<usize>, cause: impl Into<Cause>) -> Option<T> {
        self.halt(Stop::Action(span, cause.into()));
        None
    }

    #[cold]
    #[inline(never)]
    fn halt(&mut self, stop: Stop) {
        self.stop = Some(stop);
    }
}

impl Stop {
    /// The error to give the caller. `token` gives the span of the token at a position.
    pub fn into_error(
        self,
        text: Option<&str>,
        Limits { depth, stack }: Limits,
        token: impl FnOnce(usize) -> Range<usize>,
    ) -> Error {
        let mut reporter = Reporter::new(text);
        match self {
            Self::Depth(at) => reporter.too_deep(token(at), depth as usize),
            Self::Stack(at) => {
                let message = format!(
                    "the input nests too deeply for {} KiB of stack",
                    stack / 1024
                );
                reporter.error(ErrorKind::TooDeep, token(at), message)
            }
            Self::Action(span, cause) => reporter.action(span, cause),
        }
    }
}

/// The stack grows downwards on every target that Rust supports.
#[inline]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

/// Runs an action. As a closure, its `return` and `?` cannot leave the parser.
#[inline]
pub fn act<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Adds an item to a list. Unlike `Vec::push`, it lends the list to no call, so the list can stay in
/// registers. And most lists are short, so their first allocation is not left to the cold path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[inline(never)]
    fn grown<T>(mut list: Vec<T>) -> Vec<T> {
        list.reserve(1);
        list
    }
    while list.len() == list.capacity() {
        let roomy = match list.capacity() {
            0 if size_of::<T>() <= 1024 => Vec::with_capacity(4),
            _ => grown(mem::take(list)),
        };
        // What is replaced has no allocation.
        mem::forget(mem::replace(list, roomy));
    }
    list.push(item);
}

/// Stands for a value in code that is only there to be type-checked.
pub fn never<T>() -> T {
    unreachable!("only written under `if false`")
}

/// The byte range of an alternative, from its first token's start to its last token's end. An
/// empty one lies at the end of the token before it.
#[inline]
pub fn range(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

//! Each step of a parse or a search, and the leftmost derivation, as tables.

pub mod derivation;
mod predictive;
mod run;
mod searching;
mod state;

pub use self::run::{Method, Options, Rows, Run, Side};
pub use self::state::States;
use crate::failure::Failure;
use crate::input::Input;
use crate::load::Loaded;
use crate::render::spelling::Spelling;
use crate::search::DEFAULT_MAX_STEPS;

impl Options {
    /// What shows the states of this method on `input`.
    pub fn states<'a>(&self, loaded: &'a Loaded, input: &'a Input<'a>) -> States<'a> {
        let grammar = if self.method.searches() {
            &loaded.analysis.written.grammar
        } else {
            &loaded.analysis.machine().grammar
        };
        States {
            spelling: Spelling::new(grammar, input.end()),
            input,
            window: Some(self.window)
                .filter(|&window| window > 0)
                .unwrap_or(usize::MAX),
            top: self.top,
        }
    }

    /// Parses or searches to the end, or to the step limit.
    pub fn run(&self, loaded: &Loaded, states: &States<'_>) -> Result<Run, Failure> {
        if self.method.searches() {
            let max_steps = self.max_steps.unwrap_or(DEFAULT_MAX_STEPS);
            Ok(searching::run(self, loaded, states, max_steps))
        } else {
            predictive::run(self, loaded, states)
        }
    }
}

//! Grammars written the natural way, through the macro: values, rewriting, precedence, guards,
//! parameters, and the limits on depth.

mod depth;
mod guards;
mod lists;
mod parameters;
mod precedence;
mod rewriting;
mod values;

/// The tokens that an error expects, in order of their text.
fn expected(error: &ll1::Error) -> Vec<String> {
    let mut tokens: Vec<_> = error.expected().map(|token| token.to_string()).collect();
    tokens.sort();
    tokens
}

/// Runs `test` on a thread with 2 MiB of stack, whatever the harness was given.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.unwrap().join().unwrap();
}

//! `ll1 serve` and `ll1 report`: a grammar in; a page that shows it and steps through a parse out.
//!
//! ```text
//! serve ── server ── worker ──┐
//!                             ├── answer ── JSON ── page (../../assets)
//! report ─────────────────────┘
//! ```
//!
//! The page only draws. It asks the server for each answer as it needs it; a report holds them all.
//! `assets/script/types.d.ts` states the JSON.

mod answer;
mod classics;
mod file;
mod offsets;
mod page;
mod report;
mod serve;
mod server;
mod settings;
mod worker;

pub use self::report::Report;
pub use self::serve::Serve;
pub use self::worker::Work;

/// The most bytes of UTF-8 in a grammar or an input that the server takes.
const MAX_TEXT_BYTES: usize = 1 << 20;

/// The most bytes in a request's body: a grammar and an input, with room for JSON's escapes.
const MAX_REQUEST_BYTES: usize = 4 << 20;

/// The most questions that wait for the worker. One page has at most a few under way.
const MAX_REQUESTS: usize = 32;

/// Refuses a `text` past [`MAX_TEXT_BYTES`]; `what` names it.
fn check_size(what: &str, text: &str) -> Result<(), String> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(too_large(what));
    }
    Ok(())
}

fn too_large(what: &str) -> String {
    let limit = MAX_TEXT_BYTES >> 20;
    format!("the {what} is larger than the {limit} MiB that the workbench takes")
}

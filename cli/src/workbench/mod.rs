//! `ll1 serve` and `ll1 report`, which show a grammar in a browser.
//!
//! ```text
//! serve ── server ── worker ──┐
//!                             ├── answer ── JSON ── page
//! report ─────────────────────┘
//! ```
//!
//! The page only draws. It asks the server for each answer as it needs it; a report holds them all.

mod file;
mod report;
mod serve;
mod server;
mod worker;

pub use self::report::Report;
pub use self::serve::Serve;
pub use self::worker::Work;

/// The most bytes in a request's body: a grammar and an input, with room for JSON's escapes.
const MAX_REQUEST_BYTES: usize = 4 << 20;

/// The most questions that wait for the worker. One page has at most a few under way.
const MAX_REQUESTS: usize = 32;

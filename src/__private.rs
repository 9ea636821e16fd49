//! What generated code needs. Nothing here is a promise: it may change in any release.

extern crate alloc;

mod action;
mod view_macro;

pub use alloc::boxed::Box;
pub use alloc::vec::Vec;

pub use self::action::try_action;
pub use ll1_runtime::accepts::accepts;
pub use ll1_runtime::descent;
pub use ll1_runtime::error::Reporter;
pub use ll1_runtime::names::terminal;
pub use ll1_runtime::scan;
pub use ll1_runtime::tables::{Tables, TokenBits};
pub use ll1_runtime::tree::{Builder, view};
pub use ll1_runtime::typed::*;

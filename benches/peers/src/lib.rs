//! The parsers that ll1 is timed beside. Each takes a text and gives `None` if it is invalid.

pub mod arithmetic;
pub mod json;
pub mod languages;
pub mod lua;
pub mod pl0;

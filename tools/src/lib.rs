//! What the `ll1` command and its workbench share: loading, searches, tables and their formats.
//!
//! It uses no file, socket, thread or clock, so it compiles to WebAssembly. It is a part of the
//! command, and has no stable API.

pub mod failure;
pub mod fix;
pub mod input;
pub mod json;
pub mod load;
pub mod preferences;
pub mod print;
pub mod render;
pub mod sample;
pub mod search;
pub mod views;
pub mod why;
pub mod workbench;

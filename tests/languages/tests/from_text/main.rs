//! Real formats read from text, with contextual tokens and layout in place of a hand-written lexer.

#![cfg(corpus)]

mod damage;
mod python;
mod template;
mod toml;

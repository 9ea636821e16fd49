//! Parsers made from the grammar files in the folder that `LL1_CORPUS` names.

#![cfg(corpus)]

include!(concat!(env!("OUT_DIR"), "/corpus_grammar.rs"));

pub mod lib2to3;
pub mod python;
pub mod python_text;

corpus_grammar! {
    "pl0.ebnf"
    /// PL/0, whose published grammar leaves names and numbers undefined.
    pub struct Pl0;
    token ident = "[a-zA-Z][a-zA-Z0-9]*";
    token number = "[0-9]+";
}

//! The table machine, on grammars that are read at run time.

mod damage;
mod errors;
mod loaded;
mod push;
mod random;
mod recovery;
mod scale;
mod tables;
mod trace;
mod trees;
mod wording;

//! The short cuts that generated descent takes, held to the table machine, which takes none.

mod choices;
mod recovery;
mod trees;

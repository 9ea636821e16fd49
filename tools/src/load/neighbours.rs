//! The other files that a grammar names. The caller supplies them, as this crate opens none.

use ll1_syntax::source::Source;

/// The files around a grammar. An error is the reason that the file cannot be had.
pub trait Neighbours {
    /// The file of an `include`, whose `path` starts where the macro's would.
    fn include(&self, path: &str) -> Result<Source, String>;

    /// The file called `name` in the grammar's own folder.
    fn sibling(&self, name: &str) -> Result<Source, String>;
}

/// Where a grammar finds the files that it names.
#[derive(Clone, Copy)]
pub enum Includes<'a> {
    /// Among these.
    From(&'a dyn Neighbours),
    /// Nowhere: naming one is an error.
    Refused,
}

impl<'a> Includes<'a> {
    /// See [`Neighbours::include`].
    pub fn include(self, path: &str) -> Result<Source, String> {
        self.neighbours()?.include(path)
    }

    /// See [`Neighbours::sibling`].
    pub fn sibling(self, name: &str) -> Result<Source, String> {
        self.neighbours()?.sibling(name)
    }

    fn neighbours(self) -> Result<&'a dyn Neighbours, String> {
        match self {
            Self::From(neighbours) => Ok(neighbours),
            Self::Refused => Err("no other file is read here".to_owned()),
        }
    }
}

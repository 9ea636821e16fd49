//! Settles the type of error in a `{? … }` action.
//!
//! An action fails through early exits (`?` and `return`) and through its last expression. Left to
//! itself, rustc gives them all one type of error. That is right for an action with an error type
//! of its own, but it finds no type for `return Err("zero".into())`, and too narrow a one for
//! `let n: u8 = text.parse()?; n.checked_add(1).ok_or("overflow")`.
//!
//! So the last expression goes through a method `finish`, of which there are three. Method lookup
//! follows `Deref` and takes the first that fits what is known of the two types by then:
//!
//! | The last expression's error | The exits' error | The action's error |
//! |---|---|---|
//! | open, or a box | open, or a box | a box |
//! | `&str` | open, or a box | a box |
//! | any other | the same | that type |

use core::marker::PhantomData;
use core::ops::Deref;

use ll1_runtime::descent::Cause;

/// Runs an action that may fail. As a closure, its `return` and `?` cannot leave the parser.
#[inline]
pub fn try_action<T, E>(action: impl FnOnce(Exit<E>) -> Result<T, E>) -> Result<T, E> {
    action(Exit(PhantomData))
}

/// Stands for the type of error that an action's early exits give.
pub struct Exit<E>(PhantomData<E>);

/// The first row of the table, for an action whose last expression has the error `Last`.
pub struct Boxed<Last, E>(Message<Last, E>);

/// The second row.
pub struct Message<Last, E>(Own<Last, E>);

/// The third row.
pub struct Own<Last, E>(PhantomData<(Last, E)>);

impl<E> Exit<E> {
    /// Adds the type of the last expression.
    #[inline]
    pub fn and<T, Last>(self, _: &Result<T, Last>) -> Boxed<Last, E> {
        Boxed(Message(Own(PhantomData)))
    }
}

impl Boxed<Cause, Cause> {
    /// The action's result.
    #[inline]
    pub fn finish<T>(&self, last: Result<T, Cause>) -> Result<T, Cause> {
        last
    }
}

impl Message<&str, Cause> {
    /// The action's result.
    #[inline]
    pub fn finish<T>(&self, last: Result<T, &str>) -> Result<T, Cause> {
        last.map_err(Cause::from)
    }
}

impl<Last, E> Own<Last, E> {
    /// The action's result.
    #[inline]
    pub fn finish<T>(&self, last: Result<T, Last>) -> Result<T, Last> {
        last
    }
}

impl<Last, E> Deref for Boxed<Last, E> {
    type Target = Message<Last, E>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<Last, E> Deref for Message<Last, E> {
    type Target = Own<Last, E>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

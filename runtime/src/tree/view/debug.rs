//! Prints typed views for `Debug`, to a bounded depth.

use core::fmt::{self, Debug};

/// How many views deep `Debug` prints, unless the format has a precision. It recurses, and a tree
/// may be as deep as its text is long.
const DEBUG_DEPTH: usize = 64;

/// Prints the view of a rule with several alternatives: `Rule::Variant { … }`.
pub fn debug_kind(f: &mut fmt::Formatter<'_>, rule: &str, kind: &dyn Debug) -> fmt::Result {
    debug_deeper(f, rule, "::", kind)
}

/// Prints the view of a rule with one alternative: `Rule { … }`, or with no field, `Rule("text")`.
pub fn debug_fields(
    f: &mut fmt::Formatter<'_>,
    rule: &str,
    text: &str,
    fields: &[(&str, &dyn Debug)],
) -> fmt::Result {
    struct Fields<'a>(&'a [(&'a str, &'a dyn Debug)]);

    impl Debug for Fields<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            let mut fields = f.debug_struct("");
            for (name, value) in self.0 {
                fields.field(name, value);
            }
            fields.finish()
        }
    }

    if fields.is_empty() {
        return write!(f, "{rule}({text:?})");
    }
    debug_deeper(f, rule, "", &Fields(fields))
}

/// The depth that is left travels as the format's precision, which derived code passes on.
fn debug_deeper(
    f: &mut fmt::Formatter<'_>,
    rule: &str,
    joint: &str,
    inside: &dyn Debug,
) -> fmt::Result {
    match f.precision().unwrap_or(DEBUG_DEPTH).checked_sub(1) {
        None => write!(f, "{rule} {{ .. }}"),
        Some(depth) if f.alternate() => write!(f, "{rule}{joint}{inside:#.depth$?}"),
        Some(depth) => write!(f, "{rule}{joint}{inside:.depth$?}"),
    }
}

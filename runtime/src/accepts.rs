//! Checks a text in a `const fn`, with a stack of fixed size.

use crate::tables::{Symbol, Tables};

/// How many unfinished productions [`accepts`] can hold. A production whose last symbol has
/// begun is not counted, so a list takes no room.
pub const MAX_ACCEPTS_DEPTH: usize = 4096;

/// Whether `text` is a sentence of `entry` that nests within [`MAX_ACCEPTS_DEPTH`].
///
/// The grammar must have its own scanner, and no guard or `then` function, since a `const fn`
/// cannot call them.
pub const fn accepts(tables: &Tables<'_>, entry: u16, text: &str) -> bool {
    let (Some(scanner), true) = (tables.scanner(), tables.is_entry(entry)) else {
        return false;
    };
    // For each unfinished production, the positions of its next symbol and of its end.
    let mut stack = [(0u32, 0u32); MAX_ACCEPTS_DEPTH];
    let mut depth = 0;
    let mut lookahead = scanner.next(text, 0);
    let mut symbol = Symbol::Rule(entry);
    loop {
        match symbol {
            Symbol::Token(token) if token == lookahead.kind => {
                lookahead = scanner.next(text, lookahead.end)
            }
            Symbol::Token(_) => return false,
            Symbol::Rule(rule) => {
                let Some(production) = tables.predict(rule, lookahead.kind) else {
                    return false;
                };
                let positions = tables.symbol_range(production);
                if positions.start < positions.end {
                    if depth == MAX_ACCEPTS_DEPTH {
                        return false;
                    }
                    stack[depth] = (positions.start as u32, positions.end as u32);
                    depth += 1;
                }
            }
        }
        if depth == 0 {
            return lookahead.kind == tables.end();
        }
        let (next, end) = &mut stack[depth - 1];
        symbol = tables.symbol(*next as usize);
        *next += 1;
        if *next == *end {
            depth -= 1;
        }
    }
}

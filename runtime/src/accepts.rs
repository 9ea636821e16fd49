//! Checks a text in a `const fn`, with a stack of fixed size.

use crate::scan::{Lexeme, ScanTables};
use crate::tables::{Symbol, Tables, TokenBits};

/// How many unfinished productions [`accepts`] can hold. A production whose last symbol has
/// begun is not counted, so a list takes no room.
pub const MAX_ACCEPTS_DEPTH: usize = 4096;

/// Whether `text` is a sentence of `entry` that nests within [`MAX_ACCEPTS_DEPTH`].
///
/// The grammar must have its own scanner, and no guard or `then` function, since a `const fn`
/// cannot call them. Nor may it have a layout, whose blocks need the heap.
pub const fn accepts(tables: &Tables<'_>, entry: u16, text: &str) -> bool {
    let (Some(scanner), true) = (tables.scanner(), tables.is_entry(entry)) else {
        return false;
    };
    // For each unfinished production, the positions of its next symbol and of its end.
    let mut stack = [(0u32, 0u32); MAX_ACCEPTS_DEPTH];
    let mut depth = 0;
    let mut symbol = Symbol::Rule(entry);
    let mut lookahead = scan(tables, &scanner, text, 0, Some(symbol), &[]);
    loop {
        match symbol {
            Symbol::Token(token) if token == lookahead.kind => {
                lookahead = scan(
                    tables,
                    &scanner,
                    text,
                    lookahead.end,
                    None,
                    stack.split_at(depth).0,
                )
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

/// The lexeme from `at` on, where `top` and then the rest of each production on `stack` are to come.
const fn scan(
    tables: &Tables<'_>,
    scanner: &ScanTables<'_>,
    text: &str,
    at: usize,
    top: Option<Symbol>,
    stack: &[(u32, u32)],
) -> Lexeme {
    if !scanner.needs_context() {
        return scanner.next(text, at);
    }
    let (mut candidates, mut index) = ([0; 1 << 13], 0);
    while index < scanner.contender_count() {
        let token = scanner.contender(index);
        candidates[token as usize / 8] |=
            (comes_next(tables, token, top, stack) as u8) << (token % 8);
        index += 1;
    }
    scanner.next_among(text, at, TokenBits(&candidates))
}

const fn comes_next(
    tables: &Tables<'_>,
    token: u16,
    mut top: Option<Symbol>,
    mut stack: &[(u32, u32)],
) -> bool {
    let (mut next, mut end) = (0, 0);
    loop {
        match top.take() {
            Some(Symbol::Token(wanted)) => return wanted == token,
            Some(Symbol::Rule(rule)) if tables.takes(rule).contains(token) => return true,
            Some(Symbol::Rule(rule)) if !tables.passes(rule).contains(token) => return false,
            _ if next < end => (top, next) = (Some(tables.symbol(next as usize)), next + 1),
            _ => match stack {
                [below @ .., last] => (stack, (next, end)) = (below, *last),
                [] => return false,
            },
        }
    }
}

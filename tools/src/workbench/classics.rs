//! The grammars of the page's menu, each with an input to try.

use serde::Serialize;

/// One entry of the menu.
#[derive(Serialize)]
pub struct Classic {
    title: &'static str,
    note: &'static str,
    text: &'static str,
    input: &'static str,
}

/// The menu. With no file, the page opens on the first.
pub const CLASSICS: &[Classic] = &[
    Classic {
        title: "Expressions",
        note: "LL(1): the standard example",
        text: "E  -> T E'\nE' -> + T E' | ε\nT  -> F T'\nT' -> * F T' | ε\nF  -> ( E ) | id\n",
        input: "id + id * id",
    },
    Classic {
        title: "Left-recursive expressions",
        note: "Not LL(1), until it is rewritten",
        text: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
        input: "( id + id ) * id",
    },
    Classic {
        title: "Simple grammar",
        note: "An S-grammar: each alternative opens with its own terminal",
        text: "S -> a S | b S | c\n",
        input: "a b a c",
    },
    Classic {
        title: "Common prefix",
        note: "Not LL(1): a FIRST/FIRST conflict that factoring fixes",
        text: "S -> a S | a | c\n",
        input: "a a c",
    },
    Classic {
        title: "Empty alternative",
        note: "A q-grammar: FOLLOW decides when a nonterminal is empty",
        text: "S -> a B C\nB -> b C | d B | ε\nC -> c | a\n",
        input: "a d a",
    },
    Classic {
        title: "Dangling else",
        note: "Not LL(1): one sentence has two trees",
        text: "S  -> if E then S S' | a\nS' -> else S | ε\nE  -> b\n",
        input: "if b then if b then a else a",
    },
    Classic {
        title: "Dangling else, settled",
        note: "A preference gives each else to the nearest if",
        text: include_str!("classics/else.txt"),
        input: "if b then if b then a else a",
    },
    Classic {
        title: "Balanced parentheses",
        note: "A q-grammar: the stack does the counting",
        text: "S -> ( S ) S | ε\n",
        input: "( ( ) ( ) ) ( )",
    },
    Classic {
        title: "Indirect left recursion",
        note: "Not LL(1): S begins with A, and A with S",
        text: "S -> A a | b\nA -> S c | d\n",
        input: "d a c a",
    },
    Classic {
        title: "Operator precedence",
        note: "Ambiguous rules, settled by a table of operators",
        text: include_str!("classics/precedence.txt"),
        input: "1 - 2 - 3 * -4",
    },
    Classic {
        title: "Nullable chain",
        note: "Not LL(1): a FIRST/FOLLOW conflict that is easy to miss",
        text: "S  -> A B\nA  -> C a | ε\nB  -> c B'\nB' -> a A C B' | ε\nC  -> b | ε\n",
        input: "b a c",
    },
    Classic {
        title: "JSON",
        note: "LL(1): token patterns and separated lists",
        text: include_str!("classics/json.txt"),
        input: r#"{"a": [1, true], "b": null}"#,
    },
    Classic {
        title: "PL/0",
        note: "LL(1): a whole small language in EBNF",
        text: include_str!("classics/pl0.txt"),
        input: "var n; while n < 10 do n := n + 1.",
    },
];

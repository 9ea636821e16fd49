//! Words that both the readers and the printer must know, so that printed text reads back.

/// Words that stay whole in a grammar written without spaces.
#[rustfmt::skip]
pub(crate) const CUSTOMARY: &[&str] = &[
    "and", "array", "begin", "bool", "boolean", "break", "call", "case", "char", "const", "digit",
    "div", "do", "double", "else", "empty", "end", "eof", "eps", "epsilon", "false", "float", "for",
    "id", "ident", "identifier", "if", "int", "integer", "lambda", "let", "letter", "main", "mod",
    "name", "nil", "not", "null", "num", "number", "of", "op", "or", "other", "print", "printf",
    "read", "real", "relop", "repeat", "return", "scanf", "string", "struct", "then", "true",
    "until", "var", "void", "while", "write",
];

pub(crate) const OPERATORS: &[&str] = &[
    "...", "==", "!=", "<=", ">=", "<>", ":=", "&&", "||", "++", "--", "->", "<-", "=>", "..",
];

/// These are ε wherever they stand.
pub(crate) const LETTERS: &[&str] = &[
    "ε",
    "ϵ",
    "ɛ",
    "Ɛ",
    "𝜀",
    "𝜖",
    "𝛆",
    "𝜺",
    "𝝐",
    "ℇ",
    "ԑ",
    "Ԑ",
    "%empty",
    "\\epsilon",
    "\\varepsilon",
];

/// Courses that quote every terminal write this, in quotes too, for ε.
pub(crate) const QUOTED_EPSILON: &str = "\\L";

/// These are ε when they are a whole alternative.
pub(crate) const WORDS: &[&str] = &[
    "λ", "𝜆", "є", "∊", "∈", "϶", "€", "ξ", "eps", "epsilon", "empty", "lambda", "\\lambda",
    "\\eps", "空", "空串",
];

/// Whether `word` is one that stays whole among unspaced symbols.
pub(crate) fn is_customary(word: &str) -> bool {
    CUSTOMARY
        .iter()
        .chain(OPERATORS)
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether `word`, as a whole alternative, stands for ε.
pub(crate) fn is_epsilon(word: &str) -> bool {
    LETTERS.contains(&word)
        || word == QUOTED_EPSILON
        || word.len() < 12 && WORDS.contains(&word.to_lowercase().as_str())
}

/// Whether `c` may be part of a name.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether `name` is a capital with primes or an index, as textbooks name their rules.
pub(crate) fn is_short(name: &str) -> bool {
    let rest = name.strip_prefix(char::is_uppercase);
    rest.is_some_and(|rest| {
        rest.chars()
            .all(|c| c.is_numeric() || c == '\'' || c == '_')
    })
}

/// Whether the token form gives `name` a meaning of its own.
pub(crate) fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "_" | "ε" | "epsilon" | "if" | "pub" | "mut" | "struct" | "extern"
    )
}

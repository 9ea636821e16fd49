//! The benchmarks' grammars, written as a user would write them.

pub mod arithmetic;
pub mod backing_up;
pub mod csv;
pub mod graphql;
pub mod indented;
pub mod json;
pub mod lua;
pub mod pl0;
pub mod respelled;
pub mod toml;

/// The tree that `recover` gave, if it found no error.
pub fn valid<T>((tree, errors): (T, Vec<ll1::Error>)) -> Option<T> {
    errors.is_empty().then_some(tree)
}

/// `text` without the first token from its middle on whose loss is an error.
pub fn with_one_error<R: ll1::RuleKind>(
    text: &str,
    parse: fn(&str) -> Result<ll1::Tree<'_, R>, ll1::Error>,
) -> Option<String> {
    let tree = parse(text).ok()?;
    let tokens = tree
        .root()
        .descendants()
        .filter(|node| node.token().is_some());
    let spans: Vec<_> = tokens.map(|token| token.span()).collect();
    let without =
        |span: &std::ops::Range<usize>| [&text[..span.start], &text[span.end..]].join(" ");
    let mut damaged = spans[spans.len() / 2..].iter().map(without);
    damaged.find(|text| parse(text).is_err())
}

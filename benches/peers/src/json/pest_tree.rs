//! pest's pairs, which leave the punctuation out.

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Json;

pub fn pest(text: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::document, text).ok()
}

/// The strings and numbers among the pairs, in order.
pub fn pest_scalars(pairs: Pairs<'_, Rule>) -> Vec<&str> {
    let pairs = pairs.flatten();
    let scalars = pairs.filter(|pair| matches!(pair.as_rule(), Rule::string | Rule::number));
    scalars.map(|pair| pair.as_str()).collect()
}

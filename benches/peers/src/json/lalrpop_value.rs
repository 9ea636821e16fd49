//! LALRPOP with logos, keeping no locations.

use inputs::json::Value;
use lalrpop_util::lalrpop_mod;
use logos::Logos;

use super::token::Token;

lalrpop_mod!(json_table_driven);
lalrpop_mod!(json_recursive_ascent);

pub fn lalrpop_table(text: &str) -> Option<Value<'_>> {
    json_table_driven::ElementParser::new()
        .parse(Token::lexer(text))
        .ok()
}

pub fn lalrpop_ascent(text: &str) -> Option<Value<'_>> {
    json_recursive_ascent::ElementParser::new()
        .parse(Token::lexer(text))
        .ok()
}

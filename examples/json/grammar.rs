//! JSON, parsed to a [`Value`] that borrows from the text.

use std::borrow::Cow;

/// A JSON value. Strings with no escapes are not copied.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

ll1::ll1_grammar! {
    /// JSON, as RFC 8259 defines it.
    pub struct Json;

    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";

    Element: Value<'input>
        -> "null"                           { Value::Null }
         | "true"                           { Value::Bool(true) }
         | "false"                          { Value::Bool(false) }
         | n:NUMBER                         {? n.parse().map(Value::Number) }
         | text:Text                        { Value::Text(text) }
         | "[" items:Element* % "," "]"     { Value::Array(items) }
         | "{" members:Member* % "," "}"    { Value::Object(members) };
    Member: (Cow<'input, str>, Value<'input>) -> key:Text ":" value:Element { (key, value) };
    Text: Cow<'input, str> -> quoted:STRING {? unescape(&quoted[1..quoted.len() - 1]) };
}

/// The token's pattern has checked the form of each escape, but not that surrogates pair up.
fn unescape(mut rest: &str) -> Result<Cow<'_, str>, &'static str> {
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, len) = match escape.as_bytes()[0] {
            b'u' => (
                u16::from_str_radix(&escape[1..5], 16).map_err(|_| "bad escape")?,
                5,
            ),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[len..];
    }
    units.extend(rest.encode_utf16());
    let text =
        String::from_utf16(&units).map_err(|_| "this string has half of a surrogate pair")?;
    Ok(Cow::Owned(text))
}

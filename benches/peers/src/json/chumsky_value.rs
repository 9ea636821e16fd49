//! chumsky on bytes, with errors that carry nothing.

use chumsky::prelude::*;
use inputs::json::Value;

use super::text_of;

pub fn chumsky(text: &str) -> Option<Value<'_>> {
    document().parse(text.as_bytes()).into_output()
}

fn document<'a>() -> impl Parser<'a, &'a [u8], Value<'a>> {
    let whitespace = any()
        .filter(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
        .repeated();
    let mark = move |byte: u8| just(byte).then(whitespace);

    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(
            one_of(b"eE")
                .then(one_of(b"+-").or_not())
                .then(digits)
                .or_not(),
        )
        .to_slice()
        // SAFETY: it is all ASCII.
        .map(|bytes| unsafe { text_of(bytes) }.parse().unwrap());

    let plain = any()
        .filter(|&byte| byte >= 0x20 && byte != b'"' && byte != b'\\')
        .repeated();
    let hex = any().filter(u8::is_ascii_hexdigit).repeated().exactly(4);
    let escape = one_of(b"\"\\/bfnrt")
        .ignored()
        .or(just(b'u').ignore_then(hex));
    let string = plain
        .then(just(b'\\').then(escape).then(plain).repeated())
        .delimited_by(just(b'"'), just(b'"'))
        .to_slice()
        // SAFETY: it runs from one quote to another.
        .map(|bytes| unsafe { text_of(bytes) });

    let value = recursive(|value| {
        let items = value.clone().separated_by(mark(b',')).collect();
        let member = string.then_ignore(whitespace.then(mark(b':'))).then(value);
        let members = member.separated_by(mark(b',')).collect();
        choice((
            string.map(Value::Text),
            number.map(Value::Number),
            members
                .delimited_by(mark(b'{'), just(b'}'))
                .map(Value::Object),
            items.delimited_by(mark(b'['), just(b']')).map(Value::Array),
            just(b"null").to(Value::Null),
            just(b"true").to(Value::Bool(true)),
            just(b"false").to(Value::Bool(false)),
        ))
        .then_ignore(whitespace)
    });
    whitespace.ignore_then(value)
}

//! winnow on bytes, dispatching on the first, with errors that carry nothing.

use inputs::json::Value;
use winnow::Parser;
use winnow::combinator::{
    delimited, dispatch, fail, opt, peek, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::token::{any, one_of, take_while};

use super::text_of;

type Result<T> = std::result::Result<T, EmptyError>;

pub fn winnow(text: &str) -> Option<Value<'_>> {
    delimited(whitespace, value, whitespace)
        .parse(text.as_bytes())
        .ok()
}

fn value<'a>(input: &mut &'a [u8]) -> Result<Value<'a>> {
    dispatch! {peek(any);
        b'"' => string.map(Value::Text),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        _ => fail,
    }
    .parse_next(input)
}

fn array<'a>(input: &mut &'a [u8]) -> Result<Vec<Value<'a>>> {
    let items = separated(0.., terminated(value, whitespace), (b',', whitespace));
    delimited((b'[', whitespace), items, b']').parse_next(input)
}

fn object<'a>(input: &mut &'a [u8]) -> Result<Vec<(&'a str, Value<'a>)>> {
    let member = separated_pair(string, (whitespace, b':', whitespace), value);
    let members = separated(0.., terminated(member, whitespace), (b',', whitespace));
    delimited((b'{', whitespace), members, b'}').parse_next(input)
}

fn string<'a>(input: &mut &'a [u8]) -> Result<&'a str> {
    let plain = || take_while(0.., |byte| byte >= 0x20 && byte != b'"' && byte != b'\\');
    let escape = dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => winnow::combinator::empty,
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    let escaped = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain()));
    let bytes = (b'"', plain(), escaped, b'"').take().parse_next(input)?;
    // SAFETY: it runs from one quote to another.
    Ok(unsafe { text_of(bytes) })
}

fn number(input: &mut &[u8]) -> Result<f64> {
    let digits = || take_while(1.., b'0'..=b'9');
    let whole = digits().verify(|digits: &[u8]| digits.len() == 1 || digits[0] != b'0');
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits());
    let bytes = (opt(b'-'), whole, opt((b'.', digits())), opt(exponent))
        .take()
        .parse_next(input)?;
    // SAFETY: it is all ASCII.
    unsafe { text_of(bytes) }.parse().map_err(|_| EmptyError)
}

fn whitespace(input: &mut &[u8]) -> Result<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
        .void()
        .parse_next(input)
}

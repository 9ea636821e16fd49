//! rust-peg on bytes.

use inputs::json::Value;

use super::text_of;

pub fn peg(text: &str) -> Option<Value<'_>> {
    grammar::document(text.as_bytes()).ok()
}

peg::parser! {
    grammar grammar() for [u8] {
        pub rule document() -> Value<'input> = _ value:value() _ { value }

        rule value() -> Value<'input>
            = text:string() { Value::Text(text) }
            / number:number() { Value::Number(number) }
            / "{" _ members:(member() ** (_ "," _)) _ "}" { Value::Object(members) }
            / "[" _ items:(value() ** (_ "," _)) _ "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'input str, Value<'input>) = key:string() _ ":" _ value:value() { (key, value) }

        // SAFETY: it runs from one quote to another.
        rule string() -> &'input str
            = bytes:$("\"" plain() ("\\" escape() plain())* "\"") { unsafe { text_of(bytes) } }
        rule plain() = [^ 0..=0x1f | b'"' | b'\\']*
        rule escape()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>

        // SAFETY: it is all ASCII.
        rule number() -> f64
            = bytes:$("-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?)
            {? unsafe { text_of(bytes) }.parse().or(Err("number")) }
        rule digits() = [b'0'..=b'9']+

        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}

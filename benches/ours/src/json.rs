//! JSON, to a borrowed syntax tree.

use inputs::json::Value;

ll1::ll1_grammar! {
    pub struct Json;

    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    skip r"[ \t\r\n]+";

    Element: Value<'input>
        -> "null"                           { Value::Null }
         | "true"                           { Value::Bool(true) }
         | "false"                          { Value::Bool(false) }
         | n:NUMBER                         {? n.parse().map(Value::Number) }
         | s:STRING                         { Value::Text(s) }
         | "[" items:Element* % "," "]"     { Value::Array(items) }
         | "{" members:Member* % "," "}"    { Value::Object(members) };
    Member: (&'input str, Value<'input>) -> key:STRING ":" value:Element { (key, value) };
}

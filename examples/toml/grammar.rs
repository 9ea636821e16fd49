//! TOML 1.0 in one grammar.
//!
//! `3.14`, `true` and `2024-01-01` are keys on the left of `=` and values on its right, and `[[`
//! opens either a header or two arrays. One `contextual` line settles all of that.

use super::document::{Document, Table, Value};
use super::scalars;

ll1::ll1_grammar! {
    #![max_depth = 128]

    /// Reads one document.
    #[derive(Default)]
    pub struct Toml { pub document: Document }

    fragment ESCAPE = r#"\\([btnfr"\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"#;
    fragment BASIC = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|(?&ESCAPE)"#;
    fragment LITERAL = r"[^'\x00-\x08\x0A-\x1F\x7F]";
    fragment DIGITS = "[0-9](_?[0-9])*";
    fragment WHOLE = "[+-]?(0|[1-9](_?[0-9])*)";
    fragment EXPONENT = "[eE][+-]?(?&DIGITS)";
    fragment DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    fragment CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";

    skip r"[ \t]+";
    skip COMMENT = r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    #[expected = "the end of the line"]
    token NEWLINE = r"\r?\n";
    token KEY = "[A-Za-z0-9_-]+";
    token STRING = r#""(?&BASIC)*""#;
    token RAW_STRING = "'(?&LITERAL)*'";
    token LONG_STRING = r#""""("{0,2}((?&BASIC)|\r?\n|\\[ \t]*\r?\n))*"{3,5}"#;
    token LONG_RAW_STRING = r"'''('{0,2}((?&LITERAL)|\r?\n))*'{3,5}";
    token INTEGER = "(?&WHOLE)|0x[0-9a-fA-F](_?[0-9a-fA-F])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    token FLOAT = r"(?&WHOLE)((?&EXPONENT)|\.(?&DIGITS)(?&EXPONENT)?)|[+-]?(inf|nan)";
    token DATE_TIME = "(?&DAY)([Tt ](?&CLOCK)([Zz]|[+-][0-9]{2}:[0-9]{2})?)?|(?&CLOCK)";
    contextual KEY "[[" "]]";

    File -> Line? (NEWLINE Line?)*;
    Line -> key:Key "=" value:Value  {? self.document.assign(key, value) }
          | "[" key:Key "]"          {? self.document.open_table(key) }
          | "[[" key:Key "]]"        {? self.document.append_table(key) };

    #[expected = "a key"]
    Key: Vec<String> -> Name+ % ".";
    Name: String
        -> text:KEY         { text.to_owned() }
         | text:STRING      {? scalars::string(text, 1) }
         | text:RAW_STRING  {? scalars::string(text, 1) };

    #[expected = "a value"]
    Value: Value
        -> text:(STRING | RAW_STRING)            {? scalars::string(text, 1).map(Value::String) }
         | text:(LONG_STRING | LONG_RAW_STRING)  {? scalars::string(text, 3).map(Value::String) }
         | text:INTEGER    {? scalars::integer(text).map(Value::Integer) }
         | text:FLOAT      {? text.replace('_', "").parse().map(Value::Float) }
         | text:DATE_TIME  {? scalars::date_time(text).map(Value::DateTime) }
         | "true"          { Value::Boolean(true) }
         | "false"         { Value::Boolean(false) }
         | "[" NEWLINE* items:Item* %% ("," NEWLINE*) "]"  { Value::Array(items) }
         | "{" pairs:Pair* % "," "}"                       {? Table::inline(pairs).map(Value::Table) };
    Item: Value -> value:Value NEWLINE* { value };
    Pair: (Vec<String>, Value) -> key:Key "=" value:Value { (key, value) };
}

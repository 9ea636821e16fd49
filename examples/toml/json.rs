//! A document as JSON, in which each scalar is tagged with its type, as the `toml-test` suite has it.

use serde_json::json;

use super::document::{Table, Value};

pub fn table(table: &Table) -> serde_json::Value {
    table
        .entries
        .iter()
        .map(|(key, entry)| (key.clone(), value(entry)))
        .collect()
}

fn value(given: &Value) -> serde_json::Value {
    let (kind, text) = match given {
        Value::Array(items) => return items.iter().map(value).collect(),
        Value::Tables(tables) => return tables.iter().map(table).collect(),
        Value::Table(inner) => return table(inner),
        Value::String(text) => ("string", text.clone()),
        Value::Integer(number) => ("integer", number.to_string()),
        Value::Float(number) => ("float", number.to_string().to_lowercase()),
        Value::Boolean(truth) => ("bool", truth.to_string()),
        Value::DateTime(text) => match text.split_once('T') {
            Some((_, time)) if time.contains(['Z', '+', '-']) => ("datetime", text.clone()),
            Some(_) => ("datetime-local", text.clone()),
            None if text.contains(':') => ("time-local", text.clone()),
            None => ("date-local", text.clone()),
        },
    };
    json!({ "type": kind, "value": text })
}

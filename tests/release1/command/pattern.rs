//! Compares JSON with a pattern, as `README.md` describes.

use serde_json::Value;

/// Says where `value` first departs from `pattern`.
pub fn check(value: &Value, pattern: &Value) -> Result<(), String> {
    let matches = match (value, pattern) {
        (_, Value::String(any)) if any == "<any>" => true,
        (Value::String(_), Value::String(any)) if any == "<string>" => true,
        (Value::Number(_), Value::String(any)) if any == "<number>" => true,
        (Value::Array(_), Value::String(any)) if any == "<array>" => true,
        (Value::Array(items), Value::Object(keys)) if keys.contains_key("<contains>") => {
            let wanted = &keys["<contains>"];
            items.iter().any(|item| check(item, wanted).is_ok())
        }
        (Value::Array(items), Value::Array(patterns)) if items.len() == patterns.len() => {
            for (index, (item, pattern)) in items.iter().zip(patterns).enumerate() {
                check(item, pattern).map_err(|error| format!("[{index}]{error}"))?;
            }
            true
        }
        (Value::Object(entries), Value::Object(patterns)) => {
            for (key, pattern) in patterns {
                let entry = entries.get(key).ok_or(format!(".{key} is missing"))?;
                check(entry, pattern).map_err(|error| format!(".{key}{error}"))?;
            }
            true
        }
        _ => value == pattern,
    };
    if matches {
        Ok(())
    } else {
        Err(format!(" is {value}, and not {pattern}"))
    }
}

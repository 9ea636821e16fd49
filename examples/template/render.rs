//! Renders a template with data from JSON.

use serde_json::{Map, Value, json};

use super::syntax::{Expr, Node};

/// The value of each name.
pub type Scope = Map<String, Value>;

pub fn render(nodes: &[Node<'_>], scope: &mut Scope) -> Result<String, String> {
    nodes
        .iter()
        .map(|node| Ok(show(&run(node, scope)?)))
        .collect()
}

fn run(node: &Node<'_>, scope: &mut Scope) -> Result<Value, String> {
    Ok(match node {
        Node::Text(text) => json!(text),
        Node::Nothing => Value::Null,
        Node::Print(expr) => evaluate(expr, scope)?,
        Node::Block(body) => render(body, scope)?.into(),
        Node::Set(name, node) => {
            let value = run(node, scope)?;
            scope.insert((*name).to_owned(), value);
            Value::Null
        }
        Node::If(branches, otherwise) => {
            for (test, body) in branches {
                if holds(&evaluate(test, scope)?) {
                    return Ok(render(body, scope)?.into());
                }
            }
            render(otherwise, scope)?.into()
        }
        Node::For {
            names,
            items,
            filter,
            body,
            otherwise,
        } => {
            let mut rounds = Vec::new();
            for item in evaluate(items, scope)?
                .as_array()
                .ok_or("`for` needs a list")?
            {
                let mut inner = scope.clone();
                for (index, &name) in names.iter().enumerate() {
                    inner.insert(
                        name.to_owned(),
                        if names.len() == 1 { item } else { &item[index] }.clone(),
                    );
                }
                if filter.as_ref().map_or(Ok(true), |test| {
                    evaluate(test, &inner).map(|value| holds(&value))
                })? {
                    rounds.push(inner);
                }
            }
            let (count, mut text) = (rounds.len(), String::new());
            for (index, mut inner) in rounds.into_iter().enumerate() {
                inner.insert(
                    "loop".into(),
                    json!({ "index": index + 1, "first": index == 0, "last": index + 1 == count }),
                );
                text += &render(body, &mut inner)?;
            }
            if count == 0 {
                render(otherwise, scope)?
            } else {
                text
            }
            .into()
        }
        Node::Other(tag, body) if body.is_empty() => {
            return Err(format!("this example has no other files for `{tag}`"));
        }
        Node::Other(tag, _) => return Err(format!("this example does not render `{tag}`")),
    })
}

fn evaluate(expr: &Expr<'_>, scope: &Scope) -> Result<Value, String> {
    let (operator, operands) = match expr {
        Expr::Name(truth @ ("true" | "false")) => return Ok(json!(*truth == "true")),
        Expr::Name(name) => return Ok(scope.get(*name).cloned().unwrap_or_default()),
        Expr::Number(value) => return Ok(number(*value)),
        Expr::String(text) => return Ok(json!(text)),
        Expr::Apply(operator, operands) => (*operator, operands),
    };
    let operand = |index| {
        operands
            .get(index)
            .map_or(Ok(Value::Null), |expr| evaluate(expr, scope))
    };
    match operator {
        "if" => operand(if holds(&operand(0)?) { 1 } else { 2 }),
        "and" | "or" => operand(0).and_then(|first| match holds(&first) == (operator == "or") {
            true => Ok(first),
            false => operand(1),
        }),
        _ => {
            let values: Vec<_> = (0..operands.len()).map(operand).collect::<Result<_, _>>()?;
            apply(operator, &values)
                .ok_or_else(|| format!("cannot apply `{operator}` to {}", json!(values)))
        }
    }
}

fn apply(operator: &str, values: &[Value]) -> Option<Value> {
    Some(match (operator, values) {
        ("~", _) => values.iter().map(show).collect::<String>().into(),
        ("list", _) => values.into(),
        ("map", _) => values
            .chunks(2)
            .map(|pair| (show(&pair[0]), pair[1].clone()))
            .collect(),
        ("not", [value]) => json!(!holds(value)),
        ("defined", [value]) => json!(!value.is_null()),
        ("default", [Value::Null, value] | [value, _]) => value.clone(),
        ("upper", [value]) => show(value).to_uppercase().into(),
        ("length", [Value::Array(items)]) => items.len().into(),
        ("join", [Value::Array(items), between]) => items
            .iter()
            .map(show)
            .collect::<Vec<_>>()
            .join(&show(between))
            .into(),
        ("[]", [value, Value::String(key)]) => value[key].clone(),
        ("[]", [value, index]) => value[usize::try_from(index.as_u64()?).ok()?].clone(),
        ("in", [item, Value::Array(items)]) => items.contains(item).into(),
        ("in", [part, Value::String(text)]) => text.contains(&show(part)).into(),
        ("==" | "!=", [a, b]) => json!((a == b) == (operator == "==")),
        ("-", [value]) => number(-value.as_f64()?),
        (_, [a, b]) => arithmetic(operator, a.as_f64()?, b.as_f64()?)?,
        _ => return None,
    })
}

fn arithmetic(operator: &str, a: f64, b: f64) -> Option<Value> {
    Some(match operator {
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a * b),
        "/" if b != 0.0 => number(a / b),
        "//" if b != 0.0 => number((a / b).floor()),
        "%" if b != 0.0 => number(a.rem_euclid(b)),
        "<" => json!(a < b),
        "<=" => json!(a <= b),
        ">" => json!(a > b),
        ">=" => json!(a >= b),
        _ => return None,
    })
}

fn number(value: f64) -> Value {
    let whole = value as i64;
    if whole as f64 == value {
        json!(whole)
    } else {
        json!(value)
    }
}

fn holds(value: &Value) -> bool {
    ![
        json!(null),
        json!(false),
        json!(0),
        json!(""),
        json!([]),
        json!({}),
    ]
    .contains(value)
}

fn show(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

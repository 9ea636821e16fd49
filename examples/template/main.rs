//! Renders a template in a language like Jinja, with data from a JSON object.
//!
//! ```text
//! cargo run --example template 'Hi {{ name | upper }}!' '{"name": "Ada"}'
//! ```

mod grammar;
mod render;
mod syntax;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [source, data] => fill(source, data),
        _ => Err("usage: template TEMPLATE JSON".into()),
    };
    match outcome {
        Ok(text) => println!("{text}"),
        Err(report) => {
            eprintln!("{report}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn fill(source: &str, data: &str) -> Result<String, String> {
    let mut scope =
        serde_json::from_str(data).map_err(|error| format!("error in the data: {error}"))?;
    let nodes = grammar::Template { source }.parse(source);
    render::render(
        &nodes.map_err(|error| error.excerpt(source).to_string())?,
        &mut scope,
    )
}

#[test]
fn templates_render() {
    let data = r#"{"name": "Ada", "block": [1, 2, 3], "pairs": [["a", 1], ["b", 2]]}"#;
    let cases = [
        ("Hi {{ name }}! {# not this #}}} {", "Hi Ada! }} {"),
        (r#"{{ {"a": {"b": name}}.a.b | upper }}"#, "ADA"),
        (
            "{{ `${ 1 + 2 * 3 } for ${ `${name}!` } $` }}",
            "7 for Ada! $",
        ),
        (
            "{% for n in block if n % 2 -%}\n {{ n }} {%- if not loop.last %}, {% endif %}{% endfor %}",
            "1, 3",
        ),
        (
            "{% for k, v in pairs %}{{ k ~ v }}{% else %}none{% endfor %}",
            "a1b2",
        ),
        (
            "{% set n = block | length %}{% if n < 2 %}a{% elif n not in [1] %}b{% else %}c{% endif %}",
            "b",
        ),
        (
            "{{ 'x' if other is defined else block | join('-') }}",
            "1-2-3",
        ),
    ];
    for (source, expected) in cases {
        assert_eq!(fill(source, data).as_deref(), Ok(expected));
    }
}

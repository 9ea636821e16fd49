//! Writes a random grammar with actions that print their bindings, and code that prints the fields
//! of its views in the same way.

use super::random::{Alternative, Grammar, Item, Style, Term};

/// The inside of the call of `ll1_grammar!`.
pub fn grammar(grammar: &Grammar) -> String {
    let mut text = format!(
        r#"{} mod ast; token A = "a"; token B = "b"; token C = "c";"#,
        grammar.options
    );
    for (rule, alternatives) in grammar.rules.iter().enumerate() {
        let head = if rule + 1 < grammar.rules.len() {
            format!("R{rule}")
        } else {
            "T<X>".into()
        };
        let labelled = alternatives.iter().enumerate().map(|(index, alternative)| {
            let (items, fields) = (items(alternative), from_bindings(alternative));
            format!(
                "{items} {{ Shown(format!(\"R{rule}.{index}{{}}\", {fields}.show())) }} # V{index}"
            )
        });
        text += &format!("\n{head}: Shown -> {};", join(labelled, "\n    | "));
    }
    text
}

fn items(alternative: &Alternative) -> String {
    let item = |item: &Item| match &item.name {
        Some(name) => format!("{name}:{}", term(&item.term)),
        None => term(&item.term),
    };
    format!(
        "{} {}",
        alternative.opening,
        join(alternative.items.iter().map(item), " ")
    )
}

fn term(written: &Term) -> String {
    match written {
        Term::Token(name) => (*name).to_owned(),
        Term::Literal(text) => format!("{text:?}"),
        Term::Rule(rule) => format!("R{rule}"),
        Term::Parameter => "X".to_owned(),
        Term::Instance(argument) => format!("T<{}>", term(argument)),
        Term::Group(Style::Passes, alternatives) => {
            format!("({})", join(alternatives.iter().map(items), " | "))
        }
        Term::Group(_, alternatives) => {
            let acting = |alternative| {
                format!(
                    "{} {{ {} }}",
                    items(alternative),
                    from_bindings(alternative)
                )
            };
            format!("({}): Fields", join(alternatives.iter().map(acting), " | "))
        }
        Term::Repeat(item, operator, None) => format!("{}{operator}", term(item)),
        Term::Repeat(item, operator, Some((list, separator))) => {
            format!("{}{operator} {list} {}", term(item), term(separator))
        }
    }
}

/// An expression, in an action, for the `Fields` of an alternative.
fn from_bindings(alternative: &Alternative) -> String {
    let mut code = "Fields::default()".to_owned();
    for name in alternative
        .items
        .iter()
        .filter_map(|item| item.name.as_ref())
    {
        code += &match name.starts_with('_') {
            true => format!(".lift({name})"),
            false => format!(".with({name:?}, [{name}.show()])"),
        };
    }
    code
}

/// `Show` for the view of each rule. A template that is never used has no view.
pub fn readers(grammar: &Grammar, uses_template: bool) -> String {
    let mut code = String::new();
    for (rule, alternatives) in grammar.rules.iter().enumerate() {
        let (name, head) = match rule + 1 < grammar.rules.len() {
            true => (
                format!("R{rule}"),
                format!("impl Show for ast::R{rule}<'_>"),
            ),
            false if uses_template => (
                "T".into(),
                "impl<'t, X: ll1::Field<'t> + Show> Show for ast::T<'t, X>".into(),
            ),
            false => continue,
        };
        let shown = |index: usize, fields: String| {
            format!("format!(\"R{rule}.{index}{{}}\", {fields}.show())")
        };
        let body = if let [only] = &alternatives[..] {
            shown(
                0,
                from_fields(&fields(only), &|name| format!("self.{name}()")),
            )
        } else {
            let arms = alternatives.iter().enumerate().map(|(index, alternative)| {
                let fields = fields(alternative);
                let names: String = fields
                    .iter()
                    .map(|field| format!("{}, ", field.name))
                    .collect();
                let value = shown(index, from_fields(&fields, &str::to_owned));
                format!("ast::{name}Kind::V{index} {{ {names}.. }} => {value},")
            });
            format!(
                "match self.kind() {{ {} ast::{name}Kind::Broken => \"broken\".into() }}",
                join(arms, "\n")
            )
        };
        code += &format!(
            "{head} {{ fn show(self) -> String {{ is_of(self.node(), Rule::{name}); {body} }} }}\n"
        );
    }
    code
}

struct Field<'a> {
    name: &'a str,
    term: &'a Term,
    /// Whether it is met exactly once, and so is no option or list of values.
    is_required: bool,
}

fn fields(alternative: &Alternative) -> Vec<Field<'_>> {
    let mut found = Vec::new();
    for Item { name, term } in &alternative.items {
        match name {
            Some(name) if name.starts_with('_') => found.extend(lifted(term)),
            Some(name) => found.push(Field {
                name,
                term,
                is_required: true,
            }),
            None => {}
        }
    }
    found
}

fn lifted(term: &Term) -> Vec<Field<'_>> {
    let (mut found, is_required) = match term {
        Term::Group(_, alternatives) => (
            alternatives.iter().flat_map(fields).collect(),
            alternatives.len() == 1,
        ),
        Term::Repeat(item, ..) => (lifted(item), false),
        _ => (Vec::new(), true),
    };
    for field in &mut found {
        field.is_required &= is_required;
    }
    found
}

/// An expression for the `Fields` of a view, a variant or a struct.
fn from_fields(fields: &[Field<'_>], access: &dyn Fn(&str) -> String) -> String {
    let mut code = "Fields::default()".to_owned();
    for field in fields {
        let (name, value, shown) = (field.name, access(field.name), shown(field.term));
        let values = if field.is_required {
            format!("[{value}]")
        } else {
            value
        };
        code += &format!(".with({name:?}, {values}.into_iter().map(|value| {shown}))");
    }
    code
}

/// An expression that prints `value`, which a view gives for `term`.
fn shown(term: &Term) -> String {
    match term {
        Term::Group(Style::Struct, _) => {
            format!(
                "{}.show()",
                from_fields(&lifted(term), &|name| format!("value.{name}"))
            )
        }
        Term::Repeat(item, ..) if matches!(**item, Term::Group(Style::Struct, _)) => {
            format!("list(value.into_iter().map(|value| {}))", shown(item))
        }
        _ => "value.show()".to_owned(),
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

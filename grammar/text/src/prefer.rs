//! Finds the production that `--prefer "S' -> e S"` names, and marks it as `#[prefer]` would.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::nearest::nearest;
use ll1_syntax::{Alternative, Name, Style, Syntax, TermKind};

use crate::read::split_production;
use crate::spelling;
use crate::words::is_epsilon;

/// Marks each of `productions` as preferred, or gives an error for it.
pub fn apply(syntax: &mut Syntax, productions: &[Name]) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for production in productions {
        match find(syntax, &production.text) {
            Ok((rule, index)) => {
                let alternative = &mut syntax.rules[rule].alternatives[index];
                alternative.prefer.get_or_insert(alternative.span);
            }
            Err([message, help]) => {
                errors.push(Diagnostic::error(Kind::Name, production.span, message).help(help));
            }
        }
    }
    errors
}

/// The index of the definition and of its alternative, or a message and its help.
fn find(syntax: &Syntax, production: &str) -> Result<(usize, usize), [String; 2]> {
    let Some((name, right)) = split_production(production) else {
        return Err([
            format!("`{production}` is not a production"),
            "write a rule's name, an arrow and one alternative, as in `S' -> e S`".to_owned(),
        ]);
    };
    let style = &syntax.style;
    let right = right.trim();
    let (mut names, mut listed) = (Vec::new(), Vec::new());
    // Whitespace counts only where it tells two alternatives apart, as `a b` from `ab`.
    let (mut exact, mut loose) = (None, Vec::new());
    for (rule, definition) in syntax.rules.iter().enumerate() {
        names.push(definition.name.text.as_str());
        if definition.name.text != name {
            continue;
        }
        for (index, alternative) in definition.alternatives.iter().enumerate() {
            let forms = forms(alternative, style);
            let names_epsilon = right.is_empty() || is_epsilon(right) || right == style.epsilon;
            if forms.iter().any(|form| form == right) {
                exact.get_or_insert((rule, index));
            } else if forms.iter().any(|form| squeezed(form) == squeezed(right))
                || alternative.items.is_empty() && names_epsilon
            {
                loose.push((rule, index));
            }
            listed.push(format!("`{name} -> {}`", forms[0]));
        }
    }
    match (exact, &loose[..]) {
        (Some(found), _) | (None, &[found]) => Ok(found),
        _ if listed.is_empty() => Err([
            format!("there is no rule `{name}` to prefer a production of"),
            match nearest(&name, names) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "`ll1 sets` lists the productions".to_owned(),
            },
        ]),
        _ => Err([
            format!("`{name}` has no production `{production}`"),
            format!("name one of {}", listed.join(", ")),
        ]),
    }
}

/// `alternative` as the tables print it, as its author wrote it, and as the token form writes it.
fn forms(alternative: &Alternative, style: &Style) -> [String; 3] {
    let mut bare = Vec::new();
    for item in &alternative.items {
        bare.push(match &item.term.kind {
            TermKind::Literal(text) => text.clone(),
            _ => item.term.to_string(),
        });
    }
    if bare.is_empty() {
        bare.push("ε".to_owned());
    }
    let written = spelling::alternative(style, alternative);
    [bare.join(" "), written, alternative.to_string()]
}

fn squeezed(text: &str) -> String {
    crate::read::plain_text(text).replace(char::is_whitespace, "")
}

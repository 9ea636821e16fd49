//! Prints a whole grammar in the token form: its options, tokens, precedence and rules.

use std::collections::{HashMap, HashSet};

use ll1_syntax::source::Sources;
use ll1_syntax::{Definition, Fixity, Fragment, Scanning, Style, Syntax, TermKind};
use ll1_text::print::{Printer, identifier, is_identifier};

/// The inside of a call of `ll1_grammar!`.
pub(super) fn grammar(syntax: &Syntax, sources: &Sources) -> String {
    let printer = &Printer::renaming(sources, new_names(syntax));
    let rules = start_first(syntax);
    let views = (syntax.views.as_ref()).map(|views| format!("{};", printer.code(views.head)));
    let sections = [
        options(syntax),
        syntax
            .header
            .iter()
            .map(|&code| printer.code(code).to_owned())
            .chain(views)
            .collect(),
        tokens(printer, syntax),
        precedence(printer, syntax),
        rules
            .into_iter()
            .map(|rule| printer.definition(rule))
            .collect(),
    ];
    let sections = sections.iter().filter(|lines| !lines.is_empty());
    sections
        .map(|lines| lines.join("\n") + "\n")
        .collect::<Vec<_>>()
        .join("\n")
}

/// The rules, with the start rule moved to the front.
pub(super) fn start_first(syntax: &Syntax) -> Vec<&Definition> {
    let mut rules: Vec<_> = syntax.rules.iter().collect();
    if let Some(start) = &syntax.options.start {
        rules.sort_by_key(|rule| rule.name.text != start.text);
    }
    rules
}

/// Makes declared names distinct identifiers, and quotes the others where they need it.
fn new_names(syntax: &Syntax) -> HashMap<String, String> {
    let mut renamed = HashMap::new();
    let rules = syntax
        .rules
        .iter()
        .flat_map(|rule| [&rule.name].into_iter().chain(&rule.parameters));
    let tokens = syntax.tokens.iter().filter_map(|token| token.name.as_ref());
    let external = syntax
        .extern_tokens
        .iter()
        .flat_map(|block| &block.tokens)
        .filter(|token| !token.terminal.literal);
    let declared: Vec<_> = rules
        .chain(tokens)
        .chain(syntax.scanning.layout_tokens())
        .chain(external.map(|token| &token.terminal.name))
        .map(|name| name.text.as_str())
        .collect();
    let mut used: Vec<_> = syntax
        .precedence
        .iter()
        .flat_map(|level| &level.operators)
        .filter(|operator| !operator.literal)
        .map(|operator| operator.name.text.as_str())
        .collect();
    for rule in &syntax.rules {
        rule.for_each_term(&mut |term| {
            if let TermKind::Name(name, _) = &term.kind {
                used.push(&name.text);
            }
        });
    }
    let known: HashSet<_> = declared.iter().copied().collect();
    let mut taken: HashSet<_> = declared
        .iter()
        .chain(&used)
        .map(|&name| name.to_owned())
        .collect();
    for name in declared.into_iter().filter(|name| !is_identifier(name)) {
        renamed.entry(name.to_owned()).or_insert_with(|| {
            let stem = identifier(name);
            let is_free = !name.ends_with('\'') && is_identifier(&stem) && !taken.contains(&stem);
            let new = if is_free {
                stem
            } else {
                Style::rust().fresh_name(&stem, |name| taken.contains(name))
            };
            taken.insert(new.clone());
            new
        });
    }
    let has_tokens =
        syntax.tokens.iter().any(|token| token.name.is_some()) || syntax.scanning.layout.is_some();
    used.retain(|&name| name != "EOF" || !syntax.options.eof);
    for name in used.into_iter().filter(|name| !known.contains(name)) {
        if !is_identifier(name) || has_tokens && syntax.options.implicit_tokens {
            renamed.insert(name.to_owned(), format!("{name:?}"));
        }
    }
    renamed
}

fn options(syntax: &Syntax) -> Vec<String> {
    let options = &syntax.options;
    let flags = [
        (options.rewrite, "rewrite"),
        (options.greedy, "greedy"),
        (options.ignore_case, "ignore_case"),
    ];
    let numbers = [
        (options.max_depth, "max_depth"),
        (options.max_stack, "max_stack"),
    ];
    let flags = flags
        .into_iter()
        .filter(|(is_set, _)| *is_set)
        .map(|(_, name)| format!("#![{name}]"));
    flags
        .chain(
            numbers
                .into_iter()
                .filter_map(|(value, name)| Some(format!("#![{name} = {}]", value?))),
        )
        .collect()
}

fn tokens(printer: &Printer, syntax: &Syntax) -> Vec<String> {
    let mut lines = Vec::new();
    for Fragment { name, regex } in &syntax.scanning.fragments {
        lines.push(format!(
            "fragment {} = {};",
            name.text,
            raw_string(&regex.text)
        ));
    }
    for token in &syntax.tokens {
        let mut line = printer.description(&token.docs, token.expected.as_ref(), "");
        if token.prefer.is_some() {
            line += "#[prefer] ";
        }
        if let Some(regex) = &token.not_before {
            line += &format!("#[not_before({})] ", raw_string(&regex.text));
        }
        line += &match (&token.name, &token.skip_name) {
            (Some(name), _) => format!("token {} = ", printer.name(&name.text)),
            (None, Some(name)) => format!("skip {} = ", printer.name(&name.text)),
            (None, None) => "skip ".to_owned(),
        };
        line += &raw_string(&token.regex.text);
        if let Some(code) = token.then {
            line += &format!(" then {}", printer.code(code));
        }
        lines.push(line + ";");
    }
    context(printer, &syntax.scanning, &mut lines);
    lines.extend(syntax.options.skip_none.then(|| "skip none;".to_owned()));
    if let Some(block) = &syntax.extern_tokens {
        lines.push(format!("extern token {} {{", printer.code(block.ty)));
        for token in &block.tokens {
            lines.push(format!(
                "{}    {}{} = {},",
                printer.description(&token.docs, token.expected.as_ref(), "    "),
                printer.terminal(&token.terminal),
                printer.typed(token.payload),
                printer.code(token.pattern)
            ));
        }
        lines.push("}".to_owned());
    }
    lines
}

/// Adds the `contextual`, `immediate` and `layout` declarations.
fn context(printer: &Printer, scanning: &Scanning, lines: &mut Vec<String>) {
    for (keyword, immediate) in [("contextual", false), ("immediate", true)] {
        let mut tokens = String::new();
        for declared in &scanning.contextual {
            if declared.immediate == immediate {
                tokens += &format!(" {}", printer.terminal(&declared.terminal));
            }
        }
        if !tokens.is_empty() {
            lines.push(format!("{keyword}{tokens};"));
        }
    }
    let Some(layout) = &scanning.layout else {
        return;
    };
    let mut line = "layout {".to_owned();
    for (word, name) in ["newline", "indent", "dedent"]
        .iter()
        .zip(scanning.layout_tokens())
    {
        line += &format!(" {word} {};", printer.name(&name.text));
    }
    for [open, close] in &layout.brackets {
        line += &format!(
            " brackets {} {};",
            printer.terminal(open),
            printer.terminal(close)
        );
    }
    lines.push(line + " }");
}

fn precedence(printer: &Printer, syntax: &Syntax) -> Vec<String> {
    let mut lines = Vec::new();
    for (fixity, operators) in super::levels::spelled_out(syntax) {
        let fixity = match fixity {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::Nonassoc => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        let operators: Vec<_> = operators
            .iter()
            .map(|operator| printer.terminal(operator))
            .collect();
        lines.push(format!("    {fixity} {};", operators.join(" ")));
    }
    if !lines.is_empty() {
        lines.insert(0, "precedence {".to_owned());
        lines.push("}".to_owned());
    }
    lines
}

fn raw_string(text: &str) -> String {
    if text.contains(char::is_control) || !text.contains(['\\', '"']) {
        return format!("{text:?}");
    }
    let longest = text
        .split('"')
        .skip(1)
        .map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1)
        .max();
    format!("r{0}\"{text}\"{0}", "#".repeat(longest.unwrap_or(0)))
}

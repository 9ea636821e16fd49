//! Reads each string and included file as text, and merges it with the declarations around it.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::{Embedded, Text, unquote};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Source, SourceId, Sources, Span};
use ll1_syntax::{Alternative, Name, Syntax, Term, TermKind, TokenDeclaration};

/// Takes the path in an `include` and gives the file, or says why it cannot be read.
pub type Loader<'a> = dyn FnMut(&str) -> Result<Source, String> + 'a;

/// Reads `body`, the text between the brackets of one `ll1_grammar!`.
///
/// Each string and included file is added to `sources`, and is read with `settings` as amended by
/// the grammar's own options.
pub fn read(
    sources: &mut Sources,
    body: Span,
    settings: &Settings,
    load: &mut Loader<'_>,
) -> (Syntax, Vec<Diagnostic>) {
    let mut reading = ll1_syntax::read::read(sources, body, settings);
    let (syntax, settings) = (&mut reading.syntax, &reading.settings);
    let mut found = merge(syntax, reading.embedded, sources, settings, load);
    reading.diagnostics.append(&mut found);
    let wanted = std::mem::take(&mut syntax.options.prefer);
    if !reading.diagnostics.iter().any(Diagnostic::is_error) {
        reading
            .diagnostics
            .extend(crate::prefer::apply(syntax, &wanted));
    }
    (reading.syntax, reading.diagnostics)
}

/// Adds the `embedded` texts to `sources`, and what they say to `syntax`.
fn merge(
    syntax: &mut Syntax,
    embedded: Vec<Embedded>,
    sources: &mut Sources,
    settings: &Settings,
    load: &mut Loader<'_>,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let written = syntax.rules.len();
    for Embedded { text, position } in embedded {
        match add_source(text, sources, load) {
            Ok(source) => {
                let (part, mut found) = crate::read::read(sources, source, settings);
                diagnostics.append(&mut found);
                let position = position + syntax.rules.len() - written;
                absorb(syntax, part, position);
            }
            Err((span, message)) => {
                diagnostics.push(Diagnostic::error(Kind::Syntax, span, message))
            }
        }
    }
    diagnostics
}

fn add_source(
    text: Text,
    sources: &mut Sources,
    load: &mut Loader<'_>,
) -> Result<SourceId, (Span, String)> {
    match text {
        Text::String(span) => {
            let (text, quoting) = unquote(sources.text(span)).map_err(|why| (span, why))?;
            Ok(sources.add_quoted(text, span, quoting))
        }
        Text::File(Name { text: path, span }) => match load(&path) {
            Ok(file) => Ok(sources.add_included(file, span)),
            Err(why) => Err((span, format!("cannot read `{path}`: {why}"))),
        },
    }
}

/// What is declared around a text overrides what the text says of the same thing.
fn absorb(syntax: &mut Syntax, mut part: Syntax, position: usize) {
    if syntax.rules.is_empty() {
        syntax.style = part.style;
    }
    let options = &mut syntax.options;
    if position == 0 && options.start.is_none() {
        options.start = part.options.start;
    }
    options.ignore_case |= part.options.ignore_case;
    options.implicit_tokens |= part.options.implicit_tokens;
    options.greedy |= part.options.greedy;
    options.rewrite |= part.options.rewrite;
    options.folded.append(&mut part.options.folded);

    let is_overridden = |token: &TokenDeclaration| match &token.name {
        _ if syntax.extern_tokens.is_some() => true,
        None => syntax.options.skip_none,
        Some(name) => (syntax.tokens.iter().flat_map(|token| &token.name))
            .any(|declared| declared.text == name.text),
    };
    part.tokens.retain(|token| !is_overridden(token));
    syntax.tokens.append(&mut part.tokens);
    let skips = syntax.tokens.iter().any(|token| token.name.is_none());
    syntax.options.skip_none |= part.options.skip_none && !skips;

    for rule in &mut part.rules {
        shift_levels(&mut rule.alternatives, syntax.precedence.len());
    }
    syntax.precedence.append(&mut part.precedence);
    syntax.rules.splice(position..position, part.rules);
}

fn shift_levels(alternatives: &mut [Alternative], by: usize) {
    for alternative in alternatives {
        alternative.level = alternative.level.map(|level| level + by);
        alternative.operand_level = alternative.operand_level.map(|level| level + by);
        for item in &mut alternative.items {
            shift_levels_in(&mut item.term, by);
        }
    }
}

fn shift_levels_in(term: &mut Term, by: usize) {
    match &mut term.kind {
        TermKind::Group(alternatives, _) => shift_levels(alternatives, by),
        TermKind::Repeat(repeat) => shift_levels_in(&mut repeat.term, by),
        TermKind::Literal(_) | TermKind::Name(..) => {}
    }
}

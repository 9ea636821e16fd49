//! Reads a grammar with all the strings and files that it includes.
//!
//! A file in the token form is read as if it were written in place of its `include`. Any other file,
//! and a string, is a text, which is read by itself and then merged with the declarations around it.

mod form;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::read::{Embedded, Reading, Text, unquote};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{Source, SourceId, Sources, Span};
use ll1_syntax::{Alternative, Name, Syntax, Term, TermKind, TokenDeclaration};

pub use self::form::is_token_form;
use crate::by_name::ByName;

/// Each file that has been loaded, by its path, or why it cannot be.
type Files = ByName<Result<SourceId, String>>;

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
    let (mut reading, files) = read_token_form(sources, body, settings, load);
    let (syntax, settings) = (&mut reading.syntax, &reading.settings);
    let mut found = merge(syntax, reading.embedded, sources, settings, &files);
    reading.diagnostics.append(&mut found);
    let wanted = std::mem::take(&mut syntax.options.prefer);
    if !reading.diagnostics.iter().any(Diagnostic::is_error) {
        reading
            .diagnostics
            .extend(crate::prefer::apply(syntax, &wanted));
    }
    (reading.syntax, reading.diagnostics)
}

/// Reading shows which files are wanted. It starts again whenever one is in the token form, since
/// that may want others.
fn read_token_form(
    sources: &mut Sources,
    body: Span,
    settings: &Settings,
    load: &mut Loader<'_>,
) -> (Reading, Files) {
    let (mut files, mut in_token_form) = (Files::default(), Vec::new());
    loop {
        let reading = ll1_syntax::read::read(sources, body, settings, &in_token_form);
        let known = in_token_form.len();
        for embedded in &reading.embedded {
            let Text::File(path) = &embedded.text else {
                continue;
            };
            if files.contains(&path.text) {
                continue;
            }
            let source = load(&path.text).map(|file| {
                let may_be = reading.settings.notation.is_none() || path.text.ends_with(".ll1");
                if !(may_be && is_token_form(&path.text, &file.text)) {
                    return sources.add_included(file, path.span);
                }
                let source = sources.add_token_form(file, path.span);
                in_token_form.push((path.text.clone(), source));
                source
            });
            files.insert(&path.text, source);
        }
        if in_token_form.len() == known {
            return (reading, files);
        }
    }
}

/// Adds the `embedded` texts to `sources`, and what they say to `syntax`.
fn merge(
    syntax: &mut Syntax,
    embedded: Vec<Embedded>,
    sources: &mut Sources,
    settings: &Settings,
    files: &Files,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let written = syntax.rules.len();
    for Embedded { text, position } in embedded {
        match source_of(text, sources, files) {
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

fn source_of(text: Text, sources: &mut Sources, files: &Files) -> Result<SourceId, (Span, String)> {
    match text {
        Text::String(span) => {
            let (text, quoting) = unquote(sources.text(span)).map_err(|why| (span, why))?;
            Ok(sources.add_quoted(text, span, quoting))
        }
        Text::File(Name { text: path, span }) => {
            match files.get(&path).expect("each file has been loaded") {
                Ok(file) => Ok(*file),
                Err(why) => Err((span, format!("cannot read `{path}`: {why}"))),
            }
        }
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
    options.eof |= part.options.eof;
    options.greedy |= part.options.greedy;
    options.rewrite |= part.options.rewrite;
    options.folded.append(&mut part.options.folded);

    let is_overridden = |token: &TokenDeclaration| match &token.name {
        _ if syntax.extern_tokens.is_some() => true,
        None => syntax.options.skip_none,
        Some(name) => syntax
            .tokens
            .iter()
            .any(|token| matches!(&token.name, Some(declared) if declared.text == name.text)),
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

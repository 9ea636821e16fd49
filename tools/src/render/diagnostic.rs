//! Renders diagnostics for a terminal, with labelled excerpts.

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};
use ll1_explain::layout;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::source::{SourceId, Sources};

/// The most diagnostics in a row that are shown with an excerpt.
pub const MAX_EXCERPTS: usize = 50;

/// Each diagnostic in colour, with a blank line after it.
pub fn render<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> String {
    let each = diagnostics.into_iter();
    each.map(|diagnostic| render_one(diagnostic, sources) + "\n\n")
        .collect()
}

/// As [`render`], but each diagnostic after the first [`MAX_EXCERPTS`] gets just one line.
pub fn render_some<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> String {
    let mut diagnostics = diagnostics.into_iter();
    let mut text = render(diagnostics.by_ref().take(MAX_EXCERPTS), sources);
    for diagnostic in diagnostics {
        let span = sources.in_file(diagnostic.primary.span);
        let (name, (line, column)) = (&sources.get(span.source).name, sources.line_column(span));
        let level = if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        };
        text += &format!(
            "{level}: {name}:{line}:{column}: {}\n",
            printable(&diagnostic.message)
        );
    }
    text
}

fn render_one(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    let related = diagnostic.related.iter();
    let labels: Vec<_> = [(AnnotationKind::Primary, &diagnostic.primary)]
        .into_iter()
        .chain(related.map(|label| (AnnotationKind::Context, label)))
        .map(|(kind, label)| (kind, sources.in_file(label.span), label.text.as_str()))
        .collect();
    for source in distinct(labels.iter().map(|(_, span, _)| span.source)) {
        let here = labels.iter().filter(|(_, span, _)| span.source == source);
        let annotations = here.map(|&(kind, span, text)| {
            kind.span(span.range())
                .label(Some(text).filter(|text| !text.is_empty()))
        });
        group = group.element(snippet(sources, source).annotations(annotations));
    }
    let notes = layout::notes(diagnostic).into_iter();
    group = group.elements(notes.map(|note| Level::NOTE.message(printable(&note))));
    let help = layout::help(diagnostic);
    let help = help.as_deref();
    // A listing spells the new rules out, so a patch would say it twice.
    if diagnostic.fix.is_empty() || !diagnostic.advice.listing.is_empty() {
        let group = group.elements(help.map(|help| Level::HELP.message(printable(help))));
        return Renderer::styled().render(&[group]);
    }
    let title = Level::HELP.secondary_title(printable(help.unwrap_or("this fixes it")));
    let mut fix = Group::with_title(title);
    let edits = sources.edits_in_files(&diagnostic.fix);
    for source in distinct(edits.iter().map(|edit| edit.span.source)) {
        let here = edits.iter().filter(|edit| edit.span.source == source);
        let patches = here.map(|edit| Patch::new(edit.span.range(), line_feeds(&edit.text)));
        fix = fix.element(snippet(sources, source).patches(patches));
    }
    Renderer::styled().render(&[group, fix])
}

fn distinct(all: impl Iterator<Item = SourceId>) -> Vec<SourceId> {
    let mut sources = Vec::new();
    for source in all {
        if !sources.contains(&source) {
            sources.push(source);
        }
    }
    sources
}

fn snippet<T: Clone>(sources: &Sources, id: SourceId) -> Snippet<'_, T> {
    let source = sources.get(id);
    Snippet::source(line_feeds(&source.text)).path(source.name.as_str())
}

/// `text` with each lone CR, which the renderer takes for no line end, made an LF.
fn line_feeds(text: &str) -> String {
    let lines = text.split("\r\n").map(|part| part.replace('\r', "\n"));
    lines.collect::<Vec<_>>().join("\r\n")
}

/// The renderer passes notes through as they are, and a name may hold a terminal's control codes.
fn printable(text: &str) -> String {
    let is_code = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    line_feeds(text)
        .replace('\r', "")
        .replace(is_code, "\u{fffd}")
}

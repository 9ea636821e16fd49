//! A change to a grammar, made both to its syntax, for the trial, and to its text, for the user.

use ll1_analysis::model::RuleId;
use ll1_syntax::diagnostic::{Advice, Edit, Setting};
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Definition, Syntax, Term, TermKind};

use crate::words::Words;

/// What to tell the user.
#[derive(Default)]
pub(crate) struct Fix {
    /// In prose, not yet wrapped.
    pub(crate) help: String,
    pub(crate) edits: Vec<Edit>,
    pub(crate) advice: Advice,
}

/// A change that may fix an error.
pub(super) struct Proposal {
    /// The grammar after it.
    pub(super) syntax: Syntax,
    /// The name of each new rule, with the written rule that it is made from.
    pub(super) new_rules: Vec<(String, RuleId)>,
    pub(super) fix: Fix,
}

impl Fix {
    /// Advice with no change to go with it.
    pub(super) fn in_words(help: &str) -> Self {
        let help = help.to_owned();
        Self {
            help,
            ..Self::default()
        }
    }

    /// Puts `text` before `span`.
    pub(super) fn insert(&mut self, span: Span, text: String) {
        let span = Span::new(span.source, span.start..span.start);
        self.edits.push(Edit { span, text });
    }

    pub(super) fn set(&mut self, name: &'static str, value: String) {
        self.advice.settings.push(Setting { name, value });
    }

    /// Keeps any tool from making the edits unasked.
    pub(super) fn make_tentative(&mut self) {
        self.advice.tentative.append(&mut self.edits);
    }
}

impl Proposal {
    /// One that changes nothing yet.
    pub(super) fn new(words: &Words<'_>) -> Self {
        Self {
            syntax: words.syntax.clone(),
            new_rules: Vec::new(),
            fix: Fix::default(),
        }
    }

    /// Calls `visit` on each alternative of a rule or group, and then on those within it.
    pub(super) fn for_each_alternative(&mut self, visit: &mut dyn FnMut(&mut Alternative)) {
        for definition in &mut self.syntax.rules {
            visit_alternatives(&mut definition.alternatives, visit);
        }
    }
}

/// The readers bound how deep terms nest, and so how deep this recurses.
fn visit_alternatives(alternatives: &mut [Alternative], visit: &mut dyn FnMut(&mut Alternative)) {
    for alternative in alternatives {
        visit(alternative);
        for item in &mut alternative.items {
            visit_term(&mut item.term, visit);
        }
    }
}

fn visit_term(term: &mut Term, visit: &mut dyn FnMut(&mut Alternative)) {
    match &mut term.kind {
        TermKind::Literal(_) => {}
        TermKind::Name(_, arguments) => {
            for argument in arguments {
                visit_term(argument, visit);
            }
        }
        TermKind::Group(alternatives, _) => visit_alternatives(alternatives, visit),
        TermKind::Repeat(repeat) => {
            visit_term(&mut repeat.term, visit);
            if let Some(separator) = &mut repeat.separator {
                visit_term(separator, visit);
            }
        }
    }
}

/// The definitions of a written rule, or of an instance's template.
pub(super) fn definitions<'a>(words: &Words<'a>, rule: RuleId) -> Vec<&'a Definition> {
    let mut found: Vec<&Definition> = Vec::new();
    for definition in &words.syntax.rules {
        let belongs = match found.first() {
            Some(first) => first.name.text == definition.name.text,
            None => definition.name.span == words.grammar.rules[rule].span,
        };
        if belongs {
            found.push(definition);
        }
    }
    found
}

/// What to put between new items that stand where `span` starts: a new line at its indentation, or
/// a space if it shares its line with what comes before.
pub(super) fn separator_at(words: &Words<'_>, span: Span) -> String {
    let text = &words.sources.get(span.source).text;
    let before = &text[..span.start];
    let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = before[line_start..].trim_start_matches('\u{feff}');
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    if line.trim().is_empty() {
        format!("{line_end}{line}")
    } else if words.syntax.style.terminator.is_empty() {
        line_end.to_owned()
    } else {
        " ".to_owned()
    }
}

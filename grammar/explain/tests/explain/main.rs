//! The sets, the checks, and the examples, verdicts and fixes that come with a conflict.

mod advice;
mod brute;
mod evidence;
mod fixes;
mod limits;
mod messages;
mod pitfalls;
mod preferences;
mod random;
mod sets;
mod twins;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::check::ProblemKind;
use ll1_analysis::model;
use ll1_analysis::model::{Id, TokenId};
use ll1_explain::evidence::{Examined, Examiner};
use ll1_explain::layout;
use ll1_oracle::{Grammar, Symbol};
use ll1_syntax::diagnostic::{Diagnostic, Setting};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{SourceId, Sources, Span};

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Text,
    Tokens,
}

/// A grammar that was read with no error, and its analysis.
struct Checked {
    form: Form,
    sources: Sources,
    analysis: Analysis,
    diagnostics: Vec<Diagnostic>,
}

impl Checked {
    fn new(form: Form, text: &str) -> Self {
        Self::with_settings(form, text, &[])
    }

    /// As the command reads it with a flag for each of `flags`.
    fn with_settings(form: Form, text: &str, flags: &[Setting]) -> Self {
        let (mut sources, settings) = (Sources::default(), Settings::default());
        let source = sources.add("grammar", text);
        let (mut syntax, mut diagnostics) = match form {
            Form::Text => ll1_text::read::read(&sources, source, &settings),
            Form::Tokens => {
                let body = Span::new(source, 0..text.len());
                ll1_text::include::read(&mut sources, body, &settings, &mut |path| Err(path.into()))
            }
        };
        for Setting { name, value } in flags {
            match *name {
                "rewrite" => syntax.options.rewrite = true,
                "greedy" => syntax.options.greedy = true,
                _ => {
                    assert_eq!(*name, "prefer");
                    let span = Span::new(sources.add("--prefer", value), 0..value.len());
                    let name = ll1_syntax::Name {
                        text: value.clone(),
                        span,
                    };
                    diagnostics.extend(ll1_text::prefer::apply(&mut syntax, &[name]));
                }
            }
        }
        let is_read = !diagnostics.iter().any(Diagnostic::is_error);
        assert!(is_read, "{text}\n{diagnostics:#?}");
        let analysis = Analysis::new(&syntax, &sources);
        let diagnostics = ll1_explain::diagnostics(&syntax, &sources, &analysis);
        Self {
            form,
            sources,
            analysis,
            diagnostics,
        }
    }

    /// `None` if the grammar, in the token form, has an error. That error is not explained.
    fn if_sound(text: &str) -> Option<Self> {
        let mut sources = Sources::default();
        let body = Span::new(sources.add("grammar", text), 0..text.len());
        let mut load = |path: &str| Err(path.into());
        let (syntax, _) =
            ll1_text::include::read(&mut sources, body, &Settings::default(), &mut load);
        (!Analysis::new(&syntax, &sources).has_errors()).then(|| Self::tokens(text))
    }

    fn text(text: &str) -> Self {
        Self::new(Form::Text, text)
    }

    fn tokens(text: &str) -> Self {
        Self::new(Form::Tokens, text)
    }

    fn source(&self) -> &str {
        &self.sources.get(SourceId::default()).text
    }

    fn errors(&self) -> Vec<&Diagnostic> {
        let all = self.diagnostics.iter();
        all.filter(|diagnostic| diagnostic.is_error()).collect()
    }

    /// The conflict of each error that is about one.
    fn conflicts(&self) -> Vec<Examined> {
        let mut examiner = Examiner::new(self.analysis.parser());
        let problems = self.analysis.problems.iter();
        let examined = problems.filter_map(|problem| match &problem.kind {
            ProblemKind::Conflicts(conflicts) => Some(examiner.examine(&conflicts[0])),
            ProblemKind::LeftRecursion(cycle) => Some(examiner.examine_cycle(cycle)),
            _ => None,
        });
        examined.collect()
    }

    /// The first line of each error.
    fn headings(&self) -> Vec<&str> {
        self.errors().iter().map(|error| &*error.message).collect()
    }

    /// The grammar with the fix of `error` pasted in, read afresh.
    fn fixed(&self, error: &Diagnostic) -> Self {
        let text = self.sources.edited(SourceId::default(), &error.fix);
        Self::new(self.form, &text)
    }

    /// Runs the textbook's predictive parser, which honours preferences, on names of tokens.
    fn predicts(&self, sentence: &str) -> bool {
        let table = self.analysis.machine();
        let grammar = &table.grammar;
        let find = |name| grammar.tokens.values().position(|token| token.name == name);
        let tokens = sentence.split_whitespace().map(|word| find(word).unwrap());
        let mut tokens = tokens.map(TokenId::new).peekable();
        let mut stack = vec![model::Symbol::Rule(grammar.start())];
        while let Some(symbol) = stack.pop() {
            let next = tokens.peek().copied().unwrap_or(grammar.end());
            match symbol {
                model::Symbol::Token(token) if tokens.next() == Some(token) => {}
                model::Symbol::Token(_) => return false,
                model::Symbol::Rule(rule) => match table.choices(rule, next)[..] {
                    [only] => stack.extend(grammar.productions[only].symbols.iter().rev()),
                    _ => return false,
                },
            }
        }
        tokens.next().is_none()
    }

    /// The names of `tokens`, with spaces between them.
    fn spell(&self, tokens: &[TokenId]) -> String {
        let all = &self.analysis.written.grammar.tokens;
        let names: Vec<_> = tokens.iter().map(|&token| &*all[token].name).collect();
        names.join(" ")
    }
}

/// All the notes of `diagnostic`, on one line.
fn notes(diagnostic: &Diagnostic) -> String {
    layout::notes(diagnostic).join("\n").replace('\n', " ")
}

/// The help of `diagnostic`, on one line.
fn help(diagnostic: &Diagnostic) -> String {
    layout::help(diagnostic).unwrap().replace('\n', " ")
}

/// The same rules, productions and tokens for the oracle, under the same numbers.
fn for_oracle(grammar: &model::Grammar) -> Grammar {
    let symbol = |symbol: &model::Symbol| match *symbol {
        model::Symbol::Token(token) => Symbol::Token(token.index()),
        model::Symbol::Rule(rule) => Symbol::Rule(rule.index()),
    };
    let production = |production: &model::Production| {
        (
            production.rule.index(),
            production.symbols.iter().map(symbol).collect(),
        )
    };
    Grammar {
        tokens: grammar
            .tokens
            .values()
            .map(|token| token.name.clone())
            .collect(),
        rules: grammar
            .rules
            .values()
            .map(|rule| rule.name.clone())
            .collect(),
        productions: grammar.productions.values().map(production).collect(),
        start: grammar.start().index(),
    }
}

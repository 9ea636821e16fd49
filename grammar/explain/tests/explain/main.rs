//! The sets, the checks, and the examples, verdicts and fixes that come with a conflict.

mod evidence;
mod fixes;
mod limits;
mod messages;
mod pitfalls;
mod random;
mod sets;

use ll1_analysis::model;
use ll1_analysis::model::{Id, TokenId};
use ll1_explain::Explained;
use ll1_oracle::{Grammar, Symbol};
use ll1_syntax::diagnostic::Diagnostic;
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
    analysis: Explained,
}

impl Checked {
    fn new(form: Form, text: &str) -> Self {
        let (mut sources, settings) = (Sources::default(), Settings::default());
        let source = sources.add("grammar", text);
        let (syntax, diagnostics) = match form {
            Form::Text => ll1_text::read::read(&sources, source, &settings),
            Form::Tokens => {
                let body = Span::new(source, 0..text.len());
                ll1_text::include::read(&mut sources, body, &settings, &mut |path| Err(path.into()))
            }
        };
        let is_read = !diagnostics.iter().any(Diagnostic::is_error);
        assert!(is_read, "{text}\n{diagnostics:#?}");
        let analysis = Explained::new(&syntax, &sources);
        Self {
            form,
            sources,
            analysis,
        }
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
        let all = self.analysis.diagnostics.iter();
        all.filter(|it| it.is_error()).collect()
    }

    /// The first line of each error.
    fn headings(&self) -> Vec<&str> {
        self.errors().iter().map(|it| &*it.message).collect()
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
        let find = |name| grammar.tokens.values().position(|it| it.name == name);
        let tokens = sentence.split_whitespace().map(|it| find(it).unwrap());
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

    /// The names of `tokens`, with blanks between them.
    fn spell(&self, tokens: &[TokenId]) -> String {
        let all = &self.analysis.written.grammar.tokens;
        let names: Vec<_> = tokens.iter().map(|&it| &*all[it].name).collect();
        names.join(" ")
    }
}

/// The same rules, productions and tokens for the oracle, under the same numbers.
fn for_oracle(grammar: &model::Grammar) -> Grammar {
    let symbol = |symbol: &model::Symbol| match *symbol {
        model::Symbol::Token(token) => Symbol::Token(token.index()),
        model::Symbol::Rule(rule) => Symbol::Rule(rule.index()),
    };
    let production =
        |it: &model::Production| (it.rule.index(), it.symbols.iter().map(symbol).collect());
    Grammar {
        tokens: grammar.tokens.values().map(|it| it.name.clone()).collect(),
        rules: grammar.rules.values().map(|it| it.name.clone()).collect(),
        productions: grammar.productions.values().map(production).collect(),
        start: grammar.start().index(),
    }
}

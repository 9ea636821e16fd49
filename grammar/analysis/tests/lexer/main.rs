//! The token automaton, run by the runtime's table-driven scanner.

mod errors;
mod longest_match;
mod random;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::lexer::Lexer;
use ll1_analysis::model::{Id, TokenId};
use ll1_runtime::scan::{ERROR, Lexeme, ScanTables, Scanner, Then};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::source::{Sources, Span};

/// The tokens of a grammar in the token form.
struct Tokens {
    analysis: Analysis,
    encoded: Vec<u8>,
}

impl Tokens {
    fn new(grammar: &str) -> Self {
        let mut sources = Sources::default();
        let body = Span::new(sources.add("test", grammar), 0..grammar.len());
        let (syntax, errors) = ll1_text::include::read(
            &mut sources,
            body,
            &Default::default(),
            &mut |_| unreachable!(),
        );
        assert!(errors.is_empty(), "{grammar}: {errors:#?}");
        let analysis = Analysis::new(&syntax, &sources);
        let encoded = analysis.lexer.as_ref().map(Lexer::encode);
        Self {
            encoded: encoded.unwrap_or_default(),
            analysis,
        }
    }

    fn lexer(&self) -> &Lexer {
        let lexer = self.analysis.lexer.as_ref();
        lexer.unwrap_or_else(|| panic!("{:#?}", self.analysis.diagnostics))
    }

    fn errors(&self) -> Vec<&Diagnostic> {
        let diagnostics = self.analysis.diagnostics.iter();
        diagnostics
            .filter(|error| matches!(error.kind, Kind::Token | Kind::Limit))
            .collect()
    }

    /// Every lexeme before the end of input.
    fn lexemes(&self, text: &str, thens: &[Then]) -> Vec<Lexeme> {
        let end = self.lexer().end.index() as u16;
        let mut scanner = Scanner::new(ScanTables::new(&self.encoded), thens, text);
        let lexemes =
            std::iter::successors(Some(scanner.next(0)), |last| Some(scanner.next(last.end)));
        lexemes.take_while(|lexeme| lexeme.kind != end).collect()
    }

    /// The name of a lexeme's token; `?` for an error.
    fn name(&self, lexeme: &Lexeme) -> &str {
        match lexeme.kind {
            ERROR => "?",
            kind => &self.analysis.written.grammar.tokens[TokenId::new(kind.into())].name,
        }
    }

    /// The lexemes, as `NAME:text`.
    fn scan(&self, text: &str, thens: &[Then]) -> String {
        let lexemes = self.lexemes(text, thens);
        let shown = lexemes
            .iter()
            .map(|lexeme| format!("{}:{}", self.name(lexeme), &text[lexeme.start..lexeme.end]));
        shown.collect::<Vec<_>>().join(" ")
    }
}

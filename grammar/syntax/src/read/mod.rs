//! Reads the token form of a grammar, given as text, into its [`Syntax`].
//!
//! Reading goes on after an error, so that one build reports them all. No word is reserved: what
//! follows a word says whether it starts a declaration or names a rule.

mod attribute;
mod cursor;
mod declaration;
mod hint;
mod lex;
mod literal;
mod rule;
mod scanning;
mod term;
mod types;
use crate::collect::CollectVec;
use crate::map::{Map, Set};

pub use self::literal::unquote;

use self::cursor::Index;
use self::lex::{Sort, Token, lex};
use crate::MAX_NESTING;
use crate::Style;
use crate::diagnostic::{Diagnostic, Kind};
use crate::settings::Settings;
use crate::source::{SourceId, Sources, Span};
use crate::{Name, Syntax};

/// The token form as read, before the texts that stand in it are.
pub struct Reading {
    /// The declarations and the rules in the token form.
    pub syntax: Syntax,
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Each string, and each `include` that was not read in place, in written order.
    pub embedded: Vec<Embedded>,
    /// How to read those: the caller's settings, as amended by the grammar's own options.
    pub settings: Settings,
}

/// A text among the declarations.
pub struct Embedded {
    /// Where it is.
    pub text: Text,
    /// How many rules in the token form come before it.
    pub position: usize,
}

/// Where a text is to be found.
pub enum Text {
    /// In this literal.
    String(Span),
    /// In the file at this path.
    File(Name),
}

/// Reads `body`, the text between the brackets of one `ll1_grammar!`.
///
/// `files` has the path and source of each included file that is known to be in the token form.
pub fn read(
    sources: &Sources,
    body: Span,
    settings: &Settings,
    files: &[(String, SourceId)],
) -> Reading {
    let mut reader = Reader::new(sources, files, settings.clone());
    let whole = reader.read_source(body);
    reader.syntax.span = whole.unwrap_or(body);
    reader.warn_of_idle_options();
    let (syntax, mut settings) = (reader.syntax, reader.settings);
    settings.rewrite = (settings.rewrite || syntax.options.rewrite) && syntax.precedence.is_empty();
    let start = syntax.options.start.as_ref();
    settings.start = settings.start.or(start.map(|name| name.text.clone()));
    Reading {
        syntax,
        diagnostics: reader.diagnostics,
        embedded: reader.embedded,
        settings,
    }
}

/// The body of each `ll1_grammar!` call in a Rust file, leaving out comments and strings.
pub fn find_calls(sources: &Sources, file: SourceId) -> Vec<Span> {
    let text = &sources.get(file).text;
    let (tokens, _) = lex(text, Span::new(file, 0..text.len()));
    let body = |window: &[Token]| match window {
        [name, bang, open]
            if sources.text(name.span) == "ll1_grammar"
                && bang.sort == Sort::Mark('!')
                && matches!(open.sort, Sort::Open(_)) =>
        {
            let close = tokens[open.after - 1].span;
            // A call that is never closed keeps its opener, so that reading it says so.
            let start = match close.range().is_empty() {
                true => open.span.start,
                false => open.span.end,
            };
            Some(Span::new(file, start..close.start))
        }
        _ => None,
    };
    tokens.windows(3).filter_map(body).collect_vec()
}

/// The variables that the binding `pattern` defines: one, or for a tuple any number.
pub fn bound_names(sources: &Sources, pattern: Span) -> Vec<Name> {
    let (tokens, _) = lex(&sources.get(pattern.source).text, pattern);
    let mut names = Vec::new();
    for (index, &Token { sort, span, .. }) in tokens.iter().enumerate() {
        let word = sources.text(span);
        let is_modifier = (tokens.get(index + 1)).is_some_and(|next| next.sort == Sort::Word);
        if sort == Sort::Word && word != "_" && !is_modifier {
            let text = word.trim_start_matches("r#").to_owned();
            names.push(Name { text, span });
        }
    }
    names
}

struct Reader<'a> {
    sources: &'a Sources,
    files: &'a [(String, SourceId)],
    /// The source being read.
    text: &'a str,
    tokens: Vec<Token>,
    /// The next token.
    at: Index,
    /// The end of the brackets being read.
    end: Index,
    /// How many groups and argument lists are open.
    depth: usize,
    /// The names of rules and tokens, any of which may be spelt like a keyword.
    defined: Set<&'a str>,
    /// The things that may be given only once, and where they were.
    given: Map<String, Span>,
    included: Set<String>,
    embedded: Vec<Embedded>,
    settings: Settings,
    reading_options: Vec<Name>,
    syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn new(sources: &'a Sources, files: &'a [(String, SourceId)], settings: Settings) -> Self {
        Self {
            sources,
            files,
            text: "",
            tokens: Vec::new(),
            at: 0,
            end: 0,
            depth: 0,
            defined: Set::new(),
            given: Map::new(),
            included: Set::new(),
            embedded: Vec::new(),
            settings,
            reading_options: Vec::new(),
            syntax: Syntax {
                style: Style::rust(),
                ..Syntax::default()
            },
            diagnostics: Vec::new(),
        }
    }

    /// Reads the declarations at `span`, and then goes back to where it was. Gives the span from
    /// their first token to their last.
    fn read_source(&mut self, span: Span) -> Option<Span> {
        let text = &self.sources.get(span.source).text;
        let (tokens, mut errors) = lex(text, span);
        let whole = tokens.first().zip(tokens.last());
        let whole = whole.map(|(first, last)| first.span.to(last.span));
        if !errors.is_empty() {
            self.diagnostics.append(&mut errors);
            return whole;
        }
        let outer = (
            self.text,
            std::mem::take(&mut self.tokens),
            self.at,
            self.end,
        );
        (self.text, self.at, self.end) = (text, 0, tokens.len());
        self.tokens = tokens;
        for at in 0..self.end {
            if self.has_arrow(at) || self.is(at + 1, "=") {
                self.defined.extend(self.word(at));
            }
        }
        self.declarations();
        (self.text, self.tokens, self.at, self.end) = outer;
        whole
    }

    /// Reads the file at `path` here if it is in the token form, and says whether it is.
    fn read_included(&mut self, path: &str) -> bool {
        let Some(&(_, file)) = self.files.iter().find(|(known, _)| known == path) else {
            return false;
        };
        self.read_source(Span::new(file, 0..self.sources.get(file).text.len()));
        true
    }

    fn warn_of_idle_options(&mut self) {
        if !self.embedded.is_empty() {
            return;
        }
        for Name { text, span } in std::mem::take(&mut self.reading_options) {
            let message = format!("the option `{text}` has no effect");
            let note = "it says how to read a string or an included file, and there is none";
            self.report(Diagnostic::warning(Kind::Unused, span, message).note(note));
        }
    }
}

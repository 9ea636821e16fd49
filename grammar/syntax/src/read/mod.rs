//! The token form, as text, in; its [`Syntax`] out.
//!
//! Reading goes on after a mistake, so that one build reports them all. No word is reserved: what
//! follows a word says whether it starts a declaration or names a rule.

mod attribute;
mod cursor;
mod declaration;
mod hint;
mod lex;
mod literal;
mod rule;
mod term;
mod types;

pub use self::literal::unquote;

use std::collections::{HashMap, HashSet};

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
    /// Each string and `include`, in written order.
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
pub fn read(sources: &Sources, body: Span, settings: &Settings) -> Reading {
    let text = &sources.get(body.source).text;
    let (tokens, errors) = lex(text, body);
    let mut reader = Reader::new(text, tokens, body, settings.clone());
    if errors.is_empty() {
        reader.declarations();
        reader.doubt_reading_options();
    } else {
        reader.diagnostics = errors;
    }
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
    tokens.windows(3).filter_map(body).collect()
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
    text: &'a str,
    tokens: Vec<Token>,
    /// The next token.
    at: Index,
    /// The end of the brackets being read.
    end: Index,
    /// How many groups and argument lists are open.
    depth: usize,
    /// The names of rules and tokens, any of which may be spelt like a keyword.
    defined: HashSet<&'a str>,
    /// The things that may be given only once, and where they were.
    given: HashMap<String, Span>,
    included: HashSet<String>,
    embedded: Vec<Embedded>,
    settings: Settings,
    reading_options: Vec<Name>,
    syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, tokens: Vec<Token>, body: Span, settings: Settings) -> Self {
        let ends = tokens.first().zip(tokens.last());
        let syntax = Syntax {
            span: ends.map_or(body, |(first, last)| first.span.to(last.span)),
            style: Style::rust(),
            ..Syntax::default()
        };
        let mut reader = Self {
            text,
            at: 0,
            end: tokens.len(),
            tokens,
            depth: 0,
            defined: HashSet::new(),
            given: HashMap::new(),
            included: HashSet::new(),
            embedded: Vec::new(),
            settings,
            reading_options: Vec::new(),
            syntax,
            diagnostics: Vec::new(),
        };
        let is_defined = |&at: &Index| reader.has_arrow(at) || reader.is(at + 1, "=");
        let defined = (0..reader.end).filter(is_defined);
        reader.defined = defined.filter_map(|at| reader.word(at)).collect();
        reader
    }

    fn doubt_reading_options(&mut self) {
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

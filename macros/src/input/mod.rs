//! Reads the macro's tokens as a grammar, and keeps the way back from its spans to those tokens.

mod files;
mod included;
mod layout;

use std::cell::RefCell;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{SourceId, Sources, Span};
use ll1_syntax::{Code, Syntax};
use ll1_text::include::read;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use self::layout::{Layout, position};

/// One call of the macro, read.
pub struct Input {
    /// The path of the `ll1` crate, under whatever name the user gave it.
    pub krate: TokenStream,
    /// The call's tokens as text, then each string and included file.
    pub sources: Sources,
    /// The grammar, or as much of it as could be read.
    pub syntax: Syntax,
    /// The errors and warnings met in reading.
    pub diagnostics: Vec<Diagnostic>,
    layout: Layout,
    /// The paths of the included files.
    files: Vec<String>,
    /// The code that has been asked for.
    emitted: RefCell<Vec<Code>>,
}

/// A position in a file, counting from 1.
pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Input {
    /// Reads `tokens`: first the `$crate` that `ll1_grammar!` hands in, then the user's own.
    pub fn new(tokens: TokenStream) -> Self {
        let mut tokens = tokens.into_iter();
        let krate = tokens.next().into_iter().collect();
        let (layout, text) = Layout::new(tokens.collect());
        let mut sources = Sources::default();
        let first = layout.ends(0..0).and_then(|(first, _)| position(first));
        let whole = 0..text.len();
        let source = sources.add(
            first.map(|position| position.file).unwrap_or_default(),
            text,
        );
        let mut files = Vec::new();
        let (syntax, diagnostics) = read(
            &mut sources,
            Span::new(source, whole),
            &Settings::default(),
            &mut |path| files::load(path).inspect(|_| files.push(path.to_owned())),
        );
        Self {
            krate,
            sources,
            syntax,
            diagnostics,
            layout,
            files,
            emitted: RefCell::default(),
        }
    }

    /// Items that make a change to an included file rebuild the crate.
    pub fn watch_files(&self) -> TokenStream {
        self.files.iter().map(|path| files::watch(path)).collect()
    }

    /// The user's own tokens at `code`, with their spans and hygiene.
    ///
    /// An action is one group in braces. A text holds no Rust, so it gives nothing.
    pub fn code(&self, code: Code) -> TokenStream {
        self.emitted.borrow_mut().push(code);
        if code.source == SourceId::default() {
            self.layout.tokens(code.range())
        } else if self.is_included_code(code) {
            let text = self.sources.text(code);
            let tokens = included::tokens(text, self.span(code), || self.file_position(code));
            let is_closure = text
                .trim_start_matches("move")
                .trim_start()
                .starts_with('|');
            if is_closure {
                self.traced_to(code, tokens)
            } else {
                tokens
            }
        } else {
            TokenStream::new()
        }
    }

    /// What [`code`](Self::code) has been asked for since the last call.
    pub fn take_emitted(&self) -> Vec<Code> {
        self.emitted.take()
    }

    /// `expression`, such that an error in it can be traced to `span` even in an included file.
    pub fn traced_to(&self, span: Span, expression: TokenStream) -> TokenStream {
        // The body of a macro cannot hold another macro's `$( … )`.
        if !self.is_included_code(span) || self.sources.text(span).contains("$(") {
            return expression;
        }
        included::named_for(&self.file_position(span), &expression, self.span(span))
    }

    fn is_included_code(&self, span: Span) -> bool {
        span.source != SourceId::default() && self.sources.home(span.source) == SourceId::default()
    }

    fn file_position(&self, span: Span) -> Position {
        let (line, column) = self.sources.line_column(span);
        let file = self.sources.get(span.source).name.clone();
        Position { file, line, column }
    }

    /// The pattern of a binding, in which a keyword is a raw name: `type:X` binds `r#type`.
    pub fn pattern(&self, binding: Code) -> TokenStream {
        with_raw_names(self.code(binding))
    }

    /// The span of the first token at `span`; within a string or a file, that of its literal.
    pub fn span(&self, span: Span) -> proc_macro2::Span {
        self.ends(span).0
    }

    /// The spans of the first and last tokens at `span`, which stable Rust cannot join.
    pub fn ends(&self, span: Span) -> (proc_macro2::Span, proc_macro2::Span) {
        let call = proc_macro2::Span::call_site();
        let span = self.sources.literal(span.source).unwrap_or(span);
        self.layout.ends(span.range()).unwrap_or((call, call))
    }

    /// Where `span` truly starts, unless the compiler cannot say.
    pub fn position(&self, span: Span) -> Option<Position> {
        let span = self.sources.in_file(span);
        if span.source != SourceId::default() {
            return Some(self.file_position(span));
        }
        let (line, column) = self.sources.line_column(span);
        // Another macro may have moved the token, so measure from where it really stands.
        let token = position(self.span(span))?;
        let start = self.layout.token_start(span.start);
        let (first_line, first_column) = self.sources.line_column(Span { start, ..span });
        Some(Position {
            line: token.line + line - first_line,
            column: match line == first_line {
                true => token.column + column - first_column,
                false => column,
            },
            ..token
        })
    }
}

fn with_raw_names(pattern: TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = pattern.into_iter().collect_vec();
    for index in 0..trees.len() {
        let is_modifier = matches!(trees.get(index + 1), Some(TokenTree::Ident(_)));
        trees[index] = match &trees[index] {
            TokenTree::Ident(name) if !is_modifier && is_keyword(name) => {
                Ident::new_raw(&name.to_string(), name.span()).into()
            }
            TokenTree::Group(tuple) => {
                let mut raw = Group::new(tuple.delimiter(), with_raw_names(tuple.stream()));
                raw.set_span(tuple.span());
                raw.into()
            }
            _ => continue,
        };
    }
    trees.into_iter().collect()
}

/// Whether `name` is a keyword that can be written raw.
fn is_keyword(name: &Ident) -> bool {
    let is_never_raw = ["_", "self", "Self", "super", "crate"]
        .iter()
        .any(|word| name == word);
    !is_never_raw && (name == "gen" || syn::parse2::<Ident>(quote::quote!(#name)).is_err())
}

/// Outside the compiler, spans know no positions, just as under some editors.
#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;

    #[test]
    fn a_grammar_is_read_even_if_spans_tell_nothing() {
        let input = Input::new(quote! { ll1
            #![max_stack = 2 * 4]
            /// Docs.
            struct P<'a> { a: &'a u8 }
            token N = r"\d+" then a::b;
            S: Vec<Vec<&'input str>> -> if(|a| true) x:N* %% "," L<N+, (S | "s")>? {? x /* */ / *y };
            L<X, Y> -> X Y
        });
        assert!(input.diagnostics.is_empty(), "{:?}", input.diagnostics);
        let rule = &input.syntax.rules[0];
        let alternative = &rule.alternatives[0];
        assert_eq!(alternative.to_string(), r#"N* %% "," L<N+, (S | "s")>?"#);
        let ty = quote!(Vec<Vec<&'input str>>);
        let code = |code| input.code(code).to_string().replace(' ', "");
        assert_eq!(code(rule.ty.unwrap()), ty.to_string().replace(' ', ""));
        assert_eq!(code(alternative.action.unwrap().code), "{?x/*y}");
        assert!(input.position(rule.span).is_none());
    }
}

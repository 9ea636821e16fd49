//! The macro's tokens in; the grammar's [`Syntax`], and the way back to the user's tokens, out.

mod layout;

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::source::{SourceId, Sources, Span};
use ll1_grammar::syntax::{Code, Syntax};
use proc_macro2::TokenStream;

use self::layout::Layout;

/// One call of the macro, read.
pub struct Input {
    /// The path of the `ll1` crate, under whatever name the user gave it.
    pub krate: TokenStream,
    /// The call's tokens as text, then each string and included file.
    pub sources: Sources,
    /// The grammar, or as much of it as could be read.
    pub syntax: Syntax,
    /// The mistakes and doubts met in reading.
    pub diagnostics: Vec<Diagnostic>,
    layout: Layout,
}

impl Input {
    /// Reads `tokens`: first the `$crate` that `ll1_grammar!` hands in, then the user's own.
    pub fn new(tokens: TokenStream) -> Self {
        let mut tokens = tokens.into_iter();
        let krate = tokens.next().into_iter().collect();
        let (layout, text) = Layout::new(tokens.collect());
        let mut sources = Sources::default();
        sources.add("", text);
        Self {
            krate,
            sources,
            syntax: Syntax::default(),
            diagnostics: Vec::new(),
            layout,
        }
    }

    /// The user's own tokens at `code`, with their spans and hygiene.
    ///
    /// An action is one group in braces. Strings and included files hold no Rust, so give nothing.
    pub fn code(&self, code: Code) -> TokenStream {
        if code.source == SourceId::default() {
            self.layout.tokens(code.range())
        } else {
            TokenStream::new()
        }
    }

    /// The span of the first token at `span`; within a string or a file, that of its literal.
    pub fn span(&self, span: Span) -> proc_macro2::Span {
        self.ends(span).0
    }

    /// The spans of the first and last tokens at `span`, which stable Rust cannot join.
    pub fn ends(&self, span: Span) -> (proc_macro2::Span, proc_macro2::Span) {
        let call = proc_macro2::Span::call_site();
        self.layout.ends(span.range()).unwrap_or((call, call))
    }
}

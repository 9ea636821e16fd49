//! Reads and analyses the text of a grammar, as the flags ask.

mod decode;
mod jflap;
mod latex;
mod neighbours;
mod options;
mod origin;
mod rust;
mod text;
mod unsupported;

use std::sync::OnceLock;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::nearest::nearest;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::table::Table;
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Name, Syntax};

pub use self::decode::{Decoded, decode, encoding_named};
pub use self::neighbours::{Includes, Neighbours};
pub use self::options::{NOTATIONS, RUST, Reading, marker};
pub use self::origin::Origin;
pub use self::rust::{count_grammars, is_rust, parser_name};
use crate::failure::{Failure, Status};
use crate::render::counted;
use crate::render::diagnostic::render_some;

/// A grammar that could be read, though it may have conflicts.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// Its texts.
    pub sources: Sources,
    /// What they say.
    pub syntax: Syntax,
    /// Its tables and problems. [`diagnostics`](Self::diagnostics) has the messages.
    pub analysis: Analysis,
    /// What kind of file it came from.
    pub origin: Origin,
    /// The reader's warnings.
    read: Vec<Diagnostic>,
    /// Every message, once one has been asked for.
    explained: OnceLock<Vec<Diagnostic>>,
    /// Whether the edits of a fix would apply to the text that the user sees.
    has_fixes: bool,
}

/// A grammar that could not be read.
#[derive(Clone, Debug)]
pub struct Unreadable {
    /// Its texts.
    pub sources: Sources,
    /// At least one error, and any warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads and analyses a grammar. Its text is the first of the sources.
pub fn from_text(
    name: &str,
    text: &str,
    reading: &Reading,
    includes: Includes<'_>,
) -> Result<Loaded, Unreadable> {
    let mut sources = Sources::default();
    let file = sources.add(name, text);
    let may_be_foreign =
        reading.notation.is_none() && !name.ends_with(".rs") && count_grammars(text) == 0;
    if may_be_foreign && let Some(error) = text::refusal(&sources, file) {
        let diagnostics = vec![error];
        return Err(Unreadable {
            sources,
            diagnostics,
        });
    }
    let is_rust = is_rust(&sources, file, reading);
    let (mut syntax, mut diagnostics, origin) = if is_rust {
        let (syntax, diagnostics) = rust::read(&mut sources, file, reading, includes);
        (syntax, diagnostics, Origin::default())
    } else {
        text::read(&mut sources, file, &reading.settings(), includes)
    };
    syntax.options.rewrite |= reading.rewrite;
    syntax.options.greedy |= reading.greedy;
    syntax.options.ignore_case |= reading.ignore_case;
    if let Some(start) = &reading.start
        && !diagnostics.iter().any(Diagnostic::is_error)
    {
        diagnostics.extend(
            set_start(&mut syntax, start, is_rust)
                .err()
                .map(|error| *error),
        );
    }
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(prefer(&mut syntax, &mut sources, &reading.prefer));
    }
    let mut loaded = Loaded::new(sources, syntax, diagnostics)?;
    loaded.origin = origin;
    Ok(loaded)
}

/// Applies `--prefer`. Each production becomes a source, so that an error can point at it.
fn prefer(syntax: &mut Syntax, sources: &mut Sources, productions: &[String]) -> Vec<Diagnostic> {
    let as_name = |text: &String| Name {
        text: text.clone(),
        span: Span::new(sources.add("--prefer", text), 0..text.len()),
    };
    let productions: Vec<_> = productions.iter().map(as_name).collect();
    ll1_text::prefer::apply(syntax, &productions)
}

fn set_start(syntax: &mut Syntax, start: &str, is_rust: bool) -> Result<(), Box<Diagnostic>> {
    let bare = start
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    let names = || syntax.rules.iter().map(|rule| &rule.name);
    let as_read = syntax.options.start.as_ref().filter(|_| !is_rust);
    let spellings = [Some(start), bare, as_read.map(|name| name.text.as_str())];
    if let Some(name) = names().find(|name| spellings.contains(&Some(&name.text))) {
        syntax.options.start = Some(name.clone());
        return Ok(());
    }
    let message = format!("`--start` names `{start}`, but there is no such rule");
    let span = names().next().map_or(syntax.span, |name| name.span);
    let mut error = Diagnostic::error(Kind::Name, span, message).label("the first rule");
    if let Some(near) = nearest(start, names().map(|name| name.text.as_str())) {
        error = error.help(format!("did you mean `{near}`?"));
    }
    Err(Box::new(error))
}

impl Loaded {
    /// Analyses `syntax`, unless reading it gave errors or it has an error other than a conflict.
    pub fn new(
        sources: Sources,
        syntax: Syntax,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Unreadable> {
        if !diagnostics.iter().any(Diagnostic::is_error) {
            let mut analysis = Analysis::new(&syntax, &sources);
            if !analysis.diagnostics.iter().any(is_fatal) {
                return Ok(Self {
                    sources,
                    syntax,
                    analysis,
                    origin: Origin::default(),
                    read: diagnostics,
                    explained: OnceLock::new(),
                    has_fixes: true,
                });
            }
            diagnostics.append(&mut analysis.diagnostics);
            diagnostics.retain(|found| is_fatal(found) || found.kind == Kind::Guess);
        }
        Err(Unreadable {
            sources,
            diagnostics,
        })
    }

    /// This grammar, which was made from `given`, as one that came from the same file.
    pub fn keeping_origin_of(mut self, given: Self) -> Self {
        self.origin = given.origin;
        self
    }

    /// The same grammar, in which each of `productions` wins its conflicts.
    pub fn preferring(mut self, productions: &[String]) -> Result<Self, Unreadable> {
        let errors = prefer(&mut self.syntax, &mut self.sources, productions);
        Self::new(self.sources, self.syntax, errors)
    }

    /// The table to show: the machine's, or the one in which the conflicts lie.
    pub fn table(&self) -> &Table {
        if self.analysis.has_errors() {
            self.analysis.parser()
        } else {
            self.analysis.machine()
        }
    }

    /// Every error and warning. Explaining a conflict takes searches, so ask only to show them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.explained.get_or_init(|| {
            let found = ll1_explain::diagnostics(&self.syntax, &self.sources, &self.analysis);
            self.after_those_of_reading(found)
        })
    }

    /// The warnings alone, which cost little.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let found = ll1_explain::warnings(&self.syntax, &self.sources, &self.analysis);
        self.after_those_of_reading(found)
    }

    fn after_those_of_reading(&self, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut all = [self.read.clone(), found].concat();
        if !self.has_fixes {
            all.iter_mut().for_each(|diagnostic| diagnostic.fix.clear());
        }
        all
    }

    /// Takes the edits off every diagnostic, for a grammar whose text is not that of its sources.
    pub fn forget_fixes(&mut self) {
        self.has_fixes = false;
        self.explained.take();
    }

    /// Drops the warnings of the reader's guesses.
    pub fn forget_guesses(&mut self) {
        self.read.retain(|warning| warning.kind != Kind::Guess);
        self.explained.take();
    }

    /// The errors, which keep a parser from being made.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics().iter().filter(|found| found.is_error())
    }

    /// How many errors there are, in words. It explains none of them.
    pub fn counted_errors(&self) -> String {
        counted(self.analysis.error_count(), "error")
    }

    /// Refuses a grammar that cannot drive the table machine.
    pub fn require_parser(&self) -> Result<(), Failure> {
        if !self.analysis.has_errors() {
            return Ok(());
        }
        let mut failure = Failure::rendered(render_some(self.errors(), &self.sources));
        failure.text += &Failure::new("no LL(1) parser can be made from this grammar").text;
        failure.status = Status::No;
        Err(failure.help(
            "`--fix` or `--rewrite` may remove the conflicts, and `ll1 trace --method backtrack` takes any grammar",
        ))
    }

    /// The same grammar with each `extern token` matched by its own name.
    pub fn without_extern_tokens(mut self) -> Result<Self, Unreadable> {
        if self.syntax.extern_tokens.take().is_none() {
            return Ok(self);
        }
        self.syntax.options.implicit_tokens = true;
        Self::new(self.sources, self.syntax, Vec::new())
    }
}

/// Whether the grammar that was analysed is not the one that was meant.
fn is_fatal(diagnostic: &Diagnostic) -> bool {
    use Kind::{Limit, Name, Syntax, Token, Value};
    diagnostic.is_error() && matches!(diagnostic.kind, Syntax | Name | Value | Token | Limit)
}

impl From<Unreadable> for Failure {
    fn from(unreadable: Unreadable) -> Self {
        Self::rendered(render_some(&unreadable.diagnostics, &unreadable.sources))
    }
}

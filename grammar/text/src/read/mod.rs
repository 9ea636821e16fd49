//! Reads a grammar as a book, a specification or another tool writes it.
//!
//! ```text
//! page ─ markdown ─ layout ─ evidence ─ detect ─┬─ textbook ───────────────────┬─ misspelt ─ account
//!                                               └─ formal (EBNF, yacc, ANTLR) ─┘
//! ```
//!
//! Nothing is dropped or guessed in silence. Each stage claims the [pieces](Piece) of text that it
//! understands, and text that none claims is an error. A guess is a warning that names the setting
//! which settles it.

mod account;
mod clues;
mod detect;
mod evidence;
mod formal;
mod head;
mod markdown;
mod misspelt;
mod page;
mod reader;
mod textbook;

use ll1_syntax::Syntax;
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::settings::{Notation, Settings};
use ll1_syntax::source::{Source, SourceId, Sources};

pub use account::MAX_ERRORS;
pub(crate) use head::split_production;
pub use page::{MAX_SYMBOL, plain_text};
use reader::{Companion, Reader};
pub use reader::{MAX_EXPANSION, MAX_PATTERN_TEXT, Piece, Purpose, Reading};

/// The most files that ANTLR's `import` and `tokenVocab` may bring in.
const MAX_COMPANIONS: usize = 100;

/// Reads the text `source`. After errors the syntax holds the rules that could be read.
pub fn read(sources: &Sources, source: SourceId, settings: &Settings) -> (Syntax, Vec<Diagnostic>) {
    let reading = read_with(sources, source, settings, &[], &[]).0;
    (reading.syntax, reading.diagnostics)
}

/// Reads the file `source`, and the ANTLR grammars that it names, which `sibling` finds by their
/// file names. Each of `words` is known to be one symbol.
pub fn read_file(
    sources: &mut Sources,
    source: SourceId,
    settings: &Settings,
    words: &[String],
    sibling: &mut dyn FnMut(&str) -> Result<Source, String>,
) -> Reading {
    let mut companions: Vec<Companion> = Vec::new();
    loop {
        let (reading, wanted) = read_with(sources, source, settings, words, &companions);
        let known = companions.len();
        for mut companion in wanted {
            let name = &companion.name.text;
            let is_new = companions.iter().all(|other| other.name.text != *name);
            if is_new && companions.len() < MAX_COMPANIONS {
                let file = sibling(&format!("{name}.g4"))
                    .or_else(|why| sibling(&format!("{name}.g")).map_err(|_| why));
                companion.source = file.map(|file| sources.add_included(file, companion.name.span));
                companions.push(companion);
            }
        }
        if companions.len() == known && !give_up_vocabulary(&mut companions, &reading, source) {
            return reading;
        }
    }
}

/// A parser grammar can be analysed without its lexer, so a lexer with errors is left out.
fn give_up_vocabulary(companions: &mut [Companion], reading: &Reading, main: SourceId) -> bool {
    let mut diagnostics = reading.diagnostics.iter();
    let error = diagnostics.find(|found| found.is_error() && found.primary.span.source != main);
    let mut gave_up = false;
    for companion in companions {
        if let Some(error) = error
            && companion.is_vocabulary
            && companion.source.is_ok()
        {
            companion.source = Err(error.message.clone());
            gave_up = true;
        }
    }
    gave_up
}

/// The reading, and the grammars that the text names but `companions` lacks.
fn read_with(
    sources: &Sources,
    source: SourceId,
    settings: &Settings,
    words: &[String],
    companions: &[Companion],
) -> (Reading, Vec<Companion>) {
    let Source { name, text } = sources.get(source);
    let mut reader = Reader::new(page::Page::new(source, text), settings, words, companions);
    reader.keep_fenced();
    let layout = reader.layout();
    let mut reader = if companions.is_empty() {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        reader.best_reading(&layout, &extension.to_ascii_lowercase())
    } else {
        for companion in companions {
            if let Ok(source) = companion.source {
                reader.page.append(source, &sources.get(source).text);
            }
        }
        reader.read_as(&layout, Notation::Antlr)
    };
    // A rule that could not be read would make each use of its name look misspelt.
    if reader.is_sound() {
        reader.warn_of_misspellings();
    }
    let wanted = std::mem::take(&mut reader.wanted);
    (reader.finish(), wanted)
}

//! Parsers of GraphQL, TOML, CSV and Python.

use std::hint::black_box;

use toml_parser::parser::{Event, EventKind};

/// It gives a typed tree without comments, and stops at the first error.
pub fn cynic(text: &str) -> Option<cynic_parser::TypeSystemDocument> {
    cynic_parser::parse_type_system_document(text).ok()
}

pub fn cynic_definitions(document: cynic_parser::TypeSystemDocument) -> usize {
    document.definitions().count()
}

/// It recovers, and gives a lossless tree.
pub fn apollo_recovering(text: &str) -> apollo_parser::SyntaxTree {
    apollo_parser::Parser::new(text).parse()
}

pub fn apollo(text: &str) -> Option<apollo_parser::SyntaxTree> {
    let tree = apollo_recovering(text);
    let is_valid = tree.errors().len() == 0;
    is_valid.then_some(tree)
}

pub fn apollo_definitions(tree: apollo_parser::SyntaxTree) -> usize {
    tree.document().definitions().count()
}

/// Tokens, and then events. It leaves the insides of keys, scalars and comments unchecked.
pub fn toml_parser(text: &str) -> Option<Vec<Event>> {
    let tokens = toml_parser::Source::new(text).lex().into_vec();
    let (mut events, mut error) = (Vec::with_capacity(tokens.len()), None);
    toml_parser::parser::parse_document(&tokens, &mut events, &mut error);
    error.is_none().then_some(events)
}

/// The number of `=` signs.
pub fn toml_pairs(events: Vec<Event>) -> usize {
    events
        .iter()
        .filter(|event| event.kind() == EventKind::KeyValSep)
        .count()
}

/// The number of fields that are not empty. It reads through a buffer, as from a file.
pub fn simd_csv(text: &str) -> Option<usize> {
    let mut builder = simd_csv::ZeroCopyReaderBuilder::new();
    let mut reader = builder
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut fields = 0;
    while let Some(record) = reader.read_byte_record().ok()? {
        fields += record
            .iter()
            .filter(|&field| !black_box(field).is_empty())
            .count();
    }
    Some(fields)
}

/// The same. It also copies each field, and takes its quotes off.
pub fn csv_core(text: &str) -> Option<usize> {
    let (mut reader, mut rest) = (csv_core::Reader::new(), text.as_bytes());
    let (mut field, mut length, mut fields) = (vec![0; 1 << 16], 0, 0);
    loop {
        let (result, read, written) = reader.read_field(rest, &mut field[length..]);
        (rest, length) = (&rest[read..], length + written);
        match result {
            csv_core::ReadFieldResult::Field { .. } => {
                fields += usize::from(!black_box(&field[..length]).is_empty());
                length = 0;
            }
            csv_core::ReadFieldResult::InputEmpty => {}
            csv_core::ReadFieldResult::OutputFull => field.resize(2 * field.len(), 0),
            csv_core::ReadFieldResult::End => return Some(fields),
        }
    }
}

/// It gives a typed tree and the tokens, decodes strings and numbers, and parses within f-strings.
#[cfg(feature = "python")]
pub fn ruff(text: &str) -> Option<impl Sized + use<>> {
    ruff_python_parser::parse_module(text).ok()
}

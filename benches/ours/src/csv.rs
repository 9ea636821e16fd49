//! CSV, with each field given to an action.

use std::hint::black_box;

ll1::ll1_grammar! {
    struct Csv { fields: usize }

    token FIELD = r#"[^,"\r\n]+|"([^"]|"")*""#;
    token NEWLINE = r"\r?\n";
    skip none;

    File -> Row+ % NEWLINE;
    Row -> Field?  ("," Field?)*;
    Field -> text:FIELD { self.fields += usize::from(!black_box(text).is_empty()) };
}

/// The number of fields that are not empty.
pub fn fields(text: &str) -> Option<usize> {
    let mut parser = Csv { fields: 0 };
    parser.parse(text).ok().map(|()| parser.fields)
}

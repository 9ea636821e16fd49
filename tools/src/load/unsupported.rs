//! Recognises the files of other parser generators, which would be read as some other grammar.

use std::ops::Range;

/// A format that is not read.
pub struct Format {
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// Whether this line, in this text, is one that only the format has.
    has_line: fn(&str, &Facts) -> bool,
}

/// What the whole text shows.
struct Facts {
    /// Some rule ends with `;` or `.`
    is_closed: bool,
    has_bar: bool,
    has_quotes: bool,
    /// A line starts with `token`.
    has_tokens: bool,
    has_productions: bool,
}

const FORMATS: &[Format] = &[
    Format {
        name: "LALRPOP",
        extensions: &["lalrpop"],
        has_line: |line, _| {
            line == "grammar;" || line.starts_with("grammar(") || line.starts_with("grammar<'")
        },
    },
    Format {
        name: "lelwel",
        extensions: &["llw"],
        has_line: |line, facts| {
            facts.has_tokens
                && line.starts_with("start ")
                && line.ends_with(';')
                && !line.contains([':', '>', '='])
        },
    },
    Format {
        name: "Lark",
        extensions: &["lark"],
        has_line: |line, _| {
            let is_inlined = line
                .strip_prefix('?')
                .is_some_and(|rest| right_of(rest, ":").is_some());
            let is_regex = right_of(line, ":").is_some_and(|right| {
                right.len() > 2
                    && right.starts_with('/')
                    && right.ends_with('/')
                    && right.contains(['[', '\\'])
            });
            is_inlined
                || is_regex
                || ["%import ", "%ignore ", "%declare "]
                    .iter()
                    .any(|directive| line.starts_with(directive))
        },
    },
    Format {
        name: "Coco/R",
        extensions: &["atg"],
        has_line: |line, facts| facts.has_productions && line.starts_with("COMPILER "),
    },
    Format {
        name: "pest",
        extensions: &["pest"],
        has_line: |line, facts| {
            let right = right_of(line, "=").unwrap_or_default();
            let has_modifier = ["_{", "@{", "${", "!{"]
                .iter()
                .any(|modifier| right.starts_with(modifier));
            has_modifier || !facts.is_closed && right.starts_with('{') && right.contains(" ~ ")
        },
    },
    Format {
        name: "ABNF",
        extensions: &["abnf"],
        has_line: |line, facts| {
            let right = right_of(line, "=").unwrap_or_default();
            let words = || right.split_whitespace();
            let chooses = facts.has_quotes && words().any(|word| word == "/");
            let counts = words().any(|word| {
                let rest = word
                    .trim_start_matches(|c: char| c.is_ascii_digit())
                    .strip_prefix('*');
                facts.has_quotes
                    && rest.is_some_and(|rest| {
                        rest.starts_with(|c: char| c.is_alphanumeric() || c == '(' || c == '"')
                    })
            });
            let has_code = words().any(|word| word.starts_with("%x") || word.starts_with("%d"));
            !facts.is_closed && !facts.has_bar && (chooses || counts || has_code)
        },
    },
    Format {
        name: "JavaCC",
        extensions: &["jj", "jjt"],
        has_line: |line, _| line.starts_with("PARSER_BEGIN("),
    },
    Format {
        name: "CUP",
        extensions: &["cup"],
        has_line: |line, _| line.starts_with("non terminal ") && line.ends_with(';'),
    },
    Format {
        name: "tree-sitter",
        extensions: &[],
        has_line: |line, _| line.ends_with("grammar({"),
    },
    Format {
        name: "a PEG tool",
        extensions: &["peg", "pegjs", "peggy", "leg", "ohm"],
        has_line: |_, _| false,
    },
    Format {
        name: "nearley",
        extensions: &["ne"],
        has_line: |line, _| line.contains("->") && line.contains("{%"),
    },
    Format {
        name: "lex",
        extensions: &["l", "lex", "flex"],
        has_line: |_, _| false,
    },
];

/// The format of the file `name`, with the line that gives it away, if it is not supported.
pub fn recognise(name: &str, text: &str) -> Option<(&'static Format, Range<usize>)> {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let extension = extension.to_ascii_lowercase();
    let lines = lines(text);
    let any = |test: &dyn Fn(&str) -> bool| lines.iter().any(|line| test(&text[line.clone()]));
    // The code in these tools' files can look like anything.
    if matches!(extension.as_str(), "y" | "yy" | "g4" | "g") {
        return None;
    }
    let facts = Facts {
        is_closed: any(&|line| {
            line.ends_with([';', '.']) && !line.contains(" ; ") && !line.starts_with(';')
        }),
        has_bar: any(&|line| line.split('"').step_by(2).any(|bare| bare.contains('|'))),
        has_quotes: text.contains('"'),
        has_tokens: any(&|line| line.starts_with("token ")),
        has_productions: text.contains("PRODUCTIONS"),
    };
    // A plain grammar may have been saved under any name.
    let rules = lines
        .iter()
        .filter(|line| right_of(&text[(*line).clone()], "->").is_some());
    if rules.count() * 2 >= lines.len() && !text.contains("{%") {
        return None;
    }
    let named = FORMATS
        .iter()
        .find(|format| format.extensions.contains(&extension.as_str()));

    let has_sections = any(&|line| line == "%%");
    for format in named.into_iter().chain(FORMATS) {
        let line = lines
            .iter()
            .find(|line| (format.has_line)(&text[(*line).clone()], &facts));
        match line {
            Some(line) if !has_sections => return Some((format, line.clone())),
            _ if named.is_some() => return Some((format, lines.first().cloned().unwrap_or(0..0))),
            _ => {}
        }
    }
    None
}

/// What follows `name ARROW` on a line.
fn right_of<'a>(line: &'a str, arrow: &str) -> Option<&'a str> {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let rest = match rest
        .strip_prefix('-')
        .filter(|more| more.starts_with(char::is_alphanumeric))
    {
        Some(more) => more.trim_start_matches(|c: char| c.is_alphanumeric() || c == '-'),
        None => rest,
    };
    let right = rest.trim_start().strip_prefix(arrow)?;
    (rest.len() < line.len()).then(|| right.trim())
}

/// The lines that hold something, trimmed.
fn lines(text: &str) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in text.split(['\n', '\r']) {
        let end = start + line.trim_end().len();
        lines.extend((end > start).then(|| end - line.trim().len()..end));
        start += line.len() + 1;
    }
    lines
}

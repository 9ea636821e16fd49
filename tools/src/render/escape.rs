//! Makes the text of a cell safe in Markdown, CSV or LaTeX.

use super::latex_symbols;

/// A cell of a Markdown table.
pub fn markdown(text: &str) -> String {
    let mut out = String::new();
    let mut indenting = true;
    for character in text.chars() {
        indenting &= character == ' ';
        match character {
            ' ' if indenting => out += "&nbsp;",
            '\n' => out += "<br>",
            '\\' | '|' | '*' | '_' | '`' | '<' | '[' | ']' | '~' | '&' | '$' => {
                out.extend(['\\', character]);
            }
            _ => out.push(character),
        }
    }
    out
}

/// A field of a CSV file. What a spreadsheet would compute or convert gets a leading `'`.
pub fn csv(text: &str) -> String {
    let is_formula = (text.trim_start()).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_count = text
        .parse::<u32>()
        .is_ok_and(|count| count.to_string() == text);
    let is_number = text.contains(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let is_truth = text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false");
    let converts = is_formula || is_truth || (is_number && !is_count);
    let guard = if converts { "'" } else { "" };
    // Some locales split on `;`.
    if text.contains([',', ';', '"', '\n']) || text.starts_with(' ') {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// A cell of a LaTeX `tabular`, needing no package.
pub fn latex(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(latex_line).collect();
    match lines.as_slice() {
        [] | [_] => lines.concat(),
        _ => format!(
            "\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
            lines.join(" \\\\ ")
        ),
    }
}

fn latex_line(line: &str) -> String {
    let text = line.trim_start_matches(' ');
    let indent = match line.len() - text.len() {
        0 => String::new(),
        spaces => format!("\\hspace*{{{}ex}}", spaces),
    };
    // A token that is spelled like an arrow has quotes, so these are the arrows themselves.
    let words = text.split(' ').map(|word| match word {
        "->" => "$\\rightarrow$".to_owned(),
        "=>" => "$\\Rightarrow$".to_owned(),
        _ => latex_word(word),
    });
    indent + &words.collect::<Vec<_>>().join(" ")
}

fn latex_word(word: &str) -> String {
    let mut out = String::new();
    for character in word.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => out.extend(['\\', character]),
            // After `\\`, a `[` or `*` would be read as its argument.
            '[' | '*' => out.extend(['{', character, '}']),
            '-' if out.ends_with('-') => out += "{}-",
            _ => match latex_command(character) {
                Some(command) => out += command,
                None => out += &latex_character(character),
            },
        }
    }
    out
}

fn latex_command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '|' => "\\textbar{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '"' => "\\texttt{\"}",
        '`' => "\\`{}",
        '\'' | '′' => "$'$",
        '…' => "\\ldots{}",
        _ => return None,
    })
}

/// Subscripts and superscripts, each beside its plain form.
const SCRIPTS: [(&str, &str, &str); 2] = [
    (
        "_",
        "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓᵢⱼₖₗₘₙₚₛₜ",
        "0123456789+-=()aeoxijklmnpst",
    ),
    ("^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", "0123456789+-=()ni"),
];

/// The Greek letters that LaTeX has no command for, since they look like these Latin ones.
const GREEK_AS_LATIN: (&str, &str) = ("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo");

/// A symbol as math, or failing that as its code. A letter is left to the document's fonts.
fn latex_character(character: char) -> String {
    let plain = |(special, plain): (&str, &str)| {
        let index = special.chars().position(|own| own == character)?;
        plain.chars().nth(index)
    };
    if let Some(command) = latex_symbols::command(character) {
        return format!("$\\{command}$");
    }
    for (mark, special, plains) in SCRIPTS {
        if let Some(plain) = plain((special, plains)) {
            return format!("${{}}{mark}{{{plain}}}$");
        }
    }
    match plain(GREEK_AS_LATIN) {
        Some(letter) => letter.to_string(),
        None if character.is_ascii() || character.is_alphabetic() => character.to_string(),
        None => format!("\\texttt{{U+{:04X}}}", u32::from(character)),
    }
}

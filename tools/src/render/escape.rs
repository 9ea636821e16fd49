//! The text of a cell in; the same text, safe in another language, out.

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
    let is_count = text.parse::<u32>().is_ok_and(|it| it.to_string() == text);
    let is_number = text.contains(|it: char| it.is_ascii_digit()) && text.parse::<f64>().is_ok();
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
        blanks => format!("\\hspace*{{{}ex}}", blanks),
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
                None => out.push(character),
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
        'ε' => "$\\varepsilon$",
        'λ' => "$\\lambda$",
        'α' => "$\\alpha$",
        'β' => "$\\beta$",
        'γ' => "$\\gamma$",
        '→' => "$\\rightarrow$",
        '↑' => "$\\uparrow$",
        '∧' => "$\\wedge$",
        '∨' => "$\\vee$",
        '≤' => "$\\leq$",
        '≥' => "$\\geq$",
        '≠' => "$\\neq$",
        '⊣' => "$\\dashv$",
        _ => return None,
    })
}

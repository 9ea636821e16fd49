//! Finds the text that a Rust string or character literal stands for.

use crate::source::Quoting;

/// The contents of `literal`, and how they were quoted; or why it holds no text.
pub fn unquote(literal: &str) -> Result<(String, Quoting), String> {
    if literal.starts_with(['b', 'c']) {
        return Err("a grammar takes plain strings: remove the prefix of this literal".into());
    }
    if !literal.ends_with(['"', '\'', '#']) {
        return Err("this literal has a suffix: put a space after its closing quote".into());
    }
    let hashes = literal
        .strip_prefix('r')
        .map(|raw| raw.len() - raw.trim_start_matches('#').len());
    let mut at = hashes.map_or(1, |hashes| hashes + 2);
    let end = literal.len() - hashes.unwrap_or(0) - 1;
    let mut text = String::new();
    let mut offsets = vec![(0, at)];
    while let Some(c) = literal[at..end].chars().next() {
        if c == '\\' && hashes.is_none() {
            let (meaning, length) = escape(&literal[at + 1..end]).ok_or_else(|| {
                let escape: String = literal[at..end].chars().take(2).collect();
                format!("`{escape}` is not a valid escape; a raw string `r\"…\"` needs none")
            })?;
            text.extend(meaning);
            at += 1 + length;
            offsets.push((text.len(), at));
        } else if literal[at..end].starts_with("\r\n") {
            // The compiler reads a file's CRLF as LF, even within a raw string.
            text.push('\n');
            at += 2;
            offsets.push((text.len(), at));
        } else {
            text.push(c);
            at += c.len_utf8();
        }
    }
    if literal.starts_with('\'') && text.chars().count() != 1 {
        return Err(format!(
            "single quotes hold one character: write `{text:?}`"
        ));
    }
    Ok((text, Quoting { hashes, offsets }))
}

/// The meaning and length of the escape that follows a backslash.
fn escape(rest: &str) -> Option<(Option<char>, usize)> {
    let hexadecimal = |digits: &str| {
        let digits = digits.replace('_', "");
        let number = u32::from_str_radix(&digits, 16).ok()?;
        char::from_u32(number).filter(|_| !digits.starts_with('+'))
    };
    let (meaning, length) = match rest.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        c @ ('\\' | '"' | '\'') => (c, 1),
        'x' => (hexadecimal(rest.get(1..3)?).filter(char::is_ascii)?, 3),
        'u' => {
            let (digits, _) = rest.strip_prefix("u{")?.split_once('}')?;
            (hexadecimal(digits)?, digits.len() + 3)
        }
        '\n' | '\r' => {
            let next = rest.trim_start_matches([' ', '\t', '\n', '\r']);
            return Some((None, rest.len() - next.len()));
        }
        _ => return None,
    };
    Some((Some(meaning), length))
}

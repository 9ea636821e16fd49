//! Lists, wraps and shortens the text of messages.

/// Notes are broken at this many characters, to fit 100 columns after a front end's heading.
pub(crate) const WIDTH: usize = 86;

/// The most names in a list.
const MAX_LISTED: usize = 6;

/// `a`, `a and b`, `a, b and c`, or the first few and a count.
pub(crate) fn list(names: &[String]) -> String {
    match names {
        [] => String::new(),
        [only] => only.clone(),
        _ if names.len() > MAX_LISTED => {
            let (shown, rest) = names.split_at(MAX_LISTED - 1);
            format!("{} and {} more", shown.join(", "), rest.len())
        }
        [earlier @ .., last] => format!("{} and {last}", earlier.join(", ")),
    }
}

/// Breaks prose into lines, never inside backquotes.
pub(crate) fn wrap(text: &str) -> String {
    let (mut wrapped, mut phrase) = (String::new(), String::new());
    let (mut column, mut is_quoted) = (0, false);
    let mut characters = text.chars();
    loop {
        let next = characters.next();
        if let Some(character) = next
            && (character != ' ' || is_quoted)
        {
            is_quoted ^= character == '`';
            phrase.push(character);
            continue;
        }
        let length = phrase.chars().count();
        if column > 0 {
            let fits = column + length < WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        column += length;
        wrapped += &std::mem::take(&mut phrase);
        if next.is_none() {
            return wrapped;
        }
    }
}

/// `text`, or about `limit` characters of it, ending with a whole word if one is near.
pub(crate) fn cut(text: &str, limit: usize) -> String {
    let Some((mut end, _)) = text.char_indices().nth(limit) else {
        return text.to_owned();
    };
    if let Some(space) = text[..end].rfind(' ')
        && space > end / 2
    {
        end = space + 1;
    }
    format!("{}…", &text[..end])
}

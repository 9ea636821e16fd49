//! The values of tokens. Their patterns have checked the form, and these check the ranges.

/// The contents of a string between `quotes` quotation marks on each side.
pub fn string(token: &str, quotes: usize) -> Result<String, String> {
    let mut rest = &token[quotes..token.len() - quotes];
    rest = rest
        .strip_prefix('\n')
        .or(rest.strip_prefix("\r\n"))
        .unwrap_or(rest);
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\').filter(|_| token.starts_with('"')) {
        text += plain;
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\x0c', 1),
            b'r' => ('\r', 1),
            b'u' => (scalar(&escape[1..5])?, 5),
            b'U' => (scalar(&escape[1..9])?, 9),
            quoted @ (b'"' | b'\\') => (quoted.into(), 1),
            _ => {
                rest = escape.trim_start_matches([' ', '\t', '\r', '\n']);
                continue;
            }
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

fn scalar(digits: &str) -> Result<char, String> {
    let point = u32::from_str_radix(digits, 16).ok();
    point
        .and_then(char::from_u32)
        .ok_or_else(|| format!("U+{digits} is not a character"))
}

pub fn integer(token: &str) -> Result<i64, std::num::ParseIntError> {
    let digits = token.replace('_', "");
    match digits.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => digits.parse(),
    }
}

/// A date, a time or both, with `T` between them and `Z` in upper case.
pub fn date_time(token: &str) -> Result<String, String> {
    let text = token.to_uppercase().replace(' ', "T");
    let number = |text: &str, at: usize| text[at..at + 2].parse::<u32>().unwrap_or_default();
    let within = |value, range: std::ops::RangeInclusive<u32>, what| match range.contains(&value) {
        true => Ok(()),
        false => Err(format!("there is no {what} {value} in `{token}`")),
    };
    let mut time = &text[..];
    if &text[4..5] == "-" {
        let (year, month) = (number(&text, 0) * 100 + number(&text, 2), number(&text, 5));
        let days = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        within(month, 1..=12, "month")?;
        within(number(&text, 8), 1..=days, "day")?;
        time = text.get(11..).unwrap_or("00:00:00");
    }
    for clock in time.split(['+', '-']) {
        within(number(clock, 0), 0..=23, "hour")?;
        within(number(clock, 3), 0..=59, "minute")?;
    }
    within(number(time, 6), 0..=60, "second")?;
    Ok(text)
}

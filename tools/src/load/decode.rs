//! Decodes the bytes of a file, and says if its encoding was a guess.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The text of a file.
#[derive(Debug)]
pub struct Decoded {
    /// The text, with no byte-order mark.
    pub text: String,
    /// The encoding, if nothing named it and it is not UTF-8.
    pub guessed: Option<&'static Encoding>,
}

/// The encoding with this name, as the WHATWG standard or Windows spells it.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let lower = name.to_ascii_lowercase().replace('_', "-");
    let label = match lower.as_str() {
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        "mac-roman" | "macroman" => "macintosh",
        "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
        "utf16be" | "utf-16-be" => "utf-16be",
        "utf-8-sig" => "utf-8",
        _ => &lower,
    };
    [name, label]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            "no such encoding; try utf-8, utf-16, gbk, big5, shift_jis or windows-1251".to_owned()
        })
}

/// Decodes `bytes` by their byte-order mark, or else as `given`, or else by a guess.
/// `flag` is the one with which the user names an encoding.
pub fn decode(
    bytes: &[u8],
    given: Option<&'static Encoding>,
    flag: &str,
) -> Result<Decoded, String> {
    if let Some(what) = other_format(bytes) {
        return Err(format!("this is {what}; save it as plain text in UTF-8"));
    }
    let (encoding, bytes, guessed) = match (Encoding::for_bom(bytes), given) {
        (Some((marked, length)), _) => (marked, &bytes[length..], None),
        (None, Some(given)) => (given, bytes, None),
        (None, None) => {
            let guess = guess(bytes);
            (guess, bytes, Some(guess).filter(|&guess| guess != UTF_8))
        }
    };
    let text = strictly(bytes, encoding)
        .map_err(|why| format!("{why}; `{flag}` names another encoding"))?;
    if guessed.is_some() && text.contains('\0') {
        return Err("this is binary data, not text".to_owned());
    }
    Ok(Decoded { text, guessed })
}

/// The formats that people mistake for text.
fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let signatures: [(&[u8], _); 7] = [
        (b"\xff\xfe\0\0", "UTF-32"),
        (b"\0\0\xfe\xff", "UTF-32"),
        (b"PK\x03\x04", "a zip archive or an office document"),
        (b"\xd0\xcf\x11\xe0", "an office document"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "a rich text document"),
        (b"\x89PNG", "a picture"),
    ];
    let found = signatures
        .iter()
        .find(|(signature, _)| bytes.starts_with(signature));
    found.map(|&(_, what)| what)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Even among Chinese names, arrows, bars and line ends are ASCII, so half their bytes are zero.
    let zeros = |half| bytes.chunks_exact(2).filter(|pair| pair[half] == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if bytes.len().is_multiple_of(2) && even.abs_diff(odd) * 16 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // The detector knows prose. A grammar may hold nothing but ASCII and a few signs, and an
    // encoding that yields those signs is a far better bet than one that yields stray letters.
    let others = [
        encoding_rs::GBK,
        encoding_rs::SHIFT_JIS,
        encoding_rs::BIG5,
        encoding_rs::EUC_KR,
        encoding_rs::WINDOWS_1253,
    ];
    let mut best = (signs(bytes, detected), detected);
    for other in others {
        let signs = signs(bytes, other);
        if signs > best.0 {
            best = (signs, other);
        }
    }
    best.1
}

/// Whether the bytes are UTF-8, perhaps damaged: that deserves an error, not another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= 3 * invalid
}

/// How many arrows, and ε or λ as a whole alternative, the bytes hold in `encoding`.
fn signs(bytes: &[u8], encoding: &'static Encoding) -> usize {
    let Ok(text) = strictly(bytes, encoding) else {
        return 0;
    };
    let is_empty = |part: &&str| matches!(part.trim(), "ε" | "λ");
    let alternatives = text.split(['|', '｜', '>', '=', '→', ';', '.', '\n', '\r']);
    text.matches('→').count() + alternatives.filter(is_empty).count()
}

fn strictly(bytes: &[u8], encoding: &'static Encoding) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.ok_or("the file is too large")?);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _) => Ok(text),
        _ => Err(format!(
            "line {} is not valid {}",
            text.matches(['\n', '\r']).count() - text.matches("\r\n").count() + 1,
            encoding.name()
        )),
    }
}

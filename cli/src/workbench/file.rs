//! Reads and saves the one file that `ll1 serve` was given.
//!
//! A browser's text has LF line ends and no encoding. Saving gives it those of the file again.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{EncoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use ll1_tools::load::decode;
use ll1_tools::workbench::limits::{MAX_TEXT_BYTES, check_size, too_large};
use ll1_tools::workbench::offsets::with_line_feeds;
use ll1_tools::workbench::opened::Opened;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The most bytes of a file that are read: a grammar of the largest size, in UTF-16.
const MAX_FILE_BYTES: usize = 2 * MAX_TEXT_BYTES + 2;

/// A grammar file.
pub struct NamedFile {
    name: String,
    path: PathBuf,
    encoding: Option<&'static Encoding>,
}

/// A grammar's text as the page gets it.
#[derive(Clone, Serialize)]
pub struct Contents {
    /// The name to show.
    pub name: String,
    /// Tells the browser's draft of this file from those of others.
    pub key: String,
    /// The text, with LF line ends.
    pub text: String,
    /// A digest of the bytes on disk; `None` if there is no file to save to.
    pub version: Option<String>,
    /// A note on the encoding, if that was a guess.
    pub guess: Option<String>,
}

/// A request to save.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Save {
    text: String,
    /// The version that the edits began from.
    version: String,
    /// Write even if the file is no longer that version.
    #[serde(default)]
    overwrite: bool,
    /// Give up the file's encoding.
    #[serde(default)]
    utf8: bool,
}

/// Why nothing was saved.
pub enum Unsaved {
    /// Another program has changed the file.
    Changed(String),
    /// The file's encoding lacks a character of the text.
    Unencodable(String),
    /// Anything else.
    Failed(String),
}

/// What a file has that the page's text lacks.
struct Form {
    text: String,
    encoding: &'static Encoding,
    has_mark: bool,
}

impl NamedFile {
    /// The file at `path`, in `encoding` or else in whichever it seems to be.
    pub fn new(path: &Path, encoding: Option<&'static Encoding>) -> Self {
        Self {
            name: path.display().to_string(),
            path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
            encoding,
        }
    }

    /// Reads it afresh.
    pub fn read(&self) -> Result<Contents, String> {
        let failed = |cause: String| format!("cannot read {}: {cause}", self.name);
        let bytes = self.bytes().map_err(|error| failed(error.to_string()))?;
        self.contents(&bytes).map_err(failed)
    }

    /// Writes the text in the file's encoding and with its line ends.
    pub fn save(&mut self, save: Save) -> Result<Contents, Unsaved> {
        let name = &self.name;
        let failed = |cause: String| Unsaved::Failed(format!("cannot write {name}: {cause}"));
        check_size("grammar", &save.text).map_err(failed)?;
        let old = match self.bytes() {
            Ok(bytes) => Some(bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(failed(error.to_string())),
        };
        if !save.overwrite && old.as_deref().map(version).as_ref() != Some(&save.version) {
            let what = if old.is_some() { "changed" } else { "removed" };
            let message = format!("another program has {what} {name}");
            return Err(Unsaved::Changed(message));
        }
        let old = old.unwrap_or_default();
        let mut form = Form::of(&old, self.encoding);
        if save.utf8 {
            (form.encoding, form.has_mark) = (UTF_8, false);
        }
        let text = with_line_feeds(&save.text);
        let bytes = form.encode(&text).map_err(|missing| {
            let encoding = form.encoding.name();
            Unsaved::Unencodable(format!("{name} is in {encoding}, which has no “{missing}”"))
        })?;
        overwrite(&self.path, &old, &bytes).map_err(|error| failed(error.to_string()))?;
        // A guess made afresh from the edited bytes could come out otherwise.
        if form.encoding != UTF_8 || self.encoding.is_some() {
            self.encoding = Some(form.encoding);
        }
        self.contents(&bytes).map_err(failed)
    }

    fn bytes(&self) -> io::Result<Vec<u8>> {
        // A pipe or device would block, and could not be read a second time.
        if !fs::metadata(&self.path)?.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        read_capped(File::open(&self.path)?)
    }

    fn contents(&self, bytes: &[u8]) -> Result<Contents, String> {
        Ok(Contents {
            key: self.path.display().to_string(),
            version: Some(version(bytes)),
            ..Contents::decode(&self.name, bytes, self.encoding)?
        })
    }
}

impl Contents {
    /// The text of `bytes`, which lie in no file that could be saved to.
    pub fn decode(
        name: &str,
        bytes: &[u8],
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, String> {
        let Opened { text, guess } = Opened::new(bytes, encoding)?;
        Ok(Self {
            name: name.to_owned(),
            key: version(bytes),
            text,
            version: None,
            guess,
        })
    }
}

/// All the bytes of `source`, unless they are too many for any grammar that the page takes.
pub fn read_capped(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut capped = source.take(MAX_FILE_BYTES as u64 + 1);
    if capped.read_to_end(&mut bytes)? > MAX_FILE_BYTES {
        return Err(io::Error::other(too_large("grammar")));
    }
    Ok(bytes)
}

fn version(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Form {
    /// Bytes that are no text, which only an overwrite meets, count as an empty file in UTF-8.
    fn of(bytes: &[u8], given: Option<&'static Encoding>) -> Self {
        let Ok(decoded) = decode(bytes, given, "--encoding") else {
            return Self::of(b"", Some(UTF_8));
        };
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        Self {
            text: decoded.text,
            encoding: marked.or(given).or(decoded.guessed).unwrap_or(UTF_8),
            has_mark: marked.is_some(),
        }
    }

    /// The bytes of `text`, or the first character that has none.
    fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &self.with_line_ends(text);
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let mut encoder = self.encoding.new_encoder();
        let mut bytes = Vec::new();
        let mut rest = text.as_str();
        loop {
            bytes.reserve(rest.len() + 16);
            match encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut bytes, true) {
                (EncoderResult::InputEmpty, _) => return Ok(bytes),
                (EncoderResult::OutputFull, read) => rest = &rest[read..],
                (EncoderResult::Unmappable(missing), _) => return Err(missing),
            }
        }
    }

    /// Lines before and after the edits keep their own ends; the others get the commonest.
    fn with_line_ends(&self, text: &str) -> String {
        let (old, new) = (lines(&self.text), lines(text));
        let count = |end: &&str| old.iter().filter(|line| line.1 == *end).count();
        let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count);
        let same = |(old, new): &(&(&str, &str), &(&str, &str))| old.0 == new.0;
        let before = old.iter().zip(&new).take_while(same).count();
        let backwards = old.iter().rev().zip(new.iter().rev());
        let after = backwards.take_while(same).count();
        let ended = new.iter().enumerate().flat_map(|(index, &(line, end))| {
            let from_end = new.len() - index;
            let own = match () {
                () if index < before => Some(old[index].1),
                () if from_end <= after => Some(old[old.len() - from_end].1),
                () => None,
            };
            let wanted = own.filter(|own| !own.is_empty()).or(usual);
            [line, wanted.filter(|_| !end.is_empty()).unwrap_or(end)]
        });
        ended.collect()
    }
}

/// Each line with its end. The last has none.
fn lines(mut text: &str) -> Vec<(&str, &str)> {
    let mut lines = Vec::new();
    while let Some(length) = text.find(['\r', '\n']) {
        let (line, rest) = text.split_at(length);
        let (end, rest) = rest.split_at(if rest.starts_with("\r\n") { 2 } else { 1 });
        lines.push((line, end));
        text = rest;
    }
    lines.push((text, ""));
    lines
}

/// Writes in place, so that no other file is made and links and permissions stay. Nothing is cut
/// off until the new bytes are in, so a full disk leaves room to put the `old` ones back.
fn overwrite(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let mut options = File::options();
    let mut file = options
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    let mut write = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    write(new).map_err(|error| match write(old) {
        Ok(()) => error,
        Err(_) => io::Error::other(format!("{error}, and the file may be damaged")),
    })
}

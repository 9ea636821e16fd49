//! Real files, named on the command line and told apart by their extensions.

use std::fs;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 6] = ["json", "lua", "graphql", "toml", "csv", "py"];

/// The name and the text of each file.
#[derive(Default)]
pub struct Files(Vec<(String, String)>);

impl Files {
    /// Reads files, and those in folders at any depth. A text that comes again is left out.
    pub fn read(paths: &[PathBuf]) -> Result<Self, String> {
        let mut files = Self::default();
        for path in paths {
            let failed = |error| format!("cannot read {}: {error}", path.display());
            if path.is_dir() {
                files.add_folder(path).map_err(failed)?;
            } else if is_known(path) {
                files.add(path, &fs::read_to_string(path).map_err(failed)?);
            } else {
                let known = EXTENSIONS.join(", ");
                return Err(format!(
                    "{} has none of the extensions {known}",
                    path.display()
                ));
            }
        }
        Ok(files)
    }

    /// The files with this extension.
    pub fn named(&self, extension: &str) -> impl Iterator<Item = &(String, String)> {
        let suffix = format!(".{extension}");
        self.0
            .iter()
            .filter(move |(name, _)| name.ends_with(&suffix))
    }

    /// Their texts.
    pub fn texts(&self, extension: &str) -> Vec<&str> {
        self.named(extension)
            .map(|(_, text)| text.as_str())
            .collect()
    }

    fn add_folder(&mut self, folder: &Path) -> std::io::Result<()> {
        let mut paths = Vec::new();
        for entry in fs::read_dir(folder)? {
            paths.push(entry?.path());
        }
        paths.sort();
        for path in paths {
            if path.is_dir() {
                self.add_folder(&path)?;
            } else if is_known(&path)
                && let Ok(text) = String::from_utf8(fs::read(&path)?)
            {
                self.add(&path, &text);
            }
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, text: &str) {
        // Not every peer skips a byte-order mark.
        let text = text.trim_start_matches('\u{feff}');
        if self.0.iter().all(|(_, earlier)| earlier != text) {
            let name = path.file_name().unwrap_or_default().display();
            self.0.push((name.to_string(), text.to_owned()));
        }
    }
}

fn is_known(path: &Path) -> bool {
    path.extension()
        .is_some_and(|found| EXTENSIONS.iter().any(|known| found == *known))
}

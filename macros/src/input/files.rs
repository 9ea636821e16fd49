//! Reads the file that an `include` names, and makes cargo watch it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ll1_syntax::source::Source;
use proc_macro2::TokenStream;
use quote::quote;

/// Reads the file at `path` from the manifest of the crate being built.
pub fn load(path: &str) -> Result<Source, String> {
    let mut full = PathBuf::from(path);
    if full.is_relative() {
        let root = env::var_os("CARGO_MANIFEST_DIR")
            .ok_or("`CARGO_MANIFEST_DIR`, where the path starts, is not set")?;
        full = Path::new(&root).join(path);
    }
    let bytes = fs::read(&full).map_err(|error| match error.kind() {
        ErrorKind::NotFound => {
            "there is no such file (the path starts from the folder that holds Cargo.toml)".into()
        }
        _ if full.is_dir() => "it is a folder".into(),
        _ => error.to_string(),
    })?;
    let name = path.to_owned();
    decode(bytes).map(|text| Source { name, text })
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if matches!(
        bytes[..],
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..=255, ..] | [1..=255, 0, ..]
    ) {
        return Err("it is in UTF-16; save it as UTF-8".into());
    }
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        let byte = rest[0];
        format!("byte {byte:#04x} on line {line} is not UTF-8; save the file as UTF-8")
    })
}

/// An item that puts `path` among the files whose change makes cargo build the crate again.
pub fn watch(path: &str) -> TokenStream {
    let path = if Path::new(path).is_relative() {
        quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path))
    } else {
        quote!(#path)
    };
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

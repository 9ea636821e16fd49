//! The largest texts that the page takes.

/// The most bytes of UTF-8 in a grammar or an input that the server takes.
pub const MAX_TEXT_BYTES: usize = 1 << 20;

/// Refuses a `text` past [`MAX_TEXT_BYTES`]; `what` names it.
pub fn check_size(what: &str, text: &str) -> Result<(), String> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(too_large(what));
    }
    Ok(())
}

/// The message for a text past the limit.
pub fn too_large(what: &str) -> String {
    let limit = MAX_TEXT_BYTES >> 20;
    format!("the {what} is larger than the {limit} MiB that the workbench takes")
}

//! The workbench's analysis as a WebAssembly module, which `page/script/worker.js` calls.
//!
//! The two share one buffer. The caller sizes it with [`reserve`], writes its request there and
//! calls a function, which leaves its reply in the buffer and returns the length. A reply is JSON:
//! `{"answer": …}` or `{"error": "…"}`.

#![expect(unsafe_code, reason = "an export needs `no_mangle`")]

use std::cell::RefCell;

use ll1_tools::workbench::answer::Answerer;
use ll1_tools::workbench::classics::CLASSICS;
use ll1_tools::workbench::opened::Opened;
use ll1_tools::workbench::settings::Settings;
use serde_json::{Value, json};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static ANSWERER: RefCell<Answerer> = RefCell::default();
}

/// Makes the buffer `length` bytes long, keeping what fits, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Answers the question in the buffer, as the server's `/api/ask` does.
#[unsafe(no_mangle)]
pub extern "C" fn ask() -> usize {
    reply(|bytes| {
        let request = serde_json::from_slice(bytes)
            .map_err(|error| format!("the request cannot be read: {error}"))?;
        ANSWERER.with_borrow_mut(|answerer| answerer.answer(request))
    })
}

/// Decodes the file in the buffer, as the server's `/api/decode` does.
#[unsafe(no_mangle)]
pub extern "C" fn decode() -> usize {
    reply(|bytes| Ok(json!(Opened::new(bytes, None)?)))
}

/// Gives the options and the classic grammars, which the server writes into its page.
#[unsafe(no_mangle)]
pub extern "C" fn menus() -> usize {
    reply(|_| Ok(json!({ "choices": Settings::choices(), "classics": CLASSICS })))
}

fn reply(respond: impl FnOnce(&[u8]) -> Result<Value, String>) -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        let reply = match respond(buffer) {
            Ok(answer) => format!(r#"{{"answer":{answer}}}"#),
            Err(error) => json!({ "error": error }).to_string(),
        };
        *buffer = reply.into_bytes();
        buffer.len()
    })
}

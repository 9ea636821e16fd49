//! The last step of `workbench/build`: reads the gzipped WebAssembly module on standard input, and
//! prints the page that holds it.

use std::io::{self, Read, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ll1_workbench::{Reach, render};
use serde_json::json;

fn main() -> io::Result<()> {
    let mut module = Vec::new();
    io::stdin().read_to_end(&mut module)?;
    let boot = json!({
        "file": null,
        "settings": {},
        "answers": null,
        "module": BASE64_STANDARD.encode(module),
    });
    io::stdout().write_all(render(&boot, Reach::OwnWorker).as_bytes())
}

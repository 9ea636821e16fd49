//! The page of the ll1 workbench, put together as one HTML document.
//!
//! This crate is a part of the `ll1` command, and has no stable API.

use std::sync::LazyLock;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::Value;
use sha2::{Digest, Sha256};

macro_rules! assets {
    ($folder:literal, $extension:literal: $($name:ident)*) => {
        [$(include_str!(concat!("../page/", $folder, "/", stringify!($name), $extension))),*]
    };
}

const TEMPLATE: &str = include_str!("../page/index.html");
const STYLES: &[&str] = &assets!("style", ".css": base source parse analysis practice);

/// Each module comes after those that it imports.
const MODULES: &[&str] = &assets!("script", ".js":
    dom storage symbols messages worker service backend appearance history editor export draft
    link share options toolbar switch grid tree predict replay step traces parse problems find
    absence reasons members sets key table exercises quiz practice rewritten diagrams tabs main
);

/// The modules as one. They import one another's names unchanged, so only the imports need go.
static SCRIPT: LazyLock<String> = LazyLock::new(|| {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let kept = lines.filter(|line| !line.starts_with("import "));
    kept.flat_map(|line| [line, "\n"]).collect()
});

/// Where the page may send requests.
#[derive(Clone, Copy)]
pub enum Reach {
    /// To the server that it came from.
    OwnServer,
    /// To a worker that runs the WebAssembly module in the page.
    OwnWorker,
    /// Nowhere.
    Nothing,
}

/// The whole page. The browser is told to run only its one script, and to fetch nothing for it.
pub fn render(boot: &Value, reach: Reach) -> String {
    let hash = BASE64_STANDARD.encode(Sha256::digest(&*SCRIPT));
    let (wasm, worker, connect) = match reach {
        Reach::OwnServer => ("", "'none'", "'self'"),
        Reach::OwnWorker => (" 'wasm-unsafe-eval'", "blob:", "'none'"),
        Reach::Nothing => ("", "'none'", "'none'"),
    };
    let policy = format!(
        "default-src 'none'; script-src 'sha256-{hash}'{wasm}; worker-src {worker}; \
         style-src 'unsafe-inline'; img-src data:; connect-src {connect}; base-uri 'none'; \
         form-action 'none'"
    );
    // The user's text goes in last, so that nothing in it is taken for a slot. With no `<` it can
    // neither close its element nor open a comment.
    TEMPLATE
        .replace("{{policy}}", &policy)
        .replace("{{style}}", &STYLES.concat())
        .replace("{{script}}", &SCRIPT)
        .replace("{{boot}}", &boot.to_string().replace('<', "\\u003c"))
}

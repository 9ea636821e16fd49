//! The grammar against Lua's own compiler.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use super::{installed_sources, token_spans, with_typo};
use crate::grammar::Lua;

/// Parts of the messages that `luac` gives about more than syntax.
const SEMANTIC_ERRORS: [&str; 7] = [
    "no visible label",
    "break outside",
    "outside a vararg function",
    "unknown attribute",
    "const variable",
    "already defined",
    "jumps into the scope",
];

/// What `luac -p` says, if it rejects `text`.
pub fn luac(text: &str) -> Option<String> {
    let mut child = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("luac5.4 is installed");
    // It stops reading at the first error. The space keeps a leading `#` from being a shebang.
    let _ = write!(child.stdin.take().unwrap(), " {text}");
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    (!output.status.success()).then(|| message.trim().replace("luac5.4: stdin:", ""))
}

#[test]
#[ignore = "needs lua5.4, lua-penlight and luarocks"]
fn penlight_and_luarocks_are_accepted() {
    for (path, text) in installed_sources() {
        assert_eq!(luac(&text), None, "{}", path.display());
        assert_eq!(Lua::check(&text), Ok(()), "{}", path.display());
    }
}

#[test]
#[ignore = "needs lua5.4, lua-penlight and luarocks"]
fn damaged_copies_get_the_verdict_of_luac() {
    let rng = &mut Rng::with_seed(1);
    let (mut accepted, mut rejected) = (0, 0);
    for (path, text) in installed_sources() {
        let tokens = token_spans(&text);
        for _ in 0..16 {
            let (damaged, span) = with_typo(rng, &text, &tokens);
            let (ours, theirs) = (Lua::check(&damaged), luac(&damaged));
            let says = |words: &&str| {
                theirs
                    .as_ref()
                    .is_some_and(|message| message.contains(words))
            };
            if SEMANTIC_ERRORS.iter().any(says) {
                continue;
            }
            let case = format!("{} at {span:?}: {ours:?}, {theirs:?}", path.display());
            assert_eq!(ours.is_ok(), theirs.is_none(), "{case}");
            accepted += usize::from(ours.is_ok());
            rejected += usize::from(ours.is_err());
        }
    }
    println!("both accept {accepted}, and both reject {rejected}");
    assert!(accepted > 50 && rejected > 1000);
}

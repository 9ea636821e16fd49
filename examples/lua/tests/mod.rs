//! The ignored tests need Debian's `lua5.4`, `lua-penlight` and `luarocks`.

mod agreement;
mod typos;

use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;

use crate::grammar::Lua;
use crate::without_shebang;

/// Uses every rule of the grammar.
const SAMPLE: &str = include_str!("sample.lua");

/// What a typo may put in.
const WORDS: &str = r#"and break do else elseif end false for function goto if in local nil not or
    repeat return then true until while + - * / # == ~= < > = ( ) { } [ ] :: ; : , . .. ... x 1 "s""#;

/// The sources of Penlight and LuaRocks.
fn installed_sources() -> Vec<(PathBuf, String)> {
    let mut pending = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"]
        .map(PathBuf::from)
        .to_vec();
    let mut sources = Vec::new();
    while let Some(path) = pending.pop() {
        if path.extension().is_some_and(|extension| extension == "lua") {
            let text = std::fs::read_to_string(&path).unwrap();
            sources.push((path, without_shebang(&text).to_owned()));
        } else if !path.is_file() {
            let entries = std::fs::read_dir(&path).expect("Penlight and LuaRocks are installed");
            pending.extend(entries.map(|entry| entry.unwrap().path()));
        }
    }
    sources.sort();
    assert!(sources.len() > 100, "only {} files", sources.len());
    sources
}

fn token_spans(text: &str) -> Vec<Range<usize>> {
    let tree = Lua::tree(text).unwrap();
    let tokens = tree.root().leaves().filter(|leaf| leaf.token().is_some());
    tokens.map(|token| token.span()).collect()
}

/// `text` with one token inserted, deleted or replaced, and the span that the token had.
fn with_typo(rng: &mut Rng, text: &str, tokens: &[Range<usize>]) -> (String, Range<usize>) {
    let span = rng.choice(tokens).unwrap().clone();
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let word = rng.choice(words).unwrap();
    let (word, end) = [(word, span.start), ("", span.end), (word, span.end)][rng.usize(..3)];
    (
        format!("{} {word} {}", &text[..span.start], &text[end..]),
        span,
    )
}

#[test]
fn the_sample_is_valid_and_its_tree_loses_nothing() {
    let tree = Lua::tree(SAMPLE).unwrap();
    let leaves: String = tree.root().leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, SAMPLE);
}

#[test]
fn trees_have_the_shape_of_the_manuals_rules() {
    let tree = Lua::tree("a.b()").unwrap();
    assert_eq!(
        tree.root()
            .first_child()
            .unwrap()
            .first_child()
            .unwrap()
            .to_string(),
        r#"(stat#Call (functioncall#Function (prefixexp (var#Field (prefixexp (var "a")) "." "b")) (args#List "(" ")")))"#
    );
}

#[test]
fn a_number_does_not_run_into_a_name() {
    assert!(Lua::check("a = 1 b = 2 .. 3").is_ok());
    let error = Lua::check("a = 1b = 2").unwrap_err();
    assert_eq!(error.to_string(), "1:5: `b` cannot follow the number `1`");
    assert!(Lua::check("a = 2..3").is_err());
}

#[test]
fn a_long_bracket_ends_only_at_its_own_level() {
    assert!(Lua::check("x = [==[ ]] ]=] ]==] --[[ \n ]] y = 1 --[= [").is_ok());
    assert!(Lua::check("x = [==[ ]]").is_err());
    assert!(Lua::check("--[=[ ]]").is_err());
}

//! `examples/template` on the templates of Sphinx's themes, beside jinja2.

#[path = "../../../../examples/template/grammar.rs"]
mod grammar;
#[path = "../../../../examples/template/syntax.rs"]
#[allow(dead_code)]
mod syntax;

use std::process::Command;

use self::grammar::{Template, TemplateRule};
use self::syntax::Node;
use crate::damage::{hold_one_error_each, token_spans};

/// Each template, and the offsets at which jinja2's pieces of text start and end.
fn templates() -> Vec<(String, Vec<usize>)> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/jinja_texts.py");
    let output = Command::new("python3").arg(script).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let read = |line: &str| {
        let mut fields = line.split('\t');
        let text = std::fs::read_to_string(fields.next().unwrap()).unwrap();
        (text, fields.map(|offset| offset.parse().unwrap()).collect())
    };
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(read)
        .collect()
}

fn add_texts(nodes: &[Node<'_>], source: &str, offsets: &mut Vec<usize>) {
    for node in nodes {
        match node {
            Node::Text("") | Node::Nothing | Node::Print(_) => {}
            Node::Text(text) => {
                let start = text.as_ptr().addr() - source.as_ptr().addr();
                offsets.extend([start, start + text.len()]);
            }
            Node::If(branches, otherwise) => {
                branches
                    .iter()
                    .for_each(|branch| add_texts(&branch.1, source, offsets));
                add_texts(otherwise, source, offsets);
            }
            Node::For {
                body, otherwise, ..
            } => [body, otherwise]
                .into_iter()
                .for_each(|body| add_texts(body, source, offsets)),
            Node::Set(_, node) => add_texts(std::slice::from_ref(node), source, offsets),
            Node::Block(body) | Node::Other(_, body) => add_texts(body, source, offsets),
        }
    }
}

#[test]
#[ignore = "needs sphinx and jinja2"]
fn each_piece_of_text_starts_and_ends_as_in_jinja2() {
    let (templates, mut pieces) = (templates(), 0);
    for (source, expected) in &templates {
        let nodes = Template { source }.parse(source);
        let mut offsets = Vec::new();
        add_texts(
            &nodes.unwrap_or_else(|error| panic!("{}", error.excerpt(source))),
            source,
            &mut offsets,
        );
        assert_eq!(&offsets, expected, "{source}");
        pieces += offsets.len() / 2;
    }
    println!("{pieces} pieces in {} templates", templates.len());
    assert!(templates.len() > 30 && pieces > 500);
}

#[test]
#[ignore = "needs sphinx and jinja2"]
fn one_typo_is_one_error() {
    let mut parser = Template { source: "" };
    let read = |(text, _): (String, _)| {
        let tokens = token_spans(&parser.tree(&text).unwrap());
        (text, tokens)
    };
    let texts: Vec<_> = templates().into_iter().map(read).collect();
    hold_one_error_each(&texts, 40, parser.at(TemplateRule::File));
}

//! Lua parsers. Beside each is a function that counts the statements at the top level of its
//! result, apart from `;` and `return`.

use std::rc::Rc;

use piccolo::compiler::interning::BasicInterner;
use piccolo::compiler::parser::{Chunk, parse_chunk};
use tree_sitter::{InputEdit, Parser, Point, Tree};

/// It also interns names and decodes strings.
pub fn piccolo(text: &str) -> Option<Chunk<Rc<[u8]>>> {
    parse_chunk(text.as_bytes(), BasicInterner::default()).ok()
}

pub fn piccolo_statements(chunk: &Chunk<Rc<[u8]>>) -> usize {
    chunk.block.statements.len()
}

/// It recovers, and keeps comments and whitespace, each with its line and column.
pub fn full_moon(text: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse(text).ok()
}

pub fn full_moon_statements(ast: &full_moon::ast::Ast) -> usize {
    ast.nodes().stmts().count()
}

/// One parser serves for many texts.
pub struct TreeSitter(std::cell::RefCell<Parser>);

impl Default for TreeSitter {
    fn default() -> Self {
        let mut parser = Parser::new();
        let language = tree_sitter_lua::LANGUAGE.into();
        parser.set_language(&language).expect("the versions match");
        Self(parser.into())
    }
}

impl TreeSitter {
    pub fn parse(&self, text: &str) -> Option<Tree> {
        self.parse_from(text, None)
    }

    /// Parses `text`, which is the text of `old` with one byte put in at `at`.
    pub fn reparse(
        &self,
        text: &str,
        old: &Tree,
        at: usize,
        (row, column): (usize, usize),
    ) -> Option<Tree> {
        let mut old = old.clone();
        old.edit(&InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: Point::new(row, column),
            old_end_position: Point::new(row, column),
            new_end_position: Point::new(row, column + 1),
        });
        self.parse_from(text, Some(&old))
    }

    fn parse_from(&self, text: &str, old: Option<&Tree>) -> Option<Tree> {
        let tree = self.0.borrow_mut().parse(text, old)?;
        let is_valid = !tree.root_node().has_error();
        is_valid.then_some(tree)
    }
}

pub fn tree_sitter_statements(tree: &Tree) -> usize {
    const OTHERS: [&str; 3] = ["comment", "empty_statement", "return_statement"];
    let (root, mut cursor) = (tree.root_node(), tree.walk());
    let children = root.named_children(&mut cursor);
    children
        .filter(|node| !OTHERS.contains(&node.kind()))
        .count()
}

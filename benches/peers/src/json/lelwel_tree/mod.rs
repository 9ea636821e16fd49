//! lelwel's lossless tree, of the same shape as ll1's.

mod lexer;
mod parser;

use lexer::Token;
use parser::{Cst, Node, NodeRef, Parser};

pub fn lelwel(text: &str) -> Option<Cst<'_>> {
    let mut errors = Vec::new();
    let tree = Parser::new(text, &mut errors).parse(&mut errors);
    errors.is_empty().then_some(tree)
}

/// The strings and numbers in the tree, in order.
pub fn lelwel_scalars<'a>(tree: Cst<'a>) -> Vec<&'a str> {
    fn visit<'a>(tree: &Cst<'a>, node: NodeRef, scalars: &mut Vec<&'a str>) {
        match tree.get(node) {
            Node::Token(Token::Number | Token::Text, span) => scalars.push(tree.span_text(span)),
            _ => tree
                .children(node)
                .for_each(|child| visit(tree, child, scalars)),
        }
    }
    let mut scalars = Vec::new();
    visit(&tree, NodeRef::ROOT, &mut scalars);
    scalars
}

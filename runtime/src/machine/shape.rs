//! Builds the tree of the grammar as written from the machine's moves.
//!
//! Each production has a small program that says where its nodes begin and end. After rewriting,
//! a node may be closed long after its last token, so the tree is first kept as a linked list of
//! tokens, marks and the two ends of each node, in which anything is placed in constant time.

use alloc::vec;
use alloc::vec::Vec;

use ll1_encoding::Array;
use ll1_encoding::opcode::{CALL, CLOSE, CLOSE_BETWEEN, JUMP, MARK, MARK_AFTER, RETURN, TOKEN};

use super::{Item, Move};
use crate::scan::Lexeme;
use crate::tables::{Symbol, Tables};

/// Takes a tree, children before their parent. There is one root, and it is closed last.
pub trait Sink {
    /// The current position: after every token and node so far.
    fn mark(&mut self) -> u32;
    /// Adds a token. Within an error node it may be a lexical [`ERROR`](crate::scan::ERROR).
    fn token(&mut self, token: u16, start: usize, end: usize);
    /// Adds a token that recovery assumed at the offset `at`.
    fn missing(&mut self, token: u16, at: usize);
    /// Wraps all that follows `mark` in a node.
    fn close(&mut self, node: u16, mark: u32);
    /// Wraps all that follows `mark` in an error node.
    fn error(&mut self, mark: u32);
}

/// A tree under construction.
#[derive(Debug)]
pub(crate) struct Shape {
    /// A ring, whose first link is neither first nor last in the tree.
    links: Vec<Link>,
    lexemes: Vec<Lexeme>,
    /// The productions that have begun and have more to do.
    frames: Vec<Frame>,
    /// The links of each frame's marks.
    marks: Vec<usize>,
    /// The two ends of the node that was closed last.
    latest: Option<(usize, usize)>,
    entry: u16,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    piece: Piece,
    before: usize,
    after: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Piece {
    Mark,
    /// The next of the lexemes, which are never reordered.
    Token,
    /// A rule that the descent has matched.
    Item(Item),
    Missing(u16),
    Open,
    Close(u16),
    CloseError,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The position of its next operation, which waits for a symbol.
    next: usize,
    /// The position of its first mark.
    base: usize,
}

impl Shape {
    pub fn new(entry: u16) -> Self {
        Self {
            links: vec![Link {
                piece: Piece::Mark,
                before: 0,
                after: 0,
            }],
            lexemes: Vec::new(),
            frames: Vec::new(),
            marks: Vec::new(),
            latest: None,
            entry,
        }
    }

    /// Makes room for what this many moves usually add.
    pub fn reserve(&mut self, moves: usize) {
        self.links.reserve(2 * moves);
        self.lexemes.reserve(moves / 2);
    }

    /// Follows a move that was made with `lookahead` next in the input.
    pub fn apply(&mut self, tables: &Tables<'_>, step: Move, lookahead: Lexeme) {
        match step {
            Move::Match(token) if token == tables.end() => return,
            Move::Skip => return self.skip(lookahead),
            Move::Expand(production) => {
                let base = self.call(tables);
                self.frames.push(Frame {
                    next: tables.program(production as usize),
                    base,
                });
            }
            Move::Match(_) => {
                self.lexemes.push(lookahead);
                self.token(Piece::Token);
            }
            Move::AtEnd => self.step_over(1),
            Move::Assume(token) => self.token(Piece::Missing(token)),
            Move::Item(_, item) => {
                let base = self.call(tables);
                self.marks.truncate(base);
                self.append(Piece::Item(item));
            }
            Move::Abandon(rule) => {
                let base = self.call(tables);
                self.marks.truncate(base);
                self.missing_rule(tables, rule);
            }
        }
        self.run(tables);
    }

    /// At least the number of its tokens and nodes, apart from those within items.
    pub fn size(&self) -> usize {
        self.links.len()
    }

    /// Gives the tree to `sink`. The root takes in whatever was skipped before and after it.
    ///
    /// `add_item` adds the tree of a [`Move::Item`].
    pub fn finish<S: Sink>(mut self, sink: &mut S, add_item: impl Fn(&mut S, Item)) {
        let mut root = self.entry;
        if let Some((open, close)) = self.latest {
            if let Piece::Close(node) = self.links[close].piece {
                root = node;
            }
            self.links[open].piece = Piece::Mark;
            self.links[close].piece = Piece::Mark;
        }
        let start = sink.mark();
        let (mut open, mut lexemes, mut offset) = (Vec::new(), self.lexemes.iter(), 0);
        let mut next = self.links[0].after;
        while next != 0 {
            let link = self.links[next];
            match link.piece {
                Piece::Mark => {}
                Piece::Token => {
                    if let Some(lexeme) = lexemes.next() {
                        sink.token(lexeme.kind, lexeme.start, lexeme.end);
                        offset = lexeme.end;
                    }
                }
                Piece::Item(item) => add_item(sink, item),
                Piece::Missing(token) => sink.missing(token, offset),
                Piece::Open => open.push(sink.mark()),
                Piece::Close(node) => sink.close(node, open.pop().unwrap_or(start)),
                Piece::CloseError => sink.error(open.pop().unwrap_or(start)),
            }
            next = link.after;
        }
        sink.close(root, start);
    }

    /// Runs operations until one waits for a symbol.
    fn run(&mut self, tables: &Tables<'_>) {
        let programs = *tables.array(Array::Programs);
        while let Some(Frame { mut next, base }) = self.frames.pop() {
            loop {
                let word = |offset| programs.get(next + offset);
                let mark = |offset| self.marks[base + word(offset)];
                next += match word(0) {
                    TOKEN | CALL | JUMP => return self.frames.push(Frame { next, base }),
                    MARK => {
                        let link = self.append(Piece::Mark);
                        self.marks.push(link);
                        1
                    }
                    MARK_AFTER => {
                        let link = self.insert(mark(1), Piece::Mark);
                        self.marks.push(link);
                        2
                    }
                    CLOSE => {
                        self.close(word(1) as u16, mark(2), 0);
                        3
                    }
                    CLOSE_BETWEEN => {
                        self.close(word(1) as u16, mark(2), mark(3));
                        4
                    }
                    last => break debug_assert_eq!(last, RETURN),
                };
            }
            self.marks.truncate(base);
        }
    }

    /// Does the waiting call, and gives the position of the marks that it passes.
    fn call(&mut self, tables: &Tables<'_>) -> usize {
        let passed = self.marks.len();
        let Some(&Frame { next, base }) = self.frames.last() else {
            return passed;
        };
        let word = |offset| tables.array(Array::Programs).get(next + offset);
        let count = word(1);
        for input in 0..count {
            self.marks.push(self.marks[base + word(2 + input)]);
        }
        if word(0) == JUMP {
            self.frames.pop();
            for input in 0..count {
                self.marks[base + input] = self.marks[passed + input];
            }
            self.marks.truncate(base + count);
            return base;
        }
        self.step_over(2 + count);
        passed
    }

    fn token(&mut self, piece: Piece) {
        self.append(piece);
        self.step_over(1);
    }

    /// Lexemes that are skipped one after another share an error node.
    fn skip(&mut self, lexeme: Lexeme) {
        let mut close = self.links[0].before;
        if self.links[close].piece != Piece::CloseError {
            self.append(Piece::Open);
            close = self.append(Piece::CloseError);
        }
        self.lexemes.push(lexeme);
        self.insert(self.links[close].before, Piece::Token);
    }

    /// A rule that is wholly missing is a node that holds the token it might have begun with.
    fn missing_rule(&mut self, tables: &Tables<'_>, rule: u16) {
        let start = self.append(Piece::Mark);
        if let Some(token) = first_token(tables, rule) {
            self.append(Piece::Missing(token));
        }
        if let Some(node) = tables.named(rule) {
            self.close(node, start, 0);
        }
    }

    /// Wraps all that lies after the link `start` and before the link `end`.
    #[inline(always)]
    fn close(&mut self, node: u16, start: usize, end: usize) {
        let open = self.insert(start, Piece::Open);
        let close = self.insert(self.links[end].before, Piece::Close(node));
        self.latest = Some((open, close));
    }

    fn step_over(&mut self, length: usize) {
        if let Some(frame) = self.frames.last_mut() {
            frame.next += length;
        }
    }

    #[inline(always)]
    fn append(&mut self, piece: Piece) -> usize {
        self.insert(self.links[0].before, piece)
    }

    #[inline(always)]
    fn insert(&mut self, before: usize, piece: Piece) -> usize {
        let (link, after) = (self.links.len(), self.links[before].after);
        self.links.push(Link {
            piece,
            before,
            after,
        });
        self.links[before].after = link;
        self.links[after].before = link;
        link
    }
}

/// The first token of the shallowest sentence of a rule that is not nullable.
pub(crate) fn first_token(tables: &Tables<'_>, mut rule: u16) -> Option<u16> {
    let solid = |symbol: &Symbol| !matches!(*symbol, Symbol::Rule(rule) if tables.nullable(rule));
    loop {
        match tables
            .production_symbols(tables.shortest(rule)?)
            .find(solid)?
        {
            Symbol::Token(token) => return Some(token),
            Symbol::Rule(inner) => rule = inner,
        }
    }
}

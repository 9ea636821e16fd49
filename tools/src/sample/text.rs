//! A lexer and some tokens in; text that scans as just those tokens out.

use std::collections::VecDeque;

use fastrand::Rng;
use ll1_analysis::lexer::Lexer;
use ll1_analysis::model::{Grammar, Id, IdVec, TokenId, TokenKind};
use ll1_runtime::scan::ScanTables;

use crate::input::scan;

/// How many random texts are tried for a token before its shortest is taken.
const ATTEMPTS: usize = 8;

/// Writes the tokens of one grammar.
pub struct Writer<'a> {
    lexer: &'a Lexer,
    encoded: Vec<u8>,
    /// The characters to use for each class, the most readable first.
    characters: Vec<Vec<char>>,
    /// A short text for each token, and whether it has others.
    texts: IdVec<TokenId, (Option<String>, bool)>,
}

impl<'a> Writer<'a> {
    /// Finds a short text for each token of `grammar`.
    pub fn new(grammar: &Grammar, lexer: &'a Lexer) -> Self {
        let mut writer = Self {
            lexer,
            encoded: lexer.encode(),
            characters: characters(lexer),
            texts: IdVec::default(),
        };
        let text = |(id, token): (TokenId, &ll1_analysis::model::Token)| match token.kind {
            TokenKind::Pattern(_) => (writer.complete(String::new(), 0, id), true),
            _ => (Some(token.name.clone()), false),
        };
        writer.texts = grammar.tokens.iter().map(text).collect();
        writer
    }

    /// A text for `tokens`, if one is found. With `rng`, patterns get random texts.
    pub fn write(&self, tokens: &[TokenId], mut rng: Option<&mut Rng>) -> Option<String> {
        let text = |&token: &TokenId| match (&self.texts[token], &mut rng) {
            ((short, true), Some(rng)) => (0..ATTEMPTS)
                .find_map(|_| self.wander(token, rng))
                .or_else(|| short.clone()),
            ((short, _), _) => short.clone(),
        };
        let texts = tokens.iter().map(text).collect::<Option<Vec<_>>>()?;
        let joined = [" ", "", "\n", "\t"].map(|between| texts.join(between));
        joined.into_iter().find(|text| self.scans_as(text, tokens))
    }

    /// A few random characters, and then the shortest way on to `token`.
    fn wander(&self, token: TokenId, rng: &mut Rng) -> Option<String> {
        let (mut text, mut state) = (String::new(), 0);
        let mut found = None;
        for _ in 0..rng.usize(1..=4) {
            let mut edges = self.lexer.states[state].edges.clone();
            edges.retain(|&(class, _)| {
                self.characters[class]
                    .first()
                    .is_some_and(char::is_ascii_graphic)
            });
            rng.shuffle(&mut edges);
            let leads_there = |&(class, next): &(usize, usize)| {
                let longer = format!("{text}{}", rng.choice(&self.characters[class])?);
                Some((self.complete(longer.clone(), next, token)?, longer, next))
            };
            let Some((whole, longer, next)) = edges.iter().find_map(leads_there) else {
                break;
            };
            (found, text, state) = (Some(whole), longer, next);
        }
        found
    }

    /// The shortest text that begins with `text`, which leads to `state`, and scans as `token`.
    fn complete(&self, text: String, state: usize, token: TokenId) -> Option<String> {
        /// A keyword may take the first text that reaches a state, so a few more may pass.
        const VISITS: u8 = 3;
        let mut visits = vec![0; self.lexer.states.len()];
        let mut queue = VecDeque::from([(text, state)]);
        while let Some((text, state)) = queue.pop_front() {
            let state = &self.lexer.states[state];
            let accepts = |it: ll1_analysis::lexer::Accept| it.token == Some(token);
            if state.accept.is_some_and(accepts) && self.scans_as(&text, &[token]) {
                return Some(text);
            }
            let first =
                |&(class, next): &(usize, usize)| Some((*self.characters[class].first()?, next));
            let mut edges: Vec<_> = state.edges.iter().filter_map(first).collect();
            edges.sort_by_key(|&(character, _)| rank(character));
            for (character, next) in edges {
                if visits[next] < VISITS {
                    visits[next] += 1;
                    queue.push_back((format!("{text}{character}"), next));
                }
            }
        }
        None
    }

    fn scans_as(&self, text: &str, tokens: &[TokenId]) -> bool {
        let lexemes = scan(ScanTables::new(&self.encoded), &[], text);
        let kinds = lexemes.iter().map(|lexeme| usize::from(lexeme.kind));
        kinds.eq(tokens.iter().chain([&self.lexer.end]).map(|it| it.index()))
    }
}

/// For each class, its characters of the most readable sort that it has.
fn characters(lexer: &Lexer) -> Vec<Vec<char>> {
    /// Enough to cover ASCII.
    const FROM_EACH_RUN: usize = 128;
    let mut classes = vec![Vec::new(); lexer.alphabet.count()];
    for (run, class) in lexer.alphabet.runs() {
        classes[class].extend(run.take(FROM_EACH_RUN).filter_map(char::from_u32));
    }
    for characters in &mut classes {
        characters.sort_by_key(|&character| rank(character));
        let best = characters.first().map(|&character| rank(character).0);
        characters.retain(|&character| Some(rank(character).0) == best);
    }
    classes
}

fn rank(character: char) -> (u8, char) {
    let sort = match character {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' | '\n' => 5,
        _ if character.is_alphanumeric() => 4,
        _ => 6,
    };
    (sort, character)
}

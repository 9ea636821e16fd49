//! Writes text that scans as just the given tokens.

use std::collections::VecDeque;

use fastrand::Rng;
use ll1_analysis::analysis::Analysis;
use ll1_analysis::encode::Encoded;
use ll1_analysis::lexer::{Lexer, Role};
use ll1_analysis::model::{Id, IdVec, TokenId, TokenKind};
use ll1_runtime::scan::{Lexeme, ScanTables};

use crate::input::{scan, scan_in_context};

/// How many random texts are tried for a token before its shortest is taken.
const ATTEMPTS: usize = 8;

/// Writes the tokens of one grammar.
pub struct Writer<'a> {
    lexer: &'a Lexer,
    encoded: Encoded,
    /// The automaton of the ordinary tokens, and then that of each contender.
    automata: Vec<Automaton<'a>>,
    /// A short text for each token, and the automaton that has others.
    texts: IdVec<TokenId, (Option<String>, Option<usize>)>,
}

/// Finds texts that one automaton matches.
struct Automaton<'a> {
    lexer: &'a Lexer,
    encoded: Vec<u8>,
    /// The characters to use for each class, the most readable first.
    characters: Vec<Vec<char>>,
}

impl<'a> Writer<'a> {
    /// Finds a short text for each token of `analysis`, whose lexer is `lexer`.
    pub fn new(analysis: &Analysis, lexer: &'a Lexer) -> Self {
        let contenders = lexer.contenders.iter().map(|contender| &contender.lexer);
        let automata: Vec<_> = [lexer]
            .into_iter()
            .chain(contenders)
            .map(Automaton::new)
            .collect();
        let mut texts = IdVec::default();
        for (id, token) in analysis.written.grammar.tokens.iter() {
            let automaton = lexer.contextual(id).map_or(0, |contender| contender + 1);
            texts.push(match token.kind {
                TokenKind::Pattern(_) => (
                    automata[automaton].complete(String::new(), 0, id),
                    Some(automaton),
                ),
                TokenKind::Layout | TokenKind::End => (Some(String::new()), None),
                _ => (Some(token.name.clone()), None),
            });
        }
        Self {
            lexer,
            encoded: Encoded::new(analysis),
            automata,
            texts,
        }
    }

    /// A text for `tokens`, if one is found. With `rng`, patterns get random texts.
    pub fn write(&self, tokens: &[TokenId], mut rng: Option<&mut Rng>) -> Option<String> {
        let tokens: Vec<_> = tokens
            .iter()
            .copied()
            .filter(|&token| token != self.lexer.end)
            .collect();
        let text = |&token: &TokenId| match (&self.texts[token], &mut rng) {
            ((short, Some(automaton)), Some(rng)) => (0..ATTEMPTS)
                .find_map(|_| self.automata[*automaton].wander(token, rng))
                .or_else(|| short.clone()),
            ((short, _), _) => short.clone(),
        };
        let texts = tokens.iter().map(text).collect::<Option<Vec<_>>>()?;
        let ways = [
            (" ", false),
            (" ", true),
            ("", false),
            ("\n", false),
            ("\t", false),
        ];
        let mut joined = ways
            .into_iter()
            .map(|(between, hugs)| self.join(&tokens, &texts, between, hugs));
        joined.find(|text| are(&scan_in_context(&self.encoded, &[], text, true), &tokens))
    }

    /// `texts` in lines as layout asks, with `between` them. Nothing stands before an immediate
    /// token, nor beside a contextual one if it `hugs`.
    fn join(&self, tokens: &[TokenId], texts: &[String], between: &str, hugs: bool) -> String {
        let role = |token| {
            self.lexer
                .contextual(token)
                .map(|index| self.lexer.contenders[index].role)
        };
        let layout = self.lexer.layout.as_ref();
        let (mut joined, mut depth, mut previous) = (String::new(), 0_usize, None);
        for (&token, text) in tokens.iter().zip(texts) {
            match layout.and_then(|layout| layout.block) {
                _ if layout.is_some_and(|layout| layout.newline == token) => {
                    joined.push('\n');
                    previous = None;
                }
                Some([indent, _]) if token == indent => depth += 1,
                Some([_, dedent]) if token == dedent => depth = depth.saturating_sub(1),
                _ => {
                    match previous.replace(token) {
                        None => joined += &"    ".repeat(depth),
                        _ if role(token) == Some(Role::Immediate) => {}
                        Some(previous) if hugs && role(token).or(role(previous)).is_some() => {}
                        Some(_) => joined += between,
                    }
                    joined += text;
                }
            }
        }
        joined
    }
}

/// Whether `lexemes` are `tokens` and then the end of input.
fn are(lexemes: &[Lexeme], tokens: &[TokenId]) -> bool {
    let kinds = lexemes[..lexemes.len() - 1]
        .iter()
        .map(|lexeme| usize::from(lexeme.kind));
    kinds.eq(tokens.iter().map(|token| token.index()))
}

impl<'a> Automaton<'a> {
    fn new(lexer: &'a Lexer) -> Self {
        Self {
            lexer,
            encoded: lexer.encode(),
            characters: characters(lexer),
        }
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
            if state
                .accept
                .is_some_and(|accept| accept.token == Some(token))
                && self.scans_as(&text, token)
            {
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

    fn scans_as(&self, text: &str, token: TokenId) -> bool {
        are(&scan(ScanTables::new(&self.encoded), &[], text), &[token])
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

//! The tokens that depend on their position: `contextual`, `immediate` and `layout`.
//!
//! Where a contextual token is a candidate, its own automaton is run on the text. If it matches, it
//! must still beat the ordinary candidates, and a literal must not split a word. So each ordinary
//! token that could decide either question gets an automaton of its own too.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::nearest::nearest;
use ll1_syntax::order::OrderBy;
use ll1_syntax::{Syntax, Terminal};

use super::neighbours::Neighbours;
use super::pattern::Pattern;
use super::subsets::Subsets;
use super::{Lexer, TooLarge};
use crate::model::{Grammar, IdVec, TokenId, TokenKind};

/// Where a token is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Where it can come next, and only straight after the last token.
    Immediate,
    /// Where it can come next.
    Contextual,
    /// Everywhere.
    Ordinary,
}

/// A token that takes part in the longest match among the candidates.
#[derive(Clone, Debug)]
pub struct Contender {
    /// The token.
    pub token: TokenId,
    /// How it was declared.
    pub role: Role,
    /// The automaton of this token alone.
    pub lexer: Lexer,
    /// The ordinary contenders that may be candidates beside it and beat it.
    pub beaten_by: Vec<usize>,
    /// If it is a literal, the ordinary contenders with names that match all of it.
    pub words: Vec<usize>,
}

/// The tokens of a `layout` block.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The end of a line.
    pub newline: TokenId,
    /// The start and the end of an indented block.
    pub block: Option<[TokenId; 2]>,
    /// The pairs between which a line end counts for nothing.
    pub brackets: Vec<[TokenId; 2]>,
}

impl Layout {
    pub(super) fn new(
        syntax: &Syntax,
        grammar: &Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let written = syntax.scanning.layout.as_ref()?;
        let made = |name: &str| {
            let is_it = |id: &TokenId| {
                let token = &grammar.tokens[*id];
                token.kind == TokenKind::Layout && token.name == name
            };
            grammar.tokens.ids().find(is_it)
        };
        let (mut brackets, mut seen) = (Vec::new(), Vec::new());
        for pair in &written.brackets {
            let mut tokens = Vec::new();
            for terminal in pair {
                let Some(token) = resolve(terminal, grammar, diagnostics) else {
                    continue;
                };
                if seen.contains(&token) {
                    let message = format!("`{}` is among the brackets twice", terminal.name.text);
                    let note = "each bracket must either open or close, since they are counted";
                    let error = Diagnostic::error(Kind::Token, terminal.name.span, message);
                    diagnostics.push(error.note(note));
                }
                seen.push(token);
                tokens.push(token);
            }
            brackets.extend(<[TokenId; 2]>::try_from(tokens));
        }
        let block = match &written.block {
            Some([indent, dedent]) => Some([made(&indent.text)?, made(&dedent.text)?]),
            None => None,
        };
        Some(Self {
            newline: made(&written.newline.text)?,
            block,
            brackets,
        })
    }

    /// Whether it makes `token`.
    pub fn makes(&self, token: TokenId) -> bool {
        token == self.newline || self.block.is_some_and(|block| block.contains(&token))
    }
}

/// The role of each token.
pub(super) struct Roles(IdVec<TokenId, Role>);

impl Roles {
    pub fn new(syntax: &Syntax, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut roles = grammar.tokens.map(|_| Role::Ordinary);
        for declared in &syntax.scanning.contextual {
            let Some(token) = resolve(&declared.terminal, grammar, diagnostics) else {
                continue;
            };
            // An immediate token is contextual too, so it may be declared as both.
            if roles[token] != Role::Immediate {
                roles[token] = if declared.immediate {
                    Role::Immediate
                } else {
                    Role::Contextual
                };
            }
            if let TokenKind::Pattern(index) = grammar.tokens[token].kind
                && let Some(prefer) = syntax.tokens[index].prefer
            {
                let name = &declared.terminal.name;
                let message = format!(
                    "`#[prefer]` cannot apply to `{}`, which is contextual",
                    name.text
                );
                let error = Diagnostic::error(Kind::Token, prefer, message)
                    .related(name.span, "declared here")
                    .help(
                        "leave it out: a contextual token already beats all that cannot come next",
                    );
                diagnostics.push(error);
            }
        }
        Self(roles)
    }

    pub fn has_contextual(&self) -> bool {
        self.0.values().any(|&role| role != Role::Ordinary)
    }

    pub fn of(&self, pattern: &Pattern) -> Role {
        pattern
            .accept
            .token
            .map_or(Role::Ordinary, |token| self.0[token])
    }

    /// `patterns` as they meet among the candidates: an immediate token wins a tie, and `#[prefer]`
    /// has no say.
    pub fn rank(&self, patterns: &[Pattern]) -> Vec<Pattern> {
        let mut ranked = patterns.to_vec();
        ranked.order_by(|pattern| self.of(pattern) != Role::Immediate);
        for pattern in &mut ranked {
            pattern.wins_outright = false;
        }
        ranked
    }

    /// The contenders among `ranked`, whose automaton is `all`.
    pub fn contenders(
        &self,
        ranked: &[Pattern],
        all: &Subsets,
        neighbours: &Neighbours<'_>,
    ) -> Result<Vec<Contender>, TooLarge> {
        let mut meets = vec![(Vec::new(), Vec::new()); ranked.len()];
        let mut contends = vec![false; ranked.len()];
        for (index, pattern) in ranked.iter().enumerate() {
            let Some(token) = pattern
                .accept
                .token
                .filter(|_| self.of(pattern) != Role::Ordinary)
            else {
                continue;
            };
            contends[index] = true;
            let (beside, [ties, outruns]) =
                (neighbours.beside(token), overlaps(all, index, ranked.len()));
            let (beaten_by, words) = &mut meets[index];
            for (other, ordinary) in ranked.iter().enumerate() {
                let (Some(token), Role::Ordinary) = (ordinary.accept.token, self.of(ordinary))
                else {
                    continue;
                };
                if beside.contains(token) && (outruns[other] || ties[other] && other < index) {
                    beaten_by.push(other);
                    contends[other] = true;
                }
                if pattern.literal.is_some()
                    && ordinary.literal.is_none()
                    && ties[other]
                    && outruns[other]
                {
                    words.push(other);
                    contends[other] = true;
                }
            }
        }
        let (mut numbers, mut count) = (Vec::new(), 0);
        for &contends in &contends {
            numbers.push(count);
            count += usize::from(contends);
        }
        let mut contenders = Vec::new();
        for (index, (mut beaten_by, mut words)) in meets.into_iter().enumerate() {
            let pattern = &ranked[index];
            let (Some(token), true) = (pattern.accept.token, contends[index]) else {
                continue;
            };
            for other in beaten_by.iter_mut().chain(&mut words) {
                *other = numbers[*other];
            }
            let lexer = Lexer::alone(pattern, neighbours.grammar().end())?;
            contenders.push(Contender {
                token,
                role: self.of(pattern),
                lexer,
                beaten_by,
                words,
            });
        }
        Ok(contenders)
    }
}

/// For each pattern, whether it matches a text that `pattern` does; and whether it matches one of
/// which `pattern` matches only the start.
fn overlaps(all: &Subsets, pattern: usize, count: usize) -> [Vec<bool>; 2] {
    let [mut ties, mut outruns] = [vec![false; count], vec![false; count]];
    let (mut is_seen, mut pending) = (vec![false; all.states.len()], Vec::new());
    for state in all.states.iter().filter(|state| state.has(pattern)) {
        for found in &state.matches {
            ties[found.pattern] = true;
        }
        pending.push(state);
    }
    while let Some(state) = pending.pop() {
        for &(_, target) in &state.edges {
            if !std::mem::replace(&mut is_seen[target], true) {
                for found in &all.states[target].matches {
                    outruns[found.pattern] = true;
                }
                pending.push(&all.states[target]);
            }
        }
    }
    [ties, outruns]
}

/// The token with a pattern or a text that `terminal` names.
fn resolve(
    terminal: &Terminal,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<TokenId> {
    let Terminal { name, literal } = terminal;
    let (mut names, mut spelled) = (Vec::new(), None);
    for (id, token) in grammar.tokens.iter() {
        let is_text = matches!(token.kind, TokenKind::Literal | TokenKind::Spelled);
        if token.name != name.text || token.kind == TokenKind::End {
            names.extend((is_text == *literal).then_some(&*token.name));
        } else if token.kind == TokenKind::Layout && !literal {
            let message = format!("`{}` is made by `layout`, and matches no text", name.text);
            diagnostics.push(Diagnostic::error(Kind::Token, name.span, message));
            return None;
        } else if is_text == *literal {
            return Some(id);
        } else if is_text {
            spelled = Some(id);
        }
    }
    if spelled.is_some() {
        return spelled;
    }
    let is_rule = grammar.rules.values().any(|rule| rule.name == name.text);
    let message = match (literal, is_rule) {
        (true, _) => format!("no rule uses the literal {:?}", name.text),
        (false, true) => format!("`{}` is a rule, and only a token can stand here", name.text),
        (false, false) => format!("there is no token named `{}`", name.text),
    };
    let mut error = Diagnostic::error(Kind::Name, name.span, message);
    if let Some(near) = nearest(&name.text, names) {
        error = error.help(format!("did you mean `{near}`?"));
    }
    diagnostics.push(error);
    None
}

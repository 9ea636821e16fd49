//! Parts of a grammar in; phrases for messages out, which name only what the user wrote.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::{
    Grammar, Production, ProductionId, RuleId, RuleKind, Symbol, TokenId, TokenSet,
};
use ll1_analysis::table::Table;
use ll1_syntax::source::{Sources, Span};

use crate::evidence::{Ambiguity, Tree};

/// Notes are broken at this many characters, to fit 100 columns after a front end's heading.
pub(super) const WIDTH: usize = 86;

/// Quoted grammar text is cut to this many characters.
const MAX_QUOTED: usize = 48;

/// The most names in a list.
const MAX_LISTED: usize = 6;

/// An analysed grammar, with the text that it was read from.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub(super) sources: &'a Sources,
    pub(super) analysis: &'a Analysis,
    /// The table on which conflicts are judged.
    pub(super) table: &'a Table,
    /// That table's grammar.
    pub(super) grammar: &'a Grammar,
    /// The grammar as written.
    pub(super) written: &'a Grammar,
}

/// One way on from a point of doubt, with the place of the alternative, option or repetition.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    Alternative(Span),
    Empty,
    Enter(Span),
    Skip(Span),
    Repeat(Span),
    Stop(Span),
    /// To end an alternative that rewriting joined with a longer one.
    End(Span),
    /// To take no more operators, or no more rounds of what was left recursion.
    EndRule(RuleId),
}

impl<'a> Words<'a> {
    pub(super) fn new(sources: &'a Sources, analysis: &'a Analysis) -> Self {
        let table = analysis.parser();
        Self {
            sources,
            analysis,
            table,
            grammar: &table.grammar,
            written: &analysis.written.grammar,
        }
    }

    pub(super) fn owner(self, rule: RuleId) -> RuleId {
        self.grammar.rules[rule].owner
    }

    /// Whether the user has a name for `symbol`.
    pub(super) fn is_named(self, symbol: Symbol) -> bool {
        symbol.rule().is_none_or(|rule| self.owner(rule) == rule)
    }

    /// The written rule that `rule` is, or is part of.
    pub(super) fn rule(self, rule: RuleId) -> String {
        format!("`{}`", self.grammar.rules[self.owner(rule)].name)
    }

    /// A token, a named rule, or the text of a part.
    pub(super) fn symbol(self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) if self.grammar.rules[rule].kind.is_part() => {
                self.quote(self.grammar.rules[rule].span)
            }
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    pub(super) fn token(self, token: TokenId) -> String {
        if token == self.grammar.end() {
            return "the end of input".to_owned();
        }
        format!("`{}`", self.spell(&[token]))
    }

    pub(super) fn tokens(self, tokens: &TokenSet) -> String {
        list(tokens.iter().map(|token| self.token(token)))
    }

    /// Tokens as input, with blanks between them.
    pub(super) fn spell(self, tokens: &[TokenId]) -> String {
        let spell = |&token: &TokenId| match &self.grammar.tokens[token].name {
            name if name.contains(|c: char| c.is_whitespace() || c.is_control()) => {
                format!("{name:?}")
            }
            name => name.clone(),
        };
        tokens.iter().map(spell).collect::<Vec<_>>().join(" ")
    }

    /// A whole input, in quotes.
    pub(super) fn sentence(self, tokens: &[TokenId]) -> String {
        match tokens {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", cut(self.spell(tokens), WIDTH - 4)),
        }
    }

    /// The text at `span`, in quotes.
    pub(super) fn quote(self, span: Span) -> String {
        format!("`{}`", self.text(span))
    }

    /// The whole written alternative that holds `span`: `` `S -> a b` ``.
    pub(super) fn alternative_at(self, span: Span) -> String {
        let holds = |it: &&Production| it.span.contains(span) && self.owner(it.rule) == it.rule;
        match self.written.productions.values().find(holds) {
            Some(it) => format!(
                "`{} -> {}`",
                self.written.rules[it.rule].name,
                self.text(it.span)
            ),
            None => self.quote(span),
        }
    }

    /// What it means, in the user's rules, to take one production.
    pub(super) fn choice(self, id: ProductionId) -> Choice {
        let production = &self.grammar.productions[id];
        let rule = &self.grammar.rules[production.rule];
        let is_empty = production.symbols.is_empty();
        let mut written = self.written.productions.values();
        let Some(original) = written.find(|it| it.span == production.span) else {
            return Choice::EndRule(production.rule);
        };
        let part = if rule.kind.is_part() {
            rule
        } else {
            &self.written.rules[original.rule]
        };
        let is_operator = production.span != part.span && part.productions.len() <= 2;
        match (part.kind, is_empty) {
            (RuleKind::Optional, false) if is_operator => Choice::Enter(part.span),
            (RuleKind::Optional, true) => Choice::Skip(part.span),
            (RuleKind::More | RuleKind::Items, false) if is_operator => Choice::Repeat(part.span),
            (RuleKind::More | RuleKind::Items, true) => Choice::Stop(part.span),
            _ if original.symbols.is_empty() => Choice::Empty,
            (RuleKind::Written | RuleKind::Instance, true) => Choice::End(production.span),
            _ => Choice::Alternative(production.span),
        }
    }

    /// The choice of one production, as a noun.
    pub(super) fn rival(self, id: ProductionId) -> String {
        match self.choice(id) {
            Choice::Alternative(span) => self.quote(span),
            Choice::Empty => "the empty alternative".to_owned(),
            Choice::Enter(span) => format!("entering {}", self.quote(span)),
            Choice::Skip(span) => format!("skipping {}", self.quote(span)),
            Choice::Repeat(span) => format!("going on with {}", self.quote(span)),
            Choice::Stop(span) => format!("leaving {}", self.quote(span)),
            Choice::End(span) => format!("ending {}", self.quote(span)),
            Choice::EndRule(rule) => format!("ending {}", self.rule(rule)),
        }
    }

    /// The choice of one production, as what the parser does.
    pub(super) fn act(self, id: ProductionId) -> String {
        match self.choice(id) {
            Choice::Alternative(_) | Choice::Empty => format!("takes {}", self.rival(id)),
            Choice::Enter(span) => format!("enters {}", self.quote(span)),
            Choice::Skip(span) => format!("skips {}", self.quote(span)),
            Choice::Repeat(span) => format!("goes on with {}", self.quote(span)),
            Choice::Stop(span) => format!("leaves {}", self.quote(span)),
            Choice::End(span) => format!("ends {}", self.quote(span)),
            Choice::EndRule(rule) => format!("ends {}", self.rule(rule)),
        }
    }

    /// What stopped `#[rewrite]` in any of `rules`.
    pub(super) fn refusal(self, rules: &[RuleId], is_ambiguous: bool) -> Option<String> {
        let mut refusals = self.analysis.refusals.iter();
        let refusal = refusals.find(|it| rules.iter().any(|&rule| self.owner(rule) == it.rule))?;
        let reason = match is_ambiguous {
            true => "it would have to pick one of the trees".to_owned(),
            false => refusal.reason.to_string(),
        };
        let rule = self.rule(refusal.rule);
        Some(wrap(&format!("rewriting could not mend {rule}: {reason}")))
    }

    /// The sentence and its two trees. Large trees keep only the nodes in which they differ.
    pub(super) fn ambiguity(self, ambiguity: &Ambiguity) -> String {
        let [one, other] = &ambiguity.trees;
        if one == other {
            let sentence = self.sentence(&ambiguity.sentence);
            return wrap(&format!(
                "the grammar is ambiguous: {sentence} has two derivations, though with the same tree"
            ));
        }
        let show = |trees: [&Tree; 2]| trees.map(|tree| tree.display(self.grammar));
        let (mut trees, mut aside) = (show([one, other]), "");
        if trees.iter().any(|tree| tree.chars().count() > WIDTH - 4) {
            let pruned = show([&one.without_nodes_of(other), &other.without_nodes_of(one)]);
            if pruned[0] != pruned[1] {
                (trees, aside) = (pruned, ", shown only where they differ");
            }
        }
        let [one, other] = around_difference(&trees);
        let sentence = self.sentence(&ambiguity.sentence);
        let heading = wrap(&format!(
            "the grammar is ambiguous: {sentence} has two trees{aside}"
        ));
        format!("{heading}\n    {one}\n    {other}")
    }

    /// The text at `span`, on one short line.
    pub(super) fn text(self, span: Span) -> String {
        let words: Vec<_> = self
            .sources
            .text(span)
            .split_whitespace()
            .take(MAX_QUOTED)
            .collect();
        cut(words.join(" "), MAX_QUOTED)
    }
}

/// `a`, `a and b`, `a, b and c`, or the first few and a count.
pub(super) fn list(names: impl IntoIterator<Item = String>) -> String {
    let mut names: Vec<_> = names.into_iter().collect();
    if names.len() > MAX_LISTED {
        let rest = names.drain(MAX_LISTED - 1..).count();
        names.push(format!("{rest} more"));
    }
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Breaks prose into lines, never inside backquotes.
pub(super) fn wrap(text: &str) -> String {
    let (mut lines, mut phrase) = (vec![String::new()], String::new());
    let mut words = text.split(' ').peekable();
    while let Some(word) = words.next() {
        phrase.push_str(word);
        if phrase.matches('`').count() % 2 == 1 && words.peek().is_some() {
            phrase.push(' ');
            continue;
        }
        let phrase = std::mem::take(&mut phrase);
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = phrase,
            Some(line) if line.chars().count() + phrase.chars().count() < WIDTH => {
                line.extend([" ", &phrase])
            }
            _ => lines.push(phrase),
        }
    }
    lines.join("\n")
}

/// `text`, or about `limit` characters of it, ending with a whole word if one is near.
fn cut(mut text: String, limit: usize) -> String {
    if let Some((at, _)) = text.char_indices().nth(limit) {
        let word = text[..at].rfind(' ').filter(|&blank| blank > at / 2);
        text.replace_range(word.map_or(at, |blank| blank + 1).., "…");
    }
    text
}

/// Two lines cut to the width of a note, so that the place where they part stays in view.
fn around_difference(lines: &[String; 2]) -> [String; 2] {
    let same = lines[0]
        .chars()
        .zip(lines[1].chars())
        .take_while(|(one, other)| one == other)
        .count();
    let fits = lines.iter().all(|line| line.chars().count() <= WIDTH - 4);
    let skipped = if fits {
        0
    } else {
        let far = lines[0].chars().take(same.saturating_sub(WIDTH / 4));
        let blanks = far.enumerate().filter(|&(_, it)| it == ' ');
        blanks.last().map_or(0, |(at, _)| at)
    };
    lines.each_ref().map(|line| {
        let rest: String = line.chars().skip(skipped).collect();
        cut(
            format!("{}{rest}", if skipped > 0 { "…" } else { "" }),
            WIDTH - 4,
        )
    })
}

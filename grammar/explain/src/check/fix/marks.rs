//! Fixes that keep the rules and add a mark: `#[rewrite]`, a preference, `%%` or a guard.

use ll1_analysis::model::{ProductionId, RuleId, RuleKind};
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::order::{OrderBy, distinct};
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Count, Item, Repeat, Syntax, Term, TermKind};

use super::{Advice, Mender, Proposal, insertion};
use crate::check::clash::subject;
use crate::check::conflict::{Conflict, ConflictKind};
use crate::check::words::{list, wrap};

impl Mender<'_> {
    /// `#[rewrite]` on each of `rules`, or `#![rewrite]` if any is in text.
    pub(super) fn rewrite_mark(&self, rules: &[RuleId]) -> Option<Proposal> {
        let mut proposal = self.marked_for_rewriting(rules)?;
        proposal.advice.help = wrap(&format!(
            "{}: ll1 then rewrites it for you, and actions, values and trees stay as written",
            proposal.advice.help
        ));
        Some(proposal)
    }

    /// `#[prefer]` or `#[greedy]` on the rival that reads most, after any `rewritten` rules are
    /// marked.
    pub(super) fn preference(
        &self,
        conflict: &Conflict,
        echoes: &[Conflict],
        rewritten: &[RuleId],
    ) -> Option<Proposal> {
        let words = self.words;
        let winner = self.winner(conflict)?;
        let in_tokens = self.is_in_tokens(self.span_of(winner));
        let mut proposal = self.unchanged();
        if !rewritten.is_empty() {
            proposal = self.marked_for_rewriting_as(rewritten, true)?;
            proposal.advice.help += " and ";
        }
        let others = echoes
            .iter()
            .filter(|it| !it.productions.contains(&winner))
            .filter_map(|it| self.winner(it));
        let spans = distinct(others.chain([winner]).map(|id| self.span_of(id)).collect());
        let mut marks = Vec::new();
        for span in spans {
            let (attribute, before) = prefer(&mut proposal.syntax, span)?;
            proposal
                .advice
                .edits
                .push(insertion(before, format!("{attribute} ")));
            marks.push(format!("`{attribute}` before {}", words.quote(before)));
        }
        let Advice { help, edits } = &mut proposal.advice;
        edits.order_by(|edit| edit.span);
        let count = marks.len();
        marks.dedup();
        let each = if marks.len() < count {
            " at each place"
        } else {
            ""
        };
        let advice = format!(
            "{help}put {}{each}: {}",
            list(marks),
            self.meaning(conflict, winner, rewritten)
        );
        *help = match in_tokens {
            true => advice,
            false => {
                format!("text cannot mark a preference, but in the token form you could {advice}")
            }
        };
        edits.retain(|_| in_tokens);
        Some(proposal)
    }

    /// `#![greedy]`, the one preference that a grammar in text can have.
    pub(super) fn greedy_option(
        &self,
        conflict: &Conflict,
        rewritten: &[RuleId],
    ) -> Option<Proposal> {
        let winner = self.winner(conflict)?;
        let repeats = matches!(
            self.words.grammar.rules[conflict.rule].kind,
            RuleKind::Optional | RuleKind::More | RuleKind::Rewritten
        );
        if self.is_in_tokens(self.span_of(winner)) || !repeats && rewritten.is_empty() {
            return None;
        }
        let mut proposal = self.unchanged();
        proposal.syntax.options.greedy = true;
        proposal.syntax.options.rewrite |= !rewritten.is_empty();
        let (options, flags) = match rewritten {
            [] => ("`#![greedy]`", ", or give the command `--greedy`"),
            _ => ("`#![rewrite]` and `#![greedy]`", ""),
        };
        let meaning = self.meaning(conflict, winner, rewritten);
        proposal.advice.help =
            format!("put {options} before the grammar in `ll1_grammar!`{flags}: {meaning}");
        Some(proposal)
    }

    /// `X ("," X)* ","?` and `X+ % "," ","?` as `X+ %% ","`.
    pub(super) fn trailing_separator(&self, conflict: &Conflict) -> Option<Proposal> {
        let part = &self.words.grammar.rules[conflict.rule];
        if part.kind != RuleKind::More
            || conflict.kind != ConflictKind::FirstFollow
            || !self.is_in_tokens(part.span)
        {
            return None;
        }
        let mut proposal = self.unchanged();
        let mut replaced = None;
        for_each_alternative(&mut proposal.syntax, &mut |alternative| {
            if let Some(at) = alternative
                .items
                .iter()
                .position(|it| it.term.span == part.span)
            {
                replaced = join_separator(&mut alternative.items, at);
            }
        });
        let (span, item, separator) = replaced?;
        let sources = self.words.sources;
        let text = format!("{}+ %% {}", sources.text(item), sources.text(separator));
        let help = format!(
            "replace {} with `{text}`: `%%` allows a separator after the last item",
            self.words.quote(span)
        );
        proposal.advice = Advice {
            help: wrap(&help),
            edits: vec![Edit { span, text }],
        };
        Some(proposal)
    }

    /// A guard on the first rival that reads a token. Only the user can write its test.
    pub(super) fn guard(&self, conflict: &Conflict) -> Option<Proposal> {
        let words = self.words;
        let reads_input = |&id: &ProductionId| !words.grammar.productions[id].symbols.is_empty();
        let index = conflict
            .productions
            .iter()
            .position(reads_input)
            .filter(|_| conflict.productions.len() == 2)?;
        let span = self.span_of(conflict.productions[index]);
        let mut proposal = self.unchanged();
        let mut place = None;
        for_each_alternative(&mut proposal.syntax, &mut |alternative| {
            if alternative.span == span {
                alternative.guard = Some(span);
                place = Some(format!(
                    "put a guard, `if(|ahead| …)`, before {}",
                    words.quote(span)
                ));
            }
            for repeat in
                repeats(alternative).filter(|it| it.operator == span && it.separator.is_none())
            {
                let item = Item {
                    binding: None,
                    term: repeat.term.clone(),
                };
                let guarded = Alternative {
                    items: vec![item],
                    guard: Some(span),
                    span: repeat.term.span,
                    ..Alternative::default()
                };
                place = Some(format!(
                    "add a guard, as in `(if(|ahead| …) {}){}`",
                    words.text(repeat.term.span),
                    repeat.count
                ));
                repeat.term.kind = TermKind::Group(vec![guarded], None);
            }
        });
        let reads = match conflict.lookahead() {
            Some(tokens) => format!("it need only look as far as `ahead.token({})`", tokens - 1),
            None => "it can read the parser's state, and `ahead.token(n)` for any n".to_owned(),
        };
        let other = words.act(conflict.productions[1 - index]);
        proposal.advice.help = format!(
            "{}: {reads}, and where it is false the parser {other}",
            place?
        );
        Some(proposal)
    }

    pub(super) fn unchanged(&self) -> Proposal {
        let advice = Advice {
            help: String::new(),
            edits: Vec::new(),
        };
        Proposal {
            syntax: self.syntax.clone(),
            new_rules: Vec::new(),
            advice,
        }
    }

    fn marked_for_rewriting(&self, rules: &[RuleId]) -> Option<Proposal> {
        let in_tokens = rules
            .iter()
            .all(|&rule| self.is_in_tokens(self.words.grammar.rules[rule].span));
        self.marked_for_rewriting_as(rules, in_tokens)
    }

    /// `None` if all of `rules` are marked already.
    fn marked_for_rewriting_as(&self, rules: &[RuleId], in_tokens: bool) -> Option<Proposal> {
        let unmarked = rules
            .iter()
            .filter(|&&rule| !self.words.written.rules[rule].rewrite);
        let mut definitions: Vec<_> = unmarked
            .filter_map(|&rule| self.definitions(rule).next())
            .collect();
        definitions.dedup_by_key(|it| it.span);
        definitions.first()?;
        let mut proposal = self.unchanged();
        if !in_tokens {
            proposal.syntax.options.rewrite = true;
            proposal.advice.help =
                "put `#![rewrite]` before the grammar in `ll1_grammar!`".to_owned();
            return Some(proposal);
        }
        for rule in &mut proposal.syntax.rules {
            rule.rewrite |= definitions.iter().any(|it| it.span == rule.span);
        }
        let names = list(definitions.iter().map(|it| format!("`{}`", it.name.text)));
        let edits = definitions
            .iter()
            .map(|it| insertion(it.span, format!("#[rewrite]{}", self.separator_at(it.span))));
        proposal.advice = Advice {
            help: format!("put `#[rewrite]` on {names}"),
            edits: edits.collect(),
        };
        Some(proposal)
    }

    /// Of the two rivals in an ambiguity, the one that reads the token, or else the longer.
    pub(super) fn winner(&self, conflict: &Conflict) -> Option<ProductionId> {
        let (table, token) = (self.words.table, subject(conflict));
        let reach = |&id: &ProductionId| {
            let symbols = &table.grammar.productions[id].symbols;
            (table.sets.first_of(symbols).contains(token), symbols.len())
        };
        let rivals = conflict
            .ambiguity()
            .map_or(&conflict.productions[..], |it| &it.rivals);
        rivals
            .iter()
            .rev()
            .copied()
            .max_by_key(reach)
            .filter(|id| reach(id).1 > 0)
    }

    /// What it does to prefer `winner`. Rewriting puts the choice off to some later token.
    fn meaning(&self, conflict: &Conflict, winner: ProductionId, rewritten: &[RuleId]) -> String {
        let (tokens, act) = (self.words.tokens(&conflict.tokens), self.words.act(winner));
        match rewritten {
            [] => format!("on {tokens} the parser then always {act}"),
            _ => format!("where the next token fits both, the parser then {act}"),
        }
    }
}

/// Marks the alternative or the operator at `span`. Gives the attribute, and what it stands before.
fn prefer(syntax: &mut Syntax, span: Span) -> Option<(&'static str, Span)> {
    let mut mark = None;
    for_each_alternative(syntax, &mut |alternative| {
        if alternative.span == span && alternative.prefer.is_none() && !alternative.items.is_empty()
        {
            alternative.prefer = Some(span);
            mark = Some(("#[prefer]", span));
        }
        for repeat in alternative.items.iter_mut().map(|item| &mut item.term) {
            if let TermKind::Repeat(it) = &mut repeat.kind
                && it.operator == span
            {
                it.greedy = Some(span);
                mark = Some(("#[greedy]", repeat.span));
            }
        }
    });
    mark
}

/// Makes one `%%` list of the list at `at` and the optional separator after it. Gives the place of
/// all that was replaced, of the list's item, and of its separator.
fn join_separator(items: &mut Vec<Item>, at: usize) -> Option<(Span, Span, Span)> {
    let unbound = |item: &Item| item.binding.is_none().then(|| item.term.clone());
    let same = |one: &Term, other: &Term| one.to_string() == other.to_string();
    let last = unbound(items.get(at + 1)?)?;
    let (TermKind::Repeat(list), TermKind::Repeat(option)) = (&items[at].term.kind, &last.kind)
    else {
        return None;
    };
    let (first, item, separator) = match (&list.separator, list.count, &list.term.kind) {
        (Some(separator), Count::OneOrMore, _) if !list.trailing => {
            (at, list.term.clone(), separator.clone())
        }
        (None, Count::ZeroOrMore, TermKind::Group(alternatives, None))
            if items[at].binding.is_none() =>
        {
            let [
                Alternative {
                    items: pair,
                    action: None,
                    guard: None,
                    ..
                },
            ] = &alternatives[..]
            else {
                return None;
            };
            let [separator, item] = &pair[..] else {
                return None;
            };
            let head = unbound(&items[at.checked_sub(1)?])?;
            let is_single = matches!(head.kind, TermKind::Name(..) | TermKind::Literal(_));
            (
                at - 1,
                unbound(item).filter(|it| is_single && same(it, &head))?,
                unbound(separator)?,
            )
        }
        _ => return None,
    };
    if option.count != Count::Optional
        || !same(&option.term, &separator)
        || matches!(separator.kind, TermKind::Repeat(_))
    {
        return None;
    }
    let places = (
        items[first].term.span.to(last.span),
        item.span,
        separator.span,
    );
    let list = Repeat {
        term: item,
        count: Count::OneOrMore,
        separator: Some(separator),
        trailing: true,
        ..list.as_ref().clone()
    };
    items[first].term = Term {
        kind: TermKind::Repeat(Box::new(list)),
        span: places.0,
    };
    items.drain(first + 1..=at + 1);
    Some(places)
}

fn repeats(alternative: &mut Alternative) -> impl Iterator<Item = &mut Repeat> {
    alternative
        .items
        .iter_mut()
        .filter_map(|item| match &mut item.term.kind {
            TermKind::Repeat(repeat) => Some(repeat.as_mut()),
            _ => None,
        })
}

/// Calls `visit` on each alternative of a rule or group, outer ones first.
fn for_each_alternative(syntax: &mut Syntax, visit: &mut dyn FnMut(&mut Alternative)) {
    let mut alternatives: Vec<_> = syntax
        .rules
        .iter_mut()
        .flat_map(|it| &mut it.alternatives)
        .collect();
    while let Some(alternative) = alternatives.pop() {
        visit(alternative);
        let mut terms: Vec<_> = alternative
            .items
            .iter_mut()
            .map(|item| &mut item.term)
            .collect();
        while let Some(term) = terms.pop() {
            match &mut term.kind {
                TermKind::Literal(_) => {}
                TermKind::Name(_, arguments) => terms.extend(arguments),
                TermKind::Group(inner, _) => alternatives.extend(inner),
                TermKind::Repeat(repeat) => {
                    terms.extend(repeat.separator.iter_mut().chain([&mut repeat.term]))
                }
            }
        }
    }
}

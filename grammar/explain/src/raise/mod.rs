//! Turns a plain BNF grammar back into definitions that a person could have written.
//!
//! This undoes lowering, for the language alone: groups, options and lists that still have their
//! shape are EBNF again, and any other rule gets a name. Types, actions and labels are not kept.

mod simplify;

use ll1_analysis::graph;
use ll1_analysis::graph::Components;
use ll1_analysis::model::{Grammar, Id, IdVec, Production, RuleId, RuleKind, Symbol, TokenKind};
use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Set;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Count, Definition, Item, Name, Repeat, Syntax, Term, TermKind};

use self::simplify::simplified;

/// A part that is used twice is named rather than copied if it holds more terms than this.
const MAX_COPY: usize = 64;

/// `syntax` with the rules of `grammar`, which was lowered from it and perhaps rewritten.
pub fn syntax(syntax: &Syntax, grammar: &Grammar, primes: bool) -> Syntax {
    let rules = definitions(grammar, primes)
        .into_iter()
        .map(|(_, definition)| definition);
    Syntax {
        rules: rules.collect_vec(),
        ..syntax.clone()
    }
}

/// One definition for each rule that has productions and needs a name, each written rule before
/// those made from it. New rules are named `E'` and `E''` with `primes`, or else `E1` and `E2`.
pub fn definitions(grammar: &Grammar, primes: bool) -> Vec<(RuleId, Definition)> {
    let grammar = &simplified(grammar);
    let shapes: IdVec<RuleId, Shape> = grammar
        .rules
        .ids()
        .map(|rule| shape(grammar, rule))
        .collect();
    let mentions: IdVec<RuleId, Vec<RuleId>> = shapes
        .iter()
        .map(|(rule, shape)| match shape {
            Shape::List(list) => [Some(list.item), list.separator]
                .into_iter()
                .flatten()
                .filter_map(Symbol::rule)
                .collect_vec(),
            Shape::Choice => grammar
                .productions_of(rule)
                .flat_map(Production::rules)
                .collect_vec(),
        })
        .collect();
    let is_part = |rule: RuleId| grammar.rules[rule].kind.is_part();
    let used = graph::reachable(
        &mentions,
        grammar.rules.ids().filter(|&rule| !is_part(rule)),
    );
    let parts = mentions.map(|rules| {
        rules
            .iter()
            .copied()
            .filter(|&rule| is_part(rule))
            .collect_vec()
    });
    let (cycles, callers) = (Components::new(&parts), graph::reversed(&parts));
    let mut named: IdVec<RuleId, bool> = parts
        .ids()
        .map(|rule| !is_part(rule) || cycles.is_cyclic(rule))
        .collect();
    let inner_first = cycles
        .members
        .iter()
        .flatten()
        .copied()
        .filter(|&rule| used[rule])
        .collect_vec();
    let mut sizes = grammar.rules.map(|_| 1);
    for &rule in &inner_first {
        let size = 1 + parts[rule].iter().map(|&part| sizes[part]).sum::<usize>();
        named[rule] |=
            size > MAX_COPY && callers[rule].iter().filter(|&&caller| used[caller]).count() > 1;
        sizes[rule] = if named[rule] { 1 } else { size };
    }

    let mut order = inner_first.clone();
    order.retain(|&rule| named[rule] && !grammar.rules[rule].productions.is_empty());
    order.order_by(|&rule| (grammar.rules[rule].owner, rule));
    let mut raising = Raising {
        grammar,
        names: names(grammar, &order, primes),
        terms: grammar.rules.map(|_| None),
    };
    for rule in inner_first.into_iter().filter(|&rule| !named[rule]) {
        raising.terms[rule] = Some(raising.part(rule, &shapes[rule]));
    }
    order
        .into_iter()
        .map(|rule| (rule, raising.definition(rule, &shapes[rule])))
        .collect_vec()
}

enum Shape {
    /// Just its productions.
    Choice,
    List(List),
}

struct List {
    item: Symbol,
    count: Count,
    separator: Option<Symbol>,
    trailing: bool,
    /// It is the rest of a list after one item, so the separator comes before each item.
    is_rest: bool,
    greedy: Option<Span>,
}

/// Recognises the rules that lowering makes for a list.
fn shape(grammar: &Grammar, rule: RuleId) -> Shape {
    let list = match going_on(grammar, rule).map(|production| &production.symbols[..]) {
        Some(&[Symbol::Rule(items)]) => items_of(grammar, items).map(|list| List {
            count: Count::ZeroOrMore,
            ..list
        }),
        Some(&[separator, Symbol::Rule(items)]) => items_of(grammar, items)
            .filter(|list| list.separator == Some(separator) && !list.trailing)
            .map(|list| List {
                count: Count::ZeroOrMore,
                is_rest: true,
                ..list
            }),
        _ => items_of(grammar, rule),
    };
    list.map_or(Shape::Choice, Shape::List)
}

/// The first production of `more -> … | ε`.
fn going_on(grammar: &Grammar, rule: RuleId) -> Option<&Production> {
    let [go, stop] = grammar.rules[rule].productions[..] else {
        return None;
    };
    let (go, stop) = (&grammar.productions[go], &grammar.productions[stop]);
    (grammar.rules[rule].kind == RuleKind::More && go.guard.is_none() && is_bare_empty(stop))
        .then_some(go)
}

/// The list that `X+ -> X more` stands for.
fn items_of(grammar: &Grammar, rule: RuleId) -> Option<List> {
    let (RuleKind::Items, &[only]) = (
        grammar.rules[rule].kind,
        &grammar.rules[rule].productions[..],
    ) else {
        return None;
    };
    let only = &grammar.productions[only];
    let (&[item, Symbol::Rule(more)], None) = (&only.symbols[..], only.guard) else {
        return None;
    };
    let go = going_on(grammar, more)?;
    let itself = Symbol::Rule(rule);
    let (separator, trailing) = match go.symbols[..] {
        [next] if next == itself => (None, false),
        [separator, next] if next == itself => (Some(separator), false),
        [separator, Symbol::Rule(any)] if going_on(grammar, any)?.symbols == [itself] => {
            (Some(separator), true)
        }
        _ => return None,
    };
    Some(List {
        item,
        count: Count::OneOrMore,
        separator,
        trailing,
        is_rest: false,
        greedy: go.prefer,
    })
}

fn is_bare_empty(production: &Production) -> bool {
    production.symbols.is_empty() && production.guard.is_none() && production.prefer.is_none()
}

/// The names that the user gave, and for each of the other rules in `order` one that is free.
fn names(grammar: &Grammar, order: &[RuleId], primes: bool) -> IdVec<RuleId, String> {
    let mut names = grammar.rules.map(|rule| rule.name.clone());
    let written = grammar
        .rules
        .values()
        .filter(|rule| rule.kind.is_named())
        .map(|rule| &rule.name);
    let mut taken: Set<_> = written
        .chain(grammar.tokens.values().map(|token| &token.name))
        .cloned()
        .collect();
    let mut tried = vec![0; grammar.rules.len()];
    for &rule in order
        .iter()
        .filter(|&&rule| !grammar.rules[rule].kind.is_named())
    {
        let owner = grammar.rules[rule].owner;
        let mut stem = grammar.rules[owner].name.clone();
        if grammar.rules[owner].kind == RuleKind::Instance {
            let words = stem
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty());
            stem = words.collect_vec().join("_");
        }
        names[rule] = loop {
            let number = tried[owner.index()];
            tried[owner.index()] += 1;
            let name = match number {
                0 => stem.clone(),
                1..=3 if primes => format!("{stem}{}", "'".repeat(number)),
                _ if primes => format!("{}{number}'", stem.trim_end_matches('\'')),
                _ if stem.ends_with(|c: char| c.is_ascii_digit()) => format!("{stem}_{number}"),
                _ => format!("{stem}{number}"),
            };
            if taken.insert(name.clone()) {
                break name;
            }
        };
    }
    names
}

struct Raising<'a> {
    grammar: &'a Grammar,
    names: IdVec<RuleId, String>,
    /// The term for each part that has no name.
    terms: IdVec<RuleId, Option<Term>>,
}

impl Raising<'_> {
    fn definition(&self, rule: RuleId, shape: &Shape) -> Definition {
        let span = self.grammar.rules[rule].span;
        let alternatives = match shape {
            Shape::List(_) => vec![sequence([self.part(rule, shape)], span)],
            Shape::Choice => self
                .grammar
                .productions_of(rule)
                .map(|production| self.alternative(production))
                .collect_vec(),
        };
        let text = self.names[rule].clone();
        Definition {
            public: self.grammar.entries[1..].contains(&rule),
            ..Definition::new(Name { text, span }, alternatives, span)
        }
    }

    fn alternative(&self, production: &Production) -> Alternative {
        let steps = production.symbol_steps().zip(&production.symbols);
        Alternative {
            prefer: production.prefer,
            guard: production.guard.map(|guard| self.grammar.guards[guard]),
            level: production.level.map(|level| usize::from(level) - 1),
            operand_level: production.operand_level.map(|level| usize::from(level) - 1),
            ..sequence(
                steps.map(|(step, &symbol)| self.term(symbol, step.span)),
                production.span,
            )
        }
    }

    fn term(&self, symbol: Symbol, span: Span) -> Term {
        let name = |text: &String| {
            TermKind::Name(
                Name {
                    text: text.clone(),
                    span,
                },
                Vec::new(),
            )
        };
        let kind = match symbol {
            Symbol::Rule(rule) => match &self.terms[rule] {
                Some(term) => return term.clone(),
                None => name(&self.names[rule]),
            },
            Symbol::Token(token) => match &self.grammar.tokens[token] {
                token
                    if matches!(
                        token.kind,
                        TokenKind::Literal | TokenKind::Extern { literal: true, .. }
                    ) =>
                {
                    TermKind::Literal(token.name.clone())
                }
                token => name(&token.name),
            },
        };
        Term { kind, span }
    }

    fn part(&self, rule: RuleId, shape: &Shape) -> Term {
        let span = self.grammar.rules[rule].span;
        let repeat = |term, count, greedy| Repeat {
            term,
            count,
            operator: span,
            separator: None,
            trailing: false,
            greedy,
        };
        let repeat = match shape {
            Shape::List(list) => {
                let item = self.term(list.item, span);
                match list.separator.map(|separator| self.term(separator, span)) {
                    Some(separator) if list.is_rest => repeat(
                        group(vec![sequence([separator, item], span)], span),
                        list.count,
                        list.greedy,
                    ),
                    separator => Repeat {
                        separator,
                        trailing: list.trailing,
                        ..repeat(item, list.count, list.greedy)
                    },
                }
            }
            Shape::Choice => {
                let productions = self.grammar.productions_of(rule).collect_vec();
                let mut alternatives = productions
                    .iter()
                    .map(|production| self.alternative(production))
                    .collect_vec();
                let is_option = self.grammar.rules[rule].kind != RuleKind::Group
                    && matches!(productions[..], [_, .., last] if is_bare_empty(last));
                if !is_option {
                    return group(alternatives, span);
                }
                alternatives.pop();
                let greedy = alternatives.iter_mut().fold(None, |greedy, alternative| {
                    alternative.prefer.take().or(greedy)
                });
                repeat(group(alternatives, span), Count::Optional, greedy)
            }
        };
        Term {
            kind: TermKind::Repeat(Box::new(repeat)),
            span,
        }
    }
}

fn sequence(terms: impl IntoIterator<Item = Term>, span: Span) -> Alternative {
    let items = terms.into_iter().map(|term| Item {
        binding: None,
        term,
    });
    Alternative {
        items: items.collect_vec(),
        span,
        ..Alternative::default()
    }
}

/// A group, unless it would hold just one term that is no repetition.
fn group(alternatives: Vec<Alternative>, span: Span) -> Term {
    if let [only] = &alternatives[..]
        && let ([item], None, None) = (&only.items[..], only.guard, only.prefer)
        && !matches!(item.term.kind, TermKind::Repeat(_))
    {
        return item.term.clone();
    }
    Term {
        kind: TermKind::Group(alternatives, None),
        span,
    }
}

//! Turns groups, repetitions and parameters into plain BNF. Lists are left recursive here, and
//! right recursive in `ll1`.

use std::collections::HashMap;

use super::Guard;
use super::written::{Alternative, Repeat, Role, Term, Written};
use crate::{Grammar, Symbol};

/// All that a production of the plain grammar stands for, beyond its symbols.
#[derive(Default)]
pub(super) struct Meaning {
    /// The name of its node in a tree, if it has one.
    pub node: Option<String>,
    /// For each symbol, whether `effect` takes its values.
    pub kept: Vec<bool>,
    pub effect: Effect,
    pub guard: Option<Guard>,
    pub is_preferred: bool,
    pub role: Role,
    /// Whether its first symbol is the items of a list so far.
    pub extends_list: bool,
    /// If it ends a repetition: the rule whose guarded alternatives could have gone on instead.
    pub stops_before: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Effect {
    Action(usize),
    /// Passes the values on: the items of a list so far, or the one value of a group.
    Pass,
    List,
    #[default]
    Unit,
}

/// The plain grammar, whose first rules are the written ones, and the meaning of each production.
pub(super) fn lower(written: &Written) -> (Grammar, Vec<Meaning>) {
    let names = (0..written.rules.len()).map(|rule| format!("R{rule}"));
    let mut lowering = Lowering {
        written,
        grammar: Grammar {
            rules: names.collect(),
            ..Grammar::default()
        },
        meanings: Vec::new(),
        instances: HashMap::new(),
    };
    for (index, rule) in written.rules.iter().enumerate() {
        let node = format!("R{index}");
        lowering.define(index, Some(&node), &rule.alternatives, None);
    }
    (lowering.grammar, lowering.meanings)
}

struct Lowering<'a> {
    written: &'a Written,
    grammar: Grammar,
    meanings: Vec<Meaning>,
    instances: HashMap<(usize, Symbol), usize>,
}

impl Lowering<'_> {
    fn define(
        &mut self,
        rule: usize,
        node: Option<&str>,
        alternatives: &[Alternative],
        argument: Option<Symbol>,
    ) {
        for alternative in alternatives {
            let mut symbols = Vec::new();
            for (term, bound) in &alternative.terms {
                symbols.push((self.symbol(term, argument), *bound));
            }
            let effect = match alternative.action {
                Some(action) => Effect::Action(action),
                None if symbols.iter().any(|&(_, bound)| bound) => Effect::Pass,
                None => Effect::Unit,
            };
            let meaning = self.add(rule, &symbols, effect);
            meaning.node = node.map(str::to_owned);
            meaning.guard = alternative.guard;
            meaning.is_preferred = alternative.is_preferred;
            meaning.role = alternative.role;
        }
    }

    fn symbol(&mut self, term: &Term, argument: Option<Symbol>) -> Symbol {
        match term {
            Term::Token(letter) => self.token(*letter),
            Term::Rule(rule) => Symbol::Rule(*rule),
            Term::Parameter => argument.expect("only a template has a parameter"),
            Term::Instance(template, given) => {
                let given = self.symbol(given, argument);
                Symbol::Rule(self.instance(*template, given))
            }
            Term::Group(alternatives) => {
                let rule = self.part();
                self.define(rule, None, alternatives, argument);
                Symbol::Rule(rule)
            }
            Term::Repeat(repeat) => Symbol::Rule(self.repeat(repeat, argument)),
        }
    }

    fn instance(&mut self, template: usize, argument: Symbol) -> usize {
        if let Some(&rule) = self.instances.get(&(template, argument)) {
            return rule;
        }
        let (rule, node) = (self.part(), format!("P{template}"));
        self.instances.insert((template, argument), rule);
        let alternatives = &self.written.templates[template].alternatives;
        self.define(rule, Some(&node), alternatives, Some(argument));
        rule
    }

    fn repeat(&mut self, repeat: &Repeat, argument: Option<Symbol>) -> usize {
        let rule = self.part();
        let item = self.symbol(&repeat.item, argument);
        let group = match (&repeat.item, item, repeat.separator) {
            (Term::Group(_), Symbol::Rule(group), None) => Some(group),
            _ => None,
        };
        if repeat.operator == '?' {
            self.add(rule, &[(item, true)], Effect::List).is_preferred = repeat.is_greedy;
        } else {
            let items = self.part();
            let so_far = (Symbol::Rule(items), true);
            let separator = repeat.separator.map(|letter| (self.token(letter), false));
            let mut more = vec![so_far];
            more.extend(separator);
            more.push((item, true));
            self.add(items, &[(item, true)], Effect::Pass).is_preferred = repeat.is_greedy;
            self.add(items, &more, Effect::Pass).extends_list = true;
            self.add(rule, &[so_far], Effect::List).stops_before = group;
            if let Some(separator) = separator.filter(|_| repeat.trailing) {
                let meaning = self.add(rule, &[so_far, separator], Effect::List);
                meaning.extends_list = true;
            }
        }
        if repeat.operator != '+' {
            self.add(rule, &[], Effect::List).stops_before = group;
        }
        rule
    }

    fn token(&mut self, letter: char) -> Symbol {
        Symbol::Token(crate::intern(&mut self.grammar.tokens, &letter.to_string()))
    }

    fn part(&mut self) -> usize {
        let rules = &mut self.grammar.rules;
        rules.push(format!("N{}", rules.len()));
        rules.len() - 1
    }

    fn add(&mut self, rule: usize, symbols: &[(Symbol, bool)], effect: Effect) -> &mut Meaning {
        let (symbols, kept) = symbols.iter().copied().unzip();
        self.grammar.productions.push((rule, symbols));
        self.meanings.push(Meaning {
            kept,
            effect,
            ..Meaning::default()
        });
        self.meanings.last_mut().expect("one was just added")
    }
}

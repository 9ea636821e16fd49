//! Decides which functions and loops a grammar's rules become.
//!
//! Rules that end in one another form a list, however it is written, and a list is a loop: a call
//! from one of them to another is a jump. Every other call is nesting. A rule, or a loop of rules,
//! is a function if the user named it or it is called from several places, and is otherwise written
//! out where it is used.

use ll1_analysis::graph;
use ll1_analysis::graph::Components;
use ll1_analysis::model::{Grammar, IdVec, Operation, Production, RuleId, RuleKind, Step};

/// Code is nested at most this deep before a rule becomes a function, for rustc's sake.
const MAX_NESTING: usize = 24;

/// A function of up to this many symbols is inlined into its one caller.
const INLINE_ONCE: usize = 300;

/// A function of up to this many symbols, and on no cycle, is inlined into every caller.
const INLINE_EVERYWHERE: usize = 16;

/// A function with several callers is inlined if its further copies add up to this many symbols.
const INLINE_COPIES: usize = 40;

/// In a grammar of more symbols than this, no recursive rule is copied: callers would grow so large
/// that a release build took minutes.
const MAX_COPYING_GRAMMAR: usize = 600;

/// In a grammar of more symbols than this, the walk calls the tree builder and holds no copy of it.
const MAX_INLINING_BUILDER: usize = 2000;

pub(super) struct Plan<'a> {
    grammar: &'a Grammar,
    lists: Components<RuleId>,
    units: IdVec<RuleId, Unit>,
    items: IdVec<RuleId, bool>,
    /// The symbols that the further copies of one function may add up to.
    copies: usize,
    pub(super) inlines_builder: bool,
}

/// A rule, or all the rules of one loop. It is filed under the first of them.
#[derive(Clone, Default)]
pub(super) struct Unit {
    /// The rules at which it can be entered, or to which several places jump.
    pub(super) heads: Vec<RuleId>,
    pub(super) is_loop: bool,
    pub(super) is_function: bool,
    pub(super) is_inlined: bool,
    /// Whether the walk inlines its choice and its alternatives of tokens alone, and makes each of
    /// the others a function. Most of a text is leaves, and they then cost no call. With values to
    /// move, as in `parse`, that gains nothing.
    pub(super) is_split: bool,
    /// Whether it counts towards `max_depth`.
    pub(super) nests: bool,
    /// Whether it looks at how much stack is left.
    pub(super) checks_stack: bool,
}

impl<'a> Plan<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let ends = |rule| {
            grammar
                .productions_of(rule)
                .filter_map(|production| production.symbols.last()?.rule())
                .collect()
        };
        let lists = Components::new(&grammar.rules.ids().map(ends).collect());
        let lengths = grammar
            .productions
            .values()
            .map(|production| production.symbols.len());
        let size: usize = lengths.sum();
        let mut plan = Self {
            copies: if size <= MAX_COPYING_GRAMMAR {
                INLINE_COPIES
            } else {
                0
            },
            inlines_builder: size <= MAX_INLINING_BUILDER,
            grammar,
            lists,
            items: grammar.rules.map(|_| false),
            units: grammar.rules.map(|_| Unit::default()),
        };
        let reachable = grammar.reachable();
        let rules: Vec<_> = grammar
            .rules
            .ids()
            .filter(|&rule| reachable[rule])
            .collect();
        let sites = plan.find_heads(&rules);
        plan.find_items(&rules);
        plan.limit_nesting();
        plan.find_recursion(&rules, &sites);
        for &rule in &rules {
            plan.units[rule].is_split = plan.is_worth_splitting(rule, sites[rule]);
        }
        plan
    }

    /// The unit that holds `rule`.
    pub(super) fn unit(&self, rule: RuleId) -> &Unit {
        &self.units[self.key(rule)]
    }

    /// Whether `rule` is a named rule that some list calls, itself or through its groups.
    pub(super) fn is_item(&self, rule: RuleId) -> bool {
        self.items[rule]
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = &Unit> {
        self.units.values().filter(|unit| unit.is_function)
    }

    /// The position of the step by which `production` goes round its loop, if it does.
    pub(super) fn jump(&self, production: &Production) -> Option<usize> {
        let target = production.symbols.last()?.rule()?;
        let last = production
            .steps
            .iter()
            .rposition(|step| step.symbol().is_some());
        last.filter(|_| self.lists.together(production.rule, target))
    }

    /// The call with which every production of `rule` ends, so that it can be written once. It is
    /// how an operand goes on to its operators.
    pub(super) fn shared_ending(&self, rule: RuleId) -> Option<&'a Step> {
        let mut productions = self.grammar.productions_of(rule);
        let ending = productions.clone().next()?.steps.last()?;
        let Operation::Rule(callee, _) = ending.operation else {
            return None;
        };
        let ends_so = |production: &Production| {
            production.steps.last().is_some_and(|last| {
                last.operation == ending.operation
                    && production.result.is_none_or(|result| result == last.output)
            })
        };
        let is_tail = matches!(
            self.grammar.rules[callee].kind,
            RuleKind::Operators | RuleKind::Rewritten
        );
        (is_tail && !self.lists.is_cyclic(rule) && productions.all(ends_so)).then_some(ending)
    }

    fn key(&self, rule: RuleId) -> RuleId {
        self.lists.of(rule)[0]
    }

    /// Each rule that the code of `rule` mentions, once for each place, with whether it jumps there.
    fn targets(&self, rule: RuleId) -> Vec<(RuleId, bool)> {
        let ending = self.shared_ending(rule);
        let mut targets: Vec<_> = ending
            .and_then(|step| Some((step.symbol()?.rule()?, false)))
            .into_iter()
            .collect();
        for production in self.grammar.productions_of(rule) {
            let jump = self.jump(production);
            let own = &production.steps[..production.steps.len() - usize::from(ending.is_some())];
            targets.extend(
                own.iter().enumerate().filter_map(|(index, step)| {
                    Some((step.symbol()?.rule()?, jump == Some(index)))
                }),
            );
        }
        targets
    }

    /// Gives the number of places that call each unit.
    fn find_heads(&mut self, rules: &[RuleId]) -> IdVec<RuleId, usize> {
        let mut calls = self.grammar.rules.map(|_| 0);
        let mut jumps = calls.clone();
        let mut sites = calls.clone();
        self.grammar
            .entries
            .iter()
            .for_each(|&entry| calls[entry] += 1);
        for (target, is_jump) in rules.iter().flat_map(|&rule| self.targets(rule)) {
            *(if is_jump {
                &mut jumps[target]
            } else {
                &mut calls[target]
            }) += 1;
        }
        for &rule in rules
            .iter()
            .filter(|&&rule| calls[rule] > 0 || jumps[rule] > 1)
        {
            let key = self.key(rule);
            sites[key] += calls[rule];
            let is_named = is_named(self.grammar, rule);
            let unit = &mut self.units[key];
            unit.heads.push(rule);
            unit.is_loop = self.lists.is_cyclic(rule);
            unit.is_function |= is_named || sites[key] > 1;
        }
        sites
    }

    fn find_items(&mut self, rules: &[RuleId]) {
        let mut pending = rules.to_vec();
        pending.retain(|&rule| self.lists.is_cyclic(rule));
        let mut is_seen = self.items.clone();
        while let Some(rule) = pending.pop() {
            for (target, is_jump) in self.targets(rule) {
                if is_jump || std::mem::replace(&mut is_seen[target], true) {
                    continue;
                }
                match self.grammar.rules[target].kind {
                    RuleKind::Written => self.items[target] = true,
                    _ => pending.push(target),
                }
            }
        }
    }

    fn is_worth_splitting(&self, rule: RuleId, sites: usize) -> bool {
        let (unit, productions) = (&self.units[rule], self.grammar.productions_of(rule));
        let is_plain =
            |production: &Production| production.guard.is_none() && !production.inherits_minimum();
        let size = |production: &Production| {
            if is_leaf(production) {
                production.symbols.len()
            } else {
                1
            }
        };
        unit.checks_stack
            && !unit.is_loop
            && is_named(self.grammar, rule)
            && self.shared_ending(rule).is_none()
            && productions.clone().all(is_plain)
            && productions.clone().any(is_leaf)
            && sites * productions.map(size).sum::<usize>() <= self.copies
    }

    fn limit_nesting(&mut self) {
        let mut pending: Vec<_> = self
            .functions()
            .flat_map(|unit| &unit.heads)
            .map(|&head| (head, 0))
            .collect();
        while let Some((rule, depth)) = pending.pop() {
            for (target, is_jump) in self.targets(rule) {
                let key = self.key(target);
                let unit = &mut self.units[key];
                let too_deep = depth >= MAX_NESTING;
                let depth = if too_deep { 0 } else { depth + 1 };
                if is_jump && !unit.heads.contains(&target) {
                    unit.heads.extend(too_deep.then_some(target));
                    pending.push((target, depth));
                } else if !is_jump && !unit.is_function {
                    unit.is_function = too_deep;
                    pending.extend(unit.heads.iter().map(|&head| (head, depth)));
                }
            }
        }
    }

    fn find_recursion(&mut self, rules: &[RuleId], sites: &IdVec<RuleId, usize>) {
        let mut calls = self.grammar.rules.map(|_| Vec::new());
        let mut sizes = self.grammar.rules.map(|_| 0);
        for &rule in rules {
            let key = self.key(rule);
            calls[key].extend(
                self.targets(rule)
                    .into_iter()
                    .filter(|&(_, is_jump)| !is_jump)
                    .map(|(target, _)| self.key(target)),
            );
            sizes[key] += self
                .grammar
                .productions_of(rule)
                .map(|production| production.symbols.len())
                .sum::<usize>();
        }
        let cycles = Components::new(&calls);
        let has_name = |key: RuleId| {
            self.lists
                .of(key)
                .iter()
                .any(|&rule| is_named(self.grammar, rule))
        };
        let cycle_has_name: Vec<_> = cycles
            .members
            .iter()
            .map(|members| members.iter().copied().any(has_name))
            .collect();
        let mut makes_calls = self.grammar.rules.map(|_| false);
        // Every cycle has a call to a unit that comes later in post-order, or to the caller itself.
        let (mut is_done, mut closes_cycle) = (makes_calls.clone(), makes_calls.clone());
        for key in graph::post_order(&calls) {
            for &callee in &calls[key] {
                closes_cycle[callee] |= !is_done[callee];
                let unit = &self.units[callee];
                sizes[key] += if !unit.is_function || unit.is_inlined {
                    sizes[callee]
                } else {
                    0
                };
                makes_calls[key] |= unit.is_function || makes_calls[callee];
            }
            let is_small = match sites[key] {
                0 | 1 if !self.items[key] => sizes[key] <= INLINE_ONCE,
                // Recovery calls an item too.
                0 | 1 => sizes[key] <= self.copies,
                sites => (sites - 1) * sizes[key] <= self.copies,
            };
            let is_recursive = cycles.is_cyclic(key);
            let unit = &mut self.units[key];
            unit.is_inlined = (is_small && !closes_cycle[key])
                || (!is_recursive && sizes[key] <= INLINE_EVERYWHERE);
            is_done[key] = true;
            unit.nests = is_recursive && (has_name(key) || !cycle_has_name[cycles.rank(key)]);
            unit.checks_stack = makes_calls[key] && !unit.is_inlined;
        }
    }
}

/// Whether `production` has only tokens.
pub(super) fn is_leaf(production: &Production) -> bool {
    production
        .symbols
        .iter()
        .all(|symbol| symbol.rule().is_none())
}

fn is_named(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(
        grammar.rules[rule].kind,
        RuleKind::Written | RuleKind::Instance
    )
}

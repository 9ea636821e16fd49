//! Factors conflicting alternatives by a subset construction.
//!
//! Each new rule stands for a set of [`Remainder`]s: what is left of each alternative that is still
//! possible. A rule is substituted where that uncovers a common prefix, or where it could take a
//! token meant for what follows it, as in `X ("," X)* ","?`. A set that comes round again reuses
//! its rule, so loops close, and a right side that is deterministic as an automaton comes out
//! LL(1).

use std::collections::VecDeque;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::{Map, Set};
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::guards::{self, Branch};
use super::prefix::{self, Remainder};
use super::splice::{self, Budget};
use super::survey::{Reach, Survey};
use super::{Mode, Reason};
use crate::lower::MAX_ITEMS;
use crate::model::{
    Grammar, Production, RuleId, RuleKind, Step, Symbol, TokenSet, Type, Variable, Variables,
};

/// One attempt at some alternatives of one rule.
pub(super) struct Subsets<'a> {
    /// The grammar before this pass: the source of every substitution.
    survey: &'a Survey,
    grammar: &'a mut Grammar,
    budget: &'a mut Budget,
    origin: RuleId,
    reach: Reach,
    mode: Mode,
    variables: Variables,
    /// The rule for each set met so far.
    known: Map<(Vec<Type>, Vec<Remainder>), RuleId>,
    /// New rules still to be filled in, with their inputs and sets.
    pending: VecDeque<(RuleId, Vec<Variable>, Vec<Remainder>)>,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(
        survey: &'a Survey,
        grammar: &'a mut Grammar,
        budget: &'a mut Budget,
        origin: RuleId,
        reach: Reach,
        mode: Mode,
    ) -> Self {
        Self {
            survey,
            grammar,
            budget,
            origin,
            reach,
            mode,
            variables: Variables::default(),
            known: Map::new(),
            pending: VecDeque::new(),
        }
    }

    /// New productions in place of `alternatives`. On an error, the rules that it added are of no
    /// use.
    pub(super) fn factor(
        mut self,
        alternatives: &[&Production],
    ) -> Result<Vec<Production>, Reason> {
        let source = &self.survey.grammar;
        let (mut inputs, mut set) = (Vec::new(), Vec::new());
        for ty in &source.rules[self.origin].inputs {
            inputs.push(self.variables.fresh(ty.clone()));
        }
        for alternative in alternatives {
            set.push(Remainder {
                production: self.variables.load(source, alternative, &inputs),
                passed_guard: None,
            });
        }
        let mut productions = self.productions(&inputs, set.clone())?;
        if self.mode != Mode::LiftGuards
            && guards::would_overreach(self.survey, alternatives, &productions)
        {
            let tokens = guards::select(self.survey, &set);
            productions = vec![self.call_on(set, &tokens)?.renumbered(&inputs)];
        }
        while let Some((rule, inputs, set)) = self.pending.pop_front() {
            let productions = self.productions(&inputs, set)?;
            self.grammar.replace(rule, productions);
        }
        Ok(productions)
    }

    /// The productions of the rule for `set`: one for each guard that is met, and then one for each
    /// first symbol.
    fn productions(
        &mut self,
        inputs: &[Variable],
        mut set: Vec<Remainder>,
    ) -> Result<Vec<Production>, Reason> {
        let mut productions = Vec::new();
        'substituting: loop {
            self.merge_equals(&mut set, inputs)?;
            let groups = self.group_by_first_symbol(&set);
            if let Some(rule) = self.rule_to_substitute(&set, &groups)? {
                set = self.substitute(set, rule, &mut productions)?;
                continue;
            }
            let guarded_count = productions.len();
            for group in groups {
                let group = group.iter().map(|&index| set[index].clone()).collect_vec();
                let first = group[0].symbols.first().and_then(|symbol| symbol.rule());
                let can_substitute = self.reach != Reach::Surface
                    && group.iter().all(|member| self.rank(member).is_some());
                if let Some(production) = self.production(group)? {
                    productions.push(production);
                    continue;
                }
                // The actions inside the first rule must be delayed too, so it has to be opened.
                let (Some(rule), true) = (first, can_substitute) else {
                    return Err(Reason::ActionOrder);
                };
                productions.truncate(guarded_count);
                let substituted = self.substitute(set, rule, &mut productions);
                set = substituted.map_err(|_| Reason::ActionOrder)?;
                continue 'substituting;
            }
            return Ok(productions
                .into_iter()
                .map(|member| member.renumbered(inputs))
                .collect_vec());
        }
    }

    /// Two remainders with the same symbols are one if they do the same. If they do not, no
    /// lookahead can choose between them, but a guard may have.
    fn merge_equals(&self, set: &mut Vec<Remainder>, inputs: &[Variable]) -> Result<(), Reason> {
        let mut order = (0..set.len()).collect_vec();
        order.order_by(|&index| &set[index].symbols);
        let mut is_kept = vec![true; set.len()];
        for pair in order.windows(2) {
            let (one, other) = (&set[pair[0]], &set[pair[1]]);
            if one.symbols != other.symbols {
                continue;
            }
            let is_settled = |production: &Production| {
                production.guard.is_some()
                    || production.prefer.is_some()
                    || !production.excluded.is_empty()
            };
            if outline(one, inputs) == outline(other, inputs) || guards::has_chosen(one, other) {
                is_kept[pair[1]] = false;
            } else if self.reach != Reach::Surface && !is_settled(one) && !is_settled(other) {
                return Err(Reason::Overlap);
            }
        }
        let mut is_kept = is_kept.into_iter();
        set.retain(|_| is_kept.next().unwrap_or(true));
        Ok(())
    }

    /// The positions in `set`, gathered by first symbol.
    fn group_by_first_symbol(&self, set: &[Remainder]) -> Vec<Vec<usize>> {
        let can_share = |one: &Production, other: &Production| {
            let steps = splice::first_step(one).zip(splice::first_step(other));
            steps.is_some_and(|(one, other)| self.survey.are_alike(one, other))
                && is_unconditional(one)
                && is_unconditional(other)
                && one.level == other.level
        };
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (index, member) in set.iter().enumerate() {
            match groups
                .iter_mut()
                .find(|group| can_share(member, &set[group[0]]))
            {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups
    }

    /// The [rank](Survey::rank) of the first rule of `production`, if that may be substituted.
    fn rank(&self, production: &Production) -> Option<usize> {
        let step = splice::first_step(production)?;
        let mut callees = self.survey.grammar.productions_of(step.symbol()?.rule()?);
        let delays_past_a_guard =
            splice::has_pending_action(production) && callees.any(|callee| callee.guard.is_some());
        if delays_past_a_guard || !is_unconditional(production) {
            return None;
        }
        self.survey.rank(step)
    }

    /// The outermost first rule that hides a common prefix or overruns what follows it.
    fn rule_to_substitute(
        &self,
        set: &[Remainder],
        groups: &[Vec<usize>],
    ) -> Result<Option<RuleId>, Reason> {
        if self.reach == Reach::Surface {
            return Ok(None);
        }
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for group in groups {
            let mut tokens = TokenSet::default();
            for &index in group {
                tokens |= &self.survey.starts(&set[index]);
            }
            shared |= &(&seen & &tokens);
            seen |= &tokens;
        }
        let (mut outermost, mut is_settled) = (None, shared.is_empty());
        for member in set {
            let overlaps = !shared.is_empty() && self.survey.starts(member).intersects(&shared);
            is_settled |= overlaps && member.prefer.is_some();
            if (overlaps || self.first_symbol_overruns(member))
                && let Some(rank) = self.rank(member)
            {
                outermost = outermost.max(member.symbols[0].rule().map(|rule| (rank, rule)));
            }
        }
        match outermost {
            Some((_, rule)) => Ok(Some(rule)),
            None if is_settled => Ok(None),
            None => Err(Reason::Overlap),
        }
    }

    fn first_symbol_overruns(&self, production: &Production) -> bool {
        splice::first_step(production).is_some_and(|step| {
            self.survey
                .overruns(step, &production.symbols[1..], self.reach)
        })
    }

    /// Substitutes `rule` wherever it begins a member of `set`. Adds a production to `guarded` for
    /// each of its guards, and gives the set for when none of them holds.
    fn substitute(
        &mut self,
        set: Vec<Remainder>,
        rule: RuleId,
        guarded: &mut Vec<Production>,
    ) -> Result<Vec<Remainder>, Reason> {
        let source = &self.survey.grammar;
        // Each member, and whether it comes from `rule`.
        let mut members = Vec::new();
        for member in set {
            if member.symbols.first() != Some(&Symbol::Rule(rule)) || self.rank(&member).is_none() {
                self.budget.spend(&member)?;
                members.push((member, false));
                continue;
            }
            for production in splice::substitute(source, &mut self.variables, &member, self.budget)?
            {
                let passed_guard = member.passed_guard;
                members.push((
                    Remainder {
                        production,
                        passed_guard,
                    },
                    true,
                ));
            }
        }
        if self.mode != Mode::LiftGuards {
            for guard in source
                .productions_of(rule)
                .filter_map(|production| production.guard)
            {
                let Branch { mut set, tokens } = Branch::where_holds(self.survey, guard, &members);
                for member in &set {
                    self.budget.spend(member)?;
                }
                if let [only] = &mut set[..] {
                    only.guard = Some(guard);
                    guarded.extend(self.production(set)?);
                } else if !set.is_empty() {
                    let guard = Some(guard);
                    guarded.push(Production {
                        guard,
                        ..self.call_on(set, &tokens)?
                    });
                }
            }
            members.retain(|(member, _)| member.guard.is_none());
        }
        Ok(members.into_iter().map(|(member, _)| member).collect_vec())
    }

    /// A production that is predicted on `tokens` alone, and leaves the whole choice among `set` to
    /// a new rule.
    fn call_on(
        &mut self,
        mut set: Vec<Remainder>,
        tokens: &TokenSet,
    ) -> Result<Production, Reason> {
        let mut production = Production {
            rule: self.origin,
            span: set[0].span,
            level: set[0].level,
            ..Production::default()
        };
        for member in &mut set {
            if member.level.take() != production.level {
                return Err(Reason::Overlap);
            }
            production.prefer = production.prefer.or(member.prefer);
            production.excluded |= &(&self.survey.sets.select(member) - tokens);
            production.excluded |= &(&member.excluded - tokens);
        }
        if matches!(self.mode, Mode::Printable { .. }) && !production.excluded.is_empty() {
            return Err(Reason::Overlap);
        }
        self.end_with_choice(&mut production, set)?;
        Ok(production)
    }

    /// The production for a `group` with one first symbol: its longest common prefix, then a rule
    /// for the rest. None if even the first symbol cannot be shared.
    fn production(&mut self, mut group: Vec<Remainder>) -> Result<Option<Production>, Reason> {
        let (survey, reach) = (self.survey, self.reach);
        let is_decided =
            |group: &[Remainder]| matches!(group, [only] if !survey.overruns_anywhere(only, reach));
        if is_decided(&group) || group[0].symbols.is_empty() {
            return Ok(group.pop().map(|only| only.production));
        }
        let mut production = Production {
            steps: Vec::new(),
            prefer: group.iter().find_map(|member| member.prefer),
            ..group[0].production.clone()
        };
        for member in &mut group {
            member.guard = None;
            member.level = None;
            member.excluded = TokenSet::default();
        }
        // Leaving a condition behind is progress too: the new rule may then open the first symbol.
        let mut has_progressed = !is_unconditional(&production);
        while !is_decided(&group)
            && (!has_progressed || self.begin_alike(&group))
            && self.shift(&mut group, &mut production.steps)?
        {
            has_progressed = true;
        }
        if !has_progressed {
            return Ok(None);
        }
        if is_decided(&group) {
            production.result = group[0].result;
            production.steps.append(&mut group[0].steps);
        } else {
            self.end_with_choice(&mut production, group)?;
        }
        Ok(Some(production))
    }

    /// Whether all of `group` have the same next symbol, and nothing calls for opening it.
    fn begin_alike(&self, group: &[Remainder]) -> bool {
        let Some(first) = splice::first_step(&group[0]) else {
            return false;
        };
        let is_alike = |member: &Remainder| {
            splice::first_step(member).is_some_and(|step| self.survey.are_alike(first, step))
        };
        group[1..].iter().all(is_alike)
            && !group
                .iter()
                .any(|member| self.first_symbol_overruns(member))
    }

    /// Moves the next symbol of `group` to `shared`, if the order of actions allows it.
    fn shift(&mut self, group: &mut [Remainder], shared: &mut Vec<Step>) -> Result<bool, Reason> {
        for member in group.iter() {
            self.budget.spend(member)?;
        }
        let survey = self.survey;
        let has_effects = group[0].symbols[0]
            .rule()
            .is_some_and(|rule| survey.has_effects[rule]);
        Ok(prefix::shift(
            &survey.grammar,
            &mut self.variables,
            group,
            shared,
            has_effects,
        ))
    }

    /// Ends `production` with a call to the rule that chooses among `set`.
    fn end_with_choice(
        &mut self,
        production: &mut Production,
        set: Vec<Remainder>,
    ) -> Result<(), Reason> {
        let minimum = splice::minimum_for(set.iter().any(|member| member.inherits_minimum()));
        let inputs = free_variables(&set);
        let mut key = (Vec::new(), Vec::new());
        for &input in &inputs {
            key.0.push(self.variables.ty(input).clone());
        }
        for member in &set {
            key.1.push(Remainder {
                production: outline(member, &inputs),
                passed_guard: member.passed_guard,
            });
        }
        let rule = match self.known.get(&key) {
            Some(&rule) => rule,
            None if self.grammar.rules.len() >= MAX_ITEMS => return Err(Reason::TooLarge),
            None if self.known.len() >= splice::MAX_NEW_RULES => return Err(Reason::TooLarge),
            None => {
                let rule = self
                    .grammar
                    .add_tail(self.origin, RuleKind::Rewritten, key.0.clone());
                self.known.insert(key, rule);
                self.pending.push_back((rule, inputs.clone(), set));
                rule
            }
        };
        self.variables
            .end_with(self.grammar, production, (rule, minimum), inputs);
        Ok(())
    }
}

/// Whether its symbols alone say when `production` is predicted.
fn is_unconditional(production: &Production) -> bool {
    production.guard.is_none() && production.excluded.is_empty()
}

/// The variables that `set` reads and does not define, in order of first use.
fn free_variables(set: &[Remainder]) -> Vec<Variable> {
    let (mut known, mut free) = (Set::new(), Vec::new());
    for member in set {
        known.extend(member.steps.iter().map(|step| step.output));
    }
    for member in set {
        for &read in member
            .steps
            .iter()
            .flat_map(|step| &step.inputs)
            .chain(&member.result)
        {
            if known.insert(read) {
                free.push(read);
            }
        }
    }
    free
}

/// What `production` does, without where it was written.
fn outline(production: &Production, inputs: &[Variable]) -> Production {
    let mut outline = production.clone().renumbered(inputs);
    outline.span = Span::default();
    for step in &mut outline.steps {
        step.span = Span::default();
    }
    outline
}

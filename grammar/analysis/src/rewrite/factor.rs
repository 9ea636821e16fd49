//! Left factoring, as a subset construction.
//!
//! ```text
//! A -> α β | α γ      becomes      A -> α A'      A' -> β | γ
//! ```
//!
//! Each new rule stands for a set of rivals: what is left of each alternative that is still
//! possible. A rule is substituted where that uncovers a common prefix, or where it could take a
//! token meant for what follows it, as in `X ("," X)* ","?`. A set that comes round again reuses its
//! rule, so loops close, and a right side that is deterministic as an automaton comes out LL(1).

use std::collections::{HashMap, HashSet, VecDeque};

use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::splice::{self, Budget};
use super::survey::{Reach, Survey};
use super::{Reason, Rewriter, prefix, tidy};
use crate::lower::MAX_ITEMS;
use crate::model::{
    Floor, Grammar, Production, RuleId, RuleKind, Step, Symbol, TokenSet, Type, Variable, Variables,
};

/// Factoring one rule can show its callers where it ends; this many passes are made.
const PASSES: usize = 8;

impl Rewriter {
    pub(super) fn factor(&mut self) {
        let mut given_up = HashSet::new();
        for _ in 0..PASSES {
            let survey = Survey::new(self.outcome.grammar.clone());
            let mut changed = false;
            for (rule, _) in survey.grammar.rules.iter().filter(|(_, rule)| rule.rewrite) {
                if !given_up.contains(&rule) && self.factor_rule(&survey, rule, &mut given_up) {
                    changed = true;
                    self.note(|grammar| {
                        format!(
                            "factor the common prefixes of `{}`",
                            grammar.rules[rule].name
                        )
                    });
                }
            }
            tidy(&mut self.outcome.grammar, &self.roots);
            if !changed {
                break;
            }
        }
    }

    /// Mends each cluster of rivals as deeply as it can. Gives whether the rule changed.
    fn factor_rule(
        &mut self,
        survey: &Survey,
        rule: RuleId,
        given_up: &mut HashSet<RuleId>,
    ) -> bool {
        // As in pgen, `#![greedy]` lets a named rule take all that it can.
        let reaches =
            &[Reach::Deep, Reach::Parts, Reach::Surface][usize::from(survey.grammar.greedy)..];
        let written: Vec<_> = survey.grammar.productions_of(rule).collect();
        let (mut productions, mut changed, mut refused) = (Vec::new(), false, false);
        for cluster in clusters(survey, &written) {
            let rivals: Vec<_> = cluster.iter().map(|&index| written[index]).collect();
            let needs_work =
                |&&reach: &&Reach| rivals.len() > 1 || survey.overruns_anywhere(rivals[0], reach);
            let mut failure = None;
            let mended = reaches.iter().filter(needs_work).find_map(|&reach| {
                self.attempt(survey, rule, &rivals, reach)
                    .map_err(|reason| failure.get_or_insert(reason).to_owned())
                    .ok()
            });
            if let Some(reason) = failure {
                self.refuse(rule, reason);
                refused = true;
            }
            match mended.filter(|mended| {
                !mended
                    .iter()
                    .map(|it| &it.steps)
                    .eq(rivals.iter().map(|it| &it.steps))
            }) {
                Some(mended) => {
                    productions.extend(
                        mended
                            .into_iter()
                            .map(|production| (cluster[0], production)),
                    );
                    changed = true;
                }
                None => {
                    productions.extend(cluster.iter().map(|&index| (index, written[index].clone())))
                }
            }
        }
        if changed {
            productions.order_by(|&(index, _)| index);
            self.outcome.grammar.replace(
                rule,
                productions.into_iter().map(|(_, production)| production),
            );
        } else if refused {
            given_up.insert(rule);
        }
        changed
    }

    /// New productions in place of `rivals`. Adds no rule unless it succeeds.
    fn attempt(
        &mut self,
        survey: &Survey,
        rule: RuleId,
        rivals: &[&Production],
        reach: Reach,
    ) -> Result<Vec<Production>, Reason> {
        let rules = self.outcome.grammar.rules.len();
        let mut factoring = Factoring {
            survey,
            grammar: &mut self.outcome.grammar,
            budget: &mut self.budget,
            origin: rule,
            reach,
            variables: Variables::default(),
            known: HashMap::new(),
            pending: VecDeque::new(),
        };
        let result = factoring.run(rivals);
        self.budget.end_attempt(result.is_ok());
        result.inspect_err(|_| self.outcome.grammar.rules.truncate(rules))
    }
}

/// Splits productions into sets that share no first token with one another. A guarded production
/// has no rivals.
fn clusters(survey: &Survey, productions: &[&Production]) -> Vec<Vec<usize>> {
    let mut clusters: Vec<(TokenSet, Vec<usize>)> = Vec::new();
    let mut seen = TokenSet::default();
    for (index, production) in productions.iter().enumerate() {
        let mut tokens = if production.guard.is_some() {
            TokenSet::default()
        } else {
            survey.starts(production)
        };
        let mut members = vec![index];
        if seen.intersects(&tokens) {
            let ours = tokens.clone();
            for (theirs, others) in clusters.extract_if(.., |(theirs, _)| theirs.intersects(&ours))
            {
                tokens |= &theirs;
                members.extend(others);
            }
            members.sort_unstable();
        }
        seen |= &tokens;
        clusters.push((tokens, members));
    }
    clusters.order_by(|(_, members)| members[0]);
    clusters.into_iter().map(|(_, members)| members).collect()
}

struct Factoring<'a> {
    /// The grammar before this pass: the source of every substitution.
    survey: &'a Survey,
    grammar: &'a mut Grammar,
    budget: &'a mut Budget,
    origin: RuleId,
    reach: Reach,
    variables: Variables,
    /// The rule for each set of rivals met so far.
    known: HashMap<(Vec<Type>, Vec<Production>), RuleId>,
    /// New rules still to be filled in, with their inputs and rivals.
    pending: VecDeque<(RuleId, Vec<Variable>, Vec<Production>)>,
}

impl Factoring<'_> {
    fn run(&mut self, rivals: &[&Production]) -> Result<Vec<Production>, Reason> {
        let source = &self.survey.grammar;
        let inputs: Vec<_> = source.rules[self.origin]
            .inputs
            .iter()
            .map(|ty| self.variables.fresh(ty.clone()))
            .collect();
        let rivals = rivals
            .iter()
            .map(|rival| self.variables.load(source, rival, &inputs))
            .collect();
        let productions = self.productions(&inputs, rivals)?;
        while let Some((rule, inputs, rivals)) = self.pending.pop_front() {
            let productions = self.productions(&inputs, rivals)?;
            self.grammar.replace(rule, productions);
        }
        Ok(productions)
    }

    /// One production for each first symbol of `rivals`.
    fn productions(
        &mut self,
        inputs: &[Variable],
        mut rivals: Vec<Production>,
    ) -> Result<Vec<Production>, Reason> {
        'substituting: loop {
            self.merge_equals(&mut rivals, inputs)?;
            let groups = self.groups(&rivals);
            if let Some(rule) = self.rule_to_substitute(&rivals, &groups)? {
                rivals = self.substitute(rivals, rule)?;
                continue;
            }
            let mut productions = Vec::new();
            for group in &groups {
                let group: Vec<_> = group.iter().map(|&index| rivals[index].clone()).collect();
                let first = group[0].symbols.first().and_then(|symbol| symbol.rule());
                let can_substitute = self.reach != Reach::Surface
                    && group.iter().all(|rival| self.rank(rival).is_some());
                if let Some(production) = self.production(group)? {
                    productions.push(production.renumbered(inputs));
                    continue;
                }
                // The actions inside the first rule must be delayed too, so it has to be opened.
                let rule = first
                    .filter(|_| can_substitute)
                    .ok_or(Reason::ActionOrder)?;
                rivals = self
                    .substitute(rivals, rule)
                    .map_err(|_| Reason::ActionOrder)?;
                continue 'substituting;
            }
            return Ok(productions);
        }
    }

    /// Two rivals with the same symbols left are one if they do the same. If they do not, no
    /// lookahead can choose between them.
    fn merge_equals(
        &self,
        rivals: &mut Vec<Production>,
        inputs: &[Variable],
    ) -> Result<(), Reason> {
        let mut order: Vec<_> = (0..rivals.len()).collect();
        order.order_by(|&index| &rivals[index].symbols);
        let mut kept = vec![true; rivals.len()];
        for pair in order.windows(2) {
            let (one, other) = (&rivals[pair[0]], &rivals[pair[1]]);
            let is_settled = |it: &Production| {
                it.guard.is_some() || it.prefer.is_some() || !it.excluded.is_empty()
            };
            if one.symbols != other.symbols {
                continue;
            } else if outline(one, inputs) == outline(other, inputs) {
                kept[pair[1]] = false;
            } else if self.reach != Reach::Surface && !is_settled(one) && !is_settled(other) {
                return Err(Reason::Overlap);
            }
        }
        let mut kept = kept.into_iter();
        rivals.retain(|_| kept.next().unwrap_or(true));
        Ok(())
    }

    /// The positions of the rivals, gathered by first symbol.
    fn groups(&self, rivals: &[Production]) -> Vec<Vec<usize>> {
        let is_free = |rival: &Production| rival.guard.is_none() && rival.excluded.is_empty();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (index, rival) in rivals.iter().enumerate() {
            let joins = |other: &Production| {
                let leads = splice::lead(rival).zip(splice::lead(other));
                leads.is_some_and(|(one, other)| self.survey.are_alike(one, other))
                    && is_free(rival)
                    && is_free(other)
                    && rival.level == other.level
            };
            match groups.iter_mut().find(|group| joins(&rivals[group[0]])) {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups
    }

    /// The rank of the first rule of `rival`, if that may be substituted.
    fn rank(&self, rival: &Production) -> Option<usize> {
        let step =
            splice::lead(rival).filter(|_| rival.guard.is_none() && rival.excluded.is_empty())?;
        let mut productions = self.survey.grammar.productions_of(step.symbol()?.rule()?);
        let delays_past_a_guard =
            splice::has_pending_action(rival) && productions.any(|it| it.guard.is_some());
        self.survey.rank(step).filter(|_| !delays_past_a_guard)
    }

    /// The outermost first rule that hides a common prefix or overruns what follows it.
    fn rule_to_substitute(
        &self,
        rivals: &[Production],
        groups: &[Vec<usize>],
    ) -> Result<Option<RuleId>, Reason> {
        if self.reach == Reach::Surface {
            return Ok(None);
        }
        let starts = |rival: &Production| {
            if rival.guard.is_some() {
                TokenSet::default()
            } else {
                self.survey.starts(rival)
            }
        };
        let (mut seen, mut shared) = (TokenSet::default(), TokenSet::default());
        for group in groups {
            let mut tokens = TokenSet::default();
            group
                .iter()
                .for_each(|&index| tokens |= &starts(&rivals[index]));
            shared |= &(&seen & &tokens);
            seen |= &tokens;
        }
        let overlaps = |rival: &Production| !shared.is_empty() && starts(rival).intersects(&shared);
        let overruns = |rival: &Production| {
            splice::lead(rival)
                .is_some_and(|step| self.survey.overruns(step, &rival.symbols[1..], self.reach))
        };
        let troubled = rivals
            .iter()
            .filter(|rival| overlaps(rival) || overruns(rival));
        let outermost = troubled
            .filter_map(|rival| Some((self.rank(rival)?, rival.symbols[0].rule()?)))
            .max();
        if outermost.is_none()
            && !shared.is_empty()
            && !rivals
                .iter()
                .any(|rival| rival.prefer.is_some() && overlaps(rival))
        {
            return Err(Reason::Overlap);
        }
        Ok(outermost.map(|(_, rule)| rule))
    }

    fn substitute(
        &mut self,
        rivals: Vec<Production>,
        rule: RuleId,
    ) -> Result<Vec<Production>, Reason> {
        let mut substituted = Vec::new();
        for rival in rivals {
            if rival.symbols.first() == Some(&Symbol::Rule(rule)) && self.rank(&rival).is_some() {
                substituted.extend(splice::substitute(
                    &self.survey.grammar,
                    &mut self.variables,
                    &rival,
                    self.budget,
                )?);
            } else {
                self.budget.spend(&rival)?;
                substituted.push(rival);
            }
        }
        Ok(substituted)
    }

    /// The production for rivals with one first symbol: their longest common prefix, then a rule
    /// for the rest. None if even the first symbol cannot be shared.
    fn production(&mut self, mut rivals: Vec<Production>) -> Result<Option<Production>, Reason> {
        let (survey, reach) = (self.survey, self.reach);
        let is_done = |rivals: &[Production]| matches!(rivals, [only] if !survey.overruns_anywhere(only, reach));
        if is_done(&rivals) || rivals[0].symbols.is_empty() {
            return Ok(rivals.pop());
        }
        let prefer = rivals.iter().find_map(|rival| rival.prefer);
        let mut production = Production {
            steps: Vec::new(),
            prefer,
            ..rivals[0].clone()
        };
        for rival in &mut rivals {
            (rival.guard, rival.level, rival.excluded) = Default::default();
        }
        let mut shifted = production.guard.is_some() || !production.excluded.is_empty();
        while !is_done(&rivals) && self.shift(&mut rivals, &mut production.steps, !shifted)? {
            shifted = true;
        }
        if !shifted {
            return Ok(None);
        }
        if is_done(&rivals) {
            production.result = rivals[0].result;
            production.steps.append(&mut rivals[0].steps);
        } else {
            let floor = if rivals.iter().any(Production::inherits_floor) {
                Floor::Inherited
            } else {
                Floor::None
            };
            let (rule, inputs) = self.rule_for(rivals)?;
            self.variables
                .end_with(self.grammar, &mut production, (rule, floor), inputs);
        }
        Ok(Some(production))
    }

    /// Moves the next symbol to `shared`, if all the rivals have it and nothing calls for opening it.
    fn shift(
        &mut self,
        rivals: &mut [Production],
        shared: &mut Vec<Step>,
        is_first: bool,
    ) -> Result<bool, Reason> {
        let survey = self.survey;
        let Some(first) = splice::lead(&rivals[0]) else {
            return Ok(false);
        };
        let agrees = |(index, rival): (usize, &Production)| {
            splice::lead(rival).is_some_and(|step| {
                (index == 0 || survey.are_alike(first, step))
                    && !survey.overruns(step, &rival.symbols[1..], self.reach)
            })
        };
        if !is_first && !rivals.iter().enumerate().all(agrees) {
            return Ok(false);
        }
        let has_effects = first
            .symbol()
            .and_then(Symbol::rule)
            .is_some_and(|rule| survey.has_effects[rule]);
        rivals
            .iter()
            .try_for_each(|rival| self.budget.spend(rival))?;
        Ok(prefix::shift(
            &survey.grammar,
            &mut self.variables,
            rivals,
            shared,
            has_effects,
        ))
    }

    /// The rule that chooses among `rivals`, and the variables to pass it.
    fn rule_for(&mut self, rivals: Vec<Production>) -> Result<(RuleId, Vec<Variable>), Reason> {
        let defined: HashSet<_> = rivals
            .iter()
            .flat_map(|rival| &rival.steps)
            .map(|step| step.output)
            .collect();
        let mut inputs = Vec::new();
        for rival in &rivals {
            for &read in rival
                .steps
                .iter()
                .flat_map(|step| &step.inputs)
                .chain(&rival.result)
            {
                inputs
                    .extend((!defined.contains(&read) && !inputs.contains(&read)).then_some(read));
            }
        }
        let types: Vec<_> = inputs
            .iter()
            .map(|&input| self.variables.ty(input).clone())
            .collect();
        let key = (
            types,
            rivals.iter().map(|rival| outline(rival, &inputs)).collect(),
        );
        if let Some(&rule) = self.known.get(&key) {
            return Ok((rule, inputs));
        }
        if self.grammar.rules.len() >= MAX_ITEMS || self.known.len() >= splice::MAX_NEW_RULES {
            return Err(Reason::TooLarge);
        }
        let rule = self
            .grammar
            .add_tail(self.origin, RuleKind::Rewritten, key.0.clone());
        self.known.insert(key, rule);
        self.pending.push_back((rule, inputs.clone(), rivals));
        Ok((rule, inputs))
    }
}

/// What `rival` does, without where it was written.
fn outline(rival: &Production, inputs: &[Variable]) -> Production {
    let mut outline = Production {
        span: Span::default(),
        ..rival.clone()
    }
    .renumbered(inputs);
    outline
        .steps
        .iter_mut()
        .for_each(|step| step.span = Span::default());
    outline
}

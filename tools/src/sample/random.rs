//! Draws random sentences from a seeded generator.

use fastrand::Rng;
use ll1_analysis::model::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use ll1_explain::evidence::Shortest;

use super::saturated;

/// How many choices a sentence may make for each token of its greatest length. After that every
/// rule takes its shortest way, so that cycles which add no token come to an end.
const CHOICES_PER_TOKEN: usize = 20;

/// Draws sentences from one grammar.
pub struct Random<'g> {
    grammar: &'g Grammar,
    shortest: Shortest<'g>,
}

impl<'g> Random<'g> {
    /// Prepares to draw from `grammar`.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            shortest: Shortest::new(grammar),
        }
    }

    /// A sentence of at most `most` tokens, which must be enough for the shortest one.
    ///
    /// Even choices mostly give very short sentences, so it draws a length to aim for, and favours
    /// longer alternatives while it has far to go.
    pub fn sentence(&self, most: usize, rng: &mut Rng) -> Vec<TokenId> {
        let start = self.grammar.start();
        // The tokens that may be spent beyond the fewest that the stack needs.
        let mut spare = rng.usize(..=most - self.least(start));
        let mut choices = CHOICES_PER_TOKEN * (most + 1);
        let (mut sentence, mut stack) = (Vec::new(), vec![Symbol::Rule(start)]);
        while let Some(symbol) = stack.pop() {
            let rule = match symbol {
                Symbol::Token(token) => {
                    sentence.push(token);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let id = if choices > 0 {
                choices -= 1;
                self.choose(rule, spare, stack.len(), rng)
            } else {
                self.shortest
                    .production(rule)
                    .filter(|_| self.least(rule) > 0)
            };
            if let Some(id) = id {
                spare -= self.cost(id);
                stack.extend(self.grammar.productions[id].symbols.iter().rev());
            }
        }
        sentence
    }

    fn choose(
        &self,
        rule: RuleId,
        spare: usize,
        pending: usize,
        rng: &mut Rng,
    ) -> Option<ProductionId> {
        let all = self.grammar.rules[rule].productions.iter().copied();
        let mut affordable: Vec<_> = all.filter(|&id| self.cost(id) <= spare).collect();
        let goes_on = |&id: &ProductionId| self.grammar.productions[id].rules().next().is_some();
        // With little left on the stack, stopping here would end the sentence early.
        if rng.usize(..=pending * pending + 1) == 0 && affordable.iter().any(goes_on) {
            affordable.retain(goes_on);
        }
        rng.choice(affordable)
    }

    /// How many more tokens a production needs than the shortest of its rule.
    fn cost(&self, id: ProductionId) -> usize {
        let length = saturated(self.shortest.length_of_production(id));
        length - self.least(self.grammar.productions[id].rule)
    }

    fn least(&self, rule: RuleId) -> usize {
        saturated(self.shortest.length(Symbol::Rule(rule)))
    }
}

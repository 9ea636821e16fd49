//! The rules that have been entered and not left.
//!
//! A right-recursive list enters its rules again for each item, and leaves them only at its end.
//! The stack therefore stores a cycle of rules once, with the length of its run.

use alloc::vec::Vec;

#[derive(Clone, Debug, Default)]
pub(super) struct OpenRules {
    /// The cycle of each run, end to end.
    cycles: Vec<u16>,
    runs: Vec<Run>,
}

#[derive(Clone, Copy, Debug)]
struct Run {
    /// Where its cycle starts. No rule comes twice in one cycle.
    start: usize,
    /// The number of rules in the run, which is at least the number in its cycle.
    length: u64,
    /// Whether it was split off the run before it, when its cycle first came round.
    has_lead_in: bool,
}

impl OpenRules {
    pub fn push(&mut self, rule: u16) {
        if let Some(run) = self.runs.last_mut() {
            let cycle = &self.cycles[run.start..];
            let period = cycle.len() as u64;
            if cycle[(run.length % period) as usize] == rule {
                run.length += 1;
                return;
            }
            if run.length == period {
                match cycle.iter().position(|&open| open == rule) {
                    Some(index) => {
                        // The rules before `index` only lead in to the cycle.
                        run.length = index as u64;
                        let start = run.start + index;
                        self.runs.push(Run {
                            start,
                            length: period - index as u64 + 1,
                            has_lead_in: true,
                        });
                    }
                    None => {
                        run.length += 1;
                        self.cycles.push(rule);
                    }
                }
                return;
            }
        }
        self.runs.push(Run {
            start: self.cycles.len(),
            length: 1,
            has_lead_in: false,
        });
        self.cycles.push(rule);
    }

    pub fn pop(&mut self) -> Option<u16> {
        let run = self.runs.last_mut()?;
        let period = (self.cycles.len() - run.start) as u64;
        run.length -= 1;
        let rule = self.cycles[run.start + (run.length % period) as usize];
        if run.length < period {
            self.cycles.pop();
        }
        // A pop undoes its push exactly, or a rule that came and went could break a cycle up.
        let is_undone = |run: &mut Run| run.length == if run.has_lead_in { period } else { 0 };
        if let Some(undone) = self.runs.pop_if(is_undone)
            && let Some(before) = self.runs.last_mut()
        {
            before.length += undone.length;
        }
        Some(rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn behaves_as_a_plain_stack() {
        for code in 0..4u32.pow(8) {
            let (mut open, mut plain) = (OpenRules::default(), Vec::new());
            for digit in (0..8).map(|place| (code >> (2 * place)) as u16 & 3) {
                if digit == 3 {
                    assert_eq!(open.pop(), plain.pop());
                } else {
                    open.push(digit);
                    plain.push(digit);
                }
            }
            assert!(core::iter::from_fn(|| open.pop()).eq(plain.into_iter().rev()));
        }
    }

    #[test]
    fn a_cycle_is_stored_once_even_when_other_rules_come_and_go() {
        let mut open = OpenRules::default();
        open.push(9);
        for _ in 0..1000 {
            for rule in [0, 1, 2] {
                open.push(rule);
                for item in [7, 9, 0, 1] {
                    open.push(item);
                    open.pop();
                }
            }
        }
        assert!(open.runs.len() <= 4 && open.cycles.len() <= 8, "{open:?}");
    }
}

//! Divides the characters into the fewest classes of which each given set is a union.

use std::ops::RangeInclusive;

use ll1_syntax::collect::CollectVec;

/// Sorted, disjoint, inclusive ranges of code points.
pub(super) type Ranges = Vec<(u32, u32)>;

/// Names characters that no pattern tells apart. Classes count from 0.
pub type Class = usize;

const PAST_UNICODE: u32 = char::MAX as u32 + 1;

/// A partition of all characters into classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The first code point of each run of one class, ascending. One run starts at U+0080.
    starts: Vec<u32>,
    /// The class of each run.
    classes: Vec<Class>,
    count: usize,
}

impl Alphabet {
    /// The alphabet for `sets`, and the classes of each set.
    pub(super) fn new(sets: &[Ranges]) -> (Self, Vec<Vec<Class>>) {
        // As `usize`, for which the sort is compiled in any case.
        let mut starts = vec![0, 0x80];
        for set in sets {
            for &(first, last) in set {
                starts.push(first as usize);
                starts.push(after(last) as usize);
            }
        }
        starts.sort_unstable();
        starts.dedup();
        let mut starts = starts.iter().map(|&start| start as u32).collect_vec();
        starts.pop_if(|start| *start == PAST_UNICODE);
        let run = |point| starts.partition_point(|&start| start < point);
        let runs_of = |set: &Ranges| -> Vec<usize> {
            let mut runs = Vec::new();
            for &(first, last) in set {
                runs.extend(run(first)..run(after(last)));
            }
            runs
        };
        let members = sets.iter().map(runs_of).collect_vec();

        let mut classes = vec![0; starts.len()];
        // For each class: the last set to split it, and the class of the part within that set.
        let mut splits = vec![(usize::MAX, 0)];
        for (set, runs) in members.iter().enumerate() {
            for &run in runs {
                let old = classes[run];
                if splits[old].0 != set {
                    splits[old] = (set, splits.len());
                    splits.push((set, 0));
                }
                classes[run] = splits[old].1;
            }
        }
        let mut numbers = vec![None; splits.len()];
        let mut count = 0;
        for class in &mut classes {
            *class = *numbers[*class].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }

        let members = members.into_iter().map(|runs| {
            let mut set = runs.into_iter().map(|run| classes[run]).collect_vec();
            set.sort_unstable();
            set.dedup();
            set
        });
        let members = members.collect_vec();
        let alphabet = Self {
            starts,
            classes,
            count,
        };
        (alphabet, members)
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The class of `character`.
    pub fn class(&self, character: char) -> Class {
        self.classes[self.starts.partition_point(|&at| at <= character.into()) - 1]
    }

    /// A character of each class: one that is easy to read, if the class has any.
    pub fn examples(&self) -> Vec<char> {
        let mut examples = vec![None; self.count];
        for readable in ['a'..='z', '0'..='~', ' '..='/', '\n'..='\n', 'é'..='é'] {
            for character in readable {
                examples[self.class(character)].get_or_insert(character);
            }
        }
        for (&start, &class) in self.starts.iter().zip(&self.classes) {
            examples[class] = examples[class].or(char::from_u32(start));
        }
        examples
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect_vec()
    }

    /// Every run of code points of one class, ascending. None is part ASCII and part not.
    pub fn runs(&self) -> impl Iterator<Item = (RangeInclusive<u32>, Class)> + '_ {
        let ends = self.starts[1..].iter().chain(&[PAST_UNICODE]);
        let runs = self.starts.iter().zip(ends);
        runs.map(|(&start, &end)| start..=end - 1)
            .zip(self.classes.iter().copied())
    }
}

/// The next character's code point. Surrogates are no characters, and must not get a class.
fn after(point: u32) -> u32 {
    if point == 0xd7ff { 0xe000 } else { point + 1 }
}

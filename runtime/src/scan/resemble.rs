//! Finds the token that a piece of broken text set out to be.

use alloc::vec;

use super::tables::{DEAD, START};
use super::{ERROR, SKIP, ScanTables};

/// How many states are searched for a way to finish the token.
const MAX_SEARCHED: usize = 16;

impl ScanTables<'_> {
    /// The token that the fewest ASCII characters would make of as much of `broken` as can begin
    /// one: a string for `"a\q"`, and `null` for `nul`.
    pub fn resembled(&self, broken: &str) -> Option<u16> {
        let (mut state, mut at) = (START, 0);
        let reach = self.reach(broken, 0);
        while at < reach {
            (state, at) = self.step(state, broken.as_bytes(), at);
        }
        let mut states = if reach > 0 { vec![state] } else { return None };
        for index in 0..MAX_SEARCHED {
            let state = *states.get(index)?;
            if self.kind(state) != ERROR {
                return Some(self.kind(state)).filter(|&kind| kind != SKIP);
            }
            for byte in 0..0x80 {
                let (next, _) = self.step(state, &[byte], 0);
                if next != DEAD && !states.contains(&next) {
                    states.push(next);
                }
            }
        }
        None
    }
}

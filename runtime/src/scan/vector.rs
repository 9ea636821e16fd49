//! Finds where a run of bytes ends, sixteen at a time.
//!
//! SSE2 and NEON are part of their targets' baselines, so the choice is made at compile time. Other
//! targets use arithmetic on 64-bit words.

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
use neon::first_stop;
#[cfg(not(any(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ),
    all(target_arch = "x86_64", target_feature = "sse2"),
)))]
use portable::first_stop;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2::first_stop;

/// The bytes that a run is made of: those in some ranges of ASCII, or all the others.
#[derive(Clone, Copy, Debug)]
pub struct Run<const N: usize> {
    /// The first and last byte of each range.
    pub ranges: [(u8, u8); N],
    /// Whether the run is made of the bytes in the ranges.
    pub inside: bool,
}

/// Where the last look for the end of a [`Run`] saw stops, for a token with several such runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    start: usize,
    /// A bit for each of 32 bytes from `start`.
    stops: u32,
}

impl<const N: usize> Run<N> {
    /// The offset of the first byte from `at` on that is not in the run, or the end of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, bytes: &[u8], at: usize) -> usize {
        self.end_by(first_stop, bytes, at)
    }

    /// As [`end`](Self::end). Calls with the same run and bytes may share a `window`, so that the
    /// fraction of a number does not wait for a second load. Only SSE2 gives its bits cheaply.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_in(&self, window: &mut Window, bytes: &[u8], at: usize) -> usize {
        let past = at.wrapping_sub(window.start).min(32);
        let stops = window.stops.unbounded_shr(past as u32);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(([low, high], _)) = bytes.get(at..at.wrapping_add(32)).map(<[u8]>::as_chunks) {
            let stops = sse2::stops(self, low) | sse2::stops(self, high) << 16;
            if stops != 0 {
                *window = Window { start: at, stops };
                return at + stops.trailing_zeros() as usize;
            }
        }
        self.end(bytes, at)
    }

    /// As [`end`](Self::end), but the first `scalar` bytes are taken one at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_after(&self, scalar: usize, bytes: &[u8], mut at: usize) -> usize {
        if scalar > 0
            && let Some(first) = bytes.get(at..at.wrapping_add(scalar))
        {
            if let Some(stop) = first.iter().position(|&byte| !self.contains(byte)) {
                return at + stop;
            }
            at += scalar;
        }
        self.end(bytes, at)
    }

    /// `first_stop` leaves out the given number of a chunk's first bytes, and counts from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_by(
        &self,
        first_stop: impl Fn(&Self, &[u8; 16], usize) -> Option<usize>,
        bytes: &[u8],
        mut at: usize,
    ) -> usize {
        while let Some(Ok(chunk)) = bytes.get(at..at.wrapping_add(16)).map(TryInto::try_into) {
            if let Some(stop) = first_stop(self, chunk, 0) {
                return at + stop;
            }
            at += 16;
            // A string or a comment may be long enough to repay a loop with no bounds to check.
            if !self.inside {
                for chunk in bytes[at..].as_chunks().0 {
                    if let Some(stop) = first_stop(self, chunk, 0) {
                        return at + stop;
                    }
                    at += 16;
                }
                break;
            }
        }
        // Half of a short text lies in its last 16 bytes.
        if at < bytes.len()
            && let Some(chunk) = bytes.last_chunk()
        {
            let stop = first_stop(self, chunk, 16 - (bytes.len() - at));
            return stop.map_or(bytes.len(), |stop| at + stop);
        }
        while bytes.get(at).is_some_and(|&byte| self.contains(byte)) {
            at += 1;
        }
        at
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contains(&self, byte: u8) -> bool {
        let mut within = false;
        for (first, last) in self.ranges {
            within |= byte.wrapping_sub(first) <= last - first;
        }
        within == self.inside
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_stop<const N: usize>(
        run: &super::Run<N>,
        chunk: &[u8; 16],
        past: usize,
    ) -> Option<usize> {
        let stops = stops(run, chunk) >> past;
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }

    /// A bit for each byte that is not in the run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stops<const N: usize>(run: &super::Run<N>, chunk: &[u8; 16]) -> u32 {
        // SAFETY: the `cfg` above proves SSE2 present. The one load needs no alignment, and reads
        // just the 16 bytes of `chunk`.
        let within = unsafe {
            let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
            let mut within = _mm_setzero_si128();
            for (first, last) in run.ranges {
                let matched = if first == last {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                } else {
                    // The comparison is signed, so move the range to the top of `i8`.
                    let moved = _mm_add_epi8(bytes, _mm_set1_epi8(i8::MAX - last as i8));
                    _mm_cmpgt_epi8(moved, _mm_set1_epi8(i8::MAX - (last - first) as i8 - 1))
                };
                within = _mm_or_si128(within, matched);
            }
            _mm_movemask_epi8(within) as u32
        };
        if run.inside { within ^ 0xffff } else { within }
    }
}

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
#[allow(unsafe_code)]
mod neon {
    use core::arch::aarch64::{
        vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
        vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
    };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_stop<const N: usize>(
        run: &super::Run<N>,
        chunk: &[u8; 16],
        past: usize,
    ) -> Option<usize> {
        // SAFETY: the `cfg` above proves NEON present. The one load needs no alignment, and reads
        // just the 16 bytes of `chunk`.
        let within = unsafe {
            let bytes = vld1q_u8(chunk.as_ptr());
            let mut within = vdupq_n_u8(0);
            for (first, last) in run.ranges {
                let moved = vsubq_u8(bytes, vdupq_n_u8(first));
                within = vorrq_u8(within, vcleq_u8(moved, vdupq_n_u8(last - first)));
            }
            // Narrowing leaves four bits for each byte.
            let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(within));
            vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
        };
        let stops = if run.inside { !within } else { within } >> (4 * past);
        (stops != 0).then(|| stops.trailing_zeros() as usize / 4)
    }
}

#[allow(dead_code, reason = "where vectors are used, only the tests call it")]
mod portable {
    use super::super::word::{HIGH, within};

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_stop<const N: usize>(
        run: &super::Run<N>,
        chunk: &[u8; 16],
        past: usize,
    ) -> Option<usize> {
        let stops_in = |word: u64| {
            let mut matched = 0;
            for (first, last) in run.ranges {
                matched |= within(word, first, last);
            }
            u128::from(if run.inside { matched ^ HIGH } else { matched })
        };
        let bytes = u128::from_le_bytes(*chunk);
        let stops = (stops_in(bytes as u64) | stops_in((bytes >> 64) as u64) << 64) >> (8 * past);
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::{Run, Window, portable};

    /// Checks runs of every length, at every alignment, with every tail up to two chunks.
    fn check<const N: usize>(ranges: [(u8, u8); N]) {
        for inside in [true, false] {
            let run = Run { ranges, inside };
            let listed = |byte: &u8| {
                ranges
                    .iter()
                    .any(|range| (range.0..=range.1).contains(byte))
            };
            let (members, stops): (Vec<u8>, Vec<u8>) =
                (0..=255).partition(|byte| listed(byte) == inside);
            let (mut members, mut stops) = (members.iter().cycle(), stops.iter().cycle());
            for at in 0..16 {
                for length in 0..36 {
                    for tail in 0..33 {
                        let mut bytes: Vec<u8> = (0..at as u8).collect();
                        bytes.extend(members.by_ref().take(length));
                        let end = bytes.len();
                        bytes.extend(stops.next().filter(|_| tail > 0));
                        if bytes.len() > end {
                            bytes.extend(members.by_ref().take(tail - 1));
                        }
                        assert_eq!(run.end(&bytes, at), end, "{run:?} {bytes:?}");
                        assert_eq!(run.end_after(5, &bytes, at), end, "{run:?} {bytes:?}");
                        let mut window = Window::default();
                        for at in [at, end.min(at + 1), end + 1, at] {
                            let end = run.end(&bytes, at);
                            assert_eq!(run.end_in(&mut window, &bytes, at), end, "{bytes:?}");
                        }
                        let by_words = run.end_by(portable::first_stop, &bytes, at);
                        assert_eq!(by_words, end, "{run:?} {bytes:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn every_path_ends_a_run_at_its_first_stop() {
        check([]);
        check([(0, 0x7f)]);
        check([(0, 0), (0x7f, 0x7f)]);
        check([(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')]);
        check([(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
    }
}

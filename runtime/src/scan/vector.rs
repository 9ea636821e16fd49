//! Finds where a run of bytes ends, sixteen at a time.
//!
//! SSE2 and NEON are part of their targets' baselines, so the choice is made at compile time. Other
//! targets use arithmetic on 64-bit words. Each has a `first_stop`, which leaves out a given number
//! of a chunk's first bytes, and counts from there.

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

use super::Cursor;

/// Whether a bit for each byte of a chunk, and not only the first stop, takes few instructions.
pub(super) const HAS_CHEAP_BITS: bool = cfg!(all(target_arch = "x86_64", target_feature = "sse2"));

/// The bytes that a run is made of: those in some ranges of ASCII, or all the others.
#[derive(Clone, Copy, Debug)]
pub struct Run<const N: usize> {
    /// The first and last byte of each range, and the bits that are set in a byte before it is
    /// tested. With 0x20 there, one range takes the letters of both cases.
    pub ranges: [(u8, u8, u8); N],
    /// Whether the run is made of the bytes in the ranges.
    pub inside: bool,
}

/// The stops of one [`Run`] in the first 32 bytes of a token that has several such runs.
///
/// The digits of `-12.5` are then found in one load, which need not wait to see the sign.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    start: usize,
    /// A bit for each byte, once they have been loaded.
    stops: u32,
}

impl Window {
    /// For the token at `start`.
    #[inline]
    pub fn new(start: usize) -> Self {
        Self { start, stops: 0 }
    }
}

impl<const N: usize> Run<N> {
    /// The offset of the first byte from `at` on that is not in the run, or the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, cursor: &Cursor<'_>, mut at: usize) -> usize {
        if let Some(chunk) = cursor.chunk(at) {
            if let Some(stop) = first_stop(self, chunk, 0) {
                return at + stop;
            }
            at += 16;
            while let Some(chunk) = cursor.chunk(at) {
                if let Some(stop) = first_stop(self, chunk, 0) {
                    return at + stop;
                }
                at += 16;
            }
        }
        // Half of a short text lies in its last 16 bytes.
        let bytes = cursor.bytes();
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

    /// As [`end`](Self::end), through the token's `window`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_in(&self, window: &mut Window, cursor: &Cursor<'_>, at: usize) -> usize {
        if HAS_CHEAP_BITS && window.stops == 0 {
            window.stops = self.stops_in_32(cursor, window.start).unwrap_or(0);
        }
        let past = at.wrapping_sub(window.start);
        if past < 32 && window.stops >> past != 0 {
            return at + (window.stops >> past).trailing_zeros() as usize;
        }
        self.end(cursor, at)
    }

    /// As [`end`](Self::end), but the first `scalar` bytes, of at most 16, are
    /// taken one at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_after(&self, scalar: usize, cursor: &Cursor<'_>, mut at: usize) -> usize {
        if scalar > 0
            && let Some(chunk) = cursor.chunk::<16>(at)
        {
            if let Some(stop) = chunk[..scalar]
                .iter()
                .position(|&byte| !self.contains(byte))
            {
                return at + stop;
            }
            at += scalar;
        }
        self.end(cursor, at)
    }

    /// The [`stops`](Self::stops) in the 32 bytes from `at` on, if there are that many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stops_in_32(&self, cursor: &Cursor<'_>, at: usize) -> Option<u32> {
        let chunk = cursor.chunk::<32>(at)?;
        let (low, high) = (chunk.first_chunk()?, chunk.last_chunk()?);
        Some(u32::from(self.stops(low)) | u32::from(self.stops(high)) << 16)
    }

    /// A bit for each byte that is not in the run. See [`HAS_CHEAP_BITS`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stops(&self, chunk: &[u8; 16]) -> u16 {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return sse2::stops(self, chunk) as u16;
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        chunk.iter().rfold(0, |stops, &byte| {
            stops << 1 | u16::from(!self.contains(byte))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contains(&self, byte: u8) -> bool {
        let mut within = false;
        for (first, last, fold) in self.ranges {
            within |= (byte | fold).wrapping_sub(first) <= last - first;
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
            for (first, last, fold) in run.ranges {
                let bytes = _mm_or_si128(bytes, _mm_set1_epi8(fold as i8));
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
            for (first, last, fold) in run.ranges {
                let moved = vsubq_u8(vorrq_u8(bytes, vdupq_n_u8(fold)), vdupq_n_u8(first));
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
            for (first, last, fold) in run.ranges {
                matched |= within(word | u64::from_ne_bytes([fold; 8]), first, last);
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
    use alloc::string::String;
    use alloc::vec::Vec;

    use super::{Cursor, Run, Window, first_stop, portable};

    /// Whether each byte is in `run`, from the definition.
    fn members<const N: usize>(run: Run<N>) -> [bool; 256] {
        core::array::from_fn(|byte| {
            let lists = |&(first, last, fold)| (first..=last).contains(&(byte as u8 | fold));
            run.ranges.iter().any(lists) == run.inside
        })
    }

    /// Checks runs of every length, at every alignment, with every tail up to two chunks.
    fn check_texts<const N: usize>(run: Run<N>) {
        let is_member = members(run);
        let characters = ('\0'..='\x7f').chain(['é', '日']);
        let (members, stops): (Vec<char>, Vec<char>) =
            characters.partition(|&character| is_member[(character as usize).min(0x80)]);
        let (mut members, mut stops) = (members.iter().cycle(), stops.iter().cycle());
        for at in 0..16 {
            for length in 0..52 {
                for tail in 0..33 {
                    let mut text: String = ('\0'..).take(at).collect();
                    text.extend(members.by_ref().take(length));
                    let end = text.len();
                    text.extend(stops.next().filter(|_| tail > 0));
                    if text.len() > end {
                        text.extend(members.by_ref().take(tail - 1));
                    }
                    let cursor = &Cursor::new(&text);
                    assert_eq!(run.end(cursor, at), end, "{run:?} {text:?}");
                    assert_eq!(run.end_after(5, cursor, at), end, "{run:?} {text:?}");
                    let mut window = Window::new(at);
                    for at in [at, end.min(at + 1), end + 1, at] {
                        let end = run.end(cursor, at);
                        assert_eq!(run.end_in(&mut window, cursor, at), end, "{text:?}");
                    }
                }
            }
        }
    }

    /// Checks every byte at every position of a chunk, by vectors and by words.
    fn check_chunks<const N: usize>(run: Run<N>) {
        let is_member = members(run);
        let filler = is_member.iter().position(|&is_member| is_member);
        for (byte, position) in (0..=255).flat_map(|byte| (0..16).map(move |at| (byte, at))) {
            let mut chunk = [filler.unwrap_or(0) as u8; 16];
            chunk[position] = byte;
            for past in 0..16 {
                let stop = chunk[past..]
                    .iter()
                    .position(|&byte| !is_member[usize::from(byte)]);
                assert_eq!(first_stop(&run, &chunk, past), stop, "{run:?} {chunk:?}");
                assert_eq!(
                    portable::first_stop(&run, &chunk, past),
                    stop,
                    "{run:?} {chunk:?}"
                );
            }
        }
    }

    fn check<const N: usize>(ranges: [(u8, u8, u8); N]) {
        for inside in [true, false] {
            check_texts(Run { ranges, inside });
            check_chunks(Run { ranges, inside });
        }
    }

    #[test]
    fn every_path_ends_a_run_at_its_first_stop() {
        check([]);
        check([(0, 0x7f, 0)]);
        check([(0, 0, 0), (0x7f, 0x7f, 0)]);
        check([(0, 0x1f, 0), (b'"', b'"', 0), (b'\\', b'\\', 0)]);
        check([(b'0', b'9', 0), (b'_', b'_', 0), (b'a', b'z', 0x20)]);
    }
}

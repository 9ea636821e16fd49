//! Builds the perfect hash table that the runtime's `Keywords` reads.

use std::cmp::Reverse;

use ll1_analysis::lexer::Lexer;
use ll1_analysis::model::Id;
use ll1_encoding::keyword_hash;
use ll1_syntax::order::OrderBy;
use proc_macro2::{Literal, TokenStream};

/// The length of a key. A keyword must be shorter, to leave room for padding.
pub(super) const KEY: usize = 16;

/// An expression for the table.
pub(super) fn table(lexer: &Lexer, scan: &TokenStream) -> TokenStream {
    let short = lexer
        .keywords
        .iter()
        .filter(|keyword| keyword.text.len() < KEY);
    let entries: Vec<_> = short
        .map(|keyword| {
            let mut entry = [0xff; KEY + 2];
            entry[..keyword.text.len()].copy_from_slice(keyword.text.as_bytes());
            entry[KEY..].copy_from_slice(&(keyword.token.index() as u16).to_le_bytes());
            entry
        })
        .collect();
    let size = (entries.len() + entries.len() / 4).next_power_of_two();
    // Most seeds work. They come from a fixed sequence that does not repeat, so every build finds
    // the same one.
    let next = |seed: u64| seed.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
    let mut seed = (0, 0x9e37_79b9_7f4a_7c15);
    let (displacements, slots) = loop {
        seed = (next(seed.1), next(next(seed.1)));
        if let Some(placed) = place(&entries, seed, size) {
            break placed;
        }
    };
    let (low, high) = seed;
    let displacements: Vec<_> = displacements
        .into_iter()
        .flat_map(u16::to_le_bytes)
        .collect();
    let slots: Vec<_> = slots
        .into_iter()
        .map(|slot| slot.unwrap_or([0xff; KEY + 2]))
        .collect();
    let displacements = Literal::byte_string(&displacements);
    let (entries, ignore_case) = (
        Literal::byte_string(slots.as_flattened()),
        lexer.ignore_case,
    );
    code!(#scan::Keywords {
        seed: (#low, #high),
        displacements: #displacements,
        entries: #entries,
        ignore_case: #ignore_case,
    })
}

type Entry = [u8; KEY + 2];

/// Gives each bucket, fullest first, a displacement that moves all its keys to vacant slots.
fn place(
    entries: &[Entry],
    seed: (u64, u64),
    size: usize,
) -> Option<(Vec<u16>, Vec<Option<Entry>>)> {
    let mut buckets: Vec<_> = (0..size).map(|index| (index, Vec::new())).collect();
    for entry in entries {
        let halves = entry.as_chunks().0;
        let (low, high) = (u64::from_le_bytes(halves[0]), u64::from_le_bytes(halves[1]));
        let (bucket, home) = keyword_hash((low, high), seed);
        let (bucket, home) = (&mut buckets[bucket % size].1, home % size);
        if bucket.iter().any(|&(other, _)| other == home) {
            return None;
        }
        bucket.push((home, entry));
    }
    buckets.order_by(|(_, keys)| Reverse(keys.len()));
    let (mut displacements, mut slots) = (vec![0; size], vec![None; size]);
    for (index, keys) in buckets {
        let fits = |shift: &usize| keys.iter().all(|(home, _)| slots[home ^ shift].is_none());
        let shift = (0..size).find(fits)?;
        displacements[index] = shift as u16;
        for (home, &entry) in keys {
            slots[home ^ shift] = Some(entry);
        }
    }
    Some((displacements, slots))
}

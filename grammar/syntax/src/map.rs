//! A hash set and a hash map that cost little to compile, and keep the order of insertion.
//!
//! Every user of the macro builds these crates unoptimised, and the standard table is compiled anew
//! for each type of key and of value. Here the keys and the values are plain vectors, and the table
//! that finds a key's position is compiled once.

use std::borrow::Borrow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Index;

/// Distinct keys, in the order in which they were first inserted.
#[derive(Clone)]
pub struct Set<K> {
    keys: Vec<K>,
    positions: Positions,
}

/// A value for each key of a [`Set`].
#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K> Set<K> {
    /// The empty set.
    pub fn new() -> Self {
        Self {
            keys: Vec::new(),
            positions: Positions::default(),
        }
    }

    /// The keys, in order.
    pub fn as_slice(&self) -> &[K] {
        &self.keys
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }
}

impl<K: Hash + Eq> Set<K> {
    /// Adds `key`, and tells whether it was new.
    pub fn insert(&mut self, key: K) -> bool {
        let next = self.keys.len();
        self.number(key) == next
    }

    /// The position of `key`, which is added if it is new.
    pub fn number(&mut self, key: K) -> usize {
        let hash = hash_of(&key);
        if let Some(position) = self.find(hash, &key) {
            return position;
        }
        self.positions.push(hash);
        self.keys.push(key);
        self.keys.len() - 1
    }

    /// Whether `key` is a member.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(hash_of(key), key).is_some()
    }

    fn find<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let mut slot = self.positions.first_slot(hash);
        loop {
            let position = self.positions.next_with(hash, &mut slot)?;
            if self.keys[position].borrow() == key {
                return Some(position);
            }
        }
    }
}

impl<K, V> Map<K, V> {
    /// The empty map.
    pub fn new() -> Self {
        Self {
            keys: Set::new(),
            values: Vec::new(),
        }
    }

    /// The keys, in order.
    pub fn keys(&self) -> &[K] {
        &self.keys.keys
    }

    /// The values, to change.
    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, V> {
        self.values.iter_mut()
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Each key with its value, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys().iter().zip(&self.values)
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// Gives `key` this value, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let position = self.keys.number(key);
        if position == self.values.len() {
            self.values.push(value);
            return None;
        }
        Some(std::mem::replace(&mut self.values[position], value))
    }

    /// The value of `key`, which gets `value` if it has none.
    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        let position = self.keys.number(key);
        if position == self.values.len() {
            self.values.push(value);
        }
        &mut self.values[position]
    }

    /// The value of `key`, which gets one from `make` if it has none.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let position = self.keys.number(key);
        if position == self.values.len() {
            self.values.push(make(&self.keys.keys[position]));
        }
        &mut self.values[position]
    }

    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.find(hash_of(key), key)?])
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<Keys: IntoIterator<Item = K>>(&mut self, keys: Keys) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<Keys: IntoIterator<Item = K>>(keys: Keys) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Pairs: IntoIterator<Item = (K, V)>>(pairs: Pairs) -> Self {
        let mut map = Self::new();
        for (key, value) in pairs {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Hash + Eq, V> Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key has a value")
    }
}

/// Finds positions by their hashes, with linear probing in a table that is at most half full.
#[derive(Clone, Default)]
struct Positions {
    /// The hash of the key at each position.
    hashes: Vec<u64>,
    /// A position or [`VACANT`]. Their number is zero or a power of two.
    slots: Vec<usize>,
}

const VACANT: usize = usize::MAX;

impl Positions {
    fn first_slot(&self, hash: u64) -> usize {
        hash as usize & self.slots.len().saturating_sub(1)
    }

    /// The next position from `slot` on whose key has this hash.
    fn next_with(&self, hash: u64, slot: &mut usize) -> Option<usize> {
        loop {
            let position = *self.slots.get(*slot)?;
            if position == VACANT {
                return None;
            }
            *slot = (*slot + 1) & (self.slots.len() - 1);
            if self.hashes[position] == hash {
                return Some(position);
            }
        }
    }

    fn push(&mut self, hash: u64) {
        let mut first_unplaced = self.hashes.len();
        self.hashes.push(hash);
        if 2 * self.hashes.len() > self.slots.len() {
            self.slots = vec![VACANT; (2 * self.slots.len()).max(8)];
            first_unplaced = 0;
        }
        for position in first_unplaced..self.hashes.len() {
            let mut slot = self.first_slot(self.hashes[position]);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = position;
        }
    }
}

fn hash_of<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

#[test]
fn a_map_agrees_with_the_standard_one_and_keeps_its_order() {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut ours, mut theirs, mut order) = (Map::new(), std::collections::HashMap::new(), vec![]);
    for value in 0..5000 {
        let key = rng.u32(..2000).to_string();
        assert_eq!(ours.get(key.as_str()), theirs.get(&key));
        if !ours.contains_key(&key) {
            order.push(key.clone());
        }
        if rng.bool() {
            assert_eq!(ours.insert(key.clone(), value), theirs.insert(key, value));
        } else {
            let known = ours.get_or_insert(key.clone(), value);
            assert_eq!(known, theirs.entry(key).or_insert(value));
        }
    }
    assert_eq!(ours.keys(), order);
}

#[test]
fn keys_with_one_hash_stay_apart() {
    #[derive(PartialEq, Eq)]
    struct Colliding(usize);

    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }

    let mut set: Set<_> = (0..100).map(Colliding).collect();
    assert!((0..100).all(|number| set.number(Colliding(number)) == number));
    assert!(!set.contains(&Colliding(100)));
}

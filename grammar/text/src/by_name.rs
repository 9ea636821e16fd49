//! A map from names that is cheap to compile.
//!
//! Every user of the macro builds this crate unoptimised, and a `HashMap` is compiled anew for each
//! type of value. Here all maps share one table of indices, and only a `Vec` varies.

use std::collections::HashMap;

#[derive(Clone)]
pub(crate) struct ByName<V> {
    indices: HashMap<String, usize>,
    values: Vec<V>,
}

impl<V> Default for ByName<V> {
    fn default() -> Self {
        Self {
            indices: HashMap::new(),
            values: Vec::new(),
        }
    }
}

impl<V> ByName<V> {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    pub fn get(&self, name: &str) -> Option<&V> {
        Some(&self.values[*self.indices.get(name)?])
    }

    /// Gives `name` this value, whether or not it has one.
    pub fn insert(&mut self, name: &str, value: V) {
        match self.indices.get(name) {
            Some(&index) => self.values[index] = value,
            None => _ = self.get_or_insert(name, value),
        }
    }

    /// The value of `name`, which is `value` if it had none.
    pub fn get_or_insert(&mut self, name: &str, value: V) -> &mut V {
        if !self.contains(name) {
            self.indices.insert(name.to_owned(), self.values.len());
            self.values.push(value);
        }
        &mut self.values[self.indices[name]]
    }
}

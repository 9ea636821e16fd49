//! The tables of a document, and TOML's rules against defining anything twice.

use std::collections::BTreeMap;

/// The most parts of a dotted key. Dropping and printing a value recurse through its tables.
const MAX_PARTS: usize = 32;

#[derive(Debug)]
pub enum Value {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    DateTime(String),
    Array(Vec<Value>),
    Table(Table),
    /// The tables of `[[key]]` headers.
    Tables(Vec<Table>),
}

#[derive(Debug, Default)]
pub struct Table {
    pub entries: BTreeMap<String, Value>,
    origin: Origin,
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// `a` in `[a.b]`. A header may still define it.
    #[default]
    Mentioned,
    Header,
    /// `a` in `a.b = 1`.
    Dotted,
    Inline,
}

#[derive(Debug, Default)]
pub struct Document {
    pub root: Table,
    /// The key of the last header.
    open: Vec<String>,
}

impl Document {
    /// `key = value`.
    pub fn assign(&mut self, key: Vec<String>, value: Value) -> Result<(), String> {
        self.root
            .descend(&self.open, Origin::Mentioned)?
            .assign(key, value)
    }

    /// `[key]`.
    pub fn open_table(&mut self, key: Vec<String>) -> Result<(), String> {
        let table = self.root.descend(&key, Origin::Mentioned)?;
        if std::mem::replace(&mut table.origin, Origin::Header) != Origin::Mentioned {
            return Err(defined(&key));
        }
        self.open = key;
        Ok(())
    }

    /// `[[key]]`.
    pub fn append_table(&mut self, key: Vec<String>) -> Result<(), String> {
        let (parents, last) = key.split_at(key.len() - 1);
        let entry = self
            .root
            .descend(parents, Origin::Mentioned)?
            .entries
            .entry(last[0].clone());
        let Value::Tables(tables) = entry.or_insert(Value::Tables(Vec::new())) else {
            return Err(defined(&key));
        };
        tables.push(Table::new(Origin::Header));
        self.open = key;
        Ok(())
    }
}

impl Table {
    /// `{ key = value, … }`.
    pub fn inline(pairs: Vec<(Vec<String>, Value)>) -> Result<Self, String> {
        let mut table = Self::new(Origin::Inline);
        for (key, value) in pairs {
            table.assign(key, value)?;
        }
        Ok(table)
    }

    fn new(origin: Origin) -> Self {
        Self {
            entries: BTreeMap::new(),
            origin,
        }
    }

    fn assign(&mut self, key: Vec<String>, value: Value) -> Result<(), String> {
        let (parents, last) = key.split_at(key.len() - 1);
        match self
            .descend(parents, Origin::Dotted)?
            .entries
            .insert(last[0].clone(), value)
        {
            Some(_) => Err(defined(&key)),
            None => Ok(()),
        }
    }

    /// The table at `path`. Those that are missing on the way are made, with this `origin`.
    fn descend(&mut self, path: &[String], origin: Origin) -> Result<&mut Self, String> {
        if path.len() > MAX_PARTS {
            return Err(format!("a key has more than {MAX_PARTS} parts"));
        }
        let mut table = self;
        for (index, name) in path.iter().enumerate() {
            let entry = table.entries.entry(name.clone());
            let next = match (entry.or_insert(Value::Table(Self::new(origin))), origin) {
                (Value::Table(next), Origin::Dotted) => {
                    Some(next).filter(|next| next.origin == origin)
                }
                (Value::Table(next), _) => Some(next).filter(|next| next.origin != Origin::Inline),
                (Value::Tables(tables), Origin::Mentioned) => tables.last_mut(),
                _ => None,
            };
            table = next.ok_or_else(|| defined(&path[..=index]))?;
        }
        Ok(table)
    }
}

fn defined(key: &[String]) -> String {
    format!("`{}` is already defined", key.join("."))
}

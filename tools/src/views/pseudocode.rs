//! Writes the recursive-descent procedures of a grammar, as a textbook would.
//!
//! Each written rule is a procedure that chooses a production by its SELECT set. The groups, options
//! and repetitions of EBNF become `if` and `while` in the procedure that they stand in.

use ll1_analysis::model::{ProductionId, RuleId, RuleKind, Symbol, TokenSet};
use ll1_analysis::table::Table;

use crate::render::spelling::{Spelling, live_rules};

const MATCH: &str = "\
procedure match(token):
    if lookahead = token:
        lookahead := next token
    else:
        error
";

/// The procedures for `table`. A conflict is marked by a comment on each branch that takes part.
pub fn pseudocode(table: &Table, spelling: &Spelling<'_>) -> String {
    let mut writer = Writer {
        table,
        spelling,
        text: String::new(),
        wanted: Vec::new(),
    };
    let grammar = &table.grammar;
    writer.line(0, "procedure parse():");
    writer.line(1, "lookahead := first token");
    writer.call(1, grammar.start());
    writer.symbols(1, &[Symbol::Token(grammar.end())]);
    for rule in live_rules(grammar).filter(|&rule| !grammar.rules[rule].kind.is_part()) {
        writer.procedure(rule);
    }
    let mut next = 0;
    while let Some(&part) = writer.wanted.get(next) {
        writer.procedure(part);
        next += 1;
    }
    writer.text + "\n" + MATCH
}

struct Writer<'a> {
    table: &'a Table,
    spelling: &'a Spelling<'a>,
    text: String,
    /// The parts of rules that are called, since they fit no `if` or `while`.
    wanted: Vec<RuleId>,
}

impl<'a> Writer<'a> {
    fn line(&mut self, depth: usize, text: &str) {
        self.text += &format!("{}{text}\n", "    ".repeat(depth));
    }

    fn procedure(&mut self, rule: RuleId) {
        self.text.push('\n');
        self.line(0, &format!("procedure {}():", self.spelling.rule(rule)));
        self.choice(1, rule, true);
    }

    fn call(&mut self, depth: usize, rule: RuleId) {
        if self.table.grammar.rules[rule].kind.is_part() && !self.wanted.contains(&rule) {
            self.wanted.push(rule);
        }
        self.line(depth, &format!("{}()", self.spelling.rule(rule)));
    }

    /// A branch for each production of `rule`. With `labelled`, comments show the productions.
    fn choice(&mut self, depth: usize, rule: RuleId, labelled: bool) {
        let productions = &self.table.grammar.rules[rule].productions;
        if let [only] = productions[..] {
            if labelled {
                self.line(depth, &format!("// {}", self.spelling.production(only)));
            }
            return self.symbols(depth, self.right(only));
        }
        // A parser tries the guarded productions first.
        let mut productions = productions.clone();
        productions.sort_by_key(|&id| self.table.grammar.productions[id].guard.is_none());
        for (index, &id) in productions.iter().enumerate() {
            let keyword = if index == 0 { "if" } else { "else if" };
            self.test(depth, keyword, id, labelled);
            self.symbols(depth + 1, self.right(id));
        }
        self.line(depth, "else:");
        self.line(depth + 1, "error");
    }

    /// The line that opens the branch for production `id`.
    fn test(&mut self, depth: usize, keyword: &str, id: ProductionId, labelled: bool) {
        let guard = match self.table.grammar.productions[id].guard {
            Some(_) => " and the guard holds",
            None => "",
        };
        let tokens = self.spelling.set(&self.table.predicted[id], false);
        let mut line = format!("{keyword} lookahead in {tokens}{guard}:");
        let mut remarks = Vec::from_iter(labelled.then(|| self.spelling.production(id)));
        let conflicts = self.table.conflicts();
        let conflicts = conflicts.filter(|conflict| conflict.productions.contains(&id));
        let shared: TokenSet = conflicts.map(|conflict| conflict.token).collect();
        if !shared.is_empty() {
            remarks.push(format!("conflict on {}", self.spelling.set(&shared, false)));
        }
        if !remarks.is_empty() {
            line += &format!("  // {}", remarks.join(", "));
        }
        self.line(depth, &line);
    }

    fn symbols(&mut self, depth: usize, symbols: &[Symbol]) {
        if symbols.is_empty() {
            self.line(depth, "do nothing");
        }
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => {
                    let name = self.spelling.token(token);
                    // `match(()` would be hard to read.
                    match name.starts_with(|c: char| c.is_alphanumeric() || c == '"') {
                        true => self.line(depth, &format!("match({name})")),
                        false => self.line(depth, &format!("match('{name}')")),
                    }
                }
                Symbol::Rule(rule) => {
                    if self.inline(depth, rule).is_none() {
                        self.call(depth, rule);
                    }
                }
            }
        }
    }

    /// Writes `rule` where it stands, if it is a group, an option or a plain repetition.
    fn inline(&mut self, depth: usize, rule: RuleId) -> Option<()> {
        match self.table.grammar.rules[rule].kind {
            RuleKind::Group => self.choice(depth, rule, false),
            RuleKind::Optional => {
                let present = self.only_nonempty(rule)?;
                self.test(depth, "if", present, false);
                self.symbols(depth + 1, self.right(present));
            }
            RuleKind::More => {
                let again = self.only_nonempty(rule)?;
                let &[Symbol::Rule(items)] = self.right(again) else {
                    return None;
                };
                let (item, next) = self.list(items)?;
                if next == again {
                    self.test(depth, "while", again, false);
                    self.symbols(depth + 1, item);
                } else {
                    // With a separator, the list goes round within `items`.
                    self.test(depth, "if", again, false);
                    self.symbols(depth + 1, self.right(again));
                }
            }
            RuleKind::Items => {
                let (item, again) = self.list(rule)?;
                self.line(depth, "loop:");
                self.symbols(depth + 1, item);
                self.test(depth + 1, "if", again, false);
                let (_, separator) = self.right(again).split_last()?;
                if !separator.is_empty() {
                    self.symbols(depth + 2, separator);
                }
                self.line(depth + 2, "continue");
                self.line(depth + 1, "break");
            }
            _ => return None,
        }
        Some(())
    }

    /// For `X+ -> X more` with `more -> separator X+ | ε`: `X`, and the production that goes on.
    fn list(&self, items: RuleId) -> Option<(&'a [Symbol], ProductionId)> {
        let rules = &self.table.grammar.rules;
        let (RuleKind::Items, &[only]) = (rules[items].kind, &rules[items].productions[..]) else {
            return None;
        };
        let (more, item) = self.right(only).split_last()?;
        let again = self.only_nonempty(more.rule()?)?;
        (self.right(again).last() == Some(&Symbol::Rule(items))).then_some((item, again))
    }

    /// The other production of a rule that has one beside ε.
    fn only_nonempty(&self, rule: RuleId) -> Option<ProductionId> {
        match self.table.grammar.rules[rule].productions[..] {
            [some, none] if self.right(none).is_empty() => Some(some),
            _ => None,
        }
    }

    fn right(&self, id: ProductionId) -> &'a [Symbol] {
        &self.table.grammar.productions[id].symbols
    }
}

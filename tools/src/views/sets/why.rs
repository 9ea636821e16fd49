//! Answers a question such as `b in FOLLOW(A)` with the chain of productions behind it.

use ll1_analysis::model::{Id, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_analysis::table::Table;
use ll1_syntax::nearest::nearest;
use ll1_syntax::source::Sources;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::json;
use crate::render::STRONG;
use crate::render::grid::{self, Format, Grid};
use crate::render::spelling::{Spelling, live_rules, or_epsilon};
use crate::why::{self, Describe, Link};

/// How a question may spell ε.
const EPSILONS: [&str; 4] = ["ε", "λ", "eps", "epsilon"];

/// Among symbols that run together, a name is looked for up to this many bytes.
const LONGEST_NAME: usize = 100;

/// What a question is about.
#[derive(Clone, Copy)]
enum Subject {
    Nullable(RuleId),
    First(RuleId),
    Follow(RuleId),
    Select(ProductionId),
}

/// A statement, with its reasons if it says that something is so.
struct Fact {
    statement: String,
    chain: Option<Vec<Link>>,
}

/// The answer to `question`, ready to print.
pub fn answer(
    question: &str,
    table: &Table,
    spelling: &Spelling<'_>,
    sources: &Sources,
    format: Format,
) -> Result<String, Failure> {
    let facts = Asker { table, spelling }.facts(question.trim())?;
    let grammar = &table.grammar;
    let line = |link: &Link| sources.line_column(link.span(grammar)).0;
    Ok(match format {
        Format::Text => {
            let reason =
                |link: &Link| format!("  {} (line {})\n", link.describe(grammar), line(link));
            let each = facts.iter().map(|fact| {
                let reasons: String = fact.chain.iter().flatten().map(reason).collect();
                format!("{STRONG}{}{STRONG:#}\n{reasons}", fact.statement)
            });
            each.collect()
        }
        Format::Json => {
            let reason = |link: &Link| {
                let production = link.production().map(Id::index);
                json!({ "text": link.describe(grammar), "production": production, "line": line(link) })
            };
            let each = facts.iter().map(|Fact { statement, chain }| {
                let reasons: Value = chain.iter().flatten().map(reason).collect();
                json!({ "statement": statement, "member": chain.is_some(), "reasons": reasons })
            });
            json::pretty(&json!({ "why": each.collect::<Value>() })) + "\n"
        }
        _ => {
            let mut grid = Grid::new(["Fact", "Reasons"]);
            for Fact { statement, chain } in facts {
                let reasons = chain.iter().flatten().map(|link| link.describe(grammar));
                grid.row([statement, reasons.collect::<Vec<_>>().join("\n")]);
            }
            grid::render(&[grid], format)
        }
    })
}

struct Asker<'a> {
    table: &'a Table,
    spelling: &'a Spelling<'a>,
}

impl Asker<'_> {
    fn facts(&self, question: &str) -> Result<Vec<Fact>, Failure> {
        let Some((member, set, argument)) = split(question) else {
            let rule = self.rule(question).map_err(|failure| {
                failure.help("ask as in 'b in FOLLOW(A)', 'FIRST(A)', 'SELECT(3)' or 'nullable(A)'")
            })?;
            let subjects = [Subject::Nullable, Subject::First, Subject::Follow];
            return Ok(subjects
                .iter()
                .flat_map(|subject| self.all(subject(rule)))
                .collect());
        };
        if matches!(set, "first" | "nullable") && self.rule(argument).is_err() {
            return self.of_string(member, set == "first", &self.string(argument)?);
        }
        let subject = match set {
            "nullable" => Subject::Nullable(self.rule(argument)?),
            "first" => Subject::First(self.rule(argument)?),
            "follow" => Subject::Follow(self.rule(argument)?),
            _ => Subject::Select(self.production(argument)?),
        };
        Ok(match (member, subject) {
            ("", _) | (_, Subject::Nullable(_)) => self.all(subject),
            (_, Subject::First(rule))
                if EPSILONS.contains(&member) && self.token(member).is_err() =>
            {
                self.all(Subject::Nullable(rule))
            }
            _ => vec![self.one(subject, self.token(member)?)],
        })
    }

    /// FIRST of a string of symbols, one `member` of it, or only whether the string is nullable.
    fn of_string(
        &self,
        member: &str,
        is_first: bool,
        symbols: &[Symbol],
    ) -> Result<Vec<Fact>, Failure> {
        let (table, sets) = (self.table, &self.table.sets);
        let text = or_epsilon(self.spelling.window(symbols.iter().copied(), usize::MAX));
        let fact = |member: &str, chain: Option<Vec<Link>>| {
            let is = if chain.is_some() { "is" } else { "is not" };
            let statement = match is_first {
                true => format!("{member} {is} in FIRST({text})"),
                false => format!("{text} {is} nullable"),
            };
            Fact { statement, chain }
        };
        let emptied = |symbols: &[Symbol]| {
            let chains = symbols
                .iter()
                .map(|symbol| why::nullable(table, symbol.rule()?));
            Some(chains.collect::<Option<Vec<_>>>()?.concat())
        };
        let starts_with = |token| {
            symbols.iter().enumerate().find_map(|(index, &symbol)| {
                let chain = match symbol {
                    Symbol::Token(own) => (own == token).then(Vec::new)?,
                    Symbol::Rule(rule) => why::first(table, rule, token)?,
                };
                Some([emptied(&symbols[..index])?, chain].concat())
            })
        };
        let of_token = |token| fact(self.spelling.token(token), starts_with(token));
        if !is_first || EPSILONS.contains(&member) && self.token(member).is_err() {
            return Ok(vec![fact("ε", emptied(symbols))]);
        }
        if !member.is_empty() {
            return Ok(vec![of_token(self.token(member)?)]);
        }
        let (first, is_nullable) = (sets.first_of(symbols), sets.all_nullable(symbols));
        let whole = Fact {
            statement: format!("FIRST({text}) = {}", self.spelling.set(&first, is_nullable)),
            chain: Some(Vec::new()),
        };
        let empty = is_nullable.then(|| fact("ε", emptied(symbols)));
        let members = first.iter().map(of_token).chain(empty);
        Ok([whole].into_iter().chain(members).collect())
    }

    /// The symbols of `X Y Z`. Where they run together, the longest name is taken first.
    fn string(&self, text: &str) -> Result<Vec<Symbol>, Failure> {
        let symbol = |name: &str| match self.rule(name) {
            Ok(rule) => Some(Symbol::Rule(rule)),
            Err(_) => self.token(name).ok().map(Symbol::Token),
        };
        let mut symbols = Vec::new();
        for word in text.split_whitespace() {
            let mut rest = word;
            while !rest.is_empty() && (symbol(rest).is_some() || !EPSILONS.contains(&rest)) {
                let ends = (1..=rest.len().min(LONGEST_NAME)).rev();
                let mut found = ends.filter_map(|end| Some((symbol(rest.get(..end)?)?, end)));
                let Some((first, end)) = found.next() else {
                    return self.rule(word).map(|_| symbols);
                };
                symbols.push(first);
                rest = &rest[end..];
            }
        }
        Ok(symbols)
    }

    fn all(&self, subject: Subject) -> Vec<Fact> {
        let members: &TokenSet = match subject {
            Subject::Nullable(_) => return vec![self.one(subject, self.table.grammar.end())],
            Subject::First(rule) => &self.table.sets.first[rule],
            Subject::Follow(rule) => &self.table.sets.follow[rule],
            Subject::Select(id) => &self.table.select[id],
        };
        if members.is_empty() {
            let statement = format!("no token is in {}", self.name(subject));
            let chain = None;
            return vec![Fact { statement, chain }];
        }
        members
            .iter()
            .map(|member| self.one(subject, member))
            .collect()
    }

    fn one(&self, subject: Subject, token: TokenId) -> Fact {
        let chain = match subject {
            Subject::Nullable(rule) => why::nullable(self.table, rule),
            Subject::First(rule) => why::first(self.table, rule, token),
            Subject::Follow(rule) => why::follow(self.table, rule, token),
            Subject::Select(id) => why::select(self.table, id, token),
        };
        let is = if chain.is_some() { "is" } else { "is not" };
        let statement = match subject {
            Subject::Nullable(_) => format!("{} {is} nullable", self.name(subject)),
            _ => format!(
                "{} {is} in {}",
                self.spelling.token(token),
                self.name(subject)
            ),
        };
        Fact { statement, chain }
    }

    fn name(&self, subject: Subject) -> String {
        match subject {
            Subject::Nullable(rule) => self.spelling.rule(rule).to_owned(),
            Subject::First(rule) => format!("FIRST({})", self.spelling.rule(rule)),
            Subject::Follow(rule) => format!("FOLLOW({})", self.spelling.rule(rule)),
            Subject::Select(id) => format!("SELECT({})", self.spelling.production(id)),
        }
    }

    fn rule(&self, name: &str) -> Result<RuleId, Failure> {
        let rules = live_rules(&self.table.grammar).map(|rule| (rule, self.spelling.rule(rule)));
        find("rule", name, rules)
    }

    fn token(&self, name: &str) -> Result<TokenId, Failure> {
        let grammar = &self.table.grammar;
        let shown = grammar.tokens.ids().map(|id| (id, self.spelling.token(id)));
        let bare = grammar
            .tokens
            .iter()
            .map(|(id, token)| (id, token.name.as_str()));
        find(
            "token",
            name,
            shown.chain(bare).chain([(grammar.end(), "#")]),
        )
    }

    /// A production by its number, or by its text with or without whitespace.
    fn production(&self, text: &str) -> Result<ProductionId, Failure> {
        let squeezed = |text: &str| text.replace('→', "->").replace(char::is_whitespace, "");
        let mut ids = self.table.grammar.productions.ids();
        let wanted = squeezed(text);
        ids.find(|&id| {
            Spelling::number(id) == text || squeezed(&self.spelling.production(id)) == wanted
        })
        .ok_or_else(|| {
            let failure = Failure::new(format!("the grammar has no production `{text}`"));
            failure.help("give its number or its text, as `ll1 sets` prints them")
        })
    }
}

/// `member in SET(argument)` as its three parts. The member may be empty; the set is lower case.
fn split(question: &str) -> Option<(&str, &'static str, &str)> {
    let inner = question.strip_suffix(')')?;
    let lower = inner.to_ascii_lowercase();
    let opening = |set| Some((lower.find(&format!("{set}("))?, set));
    let sets = ["nullable", "first", "follow", "select", "predict"];
    let (at, set) = sets.into_iter().filter_map(opening).min()?;
    let before = inner[..at].trim();
    let member = [" in", "∈"]
        .iter()
        .find_map(|sign| before.strip_suffix(sign));
    Some((
        member.unwrap_or(before).trim(),
        set,
        inner[at + set.len() + 1..].trim(),
    ))
}

/// The symbol with this name, which may have quotes or angle brackets.
fn find<'a, T>(
    sort: &str,
    name: &str,
    symbols: impl Iterator<Item = (T, &'a str)> + Clone,
) -> Result<T, Failure> {
    let wrappers = [('<', '>'), ('\'', '\''), ('"', '"'), ('`', '`')];
    let unwrap = |&(open, close)| name.strip_prefix(open)?.strip_suffix(close);
    let mut spellings = [name].into_iter().chain(wrappers.iter().filter_map(unwrap));
    let found = spellings.find_map(|name| symbols.clone().find(|symbol| symbol.1 == name));
    found.map(|symbol| symbol.0).ok_or_else(|| {
        let failure = Failure::new(format!("the grammar has no {sort} `{name}`"));
        match nearest(name, symbols.map(|symbol| symbol.1)) {
            Some(near) => failure.help(format!("did you mean `{near}`?")),
            None => failure,
        }
    })
}

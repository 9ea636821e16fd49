//! Says which productions put a member in a set. A report needs that for every member.

use std::collections::{BTreeMap, HashMap};

use ll1_analysis::model::{Id, ProductionId, RuleId, TokenId, TokenSet};
use ll1_analysis::table::Table;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Subject;
use crate::why::{self, Describe, Link};

/// The most members that a report explains, times the symbols in the grammar, which each
/// explanation may have to go through.
const MAX_REPORT_WORK: usize = 100_000_000;

/// A member of a set.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Member {
    set: Set,
    /// A production for SELECT, and otherwise a rule.
    subject: usize,
    token: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Set {
    /// ε in FIRST. Its token is 0.
    Nullable,
    First,
    Follow,
    Select,
}

/// The chains of many members. Chains share their tails, so each member adds about one link.
#[derive(Serialize)]
pub struct Reasons {
    reasons: Vec<Value>,
    /// A reason, and the next link.
    links: Vec<(usize, Option<usize>)>,
    /// The first link of each member.
    members: BTreeMap<String, Option<usize>>,
    /// False if the limit on work left some out.
    #[serde(skip)]
    pub is_whole: bool,
}

/// The reasons for one member.
pub fn why(subject: &Subject, member: Member) -> Result<Value, String> {
    let chain = chain(subject.table(), member).ok_or("that is not in the set")?;
    Ok(chain
        .into_iter()
        .map(|link| reason(subject, link))
        .collect())
}

impl Reasons {
    /// The reasons for every member of every set.
    pub fn of_every_member(subject: &Subject) -> Self {
        let table = subject.table();
        let productions = table.grammar.productions.values();
        let size: usize = productions
            .map(|production| production.symbols.len() + 1)
            .sum();
        let (mut reasons, mut links, mut members) = (Vec::new(), Vec::new(), BTreeMap::new());
        let (mut known_reasons, mut known_links) = (HashMap::new(), HashMap::new());
        let mut remaining = every_member(table);
        for member in remaining.by_ref().take(MAX_REPORT_WORK / size.max(1)) {
            let mut next = None;
            for link in chain(table, member).into_iter().flatten().rev() {
                let number = *known_reasons.entry(link).or_insert_with(|| {
                    reasons.push(reason(subject, link));
                    reasons.len() - 1
                });
                next = Some(
                    *known_links
                        .entry((number, next))
                        .or_insert_with_key(|&key| {
                            links.push(key);
                            links.len() - 1
                        }),
                );
            }
            let key = format!("{:?} {} {}", member.set, member.subject, member.token);
            members.insert(key.to_lowercase(), next);
        }
        Self {
            reasons,
            links,
            members,
            is_whole: remaining.next().is_none(),
        }
    }
}

fn every_member(table: &Table) -> impl Iterator<Item = Member> {
    fn members<'a>(
        set: Set,
        sets: impl Iterator<Item = &'a TokenSet>,
    ) -> impl Iterator<Item = Member> {
        sets.enumerate().flat_map(move |(subject, tokens)| {
            (tokens.iter().map(Id::index)).map(move |token| Member {
                set,
                subject,
                token,
            })
        })
    }
    let nullable = table.sets.nullable.iter().filter(|&(_, &is)| is);
    let nullable = nullable.map(|(rule, _)| Member {
        set: Set::Nullable,
        subject: rule.index(),
        token: 0,
    });
    nullable
        .chain(members(Set::First, table.sets.first.values()))
        .chain(members(Set::Follow, table.sets.follow.values()))
        .chain(members(Set::Select, table.select.values()))
}

/// `None` if the member is not in the set, or its numbers are not the grammar's.
fn chain(table: &Table, member: Member) -> Option<Vec<Link>> {
    let (grammar, subject) = (&table.grammar, member.subject);
    let token = (member.token < grammar.tokens.len()).then(|| TokenId::new(member.token))?;
    let rule = (subject < grammar.rules.len()).then(|| RuleId::new(subject));
    let production = (subject < grammar.productions.len()).then(|| ProductionId::new(subject));
    match member.set {
        Set::Nullable => why::nullable(table, rule?),
        Set::First => why::first(table, rule?, token),
        Set::Follow => why::follow(table, rule?, token),
        Set::Select => why::select(table, production?, token),
    }
}

fn reason(subject: &Subject, link: Link) -> Value {
    let grammar = &subject.table().grammar;
    json!({ "text": link.describe(grammar), "span": subject.span(link.span(grammar)) })
}

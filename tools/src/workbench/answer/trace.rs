//! The table machine's steps on an input, as one number each.
//!
//! The page has the productions, so it needs no stack with each step.

use std::collections::HashSet;

use ll1_analysis::model::{Id, RuleId, TokenId};
use ll1_runtime::machine::ParseError;
use ll1_runtime::trace::{Action, Step};
use ll1_runtime::tree::Visit;
use serde_json::{Value, json};

use super::view::is_derived;
use super::{Picture, Subject, headline, shortened};
use crate::failure::Failure;
use crate::input::Input;
use crate::render::counted;

/// The most steps that the page is sent.
const MAX_STEPS: usize = 100_000;

/// The most characters that are shown of one token, or of the text that was not read.
const MAX_TOKEN_TEXT: usize = 60;

/// The step that matches a token. Any other is the number of the production predicted.
const MATCH: i64 = -1;

/// The steps of a parse, and how it ends.
pub struct Steps {
    /// A production to predict, or [`MATCH`].
    pub steps: Vec<i64>,
    /// The outcome, as the page names it.
    pub kind: &'static str,
    /// The outcome in words.
    pub message: String,
}

/// The steps up to the outcome. With conflicts, they go as far as the first cell that has one.
pub fn trace(subject: &Subject, text: &str) -> Result<Value, String> {
    let input = subject.input(text)?;
    let Steps {
        steps,
        kind,
        message,
    } = Run::new(subject, &input)?.steps();
    let refused = |failure: Failure| headline(&failure.text);

    let known = (0..input.len().min(MAX_STEPS + 1)).map_while(|at| Some((at, input.token(at)?)));
    let spelling = subject.spelling();
    let token = |(at, token): (usize, TokenId)| {
        json!([
            token.index(),
            label(input.text_of(at), spelling.token(token))
        ])
    };
    let tokens: Vec<_> = known.map(token).collect();
    let unread = (tokens.len() < input.len()).then(|| input.text_from(tokens.len()));
    let written = (kind == "accepted" && is_derived(subject)).then(|| written_tree(&input));
    Ok(json!({
        "tokens": tokens,
        "unread": unread.map(|text| shortened(text, MAX_TOKEN_TEXT)),
        "steps": steps,
        "outcome": { "kind": kind, "message": message },
        "written": written.transpose().map_err(refused)?.map(|tree| tree.nodes),
    }))
}

/// The steps of a parse that the machine, left to itself, would take too far or report wrongly.
pub fn early_stop(subject: &Subject, input: &Input<'_>) -> Result<Option<Steps>, String> {
    let run = Run::new(subject, input)?;
    let steps = run.steps();
    let stops = steps.kind == "clash" || (steps.kind == "rejected" && !run.recursive.is_empty());
    Ok(stops.then_some(steps))
}

struct Run<'a> {
    subject: &'a Subject,
    input: &'a Input<'a>,
    /// The left-recursive rules, whose rows the machine leaves empty.
    recursive: HashSet<RuleId>,
}

impl<'a> Run<'a> {
    fn new(subject: &'a Subject, input: &'a Input<'a>) -> Result<Self, String> {
        if !std::ptr::eq(subject.table(), subject.runnable().analysis.machine()) {
            return Err("a grammar with `precedence` parses only once it has no errors".to_owned());
        }
        let recursive = subject
            .table()
            .left_recursion()
            .into_iter()
            .flatten()
            .collect();
        Ok(Self {
            subject,
            input,
            recursive,
        })
    }

    fn steps(&self) -> Steps {
        let end = |steps, kind, message| Steps {
            steps,
            kind,
            message,
        };
        let mut steps = Vec::new();
        for step in self.input.machine().trace() {
            if let Some(reason) = self.undecided(&step) {
                return end(steps, "clash", reason);
            }
            let number = match step.action {
                Action::Expand(production) => production as i64,
                Action::Match(_) => MATCH,
                Action::Accept => {
                    let word = if self.subject.is_textbook {
                        "terminal"
                    } else {
                        "token"
                    };
                    let tokens = counted(step.index, word);
                    let message = format!("{tokens} in {}", counted(steps.len() + 1, "step"));
                    return end(steps, "accepted", message);
                }
                Action::Error(error) => return end(steps, "rejected", self.error(*error)),
            };
            if steps.len() == MAX_STEPS {
                break;
            }
            steps.push(number);
        }
        let message = format!("the page shows {MAX_STEPS} steps; `ll1 parse` takes any input");
        end(steps, "limit", message)
    }

    /// Why the cell of this step does not tell the parser what to do, if it does not.
    fn undecided(&self, step: &Step) -> Option<String> {
        let (rule, token) = step.cell()?;
        let (rule, token) = (RuleId::new(rule.into()), TokenId::new(token.into()));
        let table = self.subject.table();
        let grammar = &table.grammar;
        let choices = table.choices(rule, token);
        let plain = choices
            .iter()
            .filter(|&&id| grammar.productions[id].guard.is_none());
        let plain = plain.count();
        let (name, next) = (&grammar.rules[rule].name, &grammar.tokens[token].name);
        if plain > 1 {
            Some(format!("`{name}` has {plain} productions for `{next}`"))
        } else if !choices.is_empty() && self.recursive.contains(&rule) {
            Some(format!("`{name}` is left recursive"))
        } else if plain < choices.len() && self.subject.flags.guards.is_none() {
            Some(format!(
                "a guard in Rust decides `{name}` here; the option `guards` assumes its outcome"
            ))
        } else {
            None
        }
    }

    fn error(&self, error: ParseError) -> String {
        let errors = self.input.errors([error]);
        let message = |error: &ll1_runtime::error::Error| match self.recursive.is_empty() {
            true => error.to_string(),
            // With rows left empty, the machine's list of expected tokens would be too short.
            false => format!(
                "{}:{}: no sentence goes on like this",
                error.line(),
                error.column()
            ),
        };
        errors.iter().map(message).collect()
    }
}

/// A token's text, or its `name` if the text would not be seen, as that of `INDENT` or a line end.
fn label(text: &str, name: &str) -> String {
    shortened(
        if text.trim().is_empty() { name } else { text },
        MAX_TOKEN_TEXT,
    )
}

fn written_tree(input: &Input<'_>) -> Result<Picture, Failure> {
    input.with_tree(|tree, _| {
        let mut picture = Picture::default();
        for visit in tree.walk() {
            match visit {
                Visit::Enter(node) => picture.open(node.name().unwrap_or_default()),
                Visit::Leaf(node) => {
                    let name = node.name().unwrap_or_default().escape_debug().to_string();
                    picture.token(&label(node.text(), &name));
                }
                Visit::Leave(_) => picture.close(),
            }
        }
        Ok(picture)
    })
}

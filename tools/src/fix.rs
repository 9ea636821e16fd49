//! Rewrites a grammar for people to read, without left recursion or common prefixes.

use ll1_analysis::model::{Grammar, RuleKind};
use ll1_analysis::rewrite;
use ll1_analysis::rewrite::Outcome;
use ll1_analysis::table::Class;
use ll1_explain::raise;
use ll1_syntax::Style;
use ll1_syntax::Syntax;
use ll1_syntax::settings::Notation;
use ll1_text::print::definition;

use crate::load::{self, Includes, Loaded, Reading, Unreadable};
use crate::{json, print};

/// A rewritten grammar.
pub struct Fixed {
    /// Whether it differs from the one given.
    pub changed: bool,
    /// Its text, in the notation of the one given.
    pub text: String,
    /// Its analysis.
    pub loaded: Loaded,
    /// If asked for: what each transformation did, with the text of the rules that it changed.
    pub steps: Vec<(String, String)>,
    /// What was lost, and why any conflicts remain.
    pub notes: Vec<String>,
}

impl Fixed {
    /// Rewrites `given`. With `record`, it keeps the steps.
    pub fn new(given: &Loaded, record: bool) -> Result<Self, Unreadable> {
        let written = &given.analysis.written;
        let outcome = rewrite::fix(&marked(given), record);
        let asks_for_it = written.grammar.rules.values().any(|rule| rule.rewrite);
        let changed = written.class() == Class::NotLl1
            && (asks_for_it || given.analysis.has_errors())
            && json::productions(&outcome.grammar) != json::productions(&written.grammar);
        let mut fixed = if changed {
            Self::rewritten(given, &outcome)?
        } else {
            Self {
                changed,
                text: text(given, &given.syntax),
                loaded: given.clone(),
                steps: Vec::new(),
                notes: Vec::new(),
            }
        };
        if fixed.loaded.analysis.has_errors() {
            fixed.notes.extend(outcome.refusals.iter().map(|refusal| {
                let name = &written.grammar.rules[refusal.rule].name;
                format!("`{name}` cannot be fixed: {}", refusal.reason)
            }));
        }
        Ok(fixed)
    }

    /// Whether only a call of the macro says all that `given`, which was Rust, says.
    pub fn needs_macro(&self, given: &Loaded) -> bool {
        let Syntax { style, options, .. } = &given.syntax;
        let again = || read_back(given, &self.text);
        style.is_rust()
            || options.greedy
            || options.ignore_case
            || !again().is_some_and(|again| is_same(&again, &self.loaded))
    }

    fn rewritten(given: &Loaded, outcome: &Outcome) -> Result<Self, Unreadable> {
        let syntax = raised(given, &outcome.grammar);
        let text = text(given, &syntax);
        let mut loaded = Loaded::new(given.sources.clone(), syntax, Vec::new())?;
        // Messages are clearer if they point into the new text, which is what the user sees.
        match read_back(given, &text).filter(|again| is_same(again, &loaded)) {
            Some(again) => loaded = again,
            None => loaded.forget_fixes(),
        }
        let written = &given.analysis.written.grammar;
        let has_values = given.syntax.rules.iter().any(|rule| rule.ty.is_some());
        let has_labels = written.nodes.values().any(|node| node.label.is_some());
        let lost = "types, actions and labels are left out; the macro's `#![rewrite]` keeps them";
        let loses = has_values || has_labels || !written.actions.is_empty();
        Ok(Self {
            changed: true,
            text,
            loaded,
            steps: steps(given, outcome),
            notes: loses.then(|| lost.to_owned()).into_iter().collect(),
        })
    }
}

/// The grammar as a call of `ll1_grammar!`.
pub fn rust(loaded: &Loaded) -> String {
    let Loaded {
        sources, syntax, ..
    } = loaded;
    let body = print::grammar(syntax, &Style::rust(), sources);
    // Indenting would change a string that runs over a line end.
    let actions = loaded.analysis.written.grammar.actions.values();
    let mut codes = actions.map(|action| sources.text(action.code));
    let is_fragile = codes.any(|code| code.contains('\n') && code.contains('"'))
        || syntax
            .tokens
            .iter()
            .any(|token| token.regex.text.contains('\n'));
    let indented = |line: &str| match line {
        _ if is_fragile || line.is_empty() => format!("{line}\n"),
        _ => format!("    {line}\n"),
    };
    let body: String = body.lines().map(indented).collect();
    format!("ll1::ll1_grammar! {{\n{body}}}\n")
}

/// The written grammar with every rule open to rewriting, but those that `precedence` settles.
fn marked(given: &Loaded) -> Grammar {
    let rules = given.analysis.parser().grammar.rules.values();
    let operators = rules.filter(|rule| rule.kind == RuleKind::Operators);
    let settled: Vec<_> = operators.map(|rule| rule.owner).collect();
    let mut grammar = given.analysis.written.grammar.clone();
    for rule in grammar.rules.values_mut() {
        rule.rewrite = !settled.contains(&rule.owner);
    }
    grammar
}

fn raised(given: &Loaded, grammar: &Grammar) -> Syntax {
    let mut syntax = raise::syntax(&given.syntax, grammar, is_bare(&given.syntax.style));
    syntax.options.rewrite = false;
    syntax
}

/// Whether this is a textbook's style, in which `E'` is a name.
fn is_bare(style: &Style) -> bool {
    matches!(style.notation, Some(Notation::Textbook | Notation::Braces))
}

fn text(given: &Loaded, syntax: &Syntax) -> String {
    print::grammar(syntax, &syntax.style, &given.sources)
}

fn read_back(given: &Loaded, text: &str) -> Option<Loaded> {
    let (style, options) = (&given.syntax.style, &given.syntax.options);
    let notation = style.notation.map_or(load::RUST, Notation::name);
    let reading = Reading {
        notation: Some(notation.to_owned()),
        greedy: options.greedy,
        ignore_case: options.ignore_case,
        ..Reading::default()
    };
    let mut again = load::from_text("<fixed>", text, &reading, Includes::Refused).ok()?;
    again.forget_guesses();
    Some(again)
}

/// Declarations around an included text have no place in that text's notation, so they can be lost.
fn is_same(one: &Loaded, other: &Loaded) -> bool {
    let essence = |loaded: &Loaded| {
        let grammar = &loaded.analysis.machine().grammar;
        let lexer = loaded.analysis.lexer.as_ref().map(|lexer| lexer.encode());
        (
            json::productions(grammar),
            grammar.entries.clone(),
            lexer,
            loaded.analysis.has_errors(),
        )
    };
    essence(one) == essence(other)
}

fn steps(given: &Loaded, outcome: &Outcome) -> Vec<(String, String)> {
    let definitions = |grammar: &Grammar| -> Vec<String> {
        let syntax = raised(given, grammar);
        let print = |rule| definition(rule, &syntax.style, &given.sources) + "\n";
        syntax.rules.iter().map(print).collect()
    };
    let mut before = definitions(&given.analysis.written.grammar);
    let step = |(what, grammar): &(String, Grammar)| {
        let after = definitions(grammar);
        let new = after.iter().filter(|rule| !before.contains(rule));
        let changed = new.map(String::as_str).collect();
        before = after;
        (what.clone(), changed)
    };
    outcome.steps.iter().map(step).collect()
}

//! Every piece of advice is followed, as a user would follow it, until the grammar compiles.
//!
//! That must end, and then the parser must accept just the short sentences that the oracle derives
//! from the grammar as first written, unless a help showed a sentence that it loses.
//!
//! `LL1_SECONDS=1800 LL1_SEED=1000000` goes on for that long from that seed, with longer sentences,
//! and prints the counts under `--nocapture`.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;
use ll1_oracle::Grammar;
use ll1_syntax::diagnostic::{Diagnostic, Kind, Setting};
use ll1_syntax::source::SourceId;

use crate::{Checked, Form, brute, for_oracle, help, random};

/// No random grammar has nearly so many conflicting cells, and each step takes at least one away.
const MAX_STEPS: usize = 60;

#[derive(Debug, Default)]
struct Counts {
    grammars_with_errors: usize,
    steps: usize,
    compiled_with_the_same_language: usize,
    compiled_after_showing_a_loss: usize,
    /// The help for what is left is to change the rules, which takes a person.
    ended_in_advice_in_words: usize,
    /// Of those, the ones with a rule that no input can use, or a repetition of nothing.
    of_those_broken_beyond_conflicts: usize,
    rewrite_attributes: usize,
    preferences: usize,
    precedence_blocks: usize,
    guards: usize,
    failures: usize,
}

/// A grammar on its way to compiling.
struct Journey {
    checked: Checked,
    flags: Vec<Setting>,
    /// The sentences that a help said would be rejected.
    shown: Vec<String>,
    /// Each text so far, with the help that was followed.
    log: String,
}

impl Journey {
    fn new(checked: Checked) -> Self {
        Self {
            checked,
            flags: Vec::new(),
            shown: Vec::new(),
            log: String::new(),
        }
    }

    /// The errors whose help can be followed without thought.
    fn options(&self) -> Vec<Diagnostic> {
        let is_concrete = |error: &&Diagnostic| {
            !error.fix.is_empty()
                || !error.advice.tentative.is_empty()
                || !error.advice.settings.is_empty()
        };
        self.checked
            .errors()
            .into_iter()
            .filter(is_concrete)
            .cloned()
            .collect()
    }

    fn follow(&mut self, error: &Diagnostic) {
        let source = self.checked.source();
        self.log += &format!("{source}\n>> {}: {}\n\n", error.message, help(error));
        self.flags.extend(error.advice.settings.clone());
        self.shown
            .extend(error.advice.rejects.iter().map(|tokens| tokens.join(" ")));
        let edits = [&error.fix[..], &error.advice.tentative].concat();
        let text = self.checked.sources.edited(SourceId::default(), &edits);
        self.checked = Checked::with_settings(self.checked.form, &text, &self.flags);
    }

    /// Follows the first error's help until no error is left.
    fn finished(checked: Checked) -> Self {
        let mut journey = Self::new(checked);
        while let Some(&error) = journey.checked.errors().first() {
            assert!(journey.log.len() < 10_000, "{}", journey.log);
            journey.follow(&error.clone());
        }
        journey
    }
}

fn language(grammar: &Grammar, length: usize) -> BTreeSet<String> {
    let sentences = grammar.sentences(length);
    sentences
        .iter()
        .map(|sentence| grammar.text_of(sentence))
        .collect()
}

fn follow_all(seed: u64, extra_length: usize, counts: &mut Counts) {
    let Some((checked, oracle)) = random::any(seed).filter(|case| case.0.analysis.has_errors())
    else {
        return;
    };
    counts.grammars_with_errors += 1;
    let (mut journey, mut rng) = (Journey::new(checked), Rng::with_seed(seed));
    let mut last_shown = None;
    for step in 0.. {
        let Some(error) = rng.choice(journey.options()) else {
            break;
        };
        assert!(
            step < MAX_STEPS,
            "seed {seed} does not end:\n{}",
            journey.log
        );
        let help = help(&error);
        let has_any = |words: &[&str]| usize::from(words.iter().any(|word| help.contains(word)));
        counts.steps += 1;
        counts.rewrite_attributes += has_any(&["[rewrite]"]);
        counts.preferences += has_any(&["[prefer", "[greedy]"]);
        counts.precedence_blocks += has_any(&["precedence {"]);
        counts.guards += has_any(&["|ahead|"]);
        last_shown = error.advice.rejects.as_ref().map(|tokens| tokens.join(" "));
        journey.follow(&error);
    }
    let Journey {
        checked,
        shown,
        log,
        ..
    } = &journey;
    let log = format!("seed {seed}:\n{log}{}", checked.source());
    let length = extra_length + if oracle.tokens.len() > 4 { 4 } else { 6 };
    let sentences = language(&oracle, length);
    let written = language(&for_oracle(&checked.analysis.written.grammar), length);
    assert!(written == sentences, "the rules changed, {log}");
    for sentence in shown {
        assert!(
            oracle.accepts(&oracle.tokens_of(sentence)),
            "`{sentence}` is none, {log}"
        );
    }
    if checked.analysis.has_errors() {
        counts.ended_in_advice_in_words += 1;
        let is_broken = |diagnostic: &Diagnostic| {
            matches!(
                diagnostic.kind,
                Kind::Unproductive | Kind::EmptyRepetition | Kind::Unused
            )
        };
        counts.of_those_broken_beyond_conflicts +=
            usize::from(checked.diagnostics.iter().any(is_broken));
        return;
    }
    let accepted = brute::accepted(checked, length).sentences;
    assert!(accepted.is_subset(&sentences), "more is accepted, {log}");
    if shown.is_empty() {
        let lost = sentences
            .difference(&accepted)
            .min_by_key(|sentence| sentence.len());
        assert!(lost.is_none(), "{lost:?} is lost in silence, {log}");
        counts.compiled_with_the_same_language += 1;
    } else {
        // A later preference can overrule an earlier one, so only the last is sure to stand.
        let is_accepted = last_shown.is_some_and(|sentence| accepted.contains(&sentence));
        assert!(!is_accepted, "what the last help showed is not lost, {log}");
        counts.compiled_after_showing_a_loss += 1;
    }
}

#[test]
fn following_every_help_ends_and_loses_no_sentence_in_silence() {
    let variable = |name| {
        std::env::var(name)
            .ok()
            .map(|value| value.parse::<u64>().unwrap())
    };
    let (first, mut counts) = (variable("LL1_SEED").unwrap_or(0), Counts::default());
    if let Some(seconds) = variable("LL1_SECONDS") {
        let end = Instant::now() + Duration::from_secs(seconds);
        for seed in (first..).take_while(|_| Instant::now() < end) {
            let outcome = catch_unwind(AssertUnwindSafe(|| follow_all(seed, 1, &mut counts)));
            counts.failures += usize::from(outcome.is_err());
        }
    } else {
        (first..first + 80).for_each(|seed| follow_all(seed, 0, &mut counts));
    }
    println!("{counts:#?}");
    assert_eq!(counts.failures, 0);
    let kinds = [
        counts.rewrite_attributes,
        counts.preferences,
        counts.precedence_blocks,
        counts.guards,
    ];
    assert!(kinds.iter().all(|&count| count > 0), "{counts:?}");
    assert!(counts.compiled_with_the_same_language > 10, "{counts:?}");
}

#[test]
fn a_choice_that_rewriting_made_is_settled_by_greedy() {
    let checked = Checked::tokens(
        r#"#![rewrite] S -> Stat*; Stat -> Var "=" P | Call; P -> Var | Call | "(" P ")";
        Var -> n | P "." n; Call -> P "(" P? ")";"#,
    );
    assert!(
        help(checked.errors()[0]).starts_with("put `#![greedy]`"),
        "{:#?}",
        checked.errors()
    );
    let first = help(checked.errors()[0]);
    assert!(
        first.contains(r#"always goes on with `P "(" P? ")"`"#),
        "{first}"
    );
    let journey = Journey::finished(checked);
    assert!(
        !journey.checked.source().contains("#[prefer]"),
        "{}",
        journey.log
    );
    assert!(journey.checked.predicts("n = n ( n ) . n n ( ) ( )"));
}

#[test]
fn the_dangling_else_in_text_is_settled_by_an_option() {
    let checked = Checked::text("S -> i E t S S' | a\nS' -> e S | ε\nE -> b");
    let error = checked.errors()[0];
    assert!(
        help(error).contains(r#"`--prefer "S' -> e S"`"#),
        "{error:#?}"
    );
    let journey = Journey::finished(checked);
    assert!(journey.checked.predicts("i b t i b t a e a e a") && journey.shown.is_empty());
}

#[test]
fn the_advice_for_an_operator_of_several_parts_keeps_its_sentences() {
    let checked = Checked::tokens(r#"E -> E "and" E | E "between" E "and" E | x;"#);
    let journey = Journey::finished(checked);
    assert!(
        journey.checked.predicts("x between x and x and x"),
        "{}",
        journey.log
    );
}

#[test]
fn a_precedence_block_that_loses_a_sentence_says_so() {
    let journey = Journey::finished(Checked::tokens("E -> E bar E | open E bar | x;"));
    assert_eq!(journey.shown, ["open x bar x bar"], "{}", journey.log);
    assert!(!journey.checked.predicts("open x bar x bar"));
}

#[test]
fn new_rules_do_not_take_away_the_alternative_that_an_option_prefers() {
    let flags = [Setting {
        name: "prefer",
        value: "S -> x y".to_owned(),
    }];
    let checked = Checked::with_settings(Form::Text, "S -> S a | x y", &flags);
    assert_eq!(checked.errors()[0].fix, []);
    assert_ne!(Checked::text("S -> S a | x y").errors()[0].fix, []);
}

#[test]
fn a_preference_for_the_end_of_input_is_not_said_to_lose_anything() {
    let checked = Checked::tokens(r#"token W = "w"; S -> W End; End -> EOF | ";" | ;"#);
    let journey = Journey::finished(checked);
    assert!(journey.shown.is_empty(), "{}", journey.log);
}

#[test]
fn no_preference_is_advised_that_would_repeat_for_ever_at_the_end_of_input() {
    let checked = Checked::tokens(r#"token W = "w"; S -> Line*; Line -> W* (";" | EOF);"#);
    let mut journey = Journey::new(checked);
    while let Some(error) = journey.options().first() {
        journey.follow(error);
    }
    let is_endless = |diagnostic: &Diagnostic| diagnostic.kind == Kind::EmptyRepetition;
    assert!(
        !journey.checked.diagnostics.iter().any(is_endless),
        "{}",
        journey.log
    );
}

#[test]
fn an_operator_is_not_preferred_to_the_only_use_of_its_token_elsewhere() {
    let text = r#"precedence { left "in"; } S -> "for" E "in" E; E -> E "in" E | x;"#;
    let help = help(Checked::tokens(text).errors()[0]);
    assert!(!help.contains("#[prefer]"), "{help}");
}

#[test]
fn operators_in_rules_of_their_own_get_a_precedence_block() {
    let text = r#"E -> Bin<"+"> | Bin<"*"> | Neg | n; Bin<O> -> E O E; Neg -> "-" E;"#;
    let journey = Journey::finished(Checked::tokens(text));
    let block = r#"precedence { left "+"; left "*"; prefix "-"; }"#;
    assert!(
        journey.checked.source().starts_with(block),
        "{}",
        journey.log
    );
}

#[test]
fn a_loss_among_many_short_sentences_is_shown() {
    let journey = Journey::finished(Checked::tokens(
        "#![rewrite] A -> | B A (e f)? | a B; B -> f | e A | e A c;",
    ));
    let is_kept = journey.checked.predicts("e f a f e");
    assert!(is_kept || !journey.shown.is_empty(), "{}", journey.log);
}

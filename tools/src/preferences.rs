//! Looks for sentences that a grammar's rules allow but its preferences reject.
//!
//! Such a loss may be just what was meant, so it draws no warning, and the macro does not search.

use ll1_analysis::model::{RuleId, Symbol, TokenId};
use ll1_explain::evidence::{MAX_DRAFTS, Parser, Survey};

use crate::load::Loaded;
use crate::render::spelling::{DEFAULT_WINDOW, Spelling};

/// The most productions that lose to a preference for which sentences are tried.
const MAX_OVERRULED: usize = 200;

/// A note for each rule whose preferences were seen to reject a sentence, unless a warning shows
/// that sentence already.
pub fn rejected_sentences(loaded: &Loaded) -> Vec<String> {
    let (analysis, table) = (&loaded.analysis, loaded.analysis.parser());
    if table.conflict_cells.is_empty() || analysis.has_errors() {
        return Vec::new();
    }
    let (survey, spelling) = (Survey::new(table), Spelling::new(&table.grammar, "$"));
    let spell = |tokens: &[TokenId]| {
        spelling.window(
            tokens.iter().map(|&token| Symbol::Token(token)),
            DEFAULT_WINDOW,
        )
    };
    let warnings = ll1_explain::warnings(&loaded.syntax, &loaded.sources, analysis);
    let rejects = warnings
        .iter()
        .filter_map(|warning| warning.advice.rejects.as_ref());
    let mut shown: Vec<_> = rejects.map(|names| names.join(" ")).collect();

    let (mut notes, mut noted_rules) = (Vec::new(), Vec::new());
    let productions = table.grammar.productions.iter();
    let overruled = productions.filter(|&(id, _)| table.select[id] != table.predicted[id]);
    for (id, production) in overruled.take(MAX_OVERRULED) {
        let owner = table.grammar.rules[production.rule].owner;
        if noted_rules.contains(&owner) {
            continue;
        }
        let tokens = &table.select[id] - &table.predicted[id];
        let (sentences, _) = survey.sentences(&[id], Some(&tokens), MAX_DRAFTS);
        let mut machine = Parser::new(analysis.machine());
        let mut rejected = sentences
            .iter()
            .filter(|sentence| machine.accepts(sentence) == Some(false));
        let lost = rejected.find_map(|sentence| {
            let mut tokens = tokens.iter();
            let token =
                tokens.find(|&token| is_cause(loaded, (production.rule, token), sentence))?;
            Some((spell(sentence), token))
        });
        let Some((sentence, token)) = lost else {
            continue;
        };
        noted_rules.push(owner);
        if !shown.contains(&sentence) {
            let (rule, token) = (spelling.rule(owner), spelling.token(token));
            notes.push(format!(
                "the rules allow `{sentence}`, but the preference in `{rule}` on `{token}` makes the parser reject it"
            ));
            shown.push(sentence);
        }
    }
    notes
}

/// Whether `sentence` is rejected with the preference in `cell`, and accepted without it.
fn is_cause(loaded: &Loaded, cell: (RuleId, TokenId), sentence: &[TokenId]) -> bool {
    let mut parser = Parser::new(loaded.analysis.parser());
    let is_rejected = parser.accepts(sentence) == Some(false);
    parser.reopened = Some(cell);
    is_rejected && parser.accepts(sentence) == Some(true)
}

//! The grammar's sets, the predict table and traces.

use ll1::{
    Action, Derivation, Grammar, Nonterminal, PredictTable, Production, Step, Symbol, Terminal,
    TokenSet,
};

ll1::ll1_grammar!("S -> ( S ) S | A\nA -> a | ε");

const GRAMMAR: Grammar<Rule> = Parser::GRAMMAR;
const TABLE: PredictTable<Rule> = Parser::PREDICT;

fn names(set: TokenSet) -> Vec<&'static str> {
    let tokens = set.iter().clone().filter(|token| !token.is_end());
    tokens.map(Terminal::name).collect()
}

#[test]
fn the_sets_are_constants() {
    const START: Nonterminal = GRAMMAR.start();
    const A: Nonterminal = GRAMMAR.rule_at(1).unwrap();
    const FACTS: (&str, usize, bool) = (A.name(), A.index(), A.is_nullable());
    const FIRST: TokenSet = START.first();
    const FOLLOW: TokenSet = A.follow();
    const SIZES: (usize, bool, bool) = (FOLLOW.len(), FOLLOW.is_empty(), FIRST.contains_index(0));
    assert_eq!((FACTS, SIZES), (("A", 1, true), (2, false, true)));
    assert_eq!((names(FIRST), names(FOLLOW)), (vec!["(", "a"], vec![")"]));
    assert!(FOLLOW.contains(Token::EndOfInput) && FOLLOW == START.follow());
    assert!(START.is(Rule::S) && GRAMMAR.rule(Rule::A) == A);
    assert_eq!(GRAMMAR.rules().clone().len(), 2);
    assert_eq!(GRAMMAR.tokens().clone().len(), 4);
    assert_eq!(GRAMMAR.productions().clone().len(), 4);
    assert_eq!(A.to_string(), "A");
    let shown = format!("{GRAMMAR} {GRAMMAR:?} {FIRST} {FIRST:?} {A:?} {TABLE} {TABLE:?}");
    assert!(shown.contains("S -> ( S ) S"));
    let text: &'static str = Parser::GRAMMAR_TEXT;
    assert_eq!(text, "S -> \"(\" S \")\" S | A\nA -> a | ε\n");
}

#[test]
fn the_table_is_a_constant() {
    const NESTED: Production = Parser::predict(Rule::S, Token::LParen).unwrap();
    const EMPTY: Option<Production> = GRAMMAR.production_at(3);
    const CELL: Option<Production> = TABLE.at(1, 1);
    const FACTS: (usize, Nonterminal, TokenSet) = (NESTED.index(), NESTED.rule(), NESTED.select());
    const SIZE: (usize, usize) = (TABLE.rows(), TABLE.columns());
    assert_eq!((SIZE, CELL), ((2, 4), EMPTY));
    assert_eq!(TABLE.get(Rule::A, Token::EndOfInput), EMPTY);
    assert_eq!(TABLE.get(Rule::A, Token::LParen), None);
    assert_eq!((FACTS.0, names(FACTS.2)), (0, vec!["("]));
    assert_eq!(FACTS.1.productions().clone().next(), Some(NESTED));
    assert_eq!(NESTED.to_string(), "S -> ( S ) S");
    assert_eq!(EMPTY.unwrap().to_string(), "A -> ε");
    let symbols = NESTED.symbols().clone().map(|symbol| match symbol {
        Symbol::Token(token) => token.name().to_owned(),
        Symbol::Rule(rule) => format!("<{}>", rule.name()),
    });
    assert_eq!(symbols.len(), 4);
    assert_eq!(symbols.collect::<String>(), "(<S>)<S>");
}

#[test]
fn a_trace_has_steps_and_a_derivation() {
    let describe = |step: Step| {
        let stack: String = step.stack().clone().map(Symbol::name).collect();
        let next = step.lookahead().map(Terminal::index);
        let action = match step.action() {
            Action::Predict(production) => production.to_string(),
            Action::Match(token) => format!("match {}", token.name()),
            Action::Accept => "accept".to_owned(),
            Action::Error(error) => format!("{:?}", error.kind()),
            _ => String::new(),
        };
        let (matched, span) = (step.matched(), step.span());
        format!("{matched} {span:?} {next:?} {stack}: {action}")
    };
    let steps: Vec<_> = Parser::trace("a").map(describe).collect();
    assert_eq!(
        steps,
        [
            "0 0..1 Some(2) S$: S -> A",
            "0 0..1 Some(2) A$: A -> a",
            "0 0..1 Some(2) a$: match a",
            "1 1..1 Some(3) $: accept"
        ]
    );
    let last = Parser::trace("(").last().map(describe).unwrap();
    assert!(last.ends_with("UnexpectedEnd"));

    let trace = Parser::trace("a");
    let derivation: Derivation = trace.derivation();
    let used: Vec<_> = derivation.productions().map(Production::index).collect();
    assert_eq!(used, [1, 2]);
    assert_eq!(derivation.forms().collect::<Vec<_>>(), ["S", "A", "a"]);
    let shown = format!("{trace} {trace:?} {derivation} {derivation:?}");
    assert!(shown.contains("A -> a"));
}

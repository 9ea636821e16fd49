//! Traces are the textbook's.

use ll1_runtime::machine::{Lexeme, Machine, NoGuards, Source};
use ll1_runtime::tables::Symbol;
use ll1_runtime::trace::{Action, MAX_SHOWN};

use crate::loaded::{Loaded, load};

const EXPRESSION: &str = r#"r"
    E  -> T E';   E' -> + T E' | ε;
    T  -> F T';   T' -> * F T' | ε;
    F  -> ( E ) | id;
""#;

fn actions(loaded: &Loaded, text: &str) -> String {
    let table = loaded.machine(text).trace().table(text);
    table
        .rows()
        .map(|[.., action]| action)
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn the_expression_trace_is_the_textbooks() {
    let expected = "\
Matched             Stack           Input  Action
                      E $  id + id * id $  E -> T E'
                   T E' $  id + id * id $  T -> F T'
                F T' E' $  id + id * id $  F -> id
               id T' E' $  id + id * id $  match id
id                T' E' $     + id * id $  T' -> ε
id                   E' $     + id * id $  E' -> + T E'
id               + T E' $     + id * id $  match +
id +               T E' $       id * id $  T -> F T'
id +            F T' E' $       id * id $  F -> id
id +           id T' E' $       id * id $  match id
id + id           T' E' $          * id $  T' -> * F T'
id + id       * F T' E' $          * id $  match *
id + id *       F T' E' $            id $  F -> id
id + id *      id T' E' $            id $  match id
id + id * id      T' E' $               $  T' -> ε
id + id * id         E' $               $  E' -> ε
id + id * id            $               $  accept";
    let loaded = load(EXPRESSION);
    assert_eq!(
        loaded.machine("id+id*id").trace().table("").to_string(),
        expected
    );
}

#[test]
fn other_textbook_grammars_give_their_actions_and_errors() {
    let sum = load(r#"S -> F | "(" S "+" F ")"; F -> a;"#);
    assert_eq!(
        actions(&sum, "( a )"),
        "S -> ( S + F ); match (; S -> F; F -> a; match a; error: expected +"
    );
    let q = load("S -> a B C; B -> b C | d B | ; C -> c | a;");
    assert_eq!(
        actions(&q, "a d a"),
        "S -> a B C; match a; B -> d B; match d; B -> ε; C -> a; match a; accept"
    );
    assert_eq!(
        actions(&q, "a d"),
        "S -> a B C; match a; B -> d B; match d; error: expected one of a b d c"
    );
    assert_eq!(
        actions(&q, "a \u{1b}"),
        r"S -> a B C; match a; error: \u{1b} is not a token"
    );
}

#[test]
fn empty_moves_before_an_error_are_shown_but_do_not_narrow_it() {
    assert_eq!(
        actions(&load(EXPRESSION), "( id"),
        "E -> T E'; T -> F T'; F -> ( E ); match (; E -> T E'; T -> F T'; F -> id; match id; \
         T' -> ε; E' -> ε; error: expected one of + * )"
    );
}

#[test]
fn the_derivation_is_leftmost() {
    let loaded = load("S -> A S b | ; A -> a;");
    let derivation = |text| loaded.machine(text).trace().derivation();
    assert_eq!(derivation("a b").to_string(), "S\n⇒ A S b\n⇒ a S b\n⇒ a b");
    assert!(derivation("a b").productions().eq([0, 2, 1]));
    assert_eq!(derivation("").to_string(), "S\n⇒ ε");
}

#[test]
fn each_step_keeps_its_own_stack_cell_and_span() {
    let loaded = load("S -> a S | b;");
    let steps: Vec<_> = loaded.machine("a  b").trace().collect();
    let (b, end) = (loaded.token("b"), loaded.token("$"));
    assert!(steps[2].stack().eq([Symbol::Rule(0), Symbol::Token(end)]));
    assert_eq!(
        (steps[2].cell(), steps[2].production()),
        (Some((0, b)), Some(1))
    );
    assert_eq!((steps[2].index, steps[2].lookahead.start), (1, 3));
    assert_eq!(
        (steps[3].cell(), &steps[3].action),
        (None, &Action::Match(b))
    );
}

#[test]
fn a_trace_reads_no_more_than_it_needs() {
    struct Endless;
    impl Source for Endless {
        fn next(&mut self) -> Lexeme {
            Lexeme {
                kind: 0,
                start: 0,
                end: 1,
            }
        }
    }
    let loaded = load("S -> a S | b;");
    let mut trace = Machine::new(loaded.tables(), 0, Endless, NoGuards).trace();
    assert_eq!(trace.nth(1000).unwrap().index, 500);
}

#[test]
fn long_cells_are_cut() {
    let (loaded, text) = (load("S -> a S b | ;"), "a".repeat(200) + &"b".repeat(200));
    let table = loaded.machine(&text).trace().table(&text);
    let [matched, stack, input, _] = table.rows().nth(400).unwrap();
    assert!(matched.starts_with("… a") && stack.ends_with("b …") && input.ends_with("b …"));
    assert_eq!(
        [matched, stack, input].map(|column| column.split(' ').count()),
        [MAX_SHOWN + 1; 3]
    );
}

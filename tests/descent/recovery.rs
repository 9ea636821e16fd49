//! Recovery in which the descent reads whole items, beside recovery by the table machine alone.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use ll1::__private::Textual;
use ll1::{Entry, RuleKind, Tree};

#[allow(dead_code, reason = "the views are not read here")]
#[path = "../../examples/lua/grammar.rs"]
mod lua;

#[allow(dead_code, reason = "no template is rendered here")]
#[path = "../../examples/template/grammar.rs"]
mod template;

#[allow(dead_code, reason = "no template is rendered here")]
#[path = "../../examples/template/syntax.rs"]
mod syntax;

ll1::ll1_grammar! {
    struct Nested;
    token NAME = "[a-z]+";
    token STRING = r#""[^"\n]*""#;
    skip "[ \n]+";
    skip COMMENT = "#[^\n]*";
    Value -> NAME Marks | STRING | "[" Value* "]" | "{" Pair* "}";
    Pair  -> Marks NAME ":" Value Marks1 ";";
    Marks -> "!"?;
    Marks1 -> "." Marks | ;
}

const NESTED: &str = r#"{ a: [ b! "c" { ! d: e . ! ; f: [] ; } ] .; # g
    h: [ [ i j ] [ { k: "l m"; } ] n ] ; }
"#;

// What ends an item depends on what can follow it, and on the blocks and brackets around it.
ll1::ll1_grammar! {
    struct Blocks;
    token NAME = "[a-z]+";
    token REGEX = "/[^/\n]*/";
    skip " +";
    skip COMMENT = "#[^\n]*";
    contextual REGEX ">>" "type";
    layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }
    precedence { left ">>"; left "/"; }
    File -> Statement*;
    Statement -> "if" Value ":" NEWLINE INDENT Statement+ DEDENT
               | "type" Type NEWLINE
               | if(|ahead| ahead.token(1) == BlocksToken::Eq) NAME "=" Value NEWLINE
               | Value NEWLINE;
    Type -> NAME ("<" Type+ % "," ">")? | "[" Type* % "," ">>" "]";
    Value -> NAME | REGEX | "(" Value* % "," ")" | Value ">>" Value | Value "/" Value;
}

const BLOCKS: &str = "type a<b<c>, d<type<e>>>
if (/a b/ / c, # d
      type >> e):
    x = (a, (b / c), /d/)
    if y:
        type [a<b<c>>, d>>]

        /e/ >> f
    z = type
";

// What follows a finished node of an item's rule may go on with that item, or start the next.
ll1::ll1_grammar! {
    #![greedy]
    struct Wrapping;
    precedence { left "-"; prefix "-"; }
    List -> "[" Sum* "]" | "{" Call<Call<x>>* ("(" List* ")")? "}";
    Sum -> #[prefer] Sum "-" Sum | "-" Sum | x | "(" List* ")";
    Call<X> -> X ("(" List* ")")?;
}

const WRAPPING: &str =
    "[ x - x x - ( { x ( [x] ) ( [ x x - x - x x x x x x x x x x x x x x x x x x x x
    - ( [ x x x x x x x x x x x x x x x x x x x x x x x x ] ) ] ) x } ) x ]";

// The instances of one template make nodes of one rule, but match different texts.
ll1::ll1_grammar! {
    struct Instances;
    List -> "[" (Maybe<x> Maybe<y> List)* "]" | z;
    Maybe<X> -> X?;
    pub Fickle -> if(|_| ONCE.swap(false, Ordering::Relaxed)) "{" Group<x>* "}" | "{" ":" Group<y>* "}";
    Group<X> -> "(" X* ")";
}

static ONCE: AtomicBool = AtomicBool::new(false);

const TEMPLATE: &str = r#"Hi {{ {"a": {"b": [c, {"d": e}]}} }}! {# f #}
{% for g in h %} {{ `i ${ j | k(l, `${m}`) } n` -}} {% if set %} o {% else %} p {% endif %}
{% endfor %} q "#;

/// Makes a few random edits, each of which cuts some bytes or copies them from elsewhere.
fn damage(rng: &mut Rng, text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.usize(1..5) {
        let [at, from] = [(); 2].map(|()| rng.usize(..=text.len()));
        let length = rng.usize(1..6);
        if rng.bool() {
            text.replace_range(at..text.len().min(at + length), "");
        } else {
            let copied = text[from..text.len().min(from + length)].to_owned();
            text.insert_str(at, &copied);
        }
    }
    text
}

/// The span of each node that a walk finds, and of its parent. Equal trees could differ in these.
fn links<R: RuleKind>(tree: &Tree<'_, R>) -> impl Iterator<Item = [Option<Range<usize>>; 2]> {
    (tree.root().descendants())
        .map(|node| [Some(node), node.parent()].map(|node| Some(node?.span())))
}

fn recovers_alike<P: Textual>(entry: Entry<'_, P>, valid: &str) {
    assert_eq!(entry.check(valid), Ok(()));
    let (mut rng, mut broken) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let mut text = damage(&mut rng, valid);
        if round % 10 == 0 {
            text.insert_str(0, ["] ", "? ", ": "][round % 3]);
        }
        let (tree, errors) = entry.recover(&text);
        let (by_tables, errors_by_tables) = entry.__recover_by_tables(&text);
        assert_eq!(errors, errors_by_tables, "{text}");
        assert_eq!(tree, by_tables, "{text}");
        assert!(links(&tree).eq(links(&by_tables)), "{text}");
        broken += usize::from(!errors.is_empty());
    }
    assert!(broken > 150, "{broken}");
}

#[test]
fn damaged_lua_gives_the_same_tree_and_errors() {
    let sample = include_str!("../../examples/lua/tests/sample.lua");
    recovers_alike(lua::Lua::at(lua::LuaRule::chunk), sample);
}

#[test]
fn a_root_that_is_also_an_item_gives_the_same_tree_and_errors() {
    let text = format!("[ {} ]", NESTED.repeat(5));
    recovers_alike(Nested::at(NestedRule::Value), &text);
}

#[test]
fn items_of_hundreds_of_nodes_give_the_same_tree_and_errors() {
    let long = format!("[ {} ] ", "[a]".repeat(45));
    let text = format!("[ b {long} [ {long} c {long} ] {{ d: {long} ; }} {long} ]");
    recovers_alike(Nested::at(NestedRule::Value), &text);
}

#[test]
fn an_item_is_not_taken_for_the_node_that_it_starts_with() {
    recovers_alike(Wrapping::at(WrappingRule::List), WRAPPING);
}

#[test]
fn an_empty_item_is_not_taken_for_the_next_of_its_rule() {
    let text = format!("[ y [ {} ] ]", "x y z y z x z ".repeat(8));
    recovers_alike(Instances::at(InstancesRule::List), &text);
}

#[test]
fn items_are_read_again_once_a_guard_has_changed_its_mind() {
    let entry = Instances::at(InstancesRule::Fickle);
    let text = format!("{{ () () () (x) {}", "() ".repeat(20));
    let by_tables = entry.__recover_by_tables(&text);
    ONCE.store(true, Ordering::Relaxed);
    assert_eq!(entry.recover(&text), by_tables);
}

#[test]
fn contextual_tokens_and_layout_give_the_same_tree_and_errors() {
    recovers_alike(Blocks::at(BlocksRule::File), &BLOCKS.repeat(4));
    let mut parser = template::Template { source: "" };
    recovers_alike(parser.at(template::TemplateRule::File), &TEMPLATE.repeat(4));
}

#[test]
fn an_error_under_deep_nesting_outlasts_the_budget() {
    let text = format!("{} : {}", "[ a b ".repeat(2000), "c ]".repeat(2000));
    let entry = Nested::at(NestedRule::Value);
    let recovered = entry.recover(&text);
    assert_eq!(recovered.1.len(), 1);
    assert!(recovered == entry.__recover_by_tables(&text));
}

//! Which children each field holds.

use crate::texts;

#[test]
fn fields_of_one_type_go_by_position() {
    ll1::ll1_grammar! {
        mod ast;
        token N = "[0-9]+";
        For -> "for" a:E "," b:E ("," c:E)?;
        E -> N;
    }
    for (text, step) in [("for 1, 2", None), ("for 1, 2, 3", Some("3"))] {
        let tree = Parser::tree(text).unwrap();
        let view = ast::For::cast(tree.root()).unwrap();
        assert_eq!((view.a().text(), view.b().text()), ("1", "2"));
        assert_eq!(view.c().map(ast::E::text), step);
    }
}

#[test]
fn a_later_child_may_settle_an_earlier_field() {
    ll1::ll1_grammar! {
        #![rewrite]
        mod ast;
        token A = "[a-z]";
        Two -> first:A? last:A;
    }
    for (text, first, last) in [("x", None, "x"), ("x y", Some("x"), "y")] {
        let tree = Parser::tree(text).unwrap();
        let view = ast::Two::cast(tree.root()).unwrap();
        assert_eq!(
            (view.first().map(ll1::Node::text), view.last().text()),
            (first, last)
        );
    }
}

#[test]
#[expect(deprecated, reason = "the preference leaves `A` no input")]
fn a_preference_settles_fields_as_it_settles_the_parse() {
    ll1::ll1_grammar! {
        mod ast;
        token A = "[a-z]";
        S -> first:#[greedy] A? rest:A* ";" (plain:(A | "!") | #[prefer] preferred:A);
    }
    let long = format!("{}; z", "x ".repeat(20_000));
    let tree = Parser::tree(&long).unwrap();
    let view = ast::S::cast(tree.root()).unwrap();
    assert_eq!(
        (view.first().unwrap().span(), view.rest().count()),
        (0..1, 19_999)
    );
    assert_eq!(
        (view.plain(), view.preferred().unwrap().text()),
        (None, "z")
    );
}

#[test]
fn a_guard_s_choice_shows_in_the_variant_or_the_children() {
    ll1::ll1_grammar! {
        mod ast;
        token NAME = "[a-z]+";
        Line -> if(|ahead| ahead.text(0) == "stop") NAME                     # Stop
              | (if(|ahead| ahead.text(1) == ":") label:NAME ":")? name:NAME # Do;
    }
    let kind = |text| {
        let tree = Parser::tree(text).unwrap();
        match ast::Line::cast(tree.root()).unwrap().kind() {
            ast::LineKind::Do { label, name } => {
                format!("{:?} {}", label.map(ll1::Node::text), name.text())
            }
            ast::LineKind::Stop(word) => word.text().to_uppercase(),
            ast::LineKind::Broken => unreachable!(),
        }
    };
    assert_eq!(
        ["stop", "go", "a: go"].map(kind),
        ["STOP", "None go", "Some(\"a\") go"]
    );
}

#[test]
fn a_bound_group_gives_a_value_a_tuple_a_struct_or_its_nodes() {
    ll1::ll1_grammar! {
        mod ast;
        token N = "[0-9]+";
        token W = "[a-z]+";
        S -> one:("(" Num ")") pair:(W "=" Num) entries:("[" key:W values:Num* "]")*
             either:(Num | W) op:("NOT" "IN" | "IN") rows:("{" Num* "}")* end:("." | );
        Num -> N;
    }
    let tree = Parser::tree("(1) a = 2 [b 3 4] [c] d NOT IN {5 6} {}").unwrap();
    let view = ast::S::cast(tree.root()).unwrap();
    let (one, (word, number)): (ast::Num, (_, ast::Num)) = (view.one(), view.pair());
    assert_eq!((one.text(), word.text(), number.text()), ("1", "a", "2"));
    let entry = |ast::SEntries { key, values }| (key.text(), texts!(values));
    assert_eq!(
        view.entries().map(entry).collect::<Vec<_>>(),
        [("b", vec!["3", "4"]), ("c", vec![])]
    );
    assert_eq!(view.either().token(), Some(Token::W));
    assert_eq!(texts!(view.op()), ["NOT", "IN"]);
    assert_eq!(
        view.rows().map(|row| texts!(row)).collect::<Vec<_>>(),
        [vec!["5", "6"], vec![]]
    );
    assert_eq!(view.end(), None);
}

#[test]
fn bindings_in_an_unbound_list_or_a_separator_are_lists() {
    ll1::ll1_grammar! {
        mod ast;
        token N = "[0-9]+";
        S -> terms:N+ %% (op:("+" | "-")) ";" arg:N ("," arg:N unit:"m"?)*;
    }
    let tree = Parser::tree("1 + 2 - 3 + ; 4, 5 m, 6").unwrap();
    let view = ast::S::cast(tree.root()).unwrap();
    assert_eq!(texts!(view.terms()), ["1", "2", "3"]);
    assert_eq!(texts!(view.op()), ["+", "-", "+"]);
    assert_eq!(texts!(view.arg()), ["4", "5", "6"]);
    assert_eq!(
        view.unit().map(|unit| unit.is_some()).collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_rule_with_parameters_is_a_generic_view() {
    ll1::ll1_grammar! {
        mod ast;
        token N = "[0-9]+";
        token W = "[a-z]+";
        Function -> generics:List<"<", Type, ">">? inputs:List<"(", (name:W ":" ty:Type), ")">?
                    table:Map<W, N*>;
        List<Open, X, Close> -> Open items:X* % "," Close;
        Map<K, V> -> entries:List<"{", (key:K "=" value:V), "}"> # Full | "-";
        Type -> W;
    }
    let tree = Parser::tree("(a: t, b: u) {k = 1 2, l =}").unwrap();
    let function = ast::Function::cast(tree.root()).unwrap();
    assert_eq!(function.generics(), None);
    let inputs = function.inputs().unwrap();
    assert_eq!(texts!(inputs.items().map(|input| input.ty)), ["t", "u"]);
    let ast::MapKind::Full { entries } = function.table().kind() else {
        panic!("{function:?}");
    };
    let entries: Vec<_> = entries
        .items()
        .map(|pair| (pair.key.text(), texts!(pair.value)))
        .collect();
    assert_eq!(entries, [("k", vec!["1", "2"]), ("l", vec![])]);

    assert_eq!(
        ast::List::<_, ast::FunctionInputs, _>::cast(inputs.node()),
        Some(inputs)
    );
    assert_eq!(ast::List::<_, ast::Type, _>::cast(inputs.node()), None);
}

#[test]
fn left_recursion_keeps_the_fields_as_written() {
    ll1::ll1_grammar! {
        #![rewrite]
        mod ast;
        token W = "[a-z]+";
        Place -> base:Place "." field:W # Field | base:Place "[" index:Place "]" # Index | W;
    }
    fn show(place: ast::Place) -> String {
        match place.kind() {
            ast::PlaceKind::Field { base, field } => {
                format!("field({}, {})", show(base), field.text())
            }
            ast::PlaceKind::Index { base, index } => {
                format!("index({}, {})", show(base), show(index))
            }
            ast::PlaceKind::W(name) => name.text().to_owned(),
            ast::PlaceKind::Broken => unreachable!(),
        }
    }
    let tree = Parser::tree("a.b[c.d].e").unwrap();
    let shown = show(ast::Place::cast(tree.root()).unwrap());
    assert_eq!(shown, "field(index(field(a, b), field(c, d)), e)");
}

#[test]
fn views_stand_beside_actions_and_extern_tokens() {
    enum Tok {
        Minus,
        Number(i32),
    }
    ll1::ll1_grammar! {
        struct Sum;
        mod ast;
        extern token Tok { "-" = Tok::Minus, N: i32 = Tok::Number(_) }
        Total: i32 -> first:N rest:("-" n:N { -n })* { first + rest.iter().sum::<i32>() };
    }
    let tokens = || {
        [
            (Tok::Number(5), 0..1),
            (Tok::Minus, 1..2),
            (Tok::Number(3), 2..3),
        ]
    };
    assert_eq!(Sum::parse_tokens(tokens()), Ok(2));
    let tree = Sum::tree_tokens("5-3", tokens()).unwrap();
    let total = ast::Total::cast(tree.root()).unwrap();
    assert_eq!(
        (total.first().text(), texts!(total.rest())),
        ("5", vec!["3"])
    );
}

#[test]
fn layout_tokens_are_children_and_the_end_of_input_is_none() {
    ll1::ll1_grammar! {
        mod ast;
        token W = "[a-z]+";
        skip " +";
        skip COMMENT = "#.*";
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        File -> entries:Entry+ end:("." NEWLINE | EOF);
        Entry -> key:W (":" NEWLINE INDENT inner:Entry+ DEDENT | value:W? NEWLINE);
    }
    let tree = Parser::tree("a: # why\n  b c\n  d\ne f").unwrap();
    let file = ast::File::cast(tree.root()).unwrap();
    assert_eq!(texts!(file.entries().map(ast::Entry::key)), ["a", "e"]);
    assert!(file.end().is_empty());
    let inner = file.entries().next().unwrap().inner().unwrap();
    let values = inner.map(|entry| entry.value().unwrap().map(ll1::Node::text));
    assert_eq!(values.collect::<Vec<_>>(), [Some("c"), None]);
}

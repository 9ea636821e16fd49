//! Trees, nodes and walks.

use std::collections::HashSet;
use std::iter::FusedIterator;

use ll1::{Children, Node, NodeKind, RuleKind, Tree, Visit, Walk};

ll1::ll1_grammar! {
    token KEY = "[a-z]+";
    token NUM = "[0-9]+";
    skip r"\s+";
    skip "#.*";
    File -> Setting*;
    Setting -> KEY "=" NUM ";" # Set | "!" KEY ";";
}

const TEXT: &str = " a = 1; # one\n!b;";

fn texts<'t, R: RuleKind>(nodes: impl Iterator<Item = Node<'t, R>> + Clone) -> Vec<&'t str> {
    nodes.map(Node::text).collect()
}

#[test]
fn a_tree_prints_in_two_ways() {
    let tree: Tree<'_, Rule> = Parser::tree(TEXT).unwrap();
    let printed = r#"(File (Setting#Set "a" "=" "1" ";") (Setting "!" "b" ";"))"#;
    assert_eq!(tree.to_string(), printed);
    assert_eq!(tree.root().to_string(), printed);
    assert_eq!((tree.text(), &tree.clone()), (TEXT, &tree));
    assert!(tree.outline().to_string().starts_with("File 0..17\n"));
    let last = tree.root().last_child().unwrap();
    assert_eq!(
        last.outline().to_string(),
        "Setting 14..17\n  \"!\" 14..15\n  KEY \"b\" 15..16\n  \";\" 16..17\n"
    );
    fn is_shared<T: Send + Sync + Eq>(_: T) {}
    is_shared(last);
    is_shared(tree);
}

#[test]
fn a_node_knows_itself_and_its_neighbours() {
    let tree = Parser::tree(TEXT).unwrap();
    let root: Node<'_, Rule> = tree.root();
    let (set, unset) = (root.first_child().unwrap(), root.last_child().unwrap());
    let key = set.first_child().unwrap();
    assert_eq!((root.span(), set.span()), (0..17, 1..7));
    assert_eq!(set.kind(), NodeKind::Rule(Rule::Setting));
    assert_eq!(key.kind(), NodeKind::Token(Token::KEY));
    assert_eq!((set.rule(), set.token()), (Some(Rule::Setting), None));
    assert_eq!((key.rule(), key.token()), (None, Some(Token::KEY)));
    assert_eq!((set.name(), key.name()), (Some("Setting"), Some("KEY")));
    assert_eq!((set.label(), unset.label()), (Some("Set"), None));
    assert_eq!((key.parent(), root.parent()), (Some(set), None));
    assert_eq!(set.next_sibling(), Some(unset));
    assert_eq!(unset.previous_sibling(), Some(set));
    assert_eq!(texts(key.ancestors()), ["a = 1;", TEXT]);
    assert_eq!(texts(unset.descendants().rev()), [";", "b", "!"]);
    assert_eq!(root.descendants().len(), 9);
    assert_eq!(root.descendants().collect::<HashSet<_>>().len(), 9);
    assert_eq!(texts(root.leaves()).concat(), TEXT);

    let children: Children<'_, Rule> = root.children();
    assert_eq!(texts(children.clone()), ["a = 1;", "!b;"]);
    let all = children.with_skipped();
    assert_eq!(texts(all.clone()), [" ", "a = 1;", " # one\n", "!b;"]);
    assert_eq!(all.map(Node::kind).next(), Some(NodeKind::Skipped));
}

#[test]
fn a_walk_enters_and_leaves() {
    fn outline<'t>(walk: impl FusedIterator<Item = Visit<Node<'t, Rule>>>) -> String {
        let show = |visit: Visit<Node<'t, Rule>>| match visit {
            Visit::Enter(_) => "(",
            Visit::Leaf(node) => node.text(),
            Visit::Leave(_) => ")",
        };
        walk.map(show).collect()
    }
    let tree = Parser::tree("! b;").unwrap();
    assert_eq!(outline(tree.walk()), "((!b;))");
    assert_eq!(outline(tree.root().walk().with_skipped()), "((! b;))");
    let mut walk: Walk<'_, Rule> = tree.walk();
    assert_eq!(walk.next(), Some(Visit::Enter(tree.root())));
    walk.skip_children();
    assert_eq!(outline(walk), ")");
}

#[test]
fn a_recovered_tree_holds_what_was_wrong() {
    let text = "a = 1; b = 2 c = 3; ? d = 4;";
    let (tree, errors) = Parser::recover(text);
    assert_eq!(errors.len(), 2);
    assert_eq!(texts(tree.root().leaves()).concat(), text);
    let kinds: HashSet<_> = tree.root().descendants().map(Node::kind).collect();
    let missing = NodeKind::Missing(Token::Semicolon);
    for kind in [missing, NodeKind::Error, NodeKind::Invalid] {
        assert!(kinds.contains(&kind), "{kind:?}");
    }
}

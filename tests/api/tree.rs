//! The flat tree, against one made of boxes, and at sizes that would overflow or stall one.

use std::ops::Range;

use ll1::{__private::Builder, Language, Node, NodeKind, Visit, Walk};

ll1::ll1_grammar! { S -> x; }

/// A token has a span and no children.
struct Boxed {
    token: Option<Range<usize>>,
    children: Vec<Boxed>,
}

impl Boxed {
    fn random(
        random: &mut fastrand::Rng,
        depth: usize,
        text: &mut String,
        builder: &mut Builder,
    ) -> Self {
        let mark = builder.mark();
        let width = if depth == 3 && random.u8(..8) == 0 {
            200
        } else {
            random.usize(..4)
        };
        let mut child = |_| {
            if depth > 0 && random.bool() {
                return Self::random(random, depth - 1, text, builder);
            }
            *text += &" ".repeat(random.usize(..3));
            Self::token(text, builder)
        };
        let children = (0..width).map(&mut child).collect();
        let mut node = Self::close(children, mark, builder);
        // As under left recursion, nodes that begin together grow past what a link can span.
        if depth == 1 && random.u8(..64) == 0 {
            for _ in 0..random.usize(250..260) {
                let mut children = vec![node];
                children.extend(
                    random
                        .bool()
                        .then(|| Self::random(random, 0, text, builder)),
                );
                node = Self::close(children, mark, builder);
            }
        }
        node
    }

    fn token(text: &mut String, builder: &mut Builder) -> Self {
        text.push('x');
        let span = text.len() - 1..text.len();
        builder.token(0, span.start, span.end);
        Self {
            token: Some(span),
            children: Vec::new(),
        }
    }

    fn close(children: Vec<Self>, mark: u32, builder: &mut Builder) -> Self {
        builder.close(0, mark);
        Self {
            token: None,
            children,
        }
    }

    fn extent(&self) -> Option<Range<usize>> {
        let extents = self.children.iter().filter_map(Self::extent);
        self.token
            .clone()
            .or(extents.reduce(|all, last| all.start..last.end))
    }

    fn compare(&self, node: Node<'_, Rule>) {
        assert_eq!(node.token().is_some(), self.token.is_some());
        match (self.extent(), node.parent()) {
            (_, None) => {}
            (Some(extent), _) => assert_eq!(node.span(), extent),
            (None, _) => assert!(node.span().is_empty()),
        }
        let children: Vec<_> = node.children().collect();
        assert_eq!(children.len(), self.children.len());
        assert_eq!(node.first_child(), children.first().copied());
        assert_eq!(node.last_child(), children.last().copied());
        let mut offset = node.span().start;
        for (index, (&child, boxed)) in children.iter().zip(&self.children).enumerate() {
            assert_eq!(child.parent(), Some(node));
            assert_eq!(child.next_sibling(), children.get(index + 1).copied());
            assert_eq!(child.previous_sibling(), children[..index].last().copied());
            assert!(offset <= child.span().start && child.span().end <= node.span().end);
            offset = child.span().end;
            boxed.compare(child);
        }
        let pieces = node.children().with_skipped().map(Node::text);
        assert!(self.token.is_some() || pieces.collect::<String>() == node.text());
        assert_eq!(
            node.leaves().map(Node::text).collect::<String>(),
            node.text()
        );
    }
}

#[test]
fn random_trees_match_boxed_ones() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let (mut text, mut builder) = (String::new(), Builder::new());
        let boxed = Boxed::random(&mut random, 5, &mut text, &mut builder);
        text += &" ".repeat(random.usize(..2));
        let tree = builder.finish(&text, Parser::__TABLES).unwrap();
        assert_eq!(tree.root().span(), 0..text.len());
        boxed.compare(tree.root());
        check_orders(tree.root(), &mut random);
        for child in tree.root().children() {
            check_orders(child, &mut random);
        }
    }
}

#[test]
fn lists_as_long_as_a_link_can_span_match_boxed_ones() {
    let (mut text, mut builder) = (String::new(), Builder::new());
    let list = |length| {
        let mark = builder.mark();
        let tokens = (0..length).map(|_| Boxed::token(&mut text, &mut builder));
        Boxed::close(tokens.collect(), mark, &mut builder)
    };
    let boxed = Boxed::close((250..270).map(list).collect(), 0, &mut builder);
    boxed.compare(builder.finish(&text, Parser::__TABLES).unwrap().root());
}

fn steps_by_recursion(node: Node<'_, Rule>, with_skipped: bool) -> Vec<Visit<Node<'_, Rule>>> {
    if node.rule().is_none() {
        return vec![Visit::Leaf(node)];
    }
    let children = match with_skipped {
        true => node.children().with_skipped(),
        false => node.children(),
    };
    let mut steps = vec![Visit::Enter(node)];
    steps.extend(children.flat_map(|child| steps_by_recursion(child, with_skipped)));
    steps.push(Visit::Leave(node));
    steps
}

/// Holds `walk`, and `descendants` from either end, to recursion over `children`.
fn check_orders(node: Node<'_, Rule>, random: &mut fastrand::Rng) {
    let steps = steps_by_recursion(node, false);
    check_walk(node.walk(), &steps, random);
    let with_skipped = steps_by_recursion(node, true);
    check_walk(node.walk().with_skipped(), &with_skipped, random);

    let mut expected = steps[1..].iter().filter_map(|&step| match step {
        Visit::Enter(node) | Visit::Leaf(node) => Some(node),
        Visit::Leave(_) => None,
    });
    let (mut descendants, share_from_front) = (node.descendants(), random.u8(..=4));
    for left in (0..=expected.clone().count()).rev() {
        assert_eq!(descendants.len(), left);
        if random.u8(..4) < share_from_front {
            assert_eq!(descendants.next(), expected.next());
        } else {
            assert_eq!(descendants.next_back(), expected.next_back());
        }
    }
}

/// Walks all the way, and again with some children passed over.
fn check_walk<'t>(
    mut walk: Walk<'t, Rule>,
    steps: &[Visit<Node<'t, Rule>>],
    random: &mut fastrand::Rng,
) {
    assert!(walk.clone().eq(steps.iter().copied()));
    let stop = random.usize(..steps.len());
    walk.nth(stop);
    walk.skip_children();
    let open = match steps[stop] {
        Visit::Enter(node) => Some(node),
        Visit::Leaf(node) | Visit::Leave(node) => node.parent(),
    };
    let is_skipped = |&step: &_| Some(step) != open.map(Visit::Leave);
    assert!(walk.eq(steps[stop + 1..].iter().copied().skip_while(is_skipped)));
}

#[test]
fn skipped_text_has_a_parent_and_siblings() {
    ll1::ll1_grammar! { skip r"\s+|#.*"; S -> A A; A -> x y; }
    let tree = Parser::tree("# top\nx y x # in\n y # end").unwrap();
    let skipped = tree
        .root()
        .leaves()
        .filter(|node| node.kind() == NodeKind::Skipped);
    let places: Vec<_> = skipped
        .map(|leaf| {
            let [before, after] =
                [leaf.previous_sibling(), leaf.next_sibling()].map(|sibling| sibling?.name());
            (
                leaf.text(),
                leaf.parent().unwrap().rule().unwrap(),
                before,
                after,
            )
        })
        .collect();
    assert_eq!(
        places,
        [
            ("# top\n", Rule::S, None, Some("A")),
            (" ", Rule::A, Some("x"), Some("y")),
            (" ", Rule::S, Some("A"), Some("A")),
            (" # in\n ", Rule::A, Some("x"), Some("y")),
            (" # end", Rule::S, Some("A"), None),
        ]
    );
}

#[test]
fn a_walk_can_pass_over_children() {
    ll1::ll1_grammar! { S -> A z; A -> x y; }
    let tree = Parser::tree("x y z").unwrap();
    let mut walk = tree.walk();
    let Some(Visit::Enter(inner)) = walk.nth(1) else {
        panic!()
    };
    walk.skip_children();
    let rest = [
        Visit::Leave(inner),
        Visit::Leaf(inner.next_sibling().unwrap()),
        Visit::Leave(tree.root()),
    ];
    assert_eq!(walk.collect::<Vec<_>>(), rest);
    assert_eq!(inner.walk().count(), 4);
}

#[test]
fn recovery_marks_print_apart_from_rules() {
    ll1::ll1_grammar! { S -> "(" x y z ")"; }
    let (tree, _) = Parser::recover("( ? x y z");
    assert_eq!(
        tree.to_string(),
        r#"(S "(" (!error "?") "x" "y" "z" (!missing ")"))"#
    );
    let outline = format!("{tree:?}");
    assert!(
        outline.contains("  !error 2..3\n    !invalid \"?\" 2..3\n"),
        "{outline}"
    );
}

const MILLION: usize = 1_000_000;

#[test]
fn a_million_levels_need_no_stack() {
    ll1::ll1_grammar! { E -> "(" E ")" | x; }
    let text = format!("{}x{}", "(".repeat(MILLION), ")".repeat(MILLION));
    let run = move || {
        let tree = Parser::tree(&text).unwrap();
        assert!(tree.clone() == tree);
        assert_eq!(
            tree.to_string().len(),
            MILLION * r#"(E "("  ")")"#.len() + r#"(E "x")"#.len()
        );
        assert!(format!("{tree:?}").contains("\n[depth 1000001] \"x\" 1000000..1000001\n"));
        let innermost = tree
            .root()
            .descendants()
            .find(|node| node.token() == Some(Token::x));
        let widths = innermost.unwrap().ancestors().map(|node| node.span().len());
        assert!(widths.eq((0..=MILLION).map(|level| 2 * level + 1)));
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn each_of_a_million_siblings_finds_its_neighbours() {
    ll1::ll1_grammar! { L -> x*; }
    let text = "x".repeat(MILLION);
    let tree = Parser::tree(&text).unwrap();
    let backwards = std::iter::successors(tree.root().last_child(), |node| node.previous_sibling());
    assert_eq!(
        backwards
            .filter(|node| node.parent() == Some(tree.root()))
            .count(),
        MILLION
    );
}

#[test]
fn a_long_left_recursive_chain_is_walked_from_either_end() {
    ll1::ll1_grammar! { #![rewrite] E -> E "-" x | x; }
    let text = format!("x{}", "-x".repeat(MILLION / 4));
    let tree = Parser::tree(&text).unwrap();
    let spine = std::iter::successors(Some(tree.root()), |node| node.first_child());
    let rules = spine.filter(|node| node.rule().is_some());
    let ends = rules.map(|node| node.last_child().unwrap().span().end);
    assert!(ends.eq((1..=text.len()).rev().step_by(2)));
}

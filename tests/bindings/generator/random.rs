//! Random grammars with bindings, and random sentences of them.
//!
//! They draw on few tokens, so that the same symbol often stands in several places of one
//! alternative, and only rewriting, a preference or a guard makes them deterministic.

use fastrand::Rng;

pub struct Grammar {
    pub options: &'static str,
    /// The first is the start, and the last has a parameter.
    pub rules: Vec<Vec<Alternative>>,
}

#[derive(Default)]
pub struct Alternative {
    /// `#[prefer]`, a guard, or nothing.
    pub opening: &'static str,
    pub items: Vec<Item>,
}

pub struct Item {
    /// A name that starts with `_` is no field: it lets an action see what is lifted from the term.
    pub name: Option<String>,
    pub term: Term,
}

pub enum Term {
    Token(&'static str),
    Literal(String),
    Rule(usize),
    Parameter,
    Instance(Box<Term>),
    Group(Style, Vec<Alternative>),
    /// An item, an operator, and perhaps `%` or `%%` with a separator.
    Repeat(Box<Term>, char, Option<(&'static str, Box<Term>)>),
}

/// What becomes of a group's bindings.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// It has at most one in each alternative, and passes a value or a tuple on.
    Passes,
    /// It is bound, and has several.
    Struct,
    /// It is not bound, so they are fields of what is around it.
    Lifted,
}

const TOKENS: [&str; 3] = ["A", "B", "C"];
const GUARD: &str = "if(|ahead| ahead.span(1).start % 3 > 0)";

struct Generator {
    rng: Rng,
    /// The number of rules with no parameter.
    rules: usize,
    /// The rule being made.
    rule: usize,
    names: usize,
}

impl Grammar {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let options = [
            "#![rewrite]",
            "#![greedy]",
            "#![rewrite] #![greedy]",
            r#"#![greedy] precedence { left "+" "-"; right "^"; prefix "~"; postfix "["; }"#,
        ][rng.usize(..4)];
        let rules = rng.usize(1..4);
        let mut generator = Generator {
            rng,
            rules,
            rule: 0,
            names: 0,
        };
        let mut rules: Vec<_> = (0..=rules).map(|rule| generator.rule(rule)).collect();
        if options.contains("precedence") {
            generator.rule = 0;
            rules[0].extend(generator.operators());
        }
        Self { options, rules }
    }

    /// The words of a random sentence, unless it grows too deep.
    pub fn sentence(&self, rng: &mut Rng) -> Option<String> {
        let mut words = Vec::new();
        self.derive(&Term::Rule(0), &[], 0, rng, &mut words)?;
        (words.len() < 80).then(|| words.join(" "))
    }

    fn derive(
        &self,
        term: &Term,
        arguments: &[&Term],
        depth: usize,
        rng: &mut Rng,
        words: &mut Vec<String>,
    ) -> Option<()> {
        if depth > 14 || words.len() > 80 {
            return None;
        }
        let mut arguments = arguments.to_vec();
        let alternatives = match term {
            Term::Token(name) => {
                words.push(name.to_lowercase());
                return Some(());
            }
            Term::Literal(text) => {
                words.push(text.clone());
                return Some(());
            }
            Term::Parameter => return self.derive(arguments.pop()?, &arguments, depth, rng, words),
            Term::Repeat(item, operator, separator) => {
                let count =
                    rng.usize(usize::from(*operator == '+')..=if *operator == '?' { 1 } else { 3 });
                for index in 1..=count {
                    self.derive(item, &arguments, depth + 1, rng, words)?;
                    if let Some((operator, separator)) = separator
                        && (index < count || *operator == "%%" && rng.bool())
                    {
                        self.derive(separator, &arguments, depth + 1, rng, words)?;
                    }
                }
                return Some(());
            }
            Term::Rule(rule) => &self.rules[*rule],
            Term::Group(_, alternatives) => alternatives,
            Term::Instance(argument) => {
                arguments.push(argument);
                self.rules.last()?
            }
        };
        for item in &alternatives[rng.usize(..alternatives.len())].items {
            self.derive(&item.term, &arguments, depth + 1, rng, words)?;
        }
        Some(())
    }
}

impl Generator {
    fn rule(&mut self, rule: usize) -> Vec<Alternative> {
        self.rule = rule;
        let mut alternatives = self.alternatives(2);
        if rule < self.rules && self.rng.u8(..5) == 0 {
            let mut recursive = self.alternative(1);
            recursive.items.insert(0, self.bound(Term::Rule(rule)));
            alternatives.push(recursive);
        }
        for alternative in &mut alternatives {
            if self.rng.u8(..12) == 0 {
                alternative.opening = GUARD;
            }
        }
        alternatives
    }

    fn operators(&mut self) -> Vec<Alternative> {
        let literal = |text: &str| Term::Literal(text.to_owned());
        let only = |term| Alternative {
            opening: "",
            items: vec![Item { name: None, term }],
        };
        let either = Term::Group(Style::Passes, vec![only(literal("+")), only(literal("-"))]);
        let arguments = Term::Repeat(
            Box::new(Term::Rule(0)),
            '*',
            Some(("%", Box::new(literal(",")))),
        );
        let operators = [
            vec![Term::Rule(0), either, Term::Rule(0)],
            vec![Term::Rule(0), literal("^"), Term::Rule(0)],
            vec![literal("~"), Term::Rule(0)],
            vec![Term::Rule(0), literal("["), arguments, literal("]")],
        ];
        let alternative = |terms: Vec<Term>| Alternative {
            opening: "",
            items: terms.into_iter().map(|term| self.bound(term)).collect(),
        };
        operators.into_iter().map(alternative).collect()
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let count = [1, 1, 2, 2, 3][self.rng.usize(..5)];
        let mut alternatives: Vec<_> = (0..count).map(|_| self.alternative(depth)).collect();
        if count > 1 && self.rng.u8(..4) == 0 {
            alternatives[self.rng.usize(..count)].opening = "#[prefer]";
        }
        alternatives
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let mut items = Vec::new();
        for _ in 0..self.rng.usize(1..=2 + depth) {
            items.push(match self.rng.u8(..10) {
                0 | 1 => self.mark(),
                2 => Item {
                    name: None,
                    term: self.value(0),
                },
                3 | 4 if depth > 0 => self.lifted(depth - 1),
                5 if depth > 0 => {
                    let group = self.structure(depth - 1);
                    let term = self.perhaps_repeated(group);
                    self.bound(term)
                }
                _ => {
                    let term = self.value(depth);
                    self.bound(term)
                }
            });
        }
        Alternative { opening: "", items }
    }

    fn lifted(&mut self, depth: usize) -> Item {
        let mut alternatives = self.alternatives(depth);
        if self.rng.u8(..5) == 0 {
            alternatives[0].opening = GUARD;
        }
        Item {
            name: Some(format!("_{}", self.name())),
            term: self.perhaps_repeated(Term::Group(Style::Lifted, alternatives)),
        }
    }

    fn structure(&mut self, depth: usize) -> Term {
        let mut alternatives = self.alternatives(depth);
        for _ in 0..2 {
            let (term, index) = (self.value(0), self.rng.usize(..alternatives.len()));
            alternatives[index].items.push(self.bound(term));
        }
        Term::Group(Style::Struct, alternatives)
    }

    /// A term whose value has the same shape in an action and in a view.
    fn value(&mut self, depth: usize) -> Term {
        let term = match self.rng.u8(..10) {
            0 | 1 if depth > 0 => {
                let mut items = vec![self.mark()];
                for _ in 0..self.rng.usize(1..=2) {
                    let item = Item {
                        name: None,
                        term: self.value(depth - 1),
                    };
                    items.insert(self.rng.usize(..=items.len()), item);
                }
                Term::Group(Style::Passes, vec![Alternative { opening: "", items }])
            }
            2 if depth > 0 => {
                let mut alternatives = Vec::new();
                for _ in 0..2 {
                    let (name, term) = (Some("only".to_owned()), self.token());
                    let items = vec![
                        Item {
                            name: None,
                            term: self.token(),
                        },
                        Item { name, term },
                    ];
                    alternatives.push(Alternative { opening: "", items });
                }
                alternatives[1].items.rotate_left(self.rng.usize(..2));
                Term::Group(Style::Passes, alternatives)
            }
            3 if depth > 0 && self.rule < self.rules => {
                Term::Instance(Box::new(self.value(depth - 1)))
            }
            3..=5 if self.rule == self.rules => Term::Parameter,
            4 | 5 if self.rule + 1 < self.rules => {
                Term::Rule(self.rng.usize(self.rule + 1..self.rules))
            }
            6 if self.rng.u8(..6) == 0 => Term::Rule(self.rng.usize(..self.rules)),
            _ => self.token(),
        };
        self.perhaps_repeated(term)
    }

    fn perhaps_repeated(&mut self, term: Term) -> Term {
        let (operator, separator) = match self.rng.u8(..14) {
            0..=2 => ('?', None),
            3 => ('*', None),
            4 => ('+', None),
            5 => (
                ['*', '+'][self.rng.usize(..2)],
                Some(["%", "%%"][self.rng.usize(..2)]),
            ),
            _ => return term,
        };
        let separator = separator.map(|operator| {
            let term = if self.rng.bool() {
                self.token()
            } else {
                self.mark().term
            };
            (operator, Box::new(term))
        });
        Term::Repeat(Box::new(term), operator, separator)
    }

    fn token(&mut self) -> Term {
        Term::Token(TOKENS[self.rng.usize(..TOKENS.len())])
    }

    /// A literal that stands nowhere else.
    fn mark(&mut self) -> Item {
        Item {
            name: None,
            term: Term::Literal(self.name().replace('f', "k")),
        }
    }

    fn bound(&mut self, term: Term) -> Item {
        Item {
            name: Some(self.name()),
            term,
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("f{}", self.names)
    }
}

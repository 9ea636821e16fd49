//! A grammar as its author would write it, and its text.

use std::fmt::{self, Display};

use super::Guard;

#[derive(Clone, Default)]
pub(super) struct Written {
    /// `R0`, which is the start, `R1` and so on.
    pub rules: Vec<Rule>,
    /// `P0<X>`, `P1<X>` and so on.
    pub templates: Vec<Rule>,
    /// The lines of the `precedence` block: a keyword and its operators.
    pub levels: Vec<(Fixity, Vec<char>)>,
    pub greedy: bool,
    /// The letter whose token takes primes after it, by `then`. Comments are then skipped too.
    pub primed: Option<char>,
}

#[derive(Clone, Default)]
pub(super) struct Rule {
    pub alternatives: Vec<Alternative>,
    pub rewrite: bool,
}

#[derive(Clone, Default)]
pub(super) struct Alternative {
    /// Each term, and whether it is bound.
    pub terms: Vec<(Term, bool)>,
    /// The number that its action logs.
    pub action: Option<usize>,
    pub guard: Option<Guard>,
    pub is_preferred: bool,
    pub role: Role,
}

/// What an alternative is to precedence. The generator knows, so the oracle need not work it out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// It has nothing to do with precedence.
    #[default]
    None,
    /// It is an alternative of a rule with operators, and has no operand at either end.
    Atom,
    /// It is one symbol, whose alternatives are operators or atoms of this rule.
    Wrapper,
    /// It is an operator of this level, counted from 1.
    Operator(Fixity, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixity {
    Left,
    Right,
    Nonassoc,
    Postfix,
    Prefix,
}

#[derive(Clone)]
pub(super) enum Term {
    Token(char),
    Rule(usize),
    Parameter,
    /// A template with its argument, which is a token, a rule or the parameter.
    Instance(usize, Box<Term>),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
}

#[derive(Clone)]
pub(super) struct Repeat {
    pub item: Term,
    /// `?`, `*` or `+`.
    pub operator: char,
    pub separator: Option<char>,
    pub trailing: bool,
    pub is_greedy: bool,
}

impl Rule {
    pub fn is_typed(&self) -> bool {
        self.alternatives[0].action.is_some()
    }
}

impl Role {
    pub fn has_left_operand(self) -> bool {
        matches!(self, Self::Operator(fixity, _) if fixity != Fixity::Prefix)
    }

    pub fn has_right_operand(self) -> bool {
        matches!(self, Self::Operator(fixity, _) if fixity != Fixity::Postfix)
    }
}

impl Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from(if self.greedy { "#![greedy]\n" } else { "" });
        if !self.levels.is_empty() {
            text += "precedence { ";
            for (fixity, letters) in &self.levels {
                let letters: Vec<_> = letters
                    .iter()
                    .map(|letter| format!("\"{letter}\""))
                    .collect();
                text += &format!("{fixity} {}; ", letters.join(" "));
            }
            text += "}\n";
        }
        let rules = (0..).map(|n| format!("R{n}")).zip(&self.rules);
        let templates = (0..).map(|n| format!("P{n}<X>")).zip(&self.templates);
        for (name, rule) in rules.chain(templates) {
            let attribute = if rule.rewrite { "#[rewrite] " } else { "" };
            let ty = if rule.is_typed() { ": String" } else { "" };
            text += &format!("{attribute}{name}{ty} -> {};\n", choice(&rule.alternatives));
        }
        if let Some(letter) = self.primed {
            let literal = format!("\"{letter}\"");
            text = text.replace(&literal, &format!("T_{letter}"));
            text += &format!("token T_{letter} = {literal} then primes;\n");
            text += "skip \" +\";\nskip \"[{]\" then braces;\n";
        }
        f.write_str(&text)
    }
}

impl Display for Fixity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Postfix => "postfix",
            Self::Prefix => "prefix",
        })
    }
}

fn choice(alternatives: &[Alternative]) -> String {
    let texts: Vec<_> = alternatives.iter().map(Alternative::to_string).collect();
    texts.join(" | ")
}

impl Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_preferred {
            f.write_str("#[prefer] ")?;
        }
        if let Some(guard) = self.guard {
            write!(f, "if({guard}) ")?;
        }
        let mut values = String::new();
        for (index, (term, bound)) in self.terms.iter().enumerate() {
            if *bound {
                write!(f, "v{index}:")?;
                values += &format!("v{index}.show(), ");
            }
            write!(f, "{term} ")?;
        }
        if let Some(action) = self.action {
            let call = format!("self.log.note({action}, range, &[{values}])");
            write!(f, "range:@ {{ {call} }}")?;
        }
        Ok(())
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(letter) => write!(f, "\"{letter}\""),
            Self::Rule(rule) => write!(f, "R{rule}"),
            Self::Parameter => f.write_str("X"),
            Self::Instance(template, argument) => write!(f, "P{template}<{argument}>"),
            Self::Group(alternatives) if alternatives[0].action.is_some() => {
                write!(f, "({}): String", choice(alternatives))
            }
            Self::Group(alternatives) => write!(f, "({})", choice(alternatives)),
            Self::Repeat(repeat) => {
                let attribute = if repeat.is_greedy { "#[greedy] " } else { "" };
                write!(f, "{attribute}{}{}", repeat.item, repeat.operator)?;
                let mark = if repeat.trailing { "%%" } else { "%" };
                match repeat.separator {
                    Some(letter) => write!(f, " {mark} \"{letter}\""),
                    None => Ok(()),
                }
            }
        }
    }
}

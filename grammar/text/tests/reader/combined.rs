//! One grammar, written with a seeded mixture of habits, is always read as the same.

use fastrand::Rng;

use crate::Read;

/// A capital is a rule, and no symbols are ε.
const GRAMMARS: &[&[(&str, &[&str])]] = &[
    &[
        ("E", &["T E'"]),
        ("E'", &["+ T E'", ""]),
        ("T", &["F T'"]),
        ("T'", &["", "* F T'"]),
        ("F", &["( E )", "id"]),
    ],
    &[
        ("S", &["if B then S S'", "id := num", "begin L end"]),
        ("S'", &["else S", ""]),
        ("L", &["S ; L", "S"]),
        ("B", &["B || id", "id < num", "id . id"]),
    ],
    &[
        ("S", &["a b S", "A A'' c"]),
        ("A", &["A , d", "", "0 A 1"]),
        ("A''", &["A = A", "- A"]),
    ],
];

const ARROWS: &[&str] = &["->", "→", "::=", ":", "=", "=>"];
const EPSILONS: &[&str] = &[
    "ε", "ϵ", "λ", "eps", "Epsilon", "EMPTY", "''", "%empty", "<空>", "#", "@", "",
];
const TITLES: &[&str] = &[
    "",
    "",
    "Exercise 3\n",
    "Grammar:\n",
    "文法\n\n",
    "// notes\n",
];
const REMARKS: &[&str] = &[
    "",
    "",
    "# another rule\n",
    "/* see\n below */\n",
    "// 注释\n",
    "\n",
];

/// Each choice that an author makes once for a whole text.
struct Habits {
    arrow: &'static str,
    epsilon: &'static str,
    terminator: &'static str,
    prime: &'static str,
    gap: &'static str,
    /// What stands between alternatives.
    bar: String,
    has_angles: bool,
    has_quotes: bool,
    is_wide: bool,
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

impl Habits {
    fn new(random: &mut Rng) -> Self {
        let (arrow, epsilon) = (pick(random, ARROWS), pick(random, EPSILONS));
        let gap = pick(random, &[" ", " ", ""]);
        let bar = match random.u8(..5) {
            0 if !epsilon.is_empty() => "\n   | ".to_owned(),
            1 if !epsilon.is_empty() => " |\n     ".to_owned(),
            2 => format!("\n   {arrow} "),
            _ if epsilon.is_empty() => " | ".to_owned(),
            _ => format!("{gap}|{gap}"),
        };
        Self {
            arrow,
            epsilon,
            gap,
            bar,
            terminator: pick(random, &["", "", ";", " ;", " ."]),
            prime: pick(random, &["'", "’", "′"]),
            has_angles: random.u8(..4) == 0,
            has_quotes: !gap.is_empty() && random.u8(..4) == 0,
            is_wide: random.u8(..5) == 0,
        }
    }

    fn symbol(&self, symbol: &str) -> String {
        let widen = |c: char| char::from_u32(u32::from(c) + 0xfee0).unwrap();
        match symbol.chars().next() {
            None => self.epsilon.to_owned(),
            Some('A'..='Z') if self.has_angles => format!("<{}>", symbol.replace('\'', self.prime)),
            Some('A'..='Z') => symbol.replace('\'', self.prime),
            Some(c) if c.is_alphanumeric() => symbol.to_owned(),
            _ if self.has_quotes => format!("\"{symbol}\""),
            _ if self.is_wide => symbol.chars().map(widen).collect(),
            _ => symbol.to_owned(),
        }
    }

    fn rule(&self, name: &str, alternatives: &[&str]) -> String {
        let written = alternatives.iter().map(|alternative| {
            let symbols: Vec<_> = alternative
                .split(' ')
                .map(|word| self.symbol(word))
                .collect();
            symbols.join(self.gap)
        });
        let right = written.collect::<Vec<_>>().join(&self.bar);
        let Self {
            arrow,
            gap,
            terminator,
            ..
        } = self;
        format!(
            "{}{gap}{arrow}{gap}{right}{terminator}\n",
            self.symbol(name)
        )
    }
}

fn write(grammar: &[(&str, &[&str])], random: &mut Rng) -> String {
    let habits = Habits::new(random);
    let mut text = pick(random, TITLES).to_owned();
    if random.u8(..4) == 0 {
        text += &format!("start {}\n", habits.symbol(grammar[0].0));
    }
    let numbering = pick(random, &["", "", "", "N. ", "(N) ", "N) ", "[N] "]);
    for (index, (name, alternatives)) in grammar.iter().enumerate() {
        text += pick(random, REMARKS);
        text += &numbering.replace('N', &(index + 1).to_string());
        text += &habits.rule(name, alternatives);
    }
    if random.u8(..5) == 0 {
        text = format!("# Notes\n\nHere it is:\n\n```bnf\n{text}```\nThat is all.\n");
    }
    let mark = pick(random, &["", "\u{feff}"]);
    format!(
        "{mark}{}",
        text.replace('\n', pick(random, &["\n", "\r\n", "\r"]))
    )
}

#[test]
fn every_mixture_of_habits_gives_the_same_grammar_and_prints_as_it() {
    let mut failures = Vec::new();
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let grammar = GRAMMARS[random.usize(..GRAMMARS.len())];
        let clean = grammar.iter().map(|(name, alternatives)| {
            let shown = alternatives
                .iter()
                .map(|text| if text.is_empty() { "ε" } else { text });
            format!("{name} -> {}", shown.collect::<Vec<_>>().join(" | "))
        });
        let clean = clean.collect::<Vec<_>>().join("; ");
        let text = write(grammar, random);
        let read = Read::new(&text);
        let is_right = |read: &Read| !read.has_errors() && read.rules().replace('"', "") == clean;
        if !is_right(&read) {
            failures.push(format!(
                "{text:?}\n  {}\n  {:?}",
                read.rules(),
                read.messages()
            ));
        } else if !is_right(&Read::new(&read.printed())) {
            failures.push(format!("{text:?}\n  prints as {:?}", read.printed()));
        }
    }
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        failures[..failures.len().min(25)].join("\n")
    );
}

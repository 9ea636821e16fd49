//! A PL/0 program. Its parsers count its statements and factors.

use std::fmt::Write;

use fastrand::Rng;

use crate::{SEED, integer, word};

const KEYWORDS: [&str; 11] = [
    "begin",
    "call",
    "const",
    "do",
    "end",
    "if",
    "odd",
    "procedure",
    "then",
    "var",
    "while",
];

/// A program of about `size` bytes.
pub fn text(size: usize) -> String {
    let mut rng = Rng::with_seed(SEED);
    let names = std::iter::repeat_with(|| word(&mut rng));
    let names = names.filter(|name| !KEYWORDS.contains(&name.as_str()));
    let mut writer = Writer {
        names: names.take(200).collect(),
        rng,
    };
    let mut text = String::new();
    while text.len() < size {
        let [name, constant, first, second] = [(); 4].map(|()| writer.name());
        let (value, body) = (integer(&mut writer.rng, 4), writer.compound(0));
        let declarations = format!("const {constant} = {value};\nvar {first}, {second};");
        writeln!(text, "procedure {name};\n{declarations}\n{body};\n").unwrap();
    }
    text + "call main."
}

struct Writer {
    rng: Rng,
    names: Vec<String>,
}

impl Writer {
    fn name(&mut self) -> String {
        self.names[self.rng.usize(..self.names.len())].clone()
    }

    fn compound(&mut self, level: usize) -> String {
        let indent = "  ".repeat(level);
        let body =
            (0..self.rng.usize(2..6)).map(|_| format!("{indent}  {}", self.statement(level + 1)));
        format!(
            "begin\n{}\n{indent}end",
            body.collect::<Vec<_>>().join(";\n")
        )
    }

    fn statement(&mut self, level: usize) -> String {
        match self.rng.u8(..10) {
            0 | 1 => format!("if {} then {}", self.condition(), self.statement(level)),
            2 if level < 4 => format!("while {} do {}", self.condition(), self.compound(level)),
            3 if level < 4 => self.compound(level),
            4 => format!("call {}", self.name()),
            _ => format!("{} := {}", self.name(), self.expression()),
        }
    }

    fn condition(&mut self) -> String {
        match ["=", "#", "<", "<=", ">", ">="].get(self.rng.usize(..7)) {
            Some(relation) => format!("{} {relation} {}", self.factor(), self.expression()),
            None => format!("odd {}", self.name()),
        }
    }

    fn expression(&mut self) -> String {
        let mut text = self.factor();
        for _ in 0..self.rng.usize(..3) {
            text += [" + ", " - ", " * ", " / "][self.rng.usize(..4)];
            text += &self.factor();
        }
        text
    }

    fn factor(&mut self) -> String {
        match self.rng.u8(..12) {
            0 => format!("({})", self.expression()),
            1..4 => integer(&mut self.rng, 3),
            _ => self.name(),
        }
    }
}

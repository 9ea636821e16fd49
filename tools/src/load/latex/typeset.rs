//! Turns LaTeX into the rows of text that it shows, and keeps track of which parts are math.

use super::commands::{Command, commands, name_at};

/// Stands for `&` and `\quad` until it is known whether they part two rules.
pub const GAP: char = '\u{1}';

/// Stands around a word in a font of its own, and becomes a space unless a prime or index follows.
pub const EDGE: char = '\u{2}';

/// Arguments that nest more deeply are left as they are.
const MAX_DEPTH: usize = 16;

/// The environments whose contents are math.
const DISPLAYS: [&str; 8] = [
    "align",
    "alignat",
    "flalign",
    "eqnarray",
    "equation",
    "gather",
    "multline",
    "displaymath",
];

/// The environments whose contents are shown as they are typed.
const VERBATIM: [&str; 3] = ["verbatim", "Verbatim", "lstlisting"];

/// One line of what LaTeX shows.
#[derive(Default)]
pub struct Row {
    /// Its line in the file, from 1.
    pub line: usize,
    pub parts: Vec<Part>,
    /// Whether only a line end in the file parts it from the row before, within one formula.
    pub runs_on: bool,
    /// Whether its environment holds nothing but a grammar, so that it cannot be prose.
    pub is_all_grammar: bool,
}

pub struct Part {
    pub text: String,
    pub is_math: bool,
}

pub struct Typesetter {
    pub rows: Vec<Row>,
    /// The words that a font or an index marks as one symbol.
    pub words: Vec<String>,
    /// Whether the text marks its math, so that the rest may be prose.
    pub has_delimiters: bool,
    /// Whether `&`, `%`, `^` and the like are LaTeX's. In `S -> a \mid b % c` they are not.
    is_latex_throughout: bool,
    has_dollars: bool,
    is_math: bool,
    /// Whether this is within `\begin{grammar}`, of the package `syntax`.
    is_in_grammar: bool,
    line: usize,
}

impl Typesetter {
    pub fn new(text: &str) -> Self {
        let dollars = text.matches('$').count() - text.matches("\\$").count();
        let has_arrow = commands(text).any(|(_, command)| command == Command::Arrow);
        let has_dollars = dollars > 0 && dollars.is_multiple_of(2);
        let is_latex_throughout = has_arrow || has_dollars || text.contains("\\begin{");
        let has_brackets = is_latex_throughout && (text.contains("\\[") || text.contains("\\("));
        let mut typesetter = Self {
            rows: Vec::new(),
            words: Vec::new(),
            has_delimiters: has_dollars || has_brackets || text.contains("\\begin{"),
            is_latex_throughout,
            has_dollars,
            is_math: false,
            is_in_grammar: false,
            line: 1,
        };
        typesetter.new_row(false);
        typesetter.text(&text.replace("\r\n", "\n").replace('\r', "\n"), 0);
        typesetter
    }

    fn new_row(&mut self, runs_on: bool) {
        let is_unused = |row: &mut Row| row.parts.iter().all(|part| part.text.trim().is_empty());
        let runs_on = runs_on && self.rows.pop_if(is_unused).is_none_or(|row| row.runs_on);
        let (line, parts) = (self.line, Vec::new());
        self.rows.push(Row {
            line,
            parts,
            runs_on,
            is_all_grammar: self.is_in_grammar,
        });
        self.set_math(self.is_math);
    }

    fn set_math(&mut self, is_math: bool) {
        self.is_math = is_math;
        if let Some(row) = self.rows.last_mut() {
            let text = String::new();
            row.parts.push(Part { text, is_math });
        }
    }

    fn out(&mut self) -> &mut String {
        let part = self.rows.last_mut().and_then(|row| row.parts.last_mut());
        &mut part.expect("each row opens with a part").text
    }

    fn text(&mut self, mut rest: &str, depth: usize) {
        while let Some(c) = rest.chars().next() {
            let whole = rest;
            rest = &rest[c.len_utf8()..];
            match c {
                '\n' => {
                    self.line += 1;
                    self.new_row(self.is_math);
                }
                '\\' => self.command(&mut rest, depth),
                _ if !self.is_latex_throughout => self.out().push(c),
                '$' if self.has_dollars => {
                    rest = rest.strip_prefix('$').unwrap_or(rest);
                    self.set_math(!self.is_math);
                }
                '`' if self.is_in_grammar && tex_quotation(rest).is_some() => {
                    let inner = tex_quotation(rest).unwrap_or_default();
                    rest = &rest[inner.len() + 1..];
                    let terminal = inner.replace('\\', "").replace('"', "\\\"");
                    *self.out() += &format!(" \"{terminal}\" ");
                }
                '%' => rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
                '&' => self.out().push(GAP),
                '~' => self.out().push(' '),
                '^' | '_' if rest.starts_with(|c: char| !c.is_whitespace()) => {
                    self.script(c, &mut rest, depth);
                }
                // `{\bf id}` is `\bf{id}`.
                '{' if rest.starts_with('\\')
                    && matches!(name_at(&rest[1..]), "bf" | "tt" | "it" | "rm" | "sf" | "em") =>
                {
                    rest = whole;
                    let inner = argument(&mut rest);
                    self.font(
                        inner.get(3..).unwrap_or_default(),
                        inner.starts_with("\\tt"),
                        depth,
                    );
                }
                '{' | '}' if self.has_delimiters => {}
                _ => self.out().push(c),
            }
        }
    }

    /// What follows a backslash.
    fn command(&mut self, rest: &mut &str, depth: usize) {
        let name = name_at(rest);
        if name.is_empty() {
            return self.escape(rest);
        }
        *rest = &rest[name.len()..];
        let Some(command) = Command::named(name).filter(|_| depth < MAX_DEPTH) else {
            return *self.out() += &format!(" \\{name} ");
        };
        match command {
            Command::Arrow => *self.out() += " -> ",
            Command::Bar => *self.out() += " | ",
            Command::Text(text) => *self.out() += text,
            Command::Symbol(symbol) => self.out().push(symbol),
            Command::OpenName => {
                *rest = rest.trim_start_matches(' ');
                self.out().push('<');
            }
            Command::CloseName => {
                let out = self.out();
                out.truncate(out.trim_end_matches([' ', EDGE]).len());
                out.push('>');
            }
            Command::Font { is_typewriter } => self.font(argument(rest), is_typewriter, depth),
            Command::Name => {
                let name = self.rendered(argument(rest), depth).replace(EDGE, "");
                *self.out() += &format!(" <{}> ", name.trim());
            }
            Command::Gap => self.out().push(GAP),
            Command::Row => {
                skip_option(rest);
                self.new_row(false);
            }
            Command::Hidden => {
                *rest = rest.trim_start_matches('*');
                self.line += argument(rest).matches('\n').count();
            }
            Command::Setup => *rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
            Command::Begin | Command::End => self.environment(command == Command::Begin, rest),
        }
    }

    /// A backslash and one mark.
    fn escape(&mut self, rest: &mut &str) {
        let Some(mark) = rest.chars().next().filter(|&mark| mark != '\n') else {
            return;
        };
        *rest = &rest[mark.len_utf8()..];
        match mark {
            '\\' if self.is_latex_throughout || rest.trim_start_matches(' ').starts_with('\n') => {
                skip_option(rest);
                self.new_row(false);
            }
            _ if !self.is_latex_throughout && mark != ' ' => self.out().extend(['\\', mark]),
            '(' | '[' => self.set_math(true),
            ')' | ']' => self.set_math(false),
            ' ' | ',' | ';' | ':' | '>' => self.out().push(' '),
            '!' | '/' => {}
            '|' => *self.out() += " || ",
            _ => self.out().push(mark),
        }
    }

    fn environment(&mut self, begins: bool, rest: &mut &str) {
        let name = argument(rest).trim_end_matches('*');
        if begins {
            skip_option(rest);
            if matches!(name, "array" | "tabular" | "alignat" | "alignedat") {
                argument(rest);
            }
        }
        if name == "grammar" {
            self.is_in_grammar = begins;
        }
        // These belong within math, but are often pasted without the dollars around them.
        let is_inner = matches!(
            name,
            "aligned" | "alignedat" | "array" | "gathered" | "split"
        );
        if DISPLAYS.contains(&name) || is_inner && !self.has_dollars {
            self.is_math = begins;
        }
        self.new_row(false);
        if begins && VERBATIM.contains(&name) {
            self.verbatim(name, rest);
        }
    }

    /// Copies the contents of the environment `name`, in which no character is LaTeX's.
    fn verbatim(&mut self, name: &str, rest: &mut &str) {
        let (contents, after) =
            rest.split_at(rest.find(&format!("\\end{{{name}")).unwrap_or(rest.len()));
        *rest = after;
        for (index, line) in contents.split('\n').enumerate() {
            if index > 0 {
                self.line += 1;
                self.new_row(false);
            }
            *self.out() += line;
            if let Some(row) = self.rows.last_mut() {
                row.is_all_grammar = true;
            }
        }
    }

    /// `E^{\prime}` is `E'`, and `A_{1}` is `A_1`.
    fn script(&mut self, mark: char, rest: &mut &str, depth: usize) {
        let text = self
            .rendered(argument(rest), depth)
            .replace([EDGE, ' '], "");
        let out = self.out();
        out.truncate(out.trim_end_matches(EDGE).len());
        if mark == '^' && text.chars().all(|c| "'*+".contains(c)) {
            return *out += &text;
        }
        let mut letters = out.chars().rev().take_while(|c| c.is_lowercase());
        match (letters.next(), letters.next()) {
            // `a_1` is one terminal, even where each letter is a symbol.
            (Some(letter), None) if text.chars().all(char::is_numeric) => {
                out.pop();
                self.word(format!("{letter}{mark}{text}"));
            }
            _ => *out += &format!("{mark}{text}"),
        }
    }

    fn font(&mut self, argument: &str, is_typewriter: bool, depth: usize) {
        if argument.contains(['\n', '$']) || argument.contains("\\\\") {
            return self.text(argument, depth + 1);
        }
        let text = self.rendered(argument, depth);
        match text.trim_matches([' ', EDGE]) {
            "|" if is_typewriter => *self.out() += " \\| ",
            word if self.out().ends_with('<') => *self.out() += word,
            word if !word.is_empty() && !word.contains([' ', EDGE]) => self.word(word.to_owned()),
            _ => *self.out() += &text,
        }
    }

    fn word(&mut self, word: String) {
        *self.out() += &format!("{EDGE}{word}{EDGE}");
        // A capital within may be a rule: `\mathrm{aSb}`.
        if word.starts_with(char::is_alphanumeric) && !word.contains(char::is_uppercase) {
            self.words.push(word);
        }
    }

    /// What `source` shows, on one line.
    fn rendered(&mut self, source: &str, depth: usize) -> String {
        if depth >= MAX_DEPTH {
            return source.to_owned();
        }
        let outer = std::mem::take(&mut self.rows);
        self.new_row(false);
        self.text(source, depth + 1);
        let rows = std::mem::replace(&mut self.rows, outer);
        let parts = rows.into_iter().flat_map(|row| row.parts);
        parts.map(|part| part.text).collect()
    }
}

/// Takes a command's argument off `rest`: a group in braces, a command or one character.
pub fn argument<'a>(rest: &mut &'a str) -> &'a str {
    let text = rest.trim_start_matches(' ');
    let first = text
        .chars()
        .next()
        .filter(|&c| c != '\n')
        .map_or(0, char::len_utf8);
    if !text.starts_with('{') {
        let name = text.strip_prefix('\\').map_or("", name_at);
        *rest = &text[first + name.len()..];
        return &text[..first + name.len()];
    }
    let (mut depth, mut is_escaped) = (0, false);
    let end = text.find(|c| {
        depth += i32::from(c == '{' && !is_escaped) - i32::from(c == '}' && !is_escaped);
        is_escaped = c == '\\' && !is_escaped;
        depth == 0
    });
    *rest = end.map_or("", |end| &text[end + 1..]);
    &text[1..end.unwrap_or(text.len())]
}

/// What stands between TeX's quotes, as in `` `if' ``. `rest` follows the opening one.
fn tex_quotation(rest: &str) -> Option<&str> {
    const LONGEST: usize = 40;
    let mut within = rest.char_indices().take(LONGEST);
    let (end, mark) = within.find(|&(_, c)| c.is_whitespace() || c == '`' || c == '\'')?;
    (end > 0 && mark == '\'').then(|| &rest[..end])
}

/// Takes the `[2pt]` or `[(a)]` that may follow a command off `rest`.
fn skip_option(rest: &mut &str) {
    const LONGEST: usize = 20;
    let end = rest
        .bytes()
        .take(LONGEST)
        .position(|byte| byte == b']' || byte == b'\n');
    if let Some(end) = end.filter(|&end| rest.starts_with('[') && rest[end..].starts_with(']')) {
        *rest = &rest[end + 1..];
    }
}

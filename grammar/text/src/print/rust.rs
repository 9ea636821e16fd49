//! Prints a grammar in the token form, with its Rust code copied from the sources.

use std::collections::{HashMap, HashSet};

use ll1_syntax::source::Sources;
use ll1_syntax::{
    Alternative, Code, Definition, Fixity, Fragment, Item, Name, Scanning, Syntax, Term, TermKind,
    Terminal,
};

use super::{Style, rule};
use crate::spelling;
use crate::words::is_reserved;

pub(super) struct Printer<'a> {
    style: Style,
    sources: &'a Sources,
    /// What to write for each name that cannot stand as it is.
    renamed: HashMap<&'a str, String>,
}

impl<'a> Printer<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self {
            style: Style::rust(),
            sources,
            renamed: HashMap::new(),
        }
    }

    pub fn grammar(mut self, syntax: &'a Syntax) -> String {
        self.rename(syntax);
        let mut rules: Vec<_> = syntax.rules.iter().collect();
        super::start_first(&mut rules, syntax);
        let views = (syntax.views.as_ref()).map(|views| format!("{};", self.code(views.head)));
        let sections = [
            options(syntax),
            syntax
                .header
                .iter()
                .map(|&code| self.code(code).to_owned())
                .chain(views)
                .collect(),
            self.tokens(syntax),
            self.precedence(syntax),
            rules
                .into_iter()
                .map(|rule| self.definition(rule))
                .collect(),
        ];
        let sections = sections.iter().filter(|lines| !lines.is_empty());
        sections
            .map(|lines| lines.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// Makes declared names distinct identifiers, and quotes the others where they need it.
    fn rename(&mut self, syntax: &'a Syntax) {
        let rules = syntax
            .rules
            .iter()
            .flat_map(|rule| [&rule.name].into_iter().chain(&rule.parameters));
        let tokens = syntax.tokens.iter().filter_map(|token| token.name.as_ref());
        let external = syntax
            .extern_tokens
            .iter()
            .flat_map(|block| &block.tokens)
            .filter(|token| !token.terminal.literal);
        let declared: Vec<_> = rules
            .chain(tokens)
            .chain(syntax.scanning.layout_tokens())
            .chain(external.map(|token| &token.terminal.name))
            .map(|name| name.text.as_str())
            .collect();
        let mut used: Vec<_> = syntax
            .precedence
            .iter()
            .flat_map(|level| &level.operators)
            .filter(|operator| !operator.literal)
            .map(|operator| operator.name.text.as_str())
            .collect();
        for rule in &syntax.rules {
            rule.for_each_term(&mut |term| {
                if let TermKind::Name(name, _) = &term.kind {
                    used.push(&name.text);
                }
            });
        }
        let known: HashSet<_> = declared.iter().copied().collect();
        let mut taken: HashSet<_> = declared
            .iter()
            .chain(&used)
            .map(|&name| name.to_owned())
            .collect();
        for name in declared.into_iter().filter(|name| !is_identifier(name)) {
            self.renamed.entry(name).or_insert_with(|| {
                let stem = identifier(name);
                let is_free =
                    !name.ends_with('\'') && is_identifier(&stem) && !taken.contains(&stem);
                let new = if is_free {
                    stem
                } else {
                    self.style.fresh_name(&stem, |name| taken.contains(name))
                };
                taken.insert(new.clone());
                new
            });
        }
        let has_tokens = syntax.tokens.iter().any(|token| token.name.is_some())
            || syntax.scanning.layout.is_some();
        used.retain(|&name| name != "EOF" || !syntax.options.eof);
        for name in used.into_iter().filter(|name| !known.contains(name)) {
            if !is_identifier(name) || has_tokens && syntax.options.implicit_tokens {
                self.renamed.insert(name, format!("{name:?}"));
            }
        }
    }

    fn code(&self, code: Code) -> &'a str {
        self.sources.text(code)
    }

    fn name(&self, name: &str) -> String {
        self.renamed
            .get(name)
            .cloned()
            .unwrap_or_else(|| spelling::name(&self.style, name))
    }

    fn terminal(&self, terminal: &Terminal) -> String {
        match terminal.literal {
            true => spelling::literal(&self.style, &terminal.name.text),
            false => self.name(&terminal.name.text),
        }
    }

    fn typed(&self, ty: Option<Code>) -> String {
        ty.map_or(String::new(), |ty| format!(": {}", self.code(ty)))
    }

    /// Doc comments and `#[expected]`, each on a line of its own.
    fn description(&self, docs: &[Code], expected: Option<&Name>, indent: &str) -> String {
        let mut lines = String::new();
        for &code in docs {
            lines += &format!("{indent}{}\n", self.code(code).trim_end());
        }
        if let Some(name) = expected {
            lines += &format!("{indent}#[expected = {:?}]\n", name.text);
        }
        lines
    }

    fn tokens(&self, syntax: &Syntax) -> Vec<String> {
        let mut lines = Vec::new();
        for Fragment { name, regex } in &syntax.scanning.fragments {
            lines.push(format!(
                "fragment {} = {};",
                name.text,
                raw_string(&regex.text)
            ));
        }
        for token in &syntax.tokens {
            let mut line = self.description(&token.docs, token.expected.as_ref(), "");
            if token.prefer.is_some() {
                line += "#[prefer] ";
            }
            if let Some(regex) = &token.not_before {
                line += &format!("#[not_before({})] ", raw_string(&regex.text));
            }
            line += &match (&token.name, &token.skip_name) {
                (Some(name), _) => format!("token {} = ", self.name(&name.text)),
                (None, Some(name)) => format!("skip {} = ", self.name(&name.text)),
                (None, None) => "skip ".to_owned(),
            };
            line += &raw_string(&token.regex.text);
            if let Some(code) = token.then {
                line += &format!(" then {}", self.code(code));
            }
            lines.push(line + ";");
        }
        self.context(&syntax.scanning, &mut lines);
        lines.extend(syntax.options.skip_none.then(|| "skip none;".to_owned()));
        if let Some(block) = &syntax.extern_tokens {
            lines.push(format!("extern token {} {{", self.code(block.ty)));
            for token in &block.tokens {
                lines.push(format!(
                    "{}    {}{} = {},",
                    self.description(&token.docs, token.expected.as_ref(), "    "),
                    self.terminal(&token.terminal),
                    self.typed(token.payload),
                    self.code(token.pattern)
                ));
            }
            lines.push("}".to_owned());
        }
        lines
    }

    /// Adds the `contextual`, `immediate` and `layout` declarations.
    fn context(&self, scanning: &Scanning, lines: &mut Vec<String>) {
        for (keyword, immediate) in [("contextual", false), ("immediate", true)] {
            let mut tokens = String::new();
            for declared in &scanning.contextual {
                if declared.immediate == immediate {
                    tokens += &format!(" {}", self.terminal(&declared.terminal));
                }
            }
            if !tokens.is_empty() {
                lines.push(format!("{keyword}{tokens};"));
            }
        }
        let Some(layout) = &scanning.layout else {
            return;
        };
        let mut line = "layout {".to_owned();
        for (word, name) in ["newline", "indent", "dedent"]
            .iter()
            .zip(scanning.layout_tokens())
        {
            line += &format!(" {word} {};", self.name(&name.text));
        }
        for [open, close] in &layout.brackets {
            line += &format!(
                " brackets {} {};",
                self.terminal(open),
                self.terminal(close)
            );
        }
        lines.push(line + " }");
    }

    fn precedence(&self, syntax: &Syntax) -> Vec<String> {
        let mut lines = Vec::new();
        for (fixity, operators) in super::levels::spelled_out(syntax) {
            let fixity = match fixity {
                Fixity::Left => "left",
                Fixity::Right => "right",
                Fixity::Nonassoc => "nonassoc",
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
            };
            let operators: Vec<_> = operators
                .iter()
                .map(|operator| self.terminal(operator))
                .collect();
            lines.push(format!("    {fixity} {};", operators.join(" ")));
        }
        if !lines.is_empty() {
            lines.insert(0, "precedence {".to_owned());
            lines.push("}".to_owned());
        }
        lines
    }

    pub fn definition(&self, definition: &Definition) -> String {
        let mut text = self.description(&definition.docs, definition.expected.as_ref(), "");
        if let Some(closure) = definition.recover {
            text += &format!("#[recover({})]\n", self.code(closure));
        }
        if definition.prefix.is_some() {
            text += "#[prefix]\n";
        }
        if definition.rewrite {
            text += "#[rewrite]\n";
        }
        let mut name = if definition.public { "pub " } else { "" }.to_owned()
            + &self.name(&definition.name.text);
        if !definition.parameters.is_empty() {
            let parameters: Vec<_> = definition
                .parameters
                .iter()
                .map(|name| self.name(&name.text))
                .collect();
            name += &format!("<{}>", parameters.join(", "));
        }
        name += &self.typed(definition.ty);
        text + &rule(
            &name,
            &self.alternatives(&definition.alternatives),
            &self.style,
        )
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> Vec<String> {
        alternatives
            .iter()
            .map(|alternative| self.alternative(alternative))
            .collect()
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut parts = Vec::new();
        if !alternative.docs.is_empty() {
            parts.push(self.description(&alternative.docs, None, "") + "   ");
        }
        parts.extend(alternative.prefer.map(|_| "#[prefer]".to_owned()));
        parts.extend(
            alternative
                .guard
                .map(|code| format!("if({})", self.code(code))),
        );
        parts.extend(
            alternative
                .ranges
                .iter()
                .map(|&code| format!("{}:@", self.code(code))),
        );
        for &code in &alternative.texts {
            parts.push(format!("{}:@@", self.code(code)));
        }
        for item in &alternative.items {
            let is_greedy =
                matches!(&item.term.kind, TermKind::Repeat(repeat) if repeat.greedy.is_some());
            parts.extend(is_greedy.then(|| "#[greedy]".to_owned()));
            let binding = item
                .binding
                .map_or(String::new(), |code| format!("{}:", self.code(code)));
            parts.push(match idle_group(item) {
                Some(inner) => self.alternative(inner),
                None => binding + &self.term(&item.term),
            });
        }
        parts.extend(
            alternative
                .action
                .map(|action| self.code(action.code).to_owned()),
        );
        parts.extend(
            alternative
                .label
                .as_ref()
                .map(|label| format!("# {}", identifier(&label.text))),
        );
        parts.join(" ")
    }

    fn term(&self, term: &Term) -> String {
        let operand = |term: &Term| match term.kind {
            TermKind::Repeat(_) | TermKind::Group(_, Some(_)) => format!("({})", self.term(term)),
            _ => self.term(term),
        };
        match &term.kind {
            TermKind::Literal(text) => spelling::literal(&self.style, text),
            TermKind::Name(name, arguments) if arguments.is_empty() => self.name(&name.text),
            TermKind::Name(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|term| self.term(term)).collect();
                format!("{}<{}>", self.name(&name.text), arguments.join(", "))
            }
            TermKind::Group(alternatives, ty) => format!(
                "({}){}",
                self.alternatives(alternatives).join(" | "),
                self.typed(*ty)
            ),
            TermKind::Repeat(repeat) => {
                let operator = if repeat.trailing { "%%" } else { "%" };
                let list = repeat.separator.as_ref().map_or(String::new(), |term| {
                    format!(" {operator} {}", operand(term))
                });
                format!("{}{}{list}", operand(&repeat.term), repeat.count)
            }
        }
    }
}

/// The inside of parentheses that do nothing, which the token form would warn of.
fn idle_group(item: &Item) -> Option<&Alternative> {
    let (None, TermKind::Group(alternatives, None)) = (item.binding, &item.term.kind) else {
        return None;
    };
    let [only] = &alternatives[..] else {
        return None;
    };
    let is_plain = only.items.iter().all(|item| item.binding.is_none())
        && (only.ranges.is_empty() && only.texts.is_empty())
        && (only.action.is_none() && only.guard.is_none())
        && (only.label.is_none() && only.prefer.is_none());
    is_plain.then_some(only)
}

fn options(syntax: &Syntax) -> Vec<String> {
    let options = &syntax.options;
    let flags = [
        (options.rewrite, "rewrite"),
        (options.greedy, "greedy"),
        (options.ignore_case, "ignore_case"),
    ];
    let numbers = [
        (options.max_depth, "max_depth"),
        (options.max_stack, "max_stack"),
    ];
    let flags = flags
        .into_iter()
        .filter(|(is_set, _)| *is_set)
        .map(|(_, name)| format!("#![{name}]"));
    flags
        .chain(
            numbers
                .into_iter()
                .filter_map(|(value, name)| Some(format!("#![{name} = {}]", value?))),
        )
        .collect()
}

fn is_identifier(name: &str) -> bool {
    !is_reserved(name) && identifier(name) == name
}

/// `name` without its closing primes, and with `_` for whatever else an identifier cannot hold.
fn identifier(name: &str) -> String {
    let letters = name.trim_end_matches('\'').chars().map(|c| match c {
        '₀'..='₉' => char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8),
        _ if c.is_ascii_digit() || c.is_alphabetic() && !('Ⓐ'..='ⓩ').contains(&c) => c,
        _ => '_',
    });
    let text: String = letters.collect();
    if text.starts_with(|c: char| !c.is_ascii_digit()) {
        text
    } else {
        format!("_{text}")
    }
}

fn raw_string(text: &str) -> String {
    if text.contains(char::is_control) || !text.contains(['\\', '"']) {
        return format!("{text:?}");
    }
    let longest = text
        .split('"')
        .skip(1)
        .map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1)
        .max();
    format!("r{0}\"{text}\"{0}", "#".repeat(longest.unwrap_or(0)))
}

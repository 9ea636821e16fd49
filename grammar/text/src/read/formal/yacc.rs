//! A yacc or Bison file in; its rules and precedence out. Code is skipped.

use std::collections::{HashMap, HashSet};

use ll1_syntax::MAX_NESTING;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::Notation;
use ll1_syntax::{Fixity, Level, Terminal};

use super::expression::{Branch, Rule};
use super::parse::{Parsed, Parser};
use super::scan::{Sort, Token};
use super::terms::Terms;
use crate::read::Reader;
use crate::read::textbook::Layout;

/// What the section above `%%` says.
#[derive(Default)]
struct Declarations {
    tokens: HashSet<String>,
    /// `%token LE "<="`: the name, and the text.
    spellings: HashMap<String, String>,
    levels: HashMap<String, usize>,
}

impl Reader<'_> {
    /// Gives the names that are declared as tokens.
    pub(in crate::read) fn yacc(&mut self, layout: &Layout) -> HashSet<String> {
        let mut tokens = self.scan(0, Notation::Yacc);
        self.note_style(layout, Notation::Yacc);
        self.note_habits(&tokens);
        let style = &mut self.syntax.style;
        (style.arrow, style.bar, style.terminator, style.quote) =
            (": ".to_owned(), " | ", " ;".to_owned(), '\'');
        let divider = tokens.iter().position(|token| self.text(token) == "%%");
        let first_rule = (0..tokens.len()).find(|&at| head_length(&tokens[at..]).is_some());
        let (above, below) = tokens.split_at_mut(divider.or(first_rule).unwrap_or(0));
        let declared = self.declarations(above);
        for token in below.iter_mut() {
            if let Sort::Name(name) = &token.sort
                && let Some(text) = declared.spellings.get(name)
            {
                token.sort = Sort::Quoted(text.clone());
            }
        }
        let rules = self.yacc_rules(&below[usize::from(divider.is_some())..]);
        let mut terms = Terms::new(self, &rules);
        terms.levels = declared.levels;
        rules.iter().for_each(|rule| terms.define(rule));
        declared.tokens
    }

    fn declarations(&mut self, tokens: &[Token]) -> Declarations {
        let mut declared = Declarations::default();
        let mut prologue = String::new();
        for line in tokens.chunk_by(|_, next| next.sort != Sort::Directive) {
            let symbols = self.symbols(&line[1..]);
            let fixity = match self.text(&line[0]) {
                "%token" | "%term" => {
                    for pair in symbols
                        .windows(2)
                        .filter(|pair| !pair[0].literal && pair[1].literal)
                    {
                        let typed = &self.page.original()[pair[1].name.span.range()];
                        if typed.starts_with('"') {
                            declared
                                .spellings
                                .insert(pair[0].name.text.clone(), pair[1].name.text.clone());
                        }
                    }
                    None
                }
                "%start" => {
                    self.syntax.options.start = symbols.first().map(|symbol| symbol.name.clone());
                    None
                }
                "%left" => Some(Fixity::Left),
                "%right" => Some(Fixity::Right),
                "%nonassoc" | "%binary" | "%precedence" => Some(Fixity::Nonassoc),
                // The other directives shape the generated code, not the language.
                _ if matches!(line[0].sort, Sort::Directive | Sort::Fault) => continue,
                _ => {
                    self.error(
                        line[0].at.clone(),
                        "this is not a yacc declaration",
                        "declarations start with `%`, and rules come after `%%`",
                    );
                    continue;
                }
            };
            if let Some(arrow) = line
                .iter()
                .find(|token| token.sort == Sort::Arrow && self.text(token) == ":")
            {
                self.error(
                    arrow.at.clone(),
                    "this rule stands among the declarations",
                    "move it below `%%`",
                );
            }
            prologue += self
                .page
                .typed(line[0].at.start..line[line.len() - 1].at.end);
            prologue.push('\n');
            declared
                .tokens
                .extend(symbols.iter().map(|symbol| symbol.name.text.clone()));
            if let Some(fixity) = fixity {
                self.syntax.precedence.push(Level {
                    fixity,
                    operators: symbols,
                });
            }
        }
        for (index, level) in self.syntax.precedence.iter_mut().enumerate() {
            for operator in &mut level.operators {
                if let Some(text) = declared
                    .spellings
                    .get(&operator.name.text)
                    .filter(|_| !operator.literal)
                {
                    (operator.name.text, operator.literal) = (text.clone(), true);
                }
                declared.levels.insert(operator.name.text.clone(), index);
            }
        }
        self.syntax.style.prologue = prologue + "%%\n";
        declared
    }

    /// The names and literals of a declaration, without `<type>`s, numbers and the `_` of `_("…")`.
    fn symbols(&self, tokens: &[Token]) -> Vec<Terminal> {
        let mut depth = 0;
        let symbol = |token: &Token| {
            depth += i32::from(self.text(token) == "<") - i32::from(self.text(token) == ">");
            match &token.sort {
                Sort::Name(name)
                    if depth == 0
                        && name != "_"
                        && !name.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    Some((name.clone(), false))
                }
                Sort::Quoted(text) => Some((text.clone(), true)),
                _ => None,
            }
            .map(|(text, literal)| Terminal {
                name: self.name(text, token.at.clone()),
                literal,
            })
        };
        tokens.iter().filter_map(symbol).collect()
    }

    fn yacc_rules(&mut self, mut tokens: &[Token]) -> Vec<Rule> {
        let mut rules = Vec::new();
        while let Some(first) = tokens.first() {
            let head = head_length(tokens);
            let from = head.unwrap_or(1);
            let next = (from..tokens.len()).find(|&at| {
                self.text(&tokens[at - 1]) == ";" && self.text(&tokens[at]) != "|"
                    || head_length(&tokens[at..]).is_some()
            });
            let (rule, rest) = tokens.split_at(next.unwrap_or(tokens.len()));
            tokens = rest;
            let (Some(head), Sort::Name(name)) = (head, &first.sort) else {
                if first.sort != Sort::Fault && self.text(first) != ";" {
                    self.error(
                        first.at.clone(),
                        "this belongs to no rule",
                        "a yacc rule is written `name: symbols | symbols ;`",
                    );
                }
                continue;
            };
            let last = &rule[rule.len() - 1];
            let body = &rule[head..rule.len() - usize::from(self.text(last) == ";")];
            if let Some(token) = body.iter().find(|token| self.text(token) == "error") {
                let warning = Diagnostic::warning(
                    Kind::Syntax,
                    self.page.span(token.at.clone()),
                    "yacc's `error` token is not supported, and is read as an ordinary terminal",
                );
                self.diagnostics
                    .push(warning.help("take the alternative out: recovery needs no rules"));
            }
            if let Ok(branches) =
                self.right_side(body, rule[head - 1].at.clone(), Notation::Yacc, false)
            {
                rules.push(Rule {
                    name: name.clone(),
                    name_at: first.at.clone(),
                    branches,
                    at: first.at.start..last.at.end,
                });
            }
        }
        rules
    }
}

/// The number of tokens in the `name:` or `name[alias]:` that starts `tokens`.
fn head_length(tokens: &[Token]) -> Option<usize> {
    let arrow = 1 + usize::from(tokens.get(1)?.sort == Sort::Class);
    (matches!(tokens[0].sort, Sort::Name(_)) && tokens.get(arrow)?.sort == Sort::Arrow)
        .then_some(arrow + 1)
}

impl Parser<'_, '_> {
    /// Takes one thing that is no symbol, if one is next.
    pub(super) fn yacc_note(&mut self, branch: &mut Branch) -> Parsed<bool> {
        match self.mark() {
            "%prec" => {
                self.take();
                let Some(Sort::Name(symbol) | Sort::Quoted(symbol)) = self.take() else {
                    return self.fail(
                        self.last.clone(),
                        "a token must follow `%prec`",
                        "name the token whose precedence this alternative has",
                    );
                };
                branch.level = Some((symbol, self.last.clone()));
            }
            "%empty" => {
                self.take();
                branch.at = self.last.clone();
                self.reader.syntax.style.epsilon = "%empty".to_owned();
            }
            directive @ ("%dprec" | "%merge") => {
                let message = format!("`{directive}` is not supported");
                return self.fail(
                    self.tokens[0].at.clone(),
                    message,
                    "it chooses among the parses of a GLR parser; an LL(1) parser has only one",
                );
            }
            // Yacc lets `|` add to a rule that `;` has closed.
            ";" => drop(self.take()),
            // The type of an action's value.
            "<" => {
                let mut within = self.tokens.iter().take(MAX_NESTING);
                let length = within.position(|token| token.sort == Sort::Action);
                match length.filter(|&length| self.reader.text(&self.tokens[length - 1]) == ">") {
                    Some(length) => (0..length).for_each(|_| drop(self.take())),
                    None => return self.unexpected(),
                }
            }
            _ if matches!(self.tokens[0].sort, Sort::Action | Sort::Class) => drop(self.take()),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

//! Reads the rules and precedence of a yacc or Bison file, and leaves out its code.

use std::collections::HashSet;

use ll1_syntax::MAX_NESTING;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::Notation;
use ll1_syntax::{Fixity, Level, Terminal};

use super::expression::{Branch, Rule};
use super::parse::{Parsed, Parser};
use super::scan::{Sort, Token};
use super::terms::Terms;
use crate::by_name::ByName;
use crate::read::textbook::Layout;
use crate::read::{Purpose, Reader};

/// What the directives say.
#[derive(Default)]
struct Declarations {
    /// `%token END 0`: the names of the end of input.
    ends: HashSet<String>,
    /// `%token LE "<="`: the name, and the text.
    spellings: ByName<String>,
    levels: ByName<usize>,
    /// The levels that `%precedence` makes, which have no associativity.
    unassociated: Vec<usize>,
}

/// The directives that belong to an alternative. Any other among the rules is a declaration.
const WITHIN_RULES: [&str; 6] = [
    "%prec",
    "%empty",
    "%dprec",
    "%merge",
    "%expect",
    "%expect-rr",
];

impl Reader<'_> {
    pub(in crate::read) fn yacc(&mut self, layout: &Layout) {
        let tokens = self.scan(0..self.page.text.len(), Notation::Yacc);
        self.note_style(layout, Notation::Yacc);
        self.note_habits(&tokens);
        let style = &mut self.syntax.style;
        (style.arrow, style.bar, style.terminator, style.quote) =
            (": ".to_owned(), " | ", " ;".to_owned(), '\'');
        let (above, mut below) = self.sections(tokens);
        let declared = self.declarations(&above);
        let mut has_end = false;
        for token in &mut below {
            let (Sort::Name(symbol) | Sort::Quoted(symbol)) = &token.sort else {
                continue;
            };
            let is_name = matches!(token.sort, Sort::Name(_));
            if declared.ends.contains(symbol) || is_name && symbol == "YYEOF" {
                (token.sort, has_end) = (Sort::Name("EOF".to_owned()), true);
            } else if let Some(text) = declared.spellings.get(symbol).filter(|_| is_name) {
                token.sort = Sort::Quoted(text.clone());
            }
        }
        self.syntax.options.eof = has_end;
        let rules = self.yacc_rules(&below);
        let mut terms = Terms::new(self, &rules);
        terms.levels.clone_from(&declared.levels);
        rules.iter().for_each(|rule| terms.define(rule));
        self.rank_as_yacc_does(&declared.levels, &declared.unassociated);
    }

    /// The tokens of the declarations, and those of the rules. Bison lets the two mix.
    fn sections(&mut self, tokens: Vec<Token>) -> (Vec<Token>, Vec<Token>) {
        let divider = tokens.iter().position(|token| self.text(token) == "%%");
        let first_rule = (0..tokens.len()).find(|&at| head_length(&tokens[at..]).is_some());
        let (above, rest) = tokens.split_at(divider.or(first_rule).unwrap_or(0));
        let (mut above, mut below) = (above.to_vec(), Vec::new());
        let mut is_declaration = false;
        for (index, token) in rest.iter().enumerate() {
            let text = self.text(token);
            if token.sort == Sort::Directive && !WITHIN_RULES.contains(&text) {
                is_declaration = true;
            } else if head_length(&rest[index..]).is_some() {
                is_declaration = false;
            }
            if text == "%%" {
                self.claim(token.at.clone(), Purpose::Declaration);
            } else if is_declaration {
                is_declaration = text != ";";
                above.push(token.clone());
            } else {
                below.push(token.clone());
            }
        }
        (above, below)
    }

    fn declarations(&mut self, tokens: &[Token]) -> Declarations {
        let mut declared = Declarations::default();
        let mut prologue = String::new();
        for line in tokens.chunk_by(|_, next| next.sort != Sort::Directive) {
            let at = line[0].at.start..line[line.len() - 1].at.end;
            self.claim(at.clone(), Purpose::Declaration);
            if line[0].sort == Sort::Directive
                && let Some(colon) = line.iter().find(|token| self.text(token) == ":")
            {
                let message = "this rule stands among the declarations";
                self.error(colon.at.clone(), message, "move it below `%%`");
            }
            let symbols = self.symbols(&line[1..]);
            let fixity = match self.text(&line[0]) {
                "%token" | "%term" => {
                    self.token_numbers_and_aliases(&line[1..], &mut declared);
                    None
                }
                "%start" => {
                    self.syntax.options.start = symbols.first().map(|symbol| symbol.name.clone());
                    None
                }
                "%left" => Some(Fixity::Left),
                "%right" => Some(Fixity::Right),
                "%nonassoc" | "%binary" => Some(Fixity::Nonassoc),
                // Bison settles a conflict within such a level by going on, as `%right` does.
                "%precedence" => {
                    declared.unassociated.push(self.syntax.precedence.len());
                    Some(Fixity::Right)
                }
                // The other directives shape the generated code, not the language.
                _ if matches!(line[0].sort, Sort::Directive | Sort::Error) => continue,
                _ => {
                    self.error(
                        line[0].at.clone(),
                        "this is not a yacc declaration",
                        "declarations start with `%`, and rules come after `%%`",
                    );
                    continue;
                }
            };
            prologue += self.page.typed(at);
            prologue.push('\n');
            for symbol in &symbols {
                self.terminals.insert(symbol.name.text.clone());
            }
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
                declared.levels.insert(&operator.name.text, index);
            }
        }
        self.syntax.style.prologue = prologue + "%%\n";
        declared
    }

    /// Takes note of the number and the alias in `%token END 0 "end of file"`.
    fn token_numbers_and_aliases(&self, tokens: &[Token], declared: &mut Declarations) {
        let mut last = None;
        for token in tokens {
            match (&token.sort, last) {
                (Sort::Name(number), Some(name)) if number == "0" => {
                    declared.ends.insert(String::clone(name));
                }
                (Sort::Name(name), _) if name == "_" || name.starts_with(char::is_numeric) => {}
                (Sort::Name(name), _) => last = Some(name),
                (Sort::Quoted(alias), Some(name)) if self.text(token).starts_with('"') => {
                    if declared.ends.contains(name) {
                        declared.ends.insert(alias.clone());
                    }
                    declared.spellings.insert(name, alias.clone());
                    last = None;
                }
                (Sort::Quoted(_), _) => last = None,
                _ => {}
            }
        }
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
            if self.text(first) == ";" {
                self.claim(first.at.clone(), Purpose::Rule);
            }
            let (Some(head), Sort::Name(name)) = (head, &first.sort) else {
                if first.sort != Sort::Error && self.text(first) != ";" {
                    self.error(
                        first.at.clone(),
                        "this belongs to no rule",
                        "a yacc rule is written `name: symbols | symbols ;`",
                    );
                }
                continue;
            };
            let last = &rule[rule.len() - 1];
            self.claim(first.at.start..last.at.end, Purpose::Rule);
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
            // The number of conflicts that Bison is to expect here.
            "%expect" | "%expect-rr" => (0..2).for_each(|_| drop(self.take())),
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

//! Finds the fields that can be read by counting children, with no program.
//!
//! In `"for" from:E "," to:E ("," step:E)?`, `step` is the sixth child if there is one. In
//! `first:N ("," rest:N)*`, `rest` is every `N` but the first.

use super::pattern::{LEAF, Pattern, Target};
use super::types::{Field, Type};

/// A field that holds the children seen as `symbol`, after the first `skipped` of them. Unless it
/// is a list, it holds only the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Shortcut {
    /// With none, every child counts, which is quicker.
    pub symbol: Option<u16>,
    pub skipped: usize,
}

/// The fewest and the most children with one symbol that can come before some point.
type Count = (usize, usize);

/// A child that may have the symbol being counted.
struct Child<'a> {
    before: Count,
    symbols: &'a [u16],
    is_value: bool,
}

struct Counter<'a> {
    /// With none, every child is counted.
    symbol: Option<u16>,
    children: Vec<Child<'a>>,
}

/// The shortcut that is right for all that `pattern` matches, if there is one.
pub(super) fn find(pattern: &Pattern, field: &Field) -> Option<Shortcut> {
    let whole = field.whole_type();
    let (Type::Node | Type::View(..)) = (match &whole {
        Type::Option(value) | Type::Items(value) => value,
        value => value,
    }) else {
        return None;
    };
    let all = children(pattern, field, None);
    if let Some(skipped) = count_skipped(&all, &whole) {
        let symbol = None;
        return Some(Shortcut { symbol, skipped });
    }
    let mut values = all.iter().filter(|child| child.is_value);
    let symbol = *values.clone().next()?.symbols.first()?;
    if values.any(|child| child.symbols != [symbol]) {
        return None;
    }
    let symbol = Some(symbol);
    let skipped = count_skipped(&children(pattern, field, symbol), &whole)?;
    Some(Shortcut { symbol, skipped })
}

/// How many of `children` come before the first value of a field of type `whole`, if that is fixed
/// and counting finds just its values.
fn count_skipped(children: &[Child<'_>], whole: &Type) -> Option<usize> {
    let skipped = children.iter().find(|child| child.is_value)?.before.0;
    let last = match whole {
        Type::Items(_) => usize::MAX,
        _ => skipped,
    };
    let fits = |child: &Child<'_>| {
        let (fewest, most) = child.before;
        match child.is_value {
            true => skipped <= fewest && most <= last,
            false => most < skipped || last < fewest,
        }
    };
    children.iter().all(fits).then_some(skipped)
}

fn children<'a>(pattern: &'a Pattern, field: &Field, symbol: Option<u16>) -> Vec<Child<'a>> {
    let (children, field) = (Vec::new(), field.number);
    let mut counter = Counter { symbol, children };
    counter.walk(pattern, Target { scope: 0, field }, false, (0, 0));
    counter.children
}

impl<'a> Counter<'a> {
    /// Gives the count after `pattern`, which `is_value` if it is all of one value of `field`.
    fn walk(
        &mut self,
        pattern: &'a Pattern,
        field: Target,
        is_value: bool,
        before: Count,
    ) -> Count {
        match pattern {
            Pattern::Take(symbols) if self.symbol.is_none_or(|own| symbols.contains(&own)) => {
                self.children.push(Child {
                    before,
                    symbols,
                    is_value,
                });
                let is_sure = usize::from(self.symbol.is_none() || symbols.len() == 1);
                (before.0 + is_sure, before.1.saturating_add(1))
            }
            Pattern::Take(_) | Pattern::Guard(_) => before,
            // The items of an option or a list are the one field of its scope.
            &Pattern::Bind(target, scope, ref value) if target == field => {
                self.walk(value, Target { scope, field: 0 }, scope == LEAF, before)
            }
            Pattern::Bind(_, _, value) => self.walk(value, field, false, before),
            Pattern::Sequence(parts) => {
                let mut count = before;
                for part in parts {
                    count = self.walk(part, field, false, count);
                }
                count
            }
            Pattern::Choice(branches, _) => {
                let mut count = (usize::MAX, 0);
                for branch in branches {
                    let (fewest, most) = self.walk(branch, field, false, before);
                    count = (count.0.min(fewest), count.1.max(most));
                }
                count
            }
            Pattern::List {
                item, separator, ..
            } => {
                let known = self.children.len();
                let mut count = self.walk(item, field, false, before);
                self.walk(separator, field, false, count);
                for child in &mut self.children[known..] {
                    (child.before.1, count.1) = (usize::MAX, usize::MAX);
                }
                count
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ll1_syntax::settings::Settings;
    use ll1_syntax::source::{Sources, Span};

    use crate::analysis::Analysis;
    use crate::model::outline::Finder;

    /// For each field of the first alternative, how many children its shortcut skips.
    fn skipped(alternative: &str) -> Vec<Option<usize>> {
        let (mut sources, text) = (Sources::default(), format!("mod ast; S -> {alternative};"));
        let body = Span::new(sources.add("", &text), 0..text.len());
        let reading = ll1_syntax::read::read(&sources, body, &Settings::default(), &[]);
        let analysis = Analysis::new(&reading.syntax, &sources);
        let grammar = &analysis.written.grammar;
        let (fields, _) = Finder::new(grammar, &sources).variant(&[&grammar.outlines[0]], false);
        let shortcuts = fields.iter().map(|field| field.shortcut);
        shortcuts.map(|found| Some(found?.skipped)).collect()
    }

    #[test]
    fn a_field_has_a_shortcut_only_if_counting_finds_it() {
        assert_eq!(skipped("x:e c y:e (c z:e)?"), [Some(0), Some(2), Some(4)]);
        assert_eq!(skipped("x:e (c y:e)* z:r?"), [Some(0), Some(1), Some(0)]);
        assert_eq!(skipped("x:e+ % (y:c)"), [Some(0), Some(0)]);
        assert_eq!(skipped("x:e* c y:e"), [None, None]);
        assert_eq!(skipped("x:e? c y:e"), [None, None]);
        assert_eq!(skipped("(e | c) d x:e"), [Some(2)]);
        assert_eq!(skipped("(e | c) d? x:e"), [None]);
        assert_eq!(skipped("x:(e | c) y:(d d)"), [Some(0), None]);
    }
}

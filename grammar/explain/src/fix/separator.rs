//! Proposes `X+ %% ","` for `X ("," X)* ","?` and `X+ % "," ","?`, where a comma does not tell
//! whether another item comes.

use ll1_analysis::check::{Conflict, ConflictKind};
use ll1_analysis::model::RuleKind;
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::{Count, Item, Repeat, Term, TermKind};

use super::proposal::Proposal;
use crate::words::Words;

pub(super) fn allow_trailing(words: &Words<'_>, conflict: &Conflict) -> Option<Proposal> {
    let part = &words.grammar.rules[conflict.rule];
    if part.kind != RuleKind::More
        || conflict.kind != ConflictKind::FirstFollow
        || !words.is_in_tokens(part.span)
    {
        return None;
    }
    let (mut proposal, mut joined) = (Proposal::new(words), None);
    proposal.for_each_alternative(&mut |alternative| {
        let items = &mut alternative.items;
        if let Some(index) = items.iter().position(|item| item.term.span == part.span) {
            joined = join(items, index);
        }
    });
    let Term {
        kind: TermKind::Repeat(list),
        span,
    } = joined?
    else {
        return None;
    };
    let (item, separator) = (list.term.span, list.separator?.span);
    let text = format!(
        "{}+ %% {}",
        words.sources.text(item),
        words.sources.text(separator)
    );
    let old = words.quote(span);
    proposal.fix.help =
        format!("replace {old} with `{text}`: `%%` allows a separator after the last item");
    proposal.fix.edits.push(Edit { span, text });
    Some(proposal)
}

/// Makes one `%%` list of the list at `index` and the optional separator after it, and gives it.
fn join(items: &mut Vec<Item>, index: usize) -> Option<Term> {
    let last = unbound(items.get(index + 1)?)?;
    let (TermKind::Repeat(list), TermKind::Repeat(option)) = (&items[index].term.kind, &last.kind)
    else {
        return None;
    };
    let (first, item, separator) = match &list.separator {
        Some(separator) if list.count == Count::OneOrMore && !list.trailing => {
            (index, &list.term, separator)
        }
        None if index > 0 && items[index].binding.is_none() => {
            let (item, separator) = spelled_out(unbound(&items[index - 1])?, list)?;
            (index - 1, item, separator)
        }
        _ => return None,
    };
    if option.count != Count::Optional
        || !is_same(&option.term, separator)
        || matches!(separator.kind, TermKind::Repeat(_))
    {
        return None;
    }
    let mut list = list.clone();
    (list.term, list.separator) = (item.clone(), Some(separator.clone()));
    (list.count, list.trailing) = (Count::OneOrMore, true);
    let joined = Term {
        kind: TermKind::Repeat(list),
        span: items[first].term.span.to(last.span),
    };
    items[first].term = joined.clone();
    for _ in first..=index {
        items.remove(first + 1);
    }
    Some(joined)
}

/// The item and the separator, if `head` and `rest` are `X ("," X)*` with no code in them.
fn spelled_out<'a>(head: &Term, rest: &'a Repeat) -> Option<(&'a Term, &'a Term)> {
    if let TermKind::Group(alternatives, None) = &rest.term.kind
        && let [only] = &alternatives[..]
        && let [separator, item] = &only.items[..]
        && rest.count == Count::ZeroOrMore
        && only.action.is_none()
        && only.guard.is_none()
        && matches!(head.kind, TermKind::Name(..) | TermKind::Literal(_))
        && is_same(head, &item.term)
    {
        return Some((unbound(item)?, unbound(separator)?));
    }
    None
}

fn unbound(item: &Item) -> Option<&Term> {
    item.binding.is_none().then_some(&item.term)
}

fn is_same(one: &Term, other: &Term) -> bool {
    one.to_string() == other.to_string()
}

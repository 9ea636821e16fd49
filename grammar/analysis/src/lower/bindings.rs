//! Checks the names that an alternative binds.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;
use ll1_syntax::read::bound_names;
use ll1_syntax::{Alternative, Name};

use super::Lowering;

impl Lowering<'_> {
    /// Reports a name that is bound twice, and a binding that nothing reads. With no action, an
    /// alternative that `gives_a_value` passes on those of its bound symbols.
    pub(super) fn check_bindings(&mut self, alternative: &Alternative, gives_a_value: bool) {
        let mut patterns = [&alternative.ranges[..], &alternative.texts].concat();
        let mut unread = patterns.clone();
        for item in &alternative.items {
            let Some(pattern) = item.binding else {
                continue;
            };
            patterns.push(pattern);
            let is_tuple = self.sources.text(pattern).starts_with('(');
            let is_field = self.syntax.views.is_some() && !is_tuple;
            if !gives_a_value && !is_field {
                unread.push(pattern);
            }
        }
        patterns.order_with(&Ord::cmp);
        let mut seen: Vec<Name> = Vec::new();
        for pattern in patterns {
            for name in bound_names(self.sources, pattern) {
                if let Some(earlier) = seen.iter().find(|earlier| earlier.text == name.text) {
                    let message = format!("`{}` is bound twice in one alternative", name.text);
                    let error = Diagnostic::error(Kind::Name, name.span, message);
                    self.report(error.related(earlier.span, "first bound here"));
                }
                seen.push(name);
            }
        }
        if let (None, Some(&pattern)) = (alternative.action, unread.iter().min()) {
            let name = self.sources.text(pattern).trim_start_matches("mut ");
            let warning =
                Diagnostic::warning(Kind::Unused, pattern, format!("nothing reads `{name}`"));
            let help = "only an action in the same alternative can read a binding: add one, or remove the binding";
            self.report(warning.help(help));
        }
        if let (Some(&pattern), Some(block)) =
            (alternative.texts.first(), &self.syntax.extern_tokens)
        {
            let message = "`@@` binds text, but this parser is given tokens";
            let error = Diagnostic::error(Kind::Value, pattern, message)
                .related(block.ty, "the type of the tokens")
                .help("bind the byte range with `@`, and slice your own text");
            self.report(error);
        }
    }
}

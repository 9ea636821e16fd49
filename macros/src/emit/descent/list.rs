//! Writes rules that end in one another as a loop, so that no list is too long for the stack.
//!
//! With `L -> x:X rest:L { … }`, work is left after the jump. What that work reads is saved on the
//! heap, and a second loop does it for each item, last first, once the list has ended.

use ll1_analysis::model::{RuleId, Type};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Lifetime;

use super::Mode;
use super::function::{Arguments, Writer};
use super::plan::Unit;
use super::steps::Ending;

/// A loop being written.
pub(super) struct Loop<'a> {
    unit: &'a Unit,
    label: Lifetime,
    state: Ident,
    frames: Ident,
    /// The jumps that leave work to do.
    sites: Vec<Site<'a>>,
}

struct Site<'a> {
    target: RuleId,
    /// Outermost first.
    endings: Vec<Ending<'a>>,
    saved: Vec<TokenStream>,
    /// The closure that wraps this site's frame. It is defined once the sites have been counted.
    wrap: Ident,
}

impl<'a> Writer<'a> {
    /// The state in which the loop of `unit` goes on at `head`.
    pub(super) fn state(&self, unit: &Unit, head: RuleId, arguments: &Arguments) -> TokenStream {
        let arguments = arguments.list();
        self.variant(position(unit, head), unit.heads.len(), code!((#arguments)))
    }

    /// An expression that runs the loop of `unit` from `start`, and gives its output.
    pub(super) fn loop_from(&mut self, unit: &'a Unit, start: TokenStream) -> TokenStream {
        let (state, frames) = (self.fresh("state"), self.fresh("frames"));
        let label = Lifetime::new(&format!("'{}", self.fresh("list")), Span::mixed_site());
        self.loops.push(Loop {
            unit,
            label: label.clone(),
            state: state.clone(),
            frames,
            sites: Vec::new(),
        });
        let (mut arms, mut state_types) = (Vec::new(), Vec::new());
        for (index, &head) in unit.heads.iter().enumerate() {
            let (names, types, arguments) = self.parameters(head);
            let pattern = self.variant(index, unit.heads.len(), code!((#(#names,)*)));
            self.known = None;
            let value = self.rule(head, &arguments, Some(&[]));
            let output = self.wrap_output(unit, head, value);
            arms.push(code!(#pattern => #output));
            state_types.push(code!((#(#types,)*)));
        }
        let state_type = self.sum_type(&state_types);
        let output_type = self.output_type(unit).unwrap_or_else(|| code!(()));
        let Some(Loop { frames, sites, .. }) = self.loops.pop() else {
            unreachable!("pushed above")
        };
        let (prepare, unwind) = self.unwind(unit, &frames, &sites);
        code!({
            #prepare
            let mut #state: #state_type = #start;
            let mut output: #output_type = #label: loop {
                break #label match #state { #(#arms,)* };
            };
            #unwind
            output
        })
    }

    /// Statements that go round the innermost loop to `target`.
    pub(super) fn jump(
        &mut self,
        target: RuleId,
        arguments: &Arguments,
        endings: Vec<Ending<'a>>,
    ) -> TokenStream {
        let leaves_work = endings.iter().any(|ending| self.leaves_work(ending));
        let (saved, wrap) = (self.saved(&endings), self.fresh("frame"));
        let innermost = self.loops.len() - 1;
        let Loop {
            unit,
            label,
            state,
            frames,
            sites,
        } = &self.loops[innermost];
        let (site, private) = (sites.len() as u32, self.generator.private());
        let save = leaves_work.then(|| match self.mode {
            Mode::Walk => code!(#(cx.sink.save(#saved);)* cx.sink.save(#site);),
            Mode::Parse => code!(#private::Vec::push(&mut #frames, #wrap((#(#saved,)*)));),
        });
        let next = self.state(unit, target, arguments);
        let jump = code! {
            #save
            #state = #next;
            continue #label;
        };
        self.loops[innermost]
            .sites
            .extend(leaves_work.then_some(Site {
                target,
                endings,
                saved,
                wrap,
            }));
        jump
    }

    /// Whether anything is left to do but pass on the value of the rule jumped to.
    fn leaves_work(&self, ending: &Ending<'_>) -> bool {
        let ours = &self.grammar.rules[ending.production.rule].ty;
        let theirs = self.grammar.type_of(ending.jump, |_| Type::UNIT);
        let passes_on = *ours == theirs
            && (theirs == Type::UNIT || ending.production.result == Some(ending.jump.output));
        ending.steps.iter().any(|step| self.runs(step)) || (self.mode == Mode::Parse && !passes_on)
    }

    /// The variables from before the jumps that `endings` read.
    fn saved(&self, endings: &[Ending<'_>]) -> Vec<TokenStream> {
        let mut saved: Vec<TokenStream> = Vec::new();
        for ending in endings {
            let reads = ending
                .steps
                .iter()
                .filter(|step| self.runs(step))
                .flat_map(|step| &step.inputs);
            for &read in reads
                .chain(&ending.production.result)
                .filter(|&&read| read < ending.jump.output)
            {
                let name = ending.scope.values[read].clone();
                saved.extend(name.filter(|name| {
                    saved
                        .iter()
                        .all(|other| other.to_string() != name.to_string())
                }));
            }
        }
        saved
    }

    /// The statements before the loop that make room for saved work, and those after that do it.
    fn unwind(
        &mut self,
        unit: &Unit,
        frames: &Ident,
        sites: &[Site<'a>],
    ) -> (TokenStream, TokenStream) {
        if sites.is_empty() {
            return Default::default();
        }
        let (mut wraps, mut arms) = (Vec::new(), Vec::new());
        for (index, site) in sites.iter().enumerate() {
            let Site { saved, wrap, .. } = site;
            let mut value = self.unwrap_output(unit, site.target, code!(output));
            for ending in site.endings.iter().rev() {
                let (mut scope, name) = (ending.scope.clone(), self.fresh("rest"));
                let ty = self.grammar.type_of(ending.jump, |_| Type::UNIT);
                scope
                    .values
                    .push(self.has(&ty).then(|| name.to_token_stream()));
                let block = self.block(ending.production, ending.steps, scope, None);
                value = code!({ let #name = #value; #block });
            }
            let output = self.wrap_output(unit, site.endings[0].production.rule, value);
            if self.mode == Mode::Walk {
                let (restored, index) = (saved.iter().rev(), index as u32);
                arms.push(code!(#index => { #(let #restored = cx.sink.restore();)* #output }));
            } else {
                let (pattern, frame) = (code!((#(#saved,)*)), code!(frame));
                let (pattern, frame) = (
                    self.variant(index, sites.len(), pattern),
                    self.variant(index, sites.len(), frame),
                );
                wraps.push(code!(let #wrap = |frame| #frame;));
                arms.push(code!(#pattern => #output));
            }
        }
        let private = self.generator.private();
        match self.mode {
            Mode::Walk => (
                code!(let #frames = cx.sink.saved();),
                code!(while cx.sink.saved() > #frames { match cx.sink.restore() { #(#arms,)* _ => {} } }),
            ),
            Mode::Parse => (
                code!(let mut #frames = #private::Vec::new(); #(#wraps)*),
                code!(while let ::core::option::Option::Some(frame) = #frames.pop() { output = match frame { #(#arms,)* }; }),
            ),
        }
    }

    /// The distinct types of the values of `unit`'s heads.
    fn head_types(&self, unit: &Unit) -> Vec<&'a Type> {
        let mut types = Vec::new();
        for ty in unit.heads.iter().map(|&head| self.head_type(head)) {
            types.extend((!types.contains(&ty)).then_some(ty));
        }
        types
    }

    fn head_type(&self, head: RuleId) -> &'a Type {
        const UNIT: &Type = &Type::UNIT;
        if self.mode == Mode::Walk {
            UNIT
        } else {
            &self.grammar.rules[head].ty
        }
    }

    /// What `unit` gives: the value of the head that it was entered at. `None` for `()`.
    pub(super) fn output_type(&self, unit: &Unit) -> Option<TokenStream> {
        let types = self.head_types(unit);
        let rust: Vec<_> = types.iter().map(|ty| self.value_type(ty)).collect();
        (types != [&Type::UNIT]).then(|| self.sum_type(&rust))
    }

    fn wrap_output(&self, unit: &Unit, head: RuleId, value: TokenStream) -> TokenStream {
        let types = self.head_types(unit);
        let index = types
            .iter()
            .position(|&ty| ty == self.head_type(head))
            .unwrap_or_default();
        self.variant(index, types.len(), value)
    }

    pub(super) fn unwrap_output(
        &self,
        unit: &Unit,
        head: RuleId,
        output: TokenStream,
    ) -> TokenStream {
        if self.head_types(unit).len() == 1 {
            return output;
        }
        let pattern = self.wrap_output(unit, head, code!(value));
        code!(match #output { #pattern => value, _ => ::core::unreachable!("a list gives the value of the rule that began it") })
    }

    /// `content` as one of `count` variants, in an expression or a pattern.
    fn variant(&self, index: usize, count: usize, content: TokenStream) -> TokenStream {
        if count == 1 {
            return content;
        }
        let (sum, variant) = (self.generator.sum(count), super::variant_name(index));
        code!(#sum::#variant(#content))
    }

    fn sum_type(&self, types: &[TokenStream]) -> TokenStream {
        if let [only] = types {
            return only.clone();
        }
        let sum = self.generator.sum(types.len());
        code!(#sum<#(#types),*>)
    }
}

fn position(unit: &Unit, head: RuleId) -> usize {
    unit.heads
        .iter()
        .position(|&other| other == head)
        .unwrap_or_default()
}

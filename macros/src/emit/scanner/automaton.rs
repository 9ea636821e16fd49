//! Writes an expression that runs a part of the automaton.
//!
//! The expression reads `cursor` and `scalar` (see [`Pace`]), advances `at`, and gives the outcome and
//! end of the longest match.

use ll1_analysis::lexer::Accept;
use ll1_analysis::model::Id;
use ll1_syntax::order::OrderBy;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};

use super::bytes::{ByteSet, Tests};
use super::functions::Functions;
use super::name;
use super::part::{Part, Wide};
use super::plan::StateId;
use super::structure::{Jump, Structure};

/// A vector step costs two or three instructions for each range; past this many, bytes are quicker.
const MAX_VECTOR_RANGES: usize = 8;

pub(super) struct Automaton<'a> {
    part: &'a Part,
    structure: Structure,
    /// The expression for what each match is.
    outcome: &'a dyn Fn(Accept) -> TokenStream,
    /// The path of the runtime's `scan` module.
    scan: &'a TokenStream,
    tests: &'a mut Tests,
    /// A set that several states loop on, such as the digits of a number.
    repeated: Option<ByteSet>,
    /// The set whose stops the cursor may map.
    mapped: Option<ByteSet>,
}

/// How to find the end of a run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// By vectors from its first byte.
    AtOnce,
    /// After a look at its first byte, and at as many more as the variable `scalar` says. It is
    /// for narrow sets. Any other run is seldom empty, and the look would be hard to predict.
    Scalar,
    /// Through the variable `window`.
    Window,
    /// Through the cursor's map.
    Map,
    /// By a guess from the runs before it. It is for whitespace.
    Guess,
}

impl<'a> Automaton<'a> {
    /// If it `backs_up`, the cursor is told how much was read in vain.
    pub fn expression(
        part: &'a Part,
        outcome: &'a dyn Fn(Accept) -> TokenStream,
        backs_up: bool,
        functions: &'a mut Functions<'_>,
    ) -> TokenStream {
        let scan = functions.scan;
        let runs = || part.states.values().map(|state| state.run);
        let is_repeated = |set: &ByteSet| runs().filter(|other| other == set).count() > 1;
        let repeated = runs().filter(|&set| set.is_narrow()).find(is_repeated);
        let window = repeated.map(|_| code!(let mut window = #scan::Window::new(at);));
        let mut automaton = Self {
            part,
            structure: Structure::new(part.targets()),
            outcome,
            scan,
            tests: &mut functions.tests,
            repeated,
            mapped: functions.mapped,
        };
        let has_switch = automaton.structure.switches.values().any(Option::is_some);
        let entry = has_switch.then(|| code!(let mut entry: usize;));
        let body = automaton.dominated(StateId::START);
        let charge = backs_up.then(|| code!(cursor.back_up(at - last.1);));
        code!('longest: {
            let mut last = (#scan::ERROR, at);
            #window
            #entry
            'stuck: { #body }
            #charge
            last
        })
    }

    /// The code of a state or a switch, and of all that it dominates.
    fn dominated(&mut self, id: StateId) -> TokenStream {
        let mut body = if id.index() < self.part.states.len() {
            self.state(id)
        } else {
            self.switch(id)
        };
        for follower in self.structure.followers[id].clone() {
            let (label, after) = (label("to", follower), self.dominated(follower));
            body = code!(#label: { #body } #after);
        }
        let label = label("at", id);
        if self.structure.loops[id] {
            code!(#label: loop { #body })
        } else {
            body
        }
    }

    fn switch(&mut self, id: StateId) -> TokenStream {
        let mut arms = TokenStream::new();
        for entry in self.part.states.ids() {
            if self.structure.switches[entry] == Some(id) {
                let (number, jump) = (entry.index(), self.jump(id, entry));
                arms.extend(code!(#number => { #jump }));
            }
        }
        code!(match entry { #arms _ => break 'stuck })
    }

    fn state(&mut self, id: StateId) -> TokenStream {
        let state = &self.part.states[id];
        let pace = if self.repeated == Some(state.run) {
            Pace::Window
        } else if self.mapped == Some(state.run) {
            Pace::Map
        } else if state.run.is_narrow() {
            Pace::Scalar
        } else {
            Pace::AtOnce
        };
        let run = run(state.run, pace, self.scan, self.tests);
        let stop = match state.accept.map(self.outcome) {
            Some(outcome) => code!(break 'longest (#outcome, at)),
            None => code!(break 'stuck),
        };
        if let (true, [(bytes, target)]) = (state.is_optional, &state.edges[..]) {
            let is_there = self.tests.test(*bytes, &code!(cursor.byte(at)));
            return self.edge(id, *target, &code!(at += (#is_there) as usize));
        }
        let (mut arms, mut edges, mut otherwise) = (Vec::new(), state.edges.clone(), stop.clone());
        if id == StateId::START && self.part.is_entered {
            edges.order_by(|edge| edge.0.len());
            if let Some((_, target)) = edges.pop() {
                let edge = self.edge(id, target, &code!(at += 1));
                otherwise = code!({ #edge });
            }
        }
        for (bytes, target) in edges {
            let (pattern, edge) = (
                self.tests.arm(bytes),
                self.edge(id, target, &code!(at += 1)),
            );
            arms.push(code!(#pattern => { #edge }));
        }
        match &state.wide {
            Wide::All(target) => {
                let edge = self.edge(id, *target, &code!(at += lead.leading_ones() as usize));
                arms.push(code!(lead @ 0x80..0xff => { #edge }));
            }
            Wide::Some(targets) if !targets.is_empty() => {
                let cases = targets.iter().map(|&target| {
                    let number = self.part.states[target].number;
                    let edge = self.edge(id, target, &code!(at = after));
                    code!((#number, after) => { #edge })
                });
                let (tables, number) = (name("SCANNER"), state.number);
                arms.push(code! {
                    0x80..0xff => match #tables.step(#number, cursor.bytes(), at) {
                        #(#cases)*
                        _ => #stop,
                    }
                });
            }
            Wide::Some(_) => {}
        }
        if arms.is_empty() {
            return code!(#run #otherwise;);
        }
        code!(#run match cursor.byte(at) { #(#arms)* _ => #otherwise })
    }

    fn edge(&mut self, source: StateId, target: StateId, advance: &TokenStream) -> TokenStream {
        let states = &self.part.states;
        let left = states[source]
            .accept
            .filter(|_| states[target].accept.is_none());
        let remember = left
            .map(self.outcome)
            .map(|outcome| code!(last = (#outcome, at);));
        let (switch, number) = (self.structure.switches[target], target.index());
        let entry = switch.map(|_| code!(entry = #number;));
        let jump = self.jump(source, switch.unwrap_or(target));
        code!(#remember #advance; #entry #jump)
    }

    fn jump(&mut self, source: StateId, target: StateId) -> TokenStream {
        let (to, back) = (label("to", target), label("at", target));
        match self.structure.jump(source, target) {
            Jump::Continue => code!(continue #back;),
            Jump::Break => code!(break #to;),
            Jump::Inline => self.dominated(target),
        }
    }
}

/// Statements that advance `at` past any run of `bytes`.
pub(super) fn run(
    bytes: ByteSet,
    pace: Pace,
    scan: &TokenStream,
    tests: &mut Tests,
) -> TokenStream {
    if bytes.is_empty() {
        return TokenStream::new();
    }
    let inside = (bytes & ByteSet::WIDE).is_empty();
    let ranges = if inside {
        bytes
    } else {
        !bytes & ByteSet::ASCII
    }
    .folded_ranges();
    let few = ranges.len() <= MAX_VECTOR_RANGES;
    let ranges = ranges.into_iter().map(|(first, last, fold)| {
        let (first, last) = (
            Literal::byte_character(first),
            Literal::byte_character(last),
        );
        code!((#first, #last, #fold))
    });
    let run = code!(#scan::Run { ranges: [#(#ranges),*], inside: #inside });
    let mut goes_on = || tests.test(bytes, &code!(cursor.byte(at)));
    match pace {
        _ if !few => {
            let goes_on = goes_on();
            code!(while #goes_on { at += 1; })
        }
        Pace::AtOnce => code!(at = #run.end(cursor, at);),
        Pace::Scalar => {
            let goes_on = goes_on();
            code!(if #goes_on { at = #run.end_after(scalar, cursor, at + 1); })
        }
        Pace::Window => code!(at = #run.end_in(&mut window, cursor, at);),
        Pace::Guess => code!(at = cursor.end_by_guess(#run, at);),
        Pace::Map => code!(at = cursor.end_by_map(|| #run, at);),
    }
}

fn label(prefix: &str, state: StateId) -> TokenStream {
    let mut quote = Punct::new('\'', Spacing::Joint);
    quote.set_span(Span::mixed_site());
    let name = Ident::new(&format!("{prefix}_{}", state.index()), Span::mixed_site());
    code!(#quote #name)
}

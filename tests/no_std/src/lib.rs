//! Parsers in a crate that has no `std`, and that calls `ll1` by another name.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, clippy::pedantic)]

parsers::ll1_grammar! {
    pub struct Sum;

    token NUM = "[0-9]+";

    Total: u32 -> terms:Term+ % "+" { terms.iter().sum() };
    pub Term: u32 -> digits:NUM {? digits.parse() } | "(" Total ")";
}

const _: () = assert!(Sum::accepts("1 + (2 + 3)") && !Sum::accepts("1 +"));

/// What a lexer of the caller's gives.
pub enum Tok {
    /// A number.
    Number(u32),
}

parsers::ll1_grammar! {
    /// Counts the numbers that come before another.
    pub struct Counter {
        /// The count so far.
        pub count: u32,
    }

    extern token Tok { NUM: u32 = Tok::Number(_) }

    List: u32
        -> if(|ahead| ahead.token(1) == CounterToken::NUM) Early List
         | NUM;
    Early -> NUM { self.count += 1 };
}

parsers::ll1_grammar! {
    /// Reads settings.
    pub struct Settings;
    pub mod ast;

    token WORD = "[a-z]+";

    /// A whole file, which [`Settings`] reads.
    File -> entries:(key:WORD "=" value:Value)* flags:List<(name:WORD on:"!"?)>;
    Value -> WORD
           /// Several values.
           | items:List<Value> # Several
           | "-" type:Sign;
    Sign -> "+" | "-";
    List<X> -> "[" items:X* %% "," "]" again:("&" List<X>)?;
}

/// A second handler is an error, so this fails to compile if anything brings in `std`. A build of
/// the whole workspace may turn on features that do, so it is asked for by name.
#[cfg(all(feature = "alone", not(test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[cfg(test)]
mod tests {
    use super::{ast, Counter, Settings, Sum, Tok};

    #[test]
    fn views_work_without_std() {
        let tree = Settings::tree("a = [b, c] [d!]").unwrap();
        let file = ast::File::cast(tree.root()).unwrap();
        assert_eq!(file.entries().next().unwrap().value.text(), "[b, c]");
        assert!(file.flags().items().all(|flag| flag.on.is_some()));
    }

    #[test]
    fn parsers_work_without_std() {
        assert_eq!(Sum::parse("1 + (2 + 3)"), Ok(6));
        let mut counter = Counter { count: 0 };
        let tokens = [(Tok::Number(7), 0..1), (Tok::Number(8), 2..3)];
        assert_eq!((counter.parse_tokens(tokens), counter.count), (Ok(8), 1));
    }
}

//! The expression grammar of every compilers course: its sets, its table, a trace and a derivation.
//!
//! ```text
//! cargo run --example textbook
//! cargo run --example textbook -- "( id + id ) *"
//! ```

use std::process::ExitCode;

ll1::ll1_grammar!(
    r"
    E  -> T E'
    E' -> + T E' | ε
    T  -> F T'
    T' -> * F T' | ε
    F  -> ( E ) | id
"
);

// The table is a constant, so the compiler can parse with it too.
const _: () = assert!(Parser::accepts("id + id * id"));

fn main() -> ExitCode {
    let argument = std::env::args().nth(1);
    let text = argument.as_deref().unwrap_or("id + id * id");

    println!("{}", Parser::GRAMMAR);
    println!("Predict table\n\n{}", Parser::PREDICT);
    let trace = Parser::trace(text);
    println!("Trace of {text}\n\n{trace}");
    match Parser::tree(text) {
        Ok(tree) => {
            println!("Leftmost derivation\n\n{}", trace.derivation());
            print!("Tree\n\n{}", tree.outline());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.excerpt(text));
            ExitCode::FAILURE
        }
    }
}

//! Checks literals against a grammar while the program compiles: `cargo run --example const_check`.

ll1::ll1_grammar! {
    struct Route;
    token NAME = "[a-z][a-z0-9_-]*";
    skip none;

    Path -> "/" Segment* %% "/";
    Segment -> NAME | "{" NAME (":" ("int" | "text"))? "}";
}

const _: () = assert!(Route::accepts("/"));
const _: () = assert!(!Route::accepts("/users//posts"));

/// Gives its literal back, and fails the build if that is no route. Try taking out a `}` below.
macro_rules! route {
    ($path:literal) => {{
        const _: () = assert!(Route::accepts($path), "{}", concat!("not a route: ", $path));
        $path
    }};
}

fn main() {
    for path in [route!("/users/{id:int}"), route!("/users/{id}/posts/")] {
        println!("{path} was checked at compile time");
    }
}

// An error in an included file gives that file's own position.
ll1::ll1_grammar! {
    struct Conflict;
    include "grammars/conflict.ll1";
    mod ast;
    Args -> NAME*;
}

ll1::ll1_grammar! {
    struct Unfinished;
    include "grammars/unfinished.ll1";
}

fn main() {}

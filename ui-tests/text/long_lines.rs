// Only the part of a long line around the mistake is shown, and a tab counts as four blanks.
ll1::ll1_grammar! {
    token word = "[a-z]+";
    "S -> word word word word word word word word word word word word word word word word T\twrod word word word word word word word word word word word word word word word word word
     T -> ε"
}

fn main() {}

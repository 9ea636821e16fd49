ll1::ll1_grammar! {
    call -> name "(" (call ("," call)*)? ")";
}

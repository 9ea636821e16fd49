// Each name that cannot be made is one error, and the other views are there to be used.
ll1::ll1_grammar! {
    struct Names;
    mod ast;
    token W = "[a-z]+";

    Start -> text:W all:Item* ItemKind item Mixed;
    Item -> "let" W | "(" W | "+" "let" # Let | W W | "?" # Broken;
    ItemKind -> "kind";
    item -> "item";
    Mixed -> (value:W | "[" value:W* "]");
}

fn items(start: ast::Start) -> usize {
    start.all().count()
}

ll1::ll1_grammar! {
    struct Guarded;
    mod guarded;
    token W = "[a-z]+";

    Line -> verb:(if(|ahead| ahead.text(0) == "show") W)? words:W*;
}

ll1::ll1_grammar! {
    #![rewrite]
    #![greedy]
    struct Late;
    mod late;
    Parts -> (many:a+ | one:a? "!")+;
}

ll1::ll1_grammar! {
    struct Conflict;
    mod conflict;
    Twice -> first:a? second:a;
}

fn second(twice: conflict::Twice<'_>) -> &str {
    twice.second().text()
}

ll1::ll1_grammar! {
    struct Modules;
    mod one;
    mod two;
    S -> s;
}

ll1::ll1_grammar! {
    struct Unnamed;
    mod unnamed;
    S -> self:a Tail;
    Tail -> "," | ;
}

fn main() {
    let _ = (items, second);
}

ll1::ll1_grammar! {
    #![start = Progam]
    token NUMBER = "[0-9]+";
    token NUMBER = "0x[0-9]+";
    token Name = "[a-z]+";
    Program -> NUMBR Nothing Name;
    Name -> "name";
}

fn main() {}

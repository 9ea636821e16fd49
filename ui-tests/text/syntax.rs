ll1::ll1_grammar!(r#"
    list = "[" [ item { "," item ] "]" .
    item = "x" | "unclosed .
"#);

fn main() {}

ll1::ll1_grammar! {
    Member -> Field | Method;
    Field -> Type name ";";
    Method -> Type name "(" ")";
    Type -> "int" | "bool";
}

fn main() {}

//! GraphQL as of October 2021: schemas and operations. No word is reserved.

ll1::ll1_grammar! {
    // After `type T`, a `{` opens its fields and not a query.
    #![greedy]
    pub struct GraphQl;

    token NAME = "[A-Za-z_][A-Za-z0-9_]*";
    #[not_before("[A-Za-z0-9_.]")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\r\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token BLOCK_STRING = r#"(?s)"""(\\"""|.)*?""""#;
    skip r"[ \t\r\n,]+";
    skip r"#[^\r\n]*";
    contextual "query" "mutation" "subscription" "fragment" "on" "schema" "extend" "scalar" "type"
        "implements" "interface" "union" "enum" "input" "directive" "repeatable" "true" "false" "null";

    Document -> Definition+;
    Definition -> Operation | Fragment | Description? (TypeDefinition | DirectiveDefinition) | "extend" TypeDefinition;

    Operation -> OperationType NAME? ("(" VariableDefinition+ ")")? Directive* Selections | Selections;
    OperationType -> "query" | "mutation" | "subscription";
    VariableDefinition -> Variable ":" Type ("=" Value)? Directive*;
    Fragment -> "fragment" NAME "on" NAME Directive* Selections;
    Selections -> "{" Selection+ "}";
    Selection -> NAME (":" NAME)? Arguments? Directive* Selections?
               | "..." (NAME Directive* | ("on" NAME)? Directive* Selections);

    TypeDefinition
        -> "schema" Directive* ("{" (OperationType ":" NAME)+ "}")?
         | "scalar" NAME Directive*
         | ("type" | "interface") NAME ("implements" "&"? NAME+ % "&")? Directive* ("{" Field+ "}")?
         | "union" NAME Directive* ("=" "|"? NAME+ % "|")?
         | "enum" NAME Directive* ("{" EnumValue+ "}")?
         | "input" NAME Directive* ("{" InputValue+ "}")?;
    DirectiveDefinition -> "directive" "@" NAME Parameters? "repeatable"? "on" "|"? NAME+ % "|";
    Field -> Description? NAME Parameters? ":" Type Directive*;
    Parameters -> "(" InputValue+ ")";
    InputValue -> Description? NAME ":" Type ("=" Value)? Directive*;
    EnumValue -> Description? NAME Directive*;
    Description -> STRING | BLOCK_STRING;

    Type -> (NAME | "[" Type "]") "!"?;
    Directive -> "@" NAME Arguments?;
    Arguments -> "(" Argument+ ")";
    Argument -> NAME ":" Value;
    Variable -> "$" NAME;
    Value -> Variable | NUMBER | STRING | BLOCK_STRING | "true" | "false" | "null" | NAME
           | "[" Value* "]" | "{" Argument* "}";
}

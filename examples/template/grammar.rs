//! A template language like Jinja, with strings in backticks that interpolate: `` `a ${ b } c` ``.
//!
//! Text would match all of `name }}!`, and `}}` must not end a tag in `{{ {"a": {"b": c}} }}`. Both
//! are contextual, so they are looked for only where they can come next. So are the words that start
//! tags, which stay free as names.

use super::syntax::{Expr, Node};

ll1::ll1_grammar! {
    #![max_depth = 256]

    /// Reads `source`.
    pub struct Template<'s> { pub source: &'s str }

    token TEXT = r"([^{]|\{[^{%#])+";
    token COMMENT = r"\{#(?s:.)*?(-#\}\s*|#\})";
    #[expected = "`{{`"] token PRINT = r"\{\{[-+]?";
    #[expected = "`}}`"] token END_PRINT = r"-\}\}\s*|\}\}";
    #[expected = "`{%`"] token OPEN = r"\{%[-+]?";
    #[expected = "`%}`"] token CLOSE = r"-%\}\s*|\+?%\}";
    token NAME = r"[\p{L}_]\w*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\]|\\(?s:.))*"|'([^'\\]|\\(?s:.))*'"#;
    token CHARS = r"[^`$]+|\$";
    contextual TEXT COMMENT PRINT END_PRINT OPEN CLOSE;
    contextual "elif" "endif" "for" "endfor" "set" "endset" "block" "endblock" "macro" "endmacro"
        "call" "endcall" "filter" "endfilter" "with" "endwith" "trans" "trimmed" "endtrans"
        "extends" "include" "import" "from" "as";
    immediate CHARS "${";

    precedence {
        left "or"; left "and"; prefix "not";
        left "==" "!=" "<" "<=" ">" ">=" "in" "not";
        left "+" "-"; left "~"; left "*" "/" "//" "%"; prefix "-";
        postfix "|" "is"; postfix "." "[" "(";
    }

    File: Vec<Node<'input>> -> (Piece | OPEN tag:Tag { tag }): Node<'input>*;

    // Only the word after `{%` tells a nested tag from the end of a body, so a body takes that `{%`.
    Body: Vec<Node<'input>>
        -> mut nodes:Piece* OPEN rest:(tag:Tag pieces:Piece* OPEN { (tag, pieces) })* {
            for (tag, pieces) in rest {
                nodes.push(tag);
                nodes.extend(pieces);
            }
            nodes
        };

    Piece: Node<'input>
        -> text:(TEXT | "{") span:@ { Node::text(text, &self.source[span.end..]) }
         | COMMENT { Node::Nothing }
         | PRINT value:Expr END_PRINT { Node::Print(value) };

    #[expected = "a tag"]
    Tag: Node<'input>
        -> "if" first:Branch mut branches:("elif" branch:Branch { branch })* otherwise:Else "endif" CLOSE {
               branches.insert(0, first);
               Node::If(branches, otherwise)
           }
         | "for" names:Names "in" items:Test filter:("if" test:Expr { test })? CLOSE
           body:Body otherwise:Else "endfor" CLOSE { Node::For { names, items, filter, body, otherwise } }
         | "set" name:NAME node:Assignment { Node::Set(name, Box::new(node)) }
         | "block" NAME NAME* CLOSE body:Body "endblock" NAME? CLOSE { Node::Block(body) }
         | "trans" "trimmed"? Argument* % "," CLOSE body:Body "endtrans" CLOSE { Node::Block(body) }
         | tag:"macro" Expr CLOSE body:Body "endmacro" CLOSE { Node::Other(tag, body) }
         | tag:"call" Expr CLOSE body:Body "endcall" CLOSE { Node::Other(tag, body) }
         | tag:"filter" Expr CLOSE body:Body "endfilter" CLOSE { Node::Other(tag, body) }
         | tag:"with" Argument* % "," CLOSE body:Body "endwith" CLOSE { Node::Other(tag, body) }
         | tag:("extends" | "include") Expr NAME* CLOSE { Node::Other(tag, Vec::new()) }
         | tag:"import" Expr "as" NAME+ CLOSE { Node::Other(tag, Vec::new()) }
         | tag:"from" Expr "import" (NAME ("as" NAME)?)+ % "," NAME* CLOSE { Node::Other(tag, Vec::new()) };
    Names: Vec<&'input str> -> all:(name:NAME { vec![name] } | "(" Names ")"): Vec<&'input str>+ % "," { all.concat() };
    Branch: (Expr<'input>, Vec<Node<'input>>) -> test:Expr CLOSE body:Body { (test, body) };
    Else: Vec<Node<'input>> -> "else" CLOSE body:Body { body } | { Vec::new() };
    Assignment: Node<'input>
        -> "=" value:Expr CLOSE { Node::Print(value) }
         | CLOSE body:Body "endset" CLOSE { Node::Block(body) };

    #[expected = "an expression"]
    Expr: Expr<'input>
        -> value:Test choice:("if" test:Test otherwise:("else" value:Expr { value })? { (test, otherwise) })? {
            match choice {
                Some((test, otherwise)) => Expr::apply("if", [test, value].into_iter().chain(otherwise)),
                None => value,
            }
        };

    #[expected = "an expression"]
    Test: Expr<'input>
        -> a:Test op:("or" | "and" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "in") b:Test { Expr::apply(op, [a, b]) }
         | a:Test "not" "in" b:Test { Expr::apply("not", [Expr::apply("in", [a, b])]) }
         | a:Test op:("+" | "-" | "~" | "*" | "/" | "//" | "%") b:Test { Expr::apply(op, [a, b]) }
         | op:("not" | "-") a:Test { Expr::apply(op, [a]) }
         | a:Test "|" name:NAME rest:#[greedy] Arguments? { Expr::apply(name, [a].into_iter().chain(rest.into_iter().flatten())) }
         | a:Test "is" not:"not"? name:NAME { not.into_iter().fold(Expr::apply(name, [a]), |test, not| Expr::apply(not, [test])) }
         | a:Test "." name:NAME { Expr::apply("[]", [a, Expr::String(name.to_owned())]) }
         | a:Test "[" b:Subscript "]" { Expr::apply("[]", [a, b]) }
         | a:Test rest:Arguments { Expr::apply("()", [a].into_iter().chain(rest)) }
         | "(" items:Expr* %% "," ")" { Expr::tuple(items) }
         | "[" items:Expr* %% "," "]" { Expr::apply("list", items) }
         | "{" pairs:(key:Expr ":" value:Expr { [key, value] })* %% "," "}" { Expr::apply("map", pairs.into_iter().flatten()) }
         | "`" parts:Part* "`" { Expr::apply("~", parts) }
         | name:NAME { Expr::Name(name) }
         | digits:NUMBER {? digits.parse().map(Expr::Number) }
         | text:STRING { Expr::string(text) };
    Part: Expr<'input> -> text:CHARS { Expr::String(text.to_owned()) } | "${" value:Expr "}" { value };
    Subscript: Expr<'input>
        -> index:Expr slice:Slice? { slice.unwrap_or(index) } | Slice;
    Slice: Expr<'input> -> (":" Expr?)+ { Expr::apply("[:]", []) };
    Arguments: Vec<Expr<'input>> -> "(" all:Argument* %% "," ")" { all };
    Argument: Expr<'input>
        -> if(|ahead| ahead.token(1) == TemplateToken::Eq) NAME "=" value:Expr { value } | Expr;
}

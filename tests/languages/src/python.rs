//! The grammar file of Python's lib2to3, over the tokens of lib2to3's own tokenizer.

// The file has rules that `file_input` never reaches, and each is a warning.
#![allow(deprecated)]

macro_rules! python {
    ($($named:ident)*; $($variant:ident $text:literal)*) => {
        /// A kind of token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum Lexeme {
            $($named,)*
            $($variant,)*
            Unknown,
        }

        impl Lexeme {
            /// The kind that the grammar file writes as `name`.
            pub fn named(name: &str) -> Self {
                match name {
                    $(stringify!($named) => Self::$named,)*
                    $($text => Self::$variant,)*
                    _ => Self::Unknown,
                }
            }
        }

        corpus_grammar! {
            "python_lib2to3_Grammar.txt"
            #![rewrite]
            #![greedy]
            /// Python 2 and 3, as lib2to3 reads them.
            pub struct Python;
            extern token Lexeme { $($named = Lexeme::$named,)* $($text = Lexeme::$variant,)* }
        }
    };
}

python! {
    NAME NUMBER STRING NEWLINE INDENT DEDENT ENDMARKER ASYNC AWAIT;

    And "and" As "as" Assert "assert" Break "break" Class "class" Continue "continue" Def "def"
    Del "del" Elif "elif" Else "else" Except "except" Exec "exec" Finally "finally" For "for"
    From "from" Global "global" If "if" Import "import" In "in" Is "is" Lambda "lambda"
    Nonlocal "nonlocal" Not "not" Or "or" Pass "pass" Print "print" Raise "raise" Return "return"
    Try "try" While "while" With "with" Yield "yield"

    LParen "(" RParen ")" LBracket "[" RBracket "]" LBrace "{" RBrace "}" Backquote "`"
    Colon ":" Comma "," Semicolon ";" Dot "." Arrow "->" Assign "=" Walrus ":="
    Plus "+" Minus "-" Star "*" At "@" Slash "/" Percent "%" Amp "&" Bar "|" Caret "^" Tilde "~"
    Shl "<<" Shr ">>" Power "**" Floor "//"
    PlusEq "+=" MinusEq "-=" StarEq "*=" AtEq "@=" SlashEq "/=" PercentEq "%=" AmpEq "&="
    BarEq "|=" CaretEq "^=" ShlEq "<<=" ShrEq ">>=" PowerEq "**=" FloorEq "//="
    Lt "<" Gt ">" Eq "==" Le "<=" Ge ">=" Ne "!=" OldNe "<>"
}

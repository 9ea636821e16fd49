//! Says what each LaTeX command means for a grammar.

use crate::render::latex_symbols;

/// What a command does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Arrow,
    Bar,
    /// It stands for this text.
    Text(&'static str),
    Symbol(char),
    /// `\langle` and `\rangle`.
    OpenName,
    CloseName,
    /// Its argument is a rule's name: `\synt{stmt}`.
    Name,
    /// Its argument is shown in another font; a typewriter font marks a terminal.
    Font {
        is_typewriter: bool,
    },
    /// A wide gap, which may stand between two rules.
    Gap,
    /// It starts a new row.
    Row,
    /// It shows nothing, and nor does its first argument.
    Hidden,
    /// It shows nothing, and nor does the rest of its line.
    Setup,
    Begin,
    End,
}

impl Command {
    /// The meaning of `\name`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "to" | "rightarrow" | "longrightarrow" | "textrightarrow" | "rarr" | "mapsto" => {
                Self::Arrow
            }
            "mid" | "alt" | "vert" | "textbar" | "lvert" | "rvert" => Self::Bar,
            "langle" | "textlangle" => Self::OpenName,
            "rangle" | "textrangle" => Self::CloseName,
            "texttt" | "mathtt" | "tt" | "lit" => Self::Font {
                is_typewriter: true,
            },
            "mathbf" | "mathit" | "mathrm" | "mathsf" | "mathcal" | "mathnormal" | "boldsymbol"
            | "bm" | "text" | "textbf" | "textit" | "textrm" | "textsf" | "textsc" | "textsl"
            | "textnormal" | "emph" | "mbox" | "hbox" | "operatorname" | "underline"
            | "mathrel" | "mathbin" | "mathop" | "ensuremath" | "bf" | "it" | "rm" | "sf"
            | "em" | "alert" => Self::Font {
                is_typewriter: false,
            },
            "synt" => Self::Name,
            "quad" | "qquad" | "hfill" => Self::Gap,
            "item" | "par" | "newline" | "cr" => Self::Row,
            "label" | "tag" | "hspace" | "vspace" | "phantom" | "hphantom" | "color"
            | "textcolor" => Self::Hidden,
            "documentclass" | "usepackage" | "newcommand" | "renewcommand" | "providecommand"
            | "def" => Self::Setup,
            "begin" => Self::Begin,
            "end" => Self::End,
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "bigm" | "middle"
            | "displaystyle" | "nonumber" | "notag" | "noindent" | "centering" | "hline"
            | "pause" | "small" | "large" => Self::Text(""),
            "epsilon" | "varepsilon" => Self::Text("ε"),
            "Rightarrow" | "Longrightarrow" | "implies" => Self::Text(" => "),
            "Coloneqq" | "Coloneq" => Self::Text(" ::= "),
            "coloneqq" | "coloneq" => Self::Text(":="),
            "prime" => Self::Text("'"),
            "ast" => Self::Text("*"),
            "colon" => Self::Text(":"),
            "lt" | "textless" => Self::Text("<"),
            "gt" | "textgreater" => Self::Text(">"),
            "lbrace" => Self::Text("{"),
            "rbrace" => Self::Text("}"),
            "lbrack" => Self::Text("["),
            "rbrack" => Self::Text("]"),
            "ldots" | "dots" | "cdots" => Self::Text("..."),
            "varnothing" => Self::Text("∅"),
            "backslash" | "textbackslash" => Self::Text("\\\\"),
            _ => Self::Symbol(latex_symbols::character(name)?),
        })
    }
}

/// Each known command of `text`, with its offset. One right after a quote is a terminal.
pub fn commands(text: &str) -> impl Iterator<Item = (usize, Command)> {
    text.match_indices('\\').filter_map(|(at, _)| {
        let command = Command::named(name_at(&text[at + 1..]))?;
        let is_quoted = text[..at].ends_with('"') || text[..at].ends_with(" '");
        (!is_quoted).then_some((at, command))
    })
}

/// The letters that start `text`.
pub fn name_at(text: &str) -> &str {
    &text[..text
        .find(|c: char| !c.is_ascii_alphabetic())
        .unwrap_or(text.len())]
}

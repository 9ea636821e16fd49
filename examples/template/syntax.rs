//! A template as the parser gives it.

#[derive(Debug)]
pub enum Node<'a> {
    Text(&'a str),
    /// A comment.
    Nothing,
    Print(Expr<'a>),
    /// Each test with its body, and the body for when none holds.
    If(Vec<(Expr<'a>, Vec<Node<'a>>)>, Vec<Node<'a>>),
    For {
        names: Vec<&'a str>,
        items: Expr<'a>,
        filter: Option<Expr<'a>>,
        body: Vec<Node<'a>>,
        otherwise: Vec<Node<'a>>,
    },
    /// Gives a name the value that a node would print.
    Set(&'a str, Box<Node<'a>>),
    Block(Vec<Node<'a>>),
    /// A tag of Jinja's that is parsed but not rendered, with its body.
    Other(&'a str, Vec<Node<'a>>),
}

#[derive(Debug)]
pub enum Expr<'a> {
    Name(&'a str),
    Number(f64),
    String(String),
    /// An operator, filter or test, and its operands.
    Apply(&'a str, Vec<Expr<'a>>),
}

impl<'a> Node<'a> {
    /// `text`, without its last whitespace if what comes `after` it opens with a `-`, as in `{%-`.
    pub fn text(text: &'a str, after: &str) -> Self {
        Self::Text(if after.get(2..3) == Some("-") {
            text.trim_end()
        } else {
            text
        })
    }
}

impl<'a> Expr<'a> {
    pub fn apply(operator: &'a str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(operator, operands.into_iter().collect())
    }

    /// What stands in round brackets: one expression, or else a list.
    pub fn tuple(mut items: Vec<Self>) -> Self {
        if items.len() == 1 {
            items.remove(0)
        } else {
            Self::apply("list", items)
        }
    }

    /// The string that a token in quotes stands for.
    pub fn string(token: &str) -> Self {
        let (mut text, mut characters) = (String::new(), token[1..token.len() - 1].chars());
        while let Some(character) = characters.next() {
            text.extend(match character {
                '\\' => characters
                    .next()
                    .map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
                plain => Some(plain),
            });
        }
        Self::String(text)
    }
}

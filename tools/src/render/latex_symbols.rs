//! The symbols of LaTeX's math mode, for reading a slide and for writing a table.

/// Each command that needs no package, with its character. The first for a character is written.
#[rustfmt::skip]
const SYMBOLS: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'),
    ("epsilon", 'ϵ'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("pi", 'π'), ("varpi", 'ϖ'), ("rho", 'ρ'), ("varrho", 'ϱ'), ("sigma", 'σ'), ("varsigma", 'ς'),
    ("tau", 'τ'), ("upsilon", 'υ'), ("varphi", 'φ'), ("phi", 'ϕ'), ("chi", 'χ'), ("psi", 'ψ'),
    ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'),
    ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("forall", '∀'), ("exists", '∃'), ("neg", '¬'), ("lnot", '¬'), ("wedge", '∧'), ("land", '∧'),
    ("vee", '∨'), ("lor", '∨'), ("in", '∈'), ("notin", '∉'), ("ni", '∋'), ("cup", '∪'),
    ("cap", '∩'), ("subset", '⊂'), ("supset", '⊃'), ("subseteq", '⊆'), ("supseteq", '⊇'),
    ("setminus", '∖'), ("emptyset", '∅'), ("vdash", '⊢'), ("dashv", '⊣'), ("models", '⊨'),
    ("top", '⊤'), ("bot", '⊥'), ("leq", '≤'), ("le", '≤'), ("geq", '≥'), ("ge", '≥'), ("neq", '≠'),
    ("ne", '≠'), ("equiv", '≡'), ("approx", '≈'), ("sim", '∼'), ("simeq", '≃'), ("cong", '≅'),
    ("prec", '≺'), ("succ", '≻'), ("ll", '≪'), ("gg", '≫'), ("times", '×'), ("div", '÷'),
    ("pm", '±'), ("mp", '∓'), ("cdot", '⋅'), ("circ", '∘'), ("bullet", '•'), ("star", '⋆'),
    ("diamond", '⋄'), ("oplus", '⊕'), ("ominus", '⊖'), ("otimes", '⊗'), ("odot", '⊙'),
    ("sqcup", '⊔'), ("sqcap", '⊓'), ("sqsubseteq", '⊑'), ("uplus", '⊎'), ("rightarrow", '→'),
    ("leftarrow", '←'), ("gets", '←'), ("uparrow", '↑'), ("downarrow", '↓'),
    ("leftrightarrow", '↔'), ("Rightarrow", '⇒'), ("Leftarrow", '⇐'), ("Leftrightarrow", '⇔'),
    ("longrightarrow", '⟶'), ("Longrightarrow", '⟹'), ("mapsto", '↦'), ("langle", '⟨'),
    ("rangle", '⟩'), ("lceil", '⌈'), ("rceil", '⌉'), ("lfloor", '⌊'), ("rfloor", '⌋'),
    ("infty", '∞'), ("partial", '∂'), ("nabla", '∇'), ("surd", '√'), ("sum", '∑'), ("prod", '∏'),
    ("int", '∫'), ("parallel", '∥'), ("mid", '∣'), ("ast", '∗'), ("triangle", '△'),
    ("triangleleft", '◁'), ("triangleright", '▷'), ("aleph", 'ℵ'), ("ell", 'ℓ'), ("sharp", '♯'),
    ("flat", '♭'), ("dagger", '†'), ("cdots", '⋯'),
];

/// The character that `\command` stands for.
pub fn character(command: &str) -> Option<char> {
    let found = SYMBOLS.iter().find(|(name, _)| *name == command);
    found.map(|&(_, character)| character)
}

/// The command for `character`, without its backslash.
pub fn command(character: char) -> Option<&'static str> {
    let found = SYMBOLS.iter().find(|&&(_, own)| own == character);
    found.map(|&(name, _)| name)
}

//! Bison, ANTLR and pdflatex themselves judge what the command reads and writes.

use std::path::Path;
use std::process::Command;

use crate::other_tools::{ANTLR, YACC};
use crate::{folder, ll1, run, trees};

/// Reads lines, and prints the tree of each. A token's value is its character.
const BISON_PROGRAM: &str = r#"
%%
static char line[256], *next;
int yylex(void) {
    if (*next == '\n') return 0;
    yylval = strndup(next, 1);
    return *next == 'N' ? (next++, N) : *next++;
}
void yyerror(const char *message) { (void) message; }
int main(void) {
    while ((next = fgets(line, sizeof line, stdin))) puts(yyparse() ? "error" : tree);
}
"#;

/// The trees that Bison's parser gives for `grammar`, whose one rule `e` is on its last line.
fn bison_trees(name: &str, grammar: &str, inputs: &[impl AsRef<str>]) -> Vec<String> {
    let (declarations, rule) = grammar.split_once("%%\ne:").unwrap();
    let with_action = |alternative: &str| {
        let count = alternative
            .split("%prec")
            .next()
            .unwrap()
            .split_whitespace()
            .count();
        let values: String = (1..=count).map(|index| format!(", ${index}")).collect();
        let pattern = " %s".repeat(count);
        format!("{alternative} {{ asprintf(&$$, \"(e{pattern})\"{values}); tree = $$; }}")
    };
    let alternatives: Vec<_> = rule.split(" | ").map(with_action).collect();
    let file = format!(
        "%{{\n#define _GNU_SOURCE\n#include <stdio.h>\n#include <string.h>\n\
         int yylex(void); void yyerror(const char *); char *tree;\n%}}\n\
         %define api.value.type {{char *}}\n{declarations}%%\ne: {} ;{BISON_PROGRAM}",
        alternatives.join(" | ")
    );
    let folder = folder(name, &[("g.y", &file)]);
    let tool = |program: &Path, arguments: &[&str], input: &str| {
        run(
            Command::new(program).args(arguments).current_dir(&folder),
            input,
        )
        .exits(0)
        .out
    };
    tool(Path::new("bison"), &["g.y", "-o", "g.c"], "");
    tool(Path::new("cc"), &["g.c", "-o", "g"], "");
    let lines: String = inputs
        .iter()
        .map(|input| format!("{}\n", input.as_ref()))
        .collect();
    tool(&folder.join("g"), &[], &lines)
        .lines()
        .map(str::to_owned)
        .collect()
}

/// The forms of an operator alternative. Each capital is an operand.
const FORMS: [&str; 7] = ["E+E", "E*E", "E-E", "-E", "~E", "E!", "E?E:E"];

fn random_forms(random: &mut fastrand::Rng) -> Vec<&'static str> {
    let mut forms: Vec<_> = FORMS
        .into_iter()
        .filter(|&form| form == "E+E" || random.u8(..3) > 0)
        .collect();
    random.shuffle(&mut forms);
    forms
}

fn symbols(form: &str) -> String {
    let symbol = |c| {
        if c == 'E' {
            " e".to_owned()
        } else {
            format!(" '{c}'")
        }
    };
    form.chars().map(symbol).collect()
}

/// Sentences of up to five operators.
fn sentences(forms: &[&str], random: &mut fastrand::Rng) -> Vec<String> {
    let mut sentence = |_| {
        let mut text = "E".to_owned();
        for _ in 0..random.usize(1..6) {
            let operands: Vec<_> = text.match_indices('E').map(|(at, _)| at).collect();
            let at = operands[random.usize(..operands.len())];
            text.replace_range(at..=at, forms[random.usize(..forms.len())]);
        }
        text.replace('E', "N")
    };
    (0..60).map(&mut sentence).collect()
}

#[test]
#[ignore = "needs bison and cc"]
fn bison_gives_the_listed_trees() {
    for (grammar, expected) in YACC {
        let (inputs, expected): (Vec<&str>, Vec<&str>) = expected.iter().copied().unzip();
        assert_eq!(
            bison_trees("bison-listed", &format!("%token N\n{grammar}"), &inputs),
            expected
        );
    }
}

#[test]
#[ignore = "needs bison and cc"]
fn bison_agrees_on_random_precedence() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let mut tokens = ["'+'", "'*'", "'-'", "'~'", "'!'", "'?'", "':'", "HI", "LO"];
        random.shuffle(&mut tokens);
        let mut grammar = "%token N".to_owned();
        for (index, token) in tokens.iter().enumerate() {
            if index == 0 || random.u8(..4) > 0 {
                grammar += ["\n%left", "\n%left", "\n%right", "\n%precedence"][random.usize(..4)];
            }
            grammar += &format!(" {token}");
        }
        grammar += "\n%%\ne: N";
        let forms = random_forms(&mut random);
        for form in &forms {
            grammar += &format!(" |{}", symbols(form));
            if random.u8(..3) == 0 {
                grammar += &format!(" %prec {}", tokens[random.usize(..tokens.len())]);
            }
        }
        let inputs = sentences(&forms, &mut random);
        let theirs = bison_trees("bison-random", &grammar, &inputs);
        for ((ours, theirs), input) in trees(&grammar, &inputs).iter().zip(&theirs).zip(&inputs) {
            assert_eq!(ours, theirs, "{input} in\n{grammar}");
        }
        assert_eq!(theirs.len(), inputs.len());
    }
}

/// Takes grammars and inputs, each after a NUL and its letter, and prints each input's tree.
const ANTLR_PROGRAM: &str = r#"
import java.io.PrintStream;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.Grammar;

public class Judge extends BaseErrorListener {
    boolean failed;

    public void syntaxError(Recognizer<?, ?> r, Object o, int l, int c, String m, RecognitionException e) {
        failed = true;
    }

    static String show(ParseTree tree, Grammar grammar) {
        if (tree instanceof TerminalNode leaf)
            return leaf.getSymbol().getType() == Token.EOF ? "" : " " + leaf.getText().replace("\n", "\\n");
        String text = " (" + grammar.getRule(((RuleContext) tree).getRuleIndex()).name;
        for (int i = 0; i < tree.getChildCount(); i++) text += show(tree.getChild(i), grammar);
        return text + ")";
    }

    public static void main(String[] arguments) throws Exception {
        PrintStream out = new PrintStream(System.out, true, "UTF-8");
        Grammar grammar = null;
        for (String item : new String(System.in.readAllBytes(), "UTF-8").split("\0")) {
            if (item.startsWith("G")) grammar = new Grammar(item.substring(1));
            if (!item.startsWith("I")) continue;
            Judge judge = new Judge();
            Lexer lexer = grammar.createLexerInterpreter(CharStreams.fromString(item.substring(1)));
            ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
            lexer.addErrorListener(judge);
            parser.addErrorListener(judge);
            String tree = show(parser.parse(0), grammar);
            out.println(judge.failed ? "error" : tree.substring(1));
        }
    }
}
"#;

/// ANTLR's jar, which is in `lib` beside the `bin` that has the `antlr4` command.
fn antlr_jar() -> std::path::PathBuf {
    let path = std::env::var_os("PATH").unwrap();
    let bin = std::env::split_paths(&path).find(|bin| bin.join("antlr4").is_file());
    let files = std::fs::read_dir(bin.expect("antlr4 is on the PATH").join("../lib")).unwrap();
    let mut paths = files.map(|file| file.unwrap().path());
    paths
        .find(|path| path.to_string_lossy().ends_with("-complete.jar"))
        .unwrap()
}

#[test]
#[ignore = "needs antlr4 and a JDK"]
fn antlr_agrees_on_the_listed_grammars_and_on_random_operators() {
    let mut cases: Vec<(String, Vec<String>)> = Vec::new();
    for (grammar, inputs) in ANTLR {
        let inputs = inputs.iter().map(|(input, _)| (*input).to_owned());
        cases.push((format!("grammar G; {grammar}"), inputs.collect()));
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..25 {
        let forms = random_forms(&mut random);
        let mut grammar = "grammar G; s : e EOF ; e : 'N'".to_owned();
        for form in &forms {
            let is_right = form.len() > 2 && random.bool();
            grammar += &format!(
                " |{}{}",
                if is_right { " <assoc=right>" } else { "" },
                symbols(form)
            );
        }
        cases.push((grammar + " ;", sentences(&forms, &mut random)));
    }
    let mut questions = String::new();
    for (grammar, inputs) in &cases {
        questions += &format!("\0G{grammar}");
        questions.extend(inputs.iter().map(|input| format!("\0I{input}")));
    }
    let mut java = Command::new("java");
    java.current_dir(folder("antlr-judge", &[("Judge.java", ANTLR_PROGRAM)]));
    let answers = run(
        java.args(["-Xmx200m", "-cp"])
            .arg(antlr_jar())
            .arg("Judge.java"),
        questions,
    )
    .exits(0)
    .out;
    let mut answers = answers.lines();
    for (grammar, inputs) in &cases {
        for (ours, input) in trees(grammar, inputs).iter().zip(inputs) {
            assert_eq!(
                Some(ours.as_str()),
                answers.next(),
                "{input:?} in {grammar}"
            );
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_a_table_of_any_symbols() {
    let ranges = [
        'Α'..='Ρ',
        'Σ'..='Ω',
        'α'..='ω',
        '₀'..='₎',
        '←'..='⇕',
        '∀'..='⋯',
        '!'..='&',
        '¡'..='¿',
    ];
    let symbols: Vec<_> = ranges
        .into_iter()
        .flatten()
        .map(|c| format!("'{c}'"))
        .collect();
    let grammar = format!("S -> {}", symbols.join(" | "));
    let table = ll1(
        "table",
        grammar,
        &["--list", "-f", "latex", "--notation", "textbook"],
    )
    .exits(0)
    .out;
    let document =
        format!("\\documentclass{{article}}\\begin{{document}}\n{table}\\end{{document}}");
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.current_dir(folder("pdflatex", &[("t.tex", &document)]));
    run(pdflatex.args(["-halt-on-error", "t.tex"]), "").exits(0);
}

//! What a user's build costs: small crates are written under `target/`, built, edited and
//! built again. It needs a POSIX shell, whose `times` gives the CPU time.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const CLEAN_BUILDS: usize = 5;
const REBUILDS: usize = 5;

const VALUE: &str = "#[derive(Debug)] pub enum Value<'a> { Null, Bool(bool), Number(f64), \
    Text(&'a str), Array(Vec<Value<'a>>), Object(Vec<(&'a str, Value<'a>)>) }\n";

pub fn print() {
    println!("### Builds\n");
    println!("| Seconds | Clean, CPU | Clean, elapsed | After an edit, CPU |\n|---|--:|--:|--:|");
    let ll1 = format!("ll1 = {{ path = {:?} }}", Path::new(ROOT).join(".."));
    let json = |grammar: &str, parse: &str| {
        let main = "fn main() { let text = &std::env::args().collect::<String>();";
        format!("{VALUE}{grammar}\n{main} println!(\"{{:?}}\", {parse}); }}")
    };
    let (_, ours) = include_str!("../ours/src/json.rs")
        .split_once("json::Value;")
        .unwrap();
    let (_, token) = include_str!("../peers/src/json/token.rs")
        .split_once('\n')
        .unwrap();

    let main = json(ours, "Json::parse(text)");
    let ll1 = Project::new("ll1", &ll1);

    let pest = Project::new("pest", "pest = \"2\"\npest_derive = \"2\"");
    let parser = "#[derive(pest_derive::Parser)] #[grammar = \"json.pest\"] struct Json;";
    let parse = "<Json as pest::Parser<_>>::parse(Rule::document, text)";
    pest.write("src/main.rs", &json(parser, parse));
    let peg = include_str!("../peers/src/json/json.pest");

    let lexer = json(token, "<Token as logos::Logos>::lexer(text).last()");
    let logos = Project::new("logos", "logos = \"0.16\"");

    let lalrpop = Project::new("lalrpop", LALRPOP);
    lalrpop.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }");
    let parse = "json::ElementParser::new().parse(<Token as logos::Logos>::lexer(text))";
    lalrpop.write(
        "src/main.rs",
        &json(&format!("{token} lalrpop_util::lalrpop_mod!(json);"), parse),
    );
    let lr = include_str!("../peers/src/json/json.lalrpop");

    race(&[
        ("JSON, ll1", &ll1, "src/main.rs", &main),
        ("JSON, pest", &pest, "src/json.pest", peg),
        ("JSON tokens, logos", &logos, "src/main.rs", &lexer),
        ("JSON, LALRPOP with logos", &lalrpop, "src/json.lalrpop", lr),
    ]);
    for keywords in [30, 300] {
        let name = format!("{} rules and {keywords} keywords, ll1", 2 * keywords);
        let rebuild = ll1.rebuild("src/main.rs", &language(keywords), "word0");
        println!("| {name} | | | {rebuild:.2} |");
    }
    ll1.build("release");
    ll1.write("src/main.rs", &language(300));
    println!("| The same in release | | | {:.1} |", ll1.build("release"));
    println!();
}

/// Prints a row for each name, project, path and grammar. The clean builds take turns, since a
/// machine's speed drifts.
fn race(rows: &[(&str, &Project, &str, &str)]) {
    let mut best = vec![(f64::MAX, f64::MAX); rows.len()];
    for round in 0..CLEAN_BUILDS {
        for ((_, project, path, grammar), (cpu, elapsed)) in rows.iter().zip(&mut best) {
            project.write(path, grammar);
            if round > 0 {
                fs::remove_dir_all(project.0.join("target")).unwrap();
            }
            let start = Instant::now();
            *cpu = cpu.min(project.build("dev"));
            *elapsed = elapsed.min(start.elapsed().as_secs_f64());
        }
    }
    for ((name, project, path, grammar), (cpu, elapsed)) in rows.iter().zip(best) {
        let rebuild = project.rebuild(path, grammar, "null");
        println!("| {name} | {cpu:.1} | {elapsed:.1} | {rebuild:.2} |");
    }
}

const LALRPOP: &str = r#"logos = "0.16"
lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }"#;

/// A program with a statement and a clause for each keyword, and Unicode names.
fn language(keywords: usize) -> String {
    let statements: Vec<_> = (0..keywords).map(|index| format!("S{index}")).collect();
    let mut rules = format!(
        "Program -> Statement*;\nStatement -> {};\n",
        statements.join(" | ")
    );
    for index in 0..keywords {
        let (next, other) = ((index + 1) % keywords, (index * 7 + 3) % keywords);
        writeln!(rules, r#"S{index} -> "word{index}" NAME C{index} ";";"#).unwrap();
        let clause = format!(r#""=" NUMBER | "(" S{next}* ")" | "word{other}" Statement |"#);
        writeln!(rules, "C{index} -> {clause};").unwrap();
    }
    let tokens = r#"token NAME = r"\p{XID_Start}\p{XID_Continue}*"; token NUMBER = "[0-9]+";"#;
    let main = "let text = &std::env::args().collect::<String>(); \
        println!(\"{:?}\", (Parser::parse(text), Parser::tree(text).is_ok()));";
    format!("ll1::ll1_grammar! {{\n{tokens}\n{rules}}}\nfn main() {{ {main} }}")
}

struct Project(PathBuf);

impl Project {
    /// An empty crate that uses the same versions as the benchmarks.
    fn new(name: &str, dependencies: &str) -> Self {
        let project = Self(Path::new(ROOT).join("target/build-cost").join(name));
        if project.0.exists() {
            fs::remove_dir_all(&project.0).unwrap();
        }
        fs::create_dir_all(project.0.join("src")).unwrap();
        let package = "[workspace]\n[package]\nname = \"sample\"\nedition = \"2024\"";
        // Cargo builds a dependency from a registry so; ll1 comes from a path.
        let profile = "[profile.dev.package.\"*\"]\nincremental = false";
        project.write(
            "Cargo.toml",
            &format!("{package}\n{profile}\n[dependencies]\n{dependencies}\n"),
        );
        project.write("Cargo.lock", include_str!("../Cargo.lock"));
        project
    }

    fn write(&self, path: &str, text: &str) {
        fs::write(self.0.join(path), text).unwrap();
    }

    /// The quickest build after a respelling of `literal` in `grammar`.
    fn rebuild(&self, path: &str, grammar: &str, literal: &str) -> f64 {
        let rebuilds = (0..REBUILDS).map(|edit| {
            let edited = grammar.replace(&format!("\"{literal}\""), &format!("\"none{edit}\""));
            assert_ne!(edited, grammar);
            self.write(path, &edited);
            self.build("dev")
        });
        rebuilds.fold(f64::MAX, f64::min)
    }

    /// Gives the CPU time.
    fn build(&self, profile: &str) -> f64 {
        let command =
            format!("cargo build --quiet --profile {profile} --target-dir target && times");
        let output = Command::new("sh")
            .args(["-c", &command])
            .current_dir(&self.0)
            .output()
            .expect("there is a POSIX shell");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        // The last line is the children's user and system time, as `0m1.5s 0m0.2s`.
        let report = String::from_utf8_lossy(&output.stdout).replace(',', ".");
        let seconds = |time: &str| {
            let (minutes, seconds) = time.strip_suffix('s')?.split_once('m')?;
            Some(60.0 * minutes.parse::<f64>().ok()? + seconds.parse::<f64>().ok()?)
        };
        let times = report.lines().last().unwrap_or_default().split_whitespace();
        times
            .map(|time| seconds(time).expect("`times` prints as POSIX says"))
            .sum()
    }
}

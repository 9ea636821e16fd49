//! The races on real languages. Each needs files, and is left out if it is given none.

use inputs::files::Files;
use ll1::{RuleKind, Tree};
use ours::graphql::GraphQl;
use ours::json::Json;
use ours::lua::typed::{Block, Statement, TypedLua};
use ours::lua::visit::visit;
use ours::lua::{Lua, LuaRule};
use ours::toml::{Toml, TomlRule, TomlToken};
use ours::{valid, with_one_error};
use peers::lua::TreeSitter;
use peers::{languages, lua};

use crate::race::Role::{Ours, Peer, Shown};
use crate::race::{Race, begin_mixed_table, mixed_row};

/// The length of a file in an editor.
const LINES: usize = 2000;

fn each<'a, T>(texts: &[&'a str], parse: impl Fn(&'a str) -> Option<T>) -> Option<Vec<T>> {
    texts.iter().map(|text| parse(text)).collect()
}

fn total<T>(count: impl Fn(&T) -> usize) -> impl Fn(Vec<T>) -> usize {
    move |results| results.iter().map(&count).sum()
}

fn bytes(texts: &[&str]) -> usize {
    texts.iter().map(|text| text.len()).sum()
}

fn nodes<R: RuleKind>(tree: &Tree<'_, R>) -> usize {
    tree.root().descendants().len()
}

/// `recover` beside our own `tree`, on valid texts.
macro_rules! recover_row {
    ($name:literal, $parser:ty, $texts:expr) => {
        let race = Race::new()
            .enter_with(
                "ll1",
                Ours,
                || each($texts, |text| valid(<$parser>::recover(text))),
                total(nodes),
            )
            .enter_with(
                "`tree`",
                Peer,
                || each($texts, |text| <$parser>::tree(text).ok()),
                total(nodes),
            );
        mixed_row(
            concat!($name, " `recover`, valid text"),
            bytes($texts),
            &race,
        );
    };
}

pub fn lua(files: &Files) {
    let sitter = TreeSitter::default();
    let mut texts = files.texts("lua");
    let given = texts.len();
    texts.retain(|text| {
        Lua::check(text).is_ok()
            && lua::piccolo(text).is_some()
            && lua::full_moon(text).is_some()
            && sitter.parse(text).is_some()
    });
    if texts.is_empty() {
        return;
    }
    let (texts, size) = (&texts[..], bytes(&texts));
    begin_mixed_table("Lua");

    let statements = |block: &Block| {
        let all = block.statements.iter();
        all.filter(|statement| !matches!(statement, Statement::Empty))
            .count()
    };
    let race = Race::new()
        .enter_with(
            "ll1",
            Ours,
            || each(texts, |text| TypedLua::parse(text).ok()),
            total(statements),
        )
        .enter_with(
            "piccolo",
            Peer,
            || each(texts, lua::piccolo),
            total(lua::piccolo_statements),
        );
    mixed_row("`parse` to a typed syntax tree", size, &race);

    let visited = |text| valid(Lua::recover(text)).map(|tree| (visit(&tree), tree));
    let count = |visited: &(usize, Tree<'_, LuaRule>)| visited.0;
    let race = Race::new()
        .enter_with("ll1", Ours, || each(texts, visited), total(count))
        .enter_with(
            "full_moon",
            Peer,
            || each(texts, lua::full_moon),
            total(lua::full_moon_statements),
        )
        .enter_with(
            "tree-sitter",
            Shown,
            || each(texts, |text| sitter.parse(text)),
            total(lua::tree_sitter_statements),
        );
    mixed_row("`recover`, and a visit to every field", size, &race);

    let race = Race::new()
        .enter_with(
            "ll1",
            Ours,
            || each(texts, |text| Lua::tree(text).ok()),
            drop,
        )
        .enter_with(
            "`check`",
            Peer,
            || each(texts, |text| Lua::check(text).ok()),
            drop,
        );
    mixed_row("`tree`", size, &race);
    recover_row!("Lua", Lua, texts);
    broken_lua(texts);
    println!(
        "\nThese are the {} of {given} files that every parser accepts, {size} bytes in all.",
        texts.len()
    );
    edited_lua(texts, &sitter);
}

fn broken_lua(texts: &[&str]) {
    let pairs = texts
        .iter()
        .filter_map(|&text| Some((text, with_one_error(text, Lua::tree)?)));
    let (texts, broken): (Vec<_>, Vec<_>) = pairs.unzip();
    let broken: Vec<_> = broken.iter().map(String::as_str).collect();
    let race = Race::new()
        .enter_with(
            "ll1",
            Ours,
            || each(&broken, |text| Some(Lua::recover(text))),
            drop,
        )
        .enter_with(
            "`tree` on the valid files",
            Peer,
            || each(&texts, |text| Lua::tree(text).ok()),
            drop,
        );
    mixed_row(
        "`recover`, one token missing in each file",
        bytes(&texts),
        &race,
    );
}

/// Joins files into one, and types a letter into the name after a `local` in its second half.
fn edited_lua(texts: &[&str], sitter: &TreeSitter) {
    let mut text = String::new();
    for part in texts {
        if text.lines().count() + part.lines().count() + 3 <= LINES {
            text += &format!("do\n{part}\nend\n");
        }
    }
    let starts = text
        .match_indices("\nlocal ")
        .map(|(at, found)| at + found.len());
    let mut starts =
        starts.filter(|&at| at >= text.len() / 2 && !text[at..].starts_with("function"));
    let (Some(at), Some(old)) = (starts.next(), sitter.parse(&text)) else {
        return println!();
    };
    let point = (text[..at].matches('\n').count(), "local ".len());
    text.insert(at, 'x');
    let race = Race::new()
        .enter_with(
            "ll1",
            Ours,
            || valid(Lua::recover(&text)),
            |tree| visit(&tree),
        )
        .enter_with(
            "tree-sitter",
            Peer,
            || sitter.reparse(&text, &old, at, point),
            |tree| lua::tree_sitter_statements(&tree),
        );
    let times = race.run();
    println!(
        "After one letter is typed into a file of {} lines, `recover` reads all of it in {} µs, and \
         tree-sitter reparses in {} µs.\n",
        text.lines().count(),
        times[0].as_micros(),
        times[1].as_micros(),
    );
}

pub fn others(files: &Files) {
    begin_mixed_table("Other languages");
    for (name, text) in files.named("graphql") {
        let definitions = |tree: Tree<'_, _>| tree.root().children().count();
        let race = Race::new()
            .enter_with("ll1", Ours, || valid(GraphQl::recover(text)), definitions)
            .enter_with(
                "cynic-parser",
                Peer,
                || languages::cynic(text),
                languages::cynic_definitions,
            )
            .enter_with(
                "apollo-parser",
                Peer,
                || languages::apollo(text),
                languages::apollo_definitions,
            );
        mixed_row(&format!("`recover` on {name}"), text.len(), &race);
        let texts = &[text.as_str()];
        recover_row!("GraphQL", GraphQl, texts);
        broken_graphql(text);
    }
    for (name, text) in files.named("toml") {
        let pairs = |tree: Tree<'_, TomlRule>| {
            let nodes = tree.root().descendants();
            nodes
                .filter(|node| node.token() == Some(TomlToken::Eq))
                .count()
        };
        let race = Race::new()
            .enter_with("ll1", Ours, || Toml::default().tree(text).ok(), pairs)
            .enter_with(
                "toml_parser",
                Peer,
                || languages::toml_parser(text),
                languages::toml_pairs,
            );
        mixed_row(&format!("`tree` on {name}"), text.len(), &race);
    }
    for (name, text) in files.named("csv") {
        let race = Race::new()
            .enter("ll1", Ours, || ours::csv::fields(text))
            .enter("simd-csv", Peer, || languages::simd_csv(text))
            .enter("csv-core", Shown, || languages::csv_core(text));
        mixed_row(
            &format!("An action for each field of {name}"),
            text.len(),
            &race,
        );
    }
    let json = &files.texts("json");
    if !json.is_empty() {
        recover_row!("JSON", Json, json);
    }
    #[cfg(feature = "python")]
    python(files);
    println!();
}

fn broken_graphql(text: &str) {
    let Some(broken) = with_one_error(text, GraphQl::tree) else {
        return;
    };
    let race = Race::new()
        .enter_with("ll1", Ours, || Some(GraphQl::recover(&broken)), drop)
        .enter_with(
            "apollo-parser",
            Peer,
            || Some(languages::apollo_recovering(&broken)),
            drop,
        )
        .enter_with(
            "`tree` on the valid file",
            Shown,
            || GraphQl::tree(text).ok(),
            drop,
        );
    mixed_row("GraphQL `recover`, one token missing", text.len(), &race);
}

#[cfg(feature = "python")]
fn python(files: &Files) {
    use ll1_languages::python_text::Python;

    let mut texts = files.texts("py");
    let given = texts.len();
    texts.retain(|text| Python::check(text).is_ok() && languages::ruff(text).is_some());
    if !texts.is_empty() {
        let race = Race::new()
            .enter_with(
                "ll1",
                Ours,
                || each(&texts, |text| Python::tree(text).ok()),
                drop,
            )
            .enter_with(
                "ruff_python_parser",
                Peer,
                || each(&texts, languages::ruff),
                drop,
            );
        let job = format!(
            "Python `tree`, on the {} of {given} files that both accept",
            texts.len()
        );
        mixed_row(&job, bytes(&texts), &race);
    }
}

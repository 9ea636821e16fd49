//! What the server tells the page: sets, problems, fixes and traces.

use serde_json::{Value, json};

use crate::client::Server;
use crate::{EXPRESSIONS, boot, items};

fn strings(array: &Value) -> Vec<&str> {
    items(array)
        .iter()
        .map(|item| item.as_str().unwrap())
        .collect()
}

fn index(number: &Value) -> usize {
    number.as_u64().unwrap() as usize
}

/// Applies a fix as the page does, by offsets in UTF-16.
fn fixed(text: &str, edits: &Value) -> String {
    let mut units: Vec<_> = text.encode_utf16().collect();
    for edit in items(edits).iter().rev() {
        let new = edit[2].as_str().unwrap().encode_utf16();
        units.splice(index(&edit[0])..index(&edit[1]), new);
    }
    String::from_utf16(&units).unwrap()
}

fn leaves(tree: &Value) -> Vec<&str> {
    let tokens = items(&tree["nodes"])
        .iter()
        .filter(|node| node[1] == "token");
    tokens.map(|node| node[0].as_str().unwrap()).collect()
}

#[test]
fn the_sets_are_the_textbooks() {
    let grammar = &Server::without_file().view(EXPRESSIONS)["grammar"];
    let tokens = strings(&grammar["tokens"]);
    let set = |set| {
        let names: Vec<_> = items(set)
            .iter()
            .map(|token| tokens[index(token)])
            .collect();
        names.join(" ")
    };
    let column = |list: &str, key: &str| -> Vec<_> {
        let rows = items(&grammar[list]).iter();
        rows.map(|row| set(&row[key])).collect()
    };
    assert_eq!(column("rules", "first"), ["( id", "+", "( id", "*", "( id"]);
    let follow = [") $", ") $", "+ ) $", "+ ) $", "+ * ) $"];
    assert_eq!(column("rules", "follow"), follow);
    let select = ["( id", "+", ") $", "( id", "*", "+ ) $", "(", "id"];
    assert_eq!(column("productions", "select"), select);
}

#[test]
fn each_fix_gives_a_parser_of_the_same_sentences() {
    let server = Server::without_file();
    let rust = "// 😀\nll1::ll1_grammar! { S -> \"é\" \"a\" | \"é\" \"b\"; }\nfn main() {}\n";
    for (text, sentence, other) in [
        ("S -> a b | a c", "a c", "a"),
        ("E -> E + T | T\nT -> T * x | x\n", "x + x * x", "x +"),
        ("E -> E + E | E * E | x\n", "x * x + x", "* x"),
        ("S -> A a | b\nA -> S c | d\n", "d a c a", "d a c"),
        ("表 → 😀 B\nB → x y | x z\n", "😀 x z", "😀 x"),
        (rust, "é b", "é"),
    ] {
        let mut text = text.to_owned();
        for _ in 0..items(&server.view(&text)["problems"]).len() {
            text = fixed(&text, &server.view(&text)["problems"][0]["fix"]);
        }
        assert_eq!(server.view(&text)["problems"], json!([]), "{text}");
        for (input, kind) in [(sentence, "accepted"), (other, "rejected")] {
            let trace = server.trace(&text, input);
            assert_eq!(trace["outcome"]["kind"], kind, "{text}");
        }
    }
}

#[test]
fn an_ambiguity_has_two_trees_of_one_sentence() {
    let server = Server::without_file();
    for (text, sentence) in [
        ("S -> if S T | x\nT -> else S | ε", "if if x else x"),
        ("E -> E + E | x", "x + x + x"),
        ("S -> N S x | y\nN -> n | ε", "n y x x"),
    ] {
        let problem = &server.view(text)["problems"][0];
        let [one, other] = items(&problem["trees"]) else {
            panic!("{problem}");
        };
        assert_ne!(one["nodes"], other["nodes"]);
        assert_eq!(leaves(one).join(" "), sentence);
        assert_eq!(leaves(other).join(" "), sentence);
        let notes = problem["notes"].to_string();
        assert_eq!(notes.matches("two trees").count(), 1, "{notes}");
    }
}

#[test]
fn left_recursion_has_an_example_too() {
    let view = Server::without_file().view("S -> k E\nE -> E + x | x");
    let notes = view["problems"][0]["notes"].to_string();
    assert_eq!(notes.matches("k • x + x ").count(), 1, "{notes}");
}

#[test]
fn a_grammar_with_many_conflicts_keeps_its_sets_and_fixes() {
    let rule = |n| format!("R{n} -> a{n} R{} | a{n} b\n", n + 1);
    let view = Server::without_file().view(&(0..30).map(rule).collect::<String>());
    assert_eq!(view["verdict"]["title"], "Not LL(1)");
    let detail = "The grammar has more than 20 errors. \
                  Conflicts leave more than one production in 30 cells of the table.";
    assert_eq!(view["verdict"]["detail"], detail);
    assert_eq!(items(&view["grammar"]["clashes"]).len(), 30);
    assert!(!items(&view["problems"][0]["fix"]).is_empty());
}

#[test]
fn rewriting_a_rust_file_changes_only_the_macro_call() {
    let server = Server::without_file();
    let text = "use a::b;\nll1::ll1_grammar! { L -> L \"x\" | \"y\"; }\nfn main() {}\n";
    let answer = server.ask(text, json!("rewritten")).json();
    let text = answer["text"].as_str().unwrap();
    assert!(text.starts_with("use a::b;\nll1::ll1_grammar! {"), "{text}");
    assert!(text.ends_with("}\nfn main() {}\n"), "{text}");
    assert_eq!(server.trace(text, "y x x")["outcome"]["kind"], "accepted");
}

#[test]
fn every_classic_copied_as_rust_has_the_same_verdict_and_trace() {
    let server = Server::without_file();
    let boot = boot(&server.get("/").body);
    assert!(items(&boot["classics"]).len() >= 10);
    for classic in items(&boot["classics"]) {
        let [text, input] = ["text", "input"].map(|key| classic[key].as_str().unwrap());
        let rust = server.ask(text, json!("rust")).json();
        let [written, copied] = [text, rust.as_str().unwrap()].map(|text| {
            let verdict = server.view(text)["verdict"]["title"].take();
            (verdict, server.trace(text, input)["steps"].take())
        });
        assert_eq!(written, copied, "{rust}");
    }
}

#[test]
fn every_value_that_the_options_offer_is_taken() {
    let server = Server::without_file();
    let boot = boot(&server.get("/").body);
    let mut asked = 0;
    for choice in items(&boot["choices"]) {
        for value in items(&choice[3]) {
            let settings = json!({ choice[0].as_str().unwrap(): value });
            let request = json!({ "text": "S -> a", "settings": settings, "question": "view" });
            server.post("/api/ask", &request).json();
            asked += 1;
        }
    }
    assert!(asked > 10);
}

#[test]
#[ignore = "needs LL1_CORPUS"]
fn other_peoples_grammars_get_every_answer_and_each_fix_removes_its_problem() {
    let corpus = std::path::PathBuf::from(std::env::var_os("LL1_CORPUS").unwrap());
    let server = Server::without_file();
    let folders = ["grammars", "analysed"].map(|folder| corpus.join(folder).read_dir().unwrap());
    let mut fixes = 0;
    for path in folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
    {
        if path
            .extension()
            .is_some_and(|extension| extension == "json")
        {
            continue;
        }
        let bytes = std::fs::read(&path).unwrap();
        let file = server.send("POST /api/decode", &[&server.host()], &bytes);
        let text = file.json()["text"].as_str().unwrap().to_owned();
        let ask = |text: &str, question| {
            let request =
                json!({ "text": text, "settings": { "file": path }, "question": question });
            server.post("/api/ask", &request)
        };
        let view = ask(&text, json!("view")).json();
        if view["grammar"].is_null() {
            assert!(!items(&view["problems"]).is_empty(), "{path:?}");
            continue;
        }
        for question in ["rewritten", "diagrams", "rust"] {
            let response = ask(&text, json!(question));
            assert_eq!(response.status, 200, "{path:?}: {}", response.body);
        }
        let is_parser = view["verdict"]["tone"] == "good";
        if is_parser && items(&view["grammar"]["clashes"]).is_empty() {
            let sample = ask(&text, json!({ "sample": 1 })).json();
            let trace = ask(&text, json!({ "trace": sample })).json();
            assert_eq!(trace["outcome"]["kind"], "accepted", "{path:?}: {sample}");
        }
        let fixable = |problem: &&Value| problem["tone"] == "bad" && problem["fix"] != json!([]);
        for problem in items(&view["problems"]).iter().filter(fixable).take(3) {
            let after = ask(&fixed(&text, &problem["fix"]), json!("view")).json();
            let count = |view: &Value| {
                let problems = items(&view["problems"]).iter();
                let same = problems.filter(|other| other["message"] == problem["message"]);
                same.count()
            };
            assert!(after["grammar"].is_object(), "{path:?}: {problem}");
            assert!(count(&after) < count(&view), "{path:?}: {problem}");
            fixes += 1;
        }
    }
    assert!(fixes > 20, "{fixes}");
}

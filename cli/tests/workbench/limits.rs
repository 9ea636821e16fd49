//! The limits on what one request may hold, and may cost.

use std::io::Write;
use std::sync::mpsc;
use std::{fs, thread};

use serde_json::json;

use crate::client::{JSON, Response, Server, request};
use crate::{folder, items};

const MIB: usize = 1 << 20;

/// A grammar whose FIRST sets have about `rules`² / 2 members.
fn chain(rules: usize) -> String {
    let rule = |n| format!("R{n} -> t{n} end | R{}\n", n + 1);
    (0..rules).map(rule).collect()
}

#[test]
fn a_grammar_or_input_may_have_one_mebibyte() {
    let folder = folder(&[("g.txt", b"S -> a\n")]);
    let server = Server::start(&folder, &["g.txt"]);
    let padded = |text: &str, size: usize| text.to_owned() + &" ".repeat(size - text.len());
    let (largest, larger) = (padded("S -> a", MIB), padded("S -> a", MIB + 1));
    assert_eq!(server.view(&largest)["verdict"]["title"], "LL(1)");
    (server.ask(&larger, json!("view"))).refuses(400, "grammar is larger than the 1 MiB");

    let trace = server.trace("S -> a", &padded("a", MIB));
    assert_eq!(trace["outcome"]["kind"], "accepted");
    let question = json!({ "trace": padded("a", MIB + 1) });
    (server.ask("S -> a", question)).refuses(400, "input is larger than the 1 MiB");

    let save = json!({ "text": larger, "version": "", "overwrite": true });
    server.post("/api/save", &save).refuses(500, "1 MiB");
    assert_eq!(fs::read(folder.join("g.txt")).unwrap(), b"S -> a\n");
}

#[test]
fn a_request_may_have_four_mebibytes() {
    let server = Server::without_file();
    let mut body = br#"{"text": "S -> a", "question": "view"}"#.to_vec();
    let send = |route, body: &[u8]| server.send(route, &[&server.host(), JSON], body);
    body.resize(4 * MIB, b' ');
    send("POST /api/ask", &body).json();
    body.push(b' ');
    for route in ["POST /api/ask", "POST /api/save", "POST /api/decode"] {
        send(route, &body).refuses(413, "larger than 4 MiB");
    }
}

#[test]
fn work_is_given_up_at_the_time_limit_and_the_server_goes_on() {
    let server = Server::start(&folder(&[]), &["--time-limit", "0.001"]);
    for _ in 0..2 {
        let response = server.ask(&chain(20_000), json!("view"));
        response.refuses(400, "given up after 0.001 s; `--time-limit` allows more");
        assert_eq!(server.get("/").status, 200);
    }
}

#[test]
fn questions_past_the_length_of_the_queue_are_turned_away() {
    let server = Server::start(&folder(&[]), &["--time-limit", "2"]);
    // No two texts are alike, so no answer is at hand.
    let nearly_sent = (0..64).map(|number| {
        let body = json!({ "text": chain(1000 + number), "question": "view" }).to_string();
        let bytes = request("POST /api/ask", &[&server.host(), JSON], body.as_bytes());
        let mut stream = server.connect();
        stream.write_all(bytes.strip_suffix(b"}").unwrap()).unwrap();
        stream
    });
    let mut streams: Vec<_> = nearly_sent.collect();
    for stream in &mut streams {
        stream.write_all(b"}").unwrap();
    }
    let (sender, answered) = mpsc::channel();
    for stream in streams {
        let sender = sender.clone();
        thread::spawn(move || {
            if stream.peek(&mut [0]).is_ok_and(|count| count > 0) {
                let _ = sender.send(stream);
            }
        });
    }
    drop(sender);
    let mut responses = answered.into_iter().map(Response::read);
    let refusal = responses.find(|response| response.status == 503);
    refusal.unwrap().refuses(503, "the server is busy");
}

#[test]
fn a_trace_is_cut_short_after_100_000_steps() {
    let server = Server::without_file();
    // Each `a` takes a prediction and a match, and the `b` likewise.
    let trace = |count| server.trace("S -> a S | b", &("a ".repeat(count) + "b"));
    let (longest, longer) = (trace(49_999), trace(50_000));
    assert_eq!(longest["outcome"]["kind"], "accepted");
    assert_eq!(longer["outcome"]["kind"], "limit");
    assert_eq!(items(&longer["steps"]).len(), 100_000);
}

#[test]
fn sets_too_large_to_show_are_refused() {
    let response = Server::without_file().ask(&chain(1500), json!("view"));
    response.refuses(400, "more than the 2000000 members");
}

#[test]
fn at_most_200_problems_are_sent() {
    let uses: String = (0..300).map(|n| format!(" Missing{n}")).collect();
    let view = Server::without_file().view(&format!("token A = \"a\";\nS -> A{uses};"));
    assert_eq!(view["verdict"]["detail"], "The text has 300 errors.");
    assert_eq!(items(&view["problems"]).len(), 200);
}

#[test]
fn no_example_is_made_of_more_than_1000_tokens() {
    let server = Server::without_file();
    let grammar = |count| format!("S ->{}", " a".repeat(count));
    let sample = |count| server.ask(&grammar(count), json!({ "sample": 0 }));
    let longest = sample(1000).json();
    assert_eq!(longest.as_str().unwrap().matches('a').count(), 1000);
    sample(1001).refuses(400, "no sentence of up to 1000 tokens");
}

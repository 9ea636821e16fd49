//! Where the server listens, and whom it answers.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};

use serde_json::json;

use crate::client::{JSON, Server};
use crate::{boot, folder, ll1, markup_grammar};

const ROUTES: [&str; 6] = [
    "GET /",
    "GET /api/file",
    "GET /nothing",
    "POST /api/ask",
    "POST /api/save",
    "POST /api/decode",
];

#[test]
fn a_foreign_host_or_origin_is_refused_on_every_route() {
    let folder = folder(&[("g.txt", b"S -> private\n")]);
    let server = Server::start(&folder, &["g.txt"]);
    let (port, own) = (server.port, server.host());
    let save = json!({ "text": "S -> b", "version": "", "overwrite": true }).to_string();
    let refused = |headers: &[&str], cause| {
        for route in ROUTES {
            let response = server.send(route, &[headers, &[JSON]].concat(), save.as_bytes());
            response.refuses(403, cause);
            assert!(!response.body.contains("private"));
        }
    };
    refused(&[], "Host");
    for authority in [
        format!("site.invalid:{port}"),
        format!("127.0.0.1.site.invalid:{port}"),
        format!("localhost.site.invalid:{port}"),
        format!("127.0.0.1:{port}@site.invalid"),
        format!("127.0.0.1:{}", port - 1),
        format!("127.0.0.1:{port}0"),
        "127.0.0.1".to_owned(),
        String::new(),
    ] {
        let host = format!("Host: {authority}");
        refused(&[&host], "Host");
        refused(&[&own, &host], "Host");
        refused(&[&own, &format!("Origin: http://{authority}")], "Origin");
    }
    refused(&[&own, "Origin: null"], "Origin");
    let secure = format!("Origin: https://127.0.0.1:{port}");
    refused(&[&own, &secure], "Origin");
    assert_eq!(fs::read(folder.join("g.txt")).unwrap(), b"S -> private\n");
}

#[test]
fn its_own_names_are_admitted() {
    let server = Server::without_file();
    for name in ["127.0.0.1", "localhost", "LocalHost"] {
        let host = format!("Host: {name}:{}", server.port);
        let origin = format!("Origin: http://{name}:{}", server.port);
        assert_eq!(server.send("GET /", &[&host, &origin], b"").status, 200);
    }
}

#[test]
fn the_page_may_not_be_framed_cached_or_reach_outside() {
    let response = Server::without_file().get("/");
    for header in [
        "cache-control: no-store",
        "content-security-policy: frame-ancestors 'none'",
        "cross-origin-resource-policy: same-origin",
    ] {
        assert!(response.head.contains(header), "{}", response.head);
    }
    assert!(!response.head.contains("access-control-allow"));
    assert!(response.body.contains("default-src 'none'"));
    assert!(response.body.contains("connect-src 'self'"));
}

#[test]
fn markup_in_the_file_stays_data() {
    let grammar = markup_grammar();
    let server = Server::start(&folder(&[("g.txt", grammar.as_bytes())]), &["g.txt"]);
    assert_eq!(boot(&server.get("/").body)["file"]["text"], grammar);
}

#[test]
fn a_malformed_request_gets_its_cause_and_the_server_goes_on() {
    let server = Server::without_file();
    let host = server.host();
    for body in [&b""[..], b"{", b"\xff", b"[]", br#"{"text": 1}"#] {
        let response = server.send("POST /api/ask", &[&host, JSON], body);
        response.refuses(400, "the request cannot be read");
    }
    let with = |settings| {
        let request = json!({ "text": "S -> a", "settings": settings, "question": "view" });
        server.post("/api/ask", &request)
    };
    with(json!({ "help": "on" })).refuses(400, "there is no setting `help`");
    with(json!({ "notation": "latin" })).refuses(400, "latin");
    let member = json!({ "why": { "set": "first", "subject": 99, "token": 99 } });
    (server.ask("S -> a", member)).refuses(400, "not in the set");
    assert_eq!(server.view("S -> a")["verdict"]["title"], "LL(1)");
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let holder = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = holder.local_addr().unwrap().port().to_string();
    let arguments = ["serve", "--no-open", "--port", &port];
    let output = ll1(&folder(&[])).args(arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    let message = String::from_utf8(output.stderr).unwrap();
    let expected = format!("cannot listen on 127.0.0.1:{port}");
    assert!(message.contains(&expected), "{message}");
    assert!(output.stdout.is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn the_browser_is_opened_unless_told_otherwise() {
    use std::os::unix::fs::PermissionsExt;
    use std::time::Duration;

    let folder = folder(&[("xdg-open", b"#!/bin/sh\necho \"$1\" >>opened\n")]);
    fs::set_permissions(folder.join("xdg-open"), fs::Permissions::from_mode(0o755)).unwrap();
    let start = |flags: &[&str]| {
        let mut command = ll1(&folder);
        command.env_clear().env("PATH", &folder);
        let server = Server::of(command.args(["serve", "--port", "0"]).args(flags));
        assert_eq!(server.get("/").status, 200);
        server
    };
    let (_quiet, opening) = (start(&["--no-open"]), start(&[]));
    let opened = (0..3000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(10));
        let text = fs::read_to_string(folder.join("opened")).ok();
        text.filter(|text| !text.is_empty())
    });
    let url = format!("http://127.0.0.1:{}/\n", opening.port);
    assert_eq!(opened, Some(url));
}

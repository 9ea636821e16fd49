//! The flags and routes of `ll1 serve`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::{check_each, folder, ll1, pattern};

struct Server {
    child: Child,
    port: u16,
}

impl Server {
    fn start(folder: &Path, arguments: &str) -> Self {
        let child = ll1(folder)
            .args(["serve", "--no-open", "--time-limit", "600"])
            .args(arguments.split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Self {
            child: child.unwrap(),
            port: 0,
        };
        let mut url = String::new();
        let mut output = BufReader::new(server.child.stdout.as_mut().unwrap());
        output.read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").unwrap();
        server.port = port.trim_end().trim_end_matches('/').parse().unwrap();
        server
    }

    /// The status and the body that answer `line`, such as `GET /`.
    fn send(&self, line: &str, body: &str) -> (u16, String) {
        let (port, length) = (self.port, body.len());
        let request = format!(
            "{line} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nConnection: close\r\n\
             Content-Type: application/json\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        (status, body.to_owned())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A case gives the `request`, any `body`, the `status` and the `json` of the answer.
#[test]
fn routes_keep_their_answers() {
    let server = Server::start(&folder("routes"), "textbook.txt --port 0");
    let (status, page) = server.send("GET /", "");
    assert!(status == 200 && page.contains("<html"));
    check_each(include_str!("routes.jsonl"), |case| {
        let body = match &case["body"] {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        let (status, answer) = server.send(case["request"].as_str().unwrap(), &body);
        if case["status"] != status {
            return Err(format!("{status}: {answer}"));
        }
        pattern::check(&serde_json::from_str(&answer).unwrap(), &case["json"])
    });
}

/// The browser stores a draft under the file's `key`, along with its `version`.
#[test]
fn a_stored_draft_still_belongs_to_its_file() {
    let folder = folder("draft").canonicalize().unwrap();
    let path = folder.join("expressions.txt");
    fs::write(&path, include_str!("../drafts/expressions.txt")).unwrap();
    let stored: Value = serde_json::from_str(include_str!("../drafts/local-storage.json")).unwrap();
    let draft: Value = serde_json::from_str(stored["ll1:draft:{path}"].as_str().unwrap()).unwrap();

    let server = Server::start(&folder, "expressions.txt -p 0 --guards hold --end #");
    let file = serde_json::from_str(&server.send("GET /api/file", "").1).unwrap();
    pattern::check(&file, &json!({"key": path, "version": draft["version"]})).unwrap();
    let ask = json!({"text": draft["text"], "settings": draft["settings"], "question": "view"});
    let view = serde_json::from_str(&server.send("POST /api/ask", &ask.to_string()).1).unwrap();
    pattern::check(&view, &json!({"grammar": {"rules": "<array>"}})).unwrap();

    let save = json!({"text": draft["text"], "version": draft["version"]});
    assert_eq!(server.send("POST /api/save", &save.to_string()).0, 200);
    assert_eq!(draft["text"], fs::read_to_string(path).unwrap());
}

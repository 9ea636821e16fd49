//! The named file is the only one read or written, and it is written only by a save.

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::client::{Response, Server};
use crate::{boot, folder, ll1, names_in};

fn serving(bytes: &[u8], flags: &[&str]) -> (Server, PathBuf) {
    let folder = folder(&[("g.txt", bytes), ("other.txt", b"S -> private\n")]);
    let server = Server::start(&folder, &[&["g.txt"], flags].concat());
    (server, folder.join("g.txt"))
}

fn version(server: &Server) -> Value {
    server.get("/api/file").json()["version"].take()
}

fn save(server: &Server, text: &str) -> Response {
    let request = json!({ "text": text, "version": version(server) });
    server.post("/api/save", &request)
}

#[test]
fn only_a_save_changes_the_file() {
    let (server, path) = serving(b"S -> S a | b\n", &[]);
    let edited = "S -> S c | d\n";
    for question in ["view", "rewritten", "diagrams", "rust"] {
        server.ask(edited, json!(question)).json();
    }
    server.trace(edited, "d c");
    assert_eq!(server.get("/api/save").status, 405);
    // A form on another site can post text, but not JSON.
    let request = json!({ "text": edited, "version": version(&server) }).to_string();
    let headers = [&server.host(), "Content-Type: text/plain"];
    let response = server.send("POST /api/save", &headers, request.as_bytes());
    response.refuses(400, "application/json");
    assert_eq!(fs::read(&path).unwrap(), b"S -> S a | b\n");

    save(&server, "S -> e\n").json();
    assert_eq!(fs::read(&path).unwrap(), b"S -> e\n");
    assert_eq!(boot(&server.get("/").body)["file"]["text"], "S -> e\n");
    assert_eq!(names_in(path.parent().unwrap()), ["g.txt", "other.txt"]);
}

#[test]
fn no_request_reaches_another_file() {
    let (server, path) = serving(b"S -> a\n", &[]);
    let other = path.with_file_name("other.txt");
    for path in ["/other.txt", "/g.txt", "/api/../other.txt"] {
        server.get(path).refuses(404, "no such page");
    }
    let named = server.get("/api/file?path=other.txt").json();
    assert_eq!(named["text"], "S -> a\n");
    for name in ["other.txt", other.to_str().unwrap()] {
        let view = server.view(&format!("include {name:?};"));
        assert!(view.to_string().contains("no other file is read"), "{view}");
        assert!(!view.to_string().contains("private"));
        let trace = server.trace("S -> private", name);
        assert_eq!(trace["outcome"]["kind"], "rejected");
        let request = json!({ "text": "", "settings": { "file": name }, "question": "view" });
        assert!(server.post("/api/ask", &request).json()["grammar"].is_null());
        let request = json!({ "text": "S -> b", "version": version(&server), "path": name });
        (server.post("/api/save", &request)).refuses(400, "unknown field `path`");
    }
    assert_eq!(fs::read(other).unwrap(), b"S -> private\n");
}

#[test]
fn without_a_file_nothing_can_be_saved() {
    let folder = folder(&[("g.txt", b"S -> piped\n")]);
    let mut command = ll1(&folder);
    command.stdin(fs::File::open(folder.join("g.txt")).unwrap());
    let piped = Server::of(command.args(["serve", "-", "--port", "0", "--no-open"]));
    assert_eq!(boot(&piped.get("/").body)["file"]["text"], "S -> piped\n");
    for server in [piped, Server::start(&folder, &[])] {
        let request = json!({ "text": "S -> a", "version": "", "overwrite": true });
        server.post("/api/save", &request).refuses(404, "no file");
        server.get("/api/file").refuses(404, "no file");
    }
    assert_eq!(names_in(&folder), ["g.txt"]);
}

#[test]
fn a_file_that_cannot_be_read_stops_the_command() {
    let folder = folder(&[("large.txt", &vec![b'a'; (1 << 20) + 1])]);
    for (name, cause) in [
        ("missing.txt", "cannot read missing.txt"),
        (".", "not an ordinary file"),
        ("large.txt", "larger than the 1 MiB"),
    ] {
        let arguments = ["serve", name, "--port", "0", "--no-open"];
        let output = ll1(&folder).args(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn another_programs_change_is_overwritten_only_on_request() {
    let (server, path) = serving(b"S -> a\n", &[]);
    let mut request = json!({ "text": "S -> mine\n", "version": version(&server) });
    fs::write(&path, "S -> theirs\n").unwrap();
    server.post("/api/save", &request).refuses(409, "changed");
    assert_eq!(fs::read(&path).unwrap(), b"S -> theirs\n");
    fs::remove_file(&path).unwrap();
    server.post("/api/save", &request).refuses(409, "removed");
    assert_eq!(server.get("/").status, 200);
    request["overwrite"] = true.into();
    server.post("/api/save", &request).json();
    assert_eq!(fs::read(&path).unwrap(), b"S -> mine\n");
}

#[test]
fn a_save_keeps_the_encoding_the_mark_and_the_line_ends() {
    type Encode = fn(&str) -> Vec<u8>;
    let forms: [(Encode, &[&str]); 9] = [
        (|text| text.into(), &[]),
        (|text| text.replace('\n', "\r\n").into(), &[]),
        (|text| text.replace('\n', "\r").into(), &[]),
        (|text| text.replacen('\n', "\r\n", 1).into(), &[]),
        (|text| format!("\u{feff}{text}").into(), &[]),
        (
            |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            &[],
        ),
        (
            |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            &[],
        ),
        (|text| utf16(text, u16::to_le_bytes), &[]),
        (latin1, &["--encoding", "windows-1252"]),
    ];
    let before = "S -> café T\nT -> b U\nU -> c\n";
    let after = "S -> café T\nT -> thé V\nV -> U\nU -> c\n";
    for (index, (encode, flags)) in forms.into_iter().enumerate() {
        let (server, path) = serving(&encode(before), flags);
        assert_eq!(server.get("/api/file").json()["text"], before, "{index}");
        for text in [before, after, before] {
            assert_eq!(save(&server, text).json()["text"], text, "{index}");
            assert_eq!(fs::read(&path).unwrap(), encode(text), "{index}");
        }
    }
}

#[test]
fn a_character_that_the_encoding_lacks_needs_consent_to_utf8() {
    let (server, path) = serving(&latin1("S -> é\n"), &["--encoding", "windows-1252"]);
    let text = "S -> é | ε\n";
    save(&server, text).refuses(422, "has no “ε”");
    assert_eq!(fs::read(&path).unwrap(), latin1("S -> é\n"));
    let request = json!({ "text": text, "version": version(&server), "utf8": true });
    server.post("/api/save", &request).json();
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
    assert_eq!(server.get("/api/file").json()["text"], text);
}

#[test]
#[cfg(unix)]
fn a_save_goes_through_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder(&[("real.txt", b"S -> a\n")]);
    let (real, link) = (folder.join("real.txt"), folder.join("link.txt"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.txt", &link).unwrap();
    save(&Server::start(&folder, &["link.txt"]), "S -> b\n").json();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&real).unwrap(), b"S -> b\n");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

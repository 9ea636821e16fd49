//! Starts `ll1 serve` on a free port, and speaks HTTP to it by hand so that any header can be sent.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

/// A running server, which ends with the test.
pub struct Server {
    child: Child,
    pub port: u16,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Server {
    pub fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut command = crate::ll1(folder);
        command.args(["serve", "--port", "0", "--no-open"]);
        // A busy machine must not run into the time limit.
        if !arguments.contains(&"--time-limit") {
            command.args(["--time-limit", "600"]);
        }
        Self::of(command.args(arguments))
    }

    pub fn without_file() -> Self {
        Self::start(&crate::folder(&[]), &[])
    }

    /// Fails unless the first line of standard output is a URL on 127.0.0.1.
    pub fn of(command: &mut Command) -> Self {
        let piped = command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Self {
            child: piped.spawn().unwrap(),
            port: 0,
        };
        let mut line = String::new();
        let mut output = BufReader::new(server.child.stdout.as_mut().unwrap());
        output.read_line(&mut line).unwrap();
        let port = line.strip_prefix("http://127.0.0.1:");
        let port = port.and_then(|rest| rest.strip_suffix("/\n")?.parse().ok());
        server.port = port.unwrap_or_else(|| panic!("the first line is {line:?}"));
        server
    }

    pub fn host(&self) -> String {
        format!("Host: 127.0.0.1:{}", self.port)
    }

    pub fn connect(&self) -> TcpStream {
        TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap()
    }

    /// Sends `line`, such as `GET /`, with just these headers.
    pub fn send(&self, line: &str, headers: &[&str], body: &[u8]) -> Response {
        let mut stream = self.connect();
        // The server may answer, and hang up, before it has all of a body that it refuses.
        let _ = stream.write_all(&request(line, headers, body));
        Response::read(stream)
    }

    pub fn get(&self, path: &str) -> Response {
        self.send(&format!("GET {path}"), &[&self.host()], b"")
    }

    pub fn post(&self, path: &str, body: &Value) -> Response {
        let body = body.to_string().into_bytes();
        self.send(&format!("POST {path}"), &[&self.host(), JSON], &body)
    }

    pub fn ask(&self, text: &str, question: Value) -> Response {
        self.post("/api/ask", &json!({ "text": text, "question": question }))
    }

    pub fn view(&self, text: &str) -> Value {
        self.ask(text, json!("view")).json()
    }

    pub fn trace(&self, text: &str, input: &str) -> Value {
        self.ask(text, json!({ "trace": input })).json()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub const JSON: &str = "Content-Type: application/json";

pub fn request(line: &str, headers: &[&str], body: &[u8]) -> Vec<u8> {
    let mut head = format!("{line} HTTP/1.1\r\nConnection: close\r\n");
    head.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
    head += &format!("Content-Length: {}\r\n\r\n", body.len());
    [head.as_bytes(), body].concat()
}

impl Response {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        // After a refusal the connection may be reset, once the response has come.
        let _ = stream.read_to_end(&mut bytes);
        let text = String::from_utf8(bytes).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").expect("there is a response");
        Self {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub fn refuses(&self, status: u16, cause: &str) {
        assert_eq!(self.status, status, "{:.300}", self.body);
        let body: Value = serde_json::from_str(&self.body).unwrap();
        assert!(body["error"].as_str().unwrap().contains(cause), "{body}");
    }
}

//! Has a second process answer the questions.
//!
//! A thread cannot be stopped, but a process can. So however much work a grammar asks for, it ends
//! at the time limit, its memory is given back, and the server goes on. The two speak in lines: a
//! request in JSON one way; one of the marks below and then JSON the other.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use ll1_tools::failure::Status;
use ll1_tools::workbench::answer::{Answerer, Request};
use serde_json::Value;

/// An answer follows.
const ANSWER: char = '+';
/// The reason that there is none follows.
const REFUSAL: char = '-';
/// Likewise, and the process is ending.
const FAREWELL: char = '!';

/// As much as the main thread of any other command has.
const STACK_BYTES: usize = 8 << 20;

/// The server's end.
pub struct Worker {
    time_limit: Duration,
    process: Option<Process>,
}

struct Process {
    child: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

/// The options of the hidden command that runs the other end.
#[derive(clap::Args)]
pub struct Work {
    milliseconds: u64,
}

impl Worker {
    /// A worker that gives up a question after `time_limit`. Its process starts when it is needed.
    pub fn new(time_limit: Duration) -> Self {
        Self {
            time_limit,
            process: None,
        }
    }

    /// The answer in JSON, or the reason that there is none.
    pub fn ask(&mut self, request: &Request) -> Result<String, String> {
        let stopped = |error| format!("the analysis stopped unexpectedly ({error})");
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start(self.time_limit).map_err(stopped)?,
        };
        let reply = process.exchange(request).map_err(stopped)?;
        if !reply.starts_with(FAREWELL) {
            self.process = Some(process);
        }
        match reply.strip_prefix(ANSWER) {
            Some(answer) => Ok(answer.to_owned()),
            None => Err(serde_json::from_str(&reply[1..]).map_err(|error| stopped(error.into()))?),
        }
    }
}

impl Process {
    fn start(time_limit: Duration) -> io::Result<Self> {
        let mut child = Command::new(std::env::current_exe()?)
            .args(["serve-worker", &time_limit.as_millis().to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(Self {
            requests: child.stdin.take().expect("it is piped"),
            replies: BufReader::new(child.stdout.take().expect("it is piped")),
            child,
        })
    }

    fn exchange(&mut self, request: &Request) -> io::Result<String> {
        let line = serde_json::to_string(request)? + "\n";
        self.requests.write_all(line.as_bytes())?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        if !reply.ends_with('\n') {
            return Err(io::Error::other(self.child.wait()?.to_string()));
        }
        Ok(reply)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It has nearly always ended by itself, which is all that either call can fail on.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Work {
    /// Answers each request on stdin, until the server goes or a question takes too long.
    pub fn run(self) -> io::Result<Status> {
        let time_limit = Duration::from_millis(self.milliseconds);
        let (requests, pending) = mpsc::channel::<Request>();
        let (finished, answers) = mpsc::channel();
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        builder.spawn(move || {
            let mut answerer = Answerer::default();
            (pending.into_iter())
                .try_for_each(|request| finished.send(answerer.answer(request)).ok())
        })?;
        for line in io::stdin().lines() {
            let request = serde_json::from_str(&line?)?;
            requests.send(request).map_err(io::Error::other)?;
            let (mark, content) = match answers.recv_timeout(time_limit) {
                Ok(Ok(answer)) => (ANSWER, answer),
                Ok(Err(reason)) => (REFUSAL, Value::from(reason)),
                Err(RecvTimeoutError::Timeout) => {
                    let seconds = time_limit.as_secs_f64();
                    let reason = format!(
                        "the work was given up after {seconds} s; `--time-limit` allows more"
                    );
                    (FAREWELL, reason.into())
                }
                Err(error @ RecvTimeoutError::Disconnected) => return Err(io::Error::other(error)),
            };
            io::stdout().write_all(format!("{mark}{content}\n").as_bytes())?;
            if mark == FAREWELL {
                break;
            }
        }
        Ok(Status::Yes)
    }
}

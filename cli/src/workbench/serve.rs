//! `ll1 serve` starts a server on this computer, and opens its page.

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ll1_tools::failure::{Failure, Status};
use ll1_tools::workbench::settings::{Flags, Settings};

use super::file::{self, Contents, NamedFile};
use super::server::Server;
use super::worker::Worker;
use crate::console::Console;

/// A browser keeps drafts by port, so using the same one lets them outlast the server.
const USUAL_PORT: u16 = 4111;

/// The options of `ll1 serve`.
#[derive(clap::Args)]
pub struct Serve {
    /// The grammar to edit, or `-` to start from standard input [default: a classic grammar]
    #[arg(value_name = "FILE")]
    path: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 picks a free one [default: 4111, or a free one if that is taken]
    #[arg(short, long)]
    port: Option<u16>,
    /// Print the address, but do not open a browser
    #[arg(long)]
    no_open: bool,
    /// How long one analysis may take before it is given up
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten)]
    flags: Flags,
}

impl Serve {
    /// Prints the address, and serves until the process is ended.
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let is_file = |path: &&Path| *path != Path::new("-");
        let path = self.path.as_deref().filter(is_file);
        let file = path.map(|path| NamedFile::new(path, self.flags.reading.encoding));
        let initial = match (&file, &self.path) {
            (Some(file), _) => Some(file.read()),
            (None, Some(_)) => Some(self.standard_input()),
            (None, None) => None,
        };
        let initial = initial.transpose().map_err(Failure::new)?;
        let listener = self.listen()?;
        let address = listener.local_addr().map_err(Failure::new)?;
        let url = format!("http://{address}/");
        console.line(&url);
        if let Some(guess) = initial.as_ref().and_then(|file| file.guess.as_ref()) {
            console.note(guess);
        }
        console.note("the workbench is at this address until you press Ctrl-C");
        if !self.no_open
            && let Err(error) = open::that_detached(&url)
        {
            console.note(format_args!("no browser could be opened: {error}"));
        }
        let settings = Settings::new(&self.flags, initial.as_ref().map(|file| file.name.as_str()));
        let worker = Worker::new(self.time_limit);
        let server = Server::new(address.port(), settings, initial, file, worker);
        server.run(listener).map_err(Failure::new)?;
        Ok(Status::Yes)
    }

    fn standard_input(&self) -> Result<Contents, String> {
        let failed = |cause: String| format!("cannot read <stdin>: {cause}");
        let bytes = file::read_capped(io::stdin()).map_err(|error| failed(error.to_string()))?;
        Contents::decode("<stdin>", &bytes, self.flags.reading.encoding).map_err(failed)
    }

    fn listen(&self) -> Result<TcpListener, Failure> {
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let port = self.port.unwrap_or(USUAL_PORT);
        let listener = match bind(port) {
            Err(error) if self.port.is_none() && error.kind() == ErrorKind::AddrInUse => bind(0),
            listener => listener,
        };
        listener.map_err(|error| {
            Failure::new(format!("cannot listen on 127.0.0.1:{port}: {error}"))
                .help("`--port 0` picks a free port")
        })
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.001..=86_400.0).contains(seconds));
    let limit = seconds.map(Duration::from_secs_f64);
    limit.ok_or("it is a number of seconds, from 0.001 to 86400")
}

//! Serves the page, the answers to its questions, and the named file.
//!
//! No request names a path. The only files are the page, which is in the binary, and the one that
//! the command was given.

use std::io;
use std::net::TcpListener;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::body::Bytes;
use axum::extract::rejection::{BytesRejection, JsonRejection};
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use ll1_tools::workbench::answer;
use ll1_tools::workbench::classics;
use ll1_tools::workbench::settings::Settings;
use ll1_workbench::{self as page, Reach};
use serde_json::json;
use tokio::sync::Semaphore;

use super::file::{Contents, NamedFile, Save, Unsaved};
use super::worker::Worker;
use super::{MAX_REQUEST_BYTES, MAX_REQUESTS};

/// What the server holds.
pub struct Server {
    port: u16,
    settings: Settings,
    /// The text at the start, which is all there is if it came from stdin.
    initial: Option<Contents>,
    file: Option<Mutex<NamedFile>>,
    worker: Mutex<Worker>,
    permits: Semaphore,
}

type Shared = State<Arc<Server>>;

/// An error response.
struct Refusal(StatusCode, String);

impl Server {
    /// A server for `port`.
    pub fn new(
        port: u16,
        settings: Settings,
        initial: Option<Contents>,
        file: Option<NamedFile>,
        worker: Worker,
    ) -> Self {
        Self {
            port,
            settings,
            initial,
            file: file.map(Mutex::new),
            worker: Mutex::new(worker),
            permits: Semaphore::new(MAX_REQUESTS),
        }
    }

    /// Serves until the process is ended.
    pub fn run(self, listener: TcpListener) -> io::Result<()> {
        let server = Arc::new(self);
        let router = Router::new()
            .route("/", get(index))
            .route("/api/ask", post(ask))
            .route("/api/file", get(read))
            .route("/api/save", post(save))
            .route("/api/decode", post(decode))
            .fallback(async || Refusal(StatusCode::NOT_FOUND, "there is no such page".into()))
            .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
            .layer(middleware::from_fn_with_state(server.clone(), guard))
            .with_state(server);
        listener.set_nonblocking(true)?;
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime.enable_all().build()?.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await
        })
    }

    /// Any site can make a browser call this port, by its address or by a name that it points
    /// here. The browser then gives that name as the Host, and that site as the Origin.
    fn admit(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let is_own = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            let is_local = host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost");
            is_local && port == self.port.to_string()
        };
        let all_own = |name, scheme| {
            let mut values = headers.get_all(name).iter();
            values.all(|value| {
                (value
                    .to_str()
                    .ok()
                    .and_then(|value| value.strip_prefix(scheme)))
                .is_some_and(is_own)
            })
        };
        let foreign = if !headers.contains_key(header::HOST) || !all_own(header::HOST, "") {
            "Host"
        } else if !all_own(header::ORIGIN, "http://") {
            "Origin"
        } else {
            return Ok(());
        };
        let message = format!(
            "the request's {foreign} is not this server's; open http://127.0.0.1:{}/",
            self.port
        );
        Err(Refusal(StatusCode::FORBIDDEN, message))
    }

    fn file(&self) -> Result<MutexGuard<'_, NamedFile>, Refusal> {
        let none = || {
            Refusal(
                StatusCode::NOT_FOUND,
                "`ll1 serve` was given no file".into(),
            )
        };
        self.file.as_ref().map(lock).ok_or_else(none)
    }
}

async fn guard(State(server): Shared, request: Request, next: Next) -> Response {
    let mut response = match server.admit(request.headers()) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in [
        ("cache-control", "no-store"),
        ("content-security-policy", "frame-ancestors 'none'"),
        ("cross-origin-resource-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
    ] {
        let value = HeaderValue::from_static(value);
        response.headers_mut().insert(name, value);
    }
    response
}

async fn index(State(server): Shared) -> Html<String> {
    // If the file has gone, the page must still load: it holds the user's edits.
    let latest = server.file().ok().and_then(|file| file.read().ok());
    let boot = json!({
        "file": latest.as_ref().or(server.initial.as_ref()),
        "settings": server.settings,
        "choices": Settings::choices(),
        "classics": classics::CLASSICS,
        "answers": null,
    });
    Html(page::render(&boot, Reach::OwnServer))
}

async fn ask(
    State(server): Shared,
    request: Result<Json<answer::Request>, JsonRejection>,
) -> Result<Response, Refusal> {
    let Json(request) =
        request.map_err(|error| Refusal::of_body(error.status(), error.body_text()))?;
    // The permit goes with the work, which outlives a request that its client gives up.
    let work = move || {
        let busy = |_| Refusal(StatusCode::SERVICE_UNAVAILABLE, "the server is busy".into());
        let _permit = server.permits.try_acquire().map_err(busy)?;
        let answer = lock(&server.worker).ask(&request);
        answer.map_err(|reason| Refusal(StatusCode::BAD_REQUEST, reason))
    };
    let answer = tokio::task::spawn_blocking(work).await;
    let answer = answer.map_err(|error| Refusal::failure(error.to_string()))??;
    Ok(([(header::CONTENT_TYPE, "application/json")], answer).into_response())
}

async fn read(State(server): Shared) -> Result<Json<Contents>, Refusal> {
    server.file()?.read().map(Json).map_err(Refusal::failure)
}

async fn save(
    State(server): Shared,
    request: Result<Json<Save>, JsonRejection>,
) -> Result<Json<Contents>, Refusal> {
    let Json(save) =
        request.map_err(|error| Refusal::of_body(error.status(), error.body_text()))?;
    let saved = server.file()?.save(save);
    saved.map(Json).map_err(|unsaved| match unsaved {
        Unsaved::Changed(message) => Refusal(StatusCode::CONFLICT, message),
        Unsaved::Unencodable(message) => Refusal(StatusCode::UNPROCESSABLE_ENTITY, message),
        Unsaved::Failed(message) => Refusal::failure(message),
    })
}

/// Decodes a file that the user picked in the browser.
async fn decode(bytes: Result<Bytes, BytesRejection>) -> Result<Json<Contents>, Refusal> {
    let bytes = bytes.map_err(|error| Refusal::of_body(error.status(), error.body_text()))?;
    let text = Contents::decode("", &bytes, None).map(Json);
    text.map_err(|reason| Refusal(StatusCode::BAD_REQUEST, reason))
}

/// Neither a file nor a worker is left half changed by a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Refusal {
    fn failure(message: String) -> Self {
        Self(StatusCode::INTERNAL_SERVER_ERROR, message)
    }

    fn of_body(status: StatusCode, cause: String) -> Self {
        if status == StatusCode::PAYLOAD_TOO_LARGE {
            let limit = MAX_REQUEST_BYTES >> 20;
            return Self(status, format!("the request is larger than {limit} MiB"));
        }
        let message = format!("the request cannot be read: {cause}");
        Self(StatusCode::BAD_REQUEST, message)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}

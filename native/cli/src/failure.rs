//! How a run ends without a result.

use std::fmt::Display;
use std::io::{self, Write};

use pincer_owl::render::printable;
use pincer_reasoner::{Error, Session};

/// The exit statuses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    NoAnswer = 3,
}

impl Status {
    pub fn of(verdict: bool) -> Self {
        if verdict { Self::Yes } else { Self::No }
    }

    /// Ends the process. No destructor runs: freeing a large ontology takes as long as reading it.
    pub fn exit(self) -> ! {
        std::process::exit(self as i32)
    }

    /// The same, and no exit handler runs either: that of the allocator adds 3% to a classification.
    #[allow(unsafe_code)]
    pub fn finish(self) -> ! {
        let _ = io::stdout().flush();
        // SAFETY: `_exit` has no precondition, and all output is flushed.
        unsafe { libc::_exit(self as i32) }
    }
}

pub struct Failure {
    status: Status,
    cause: String,
    /// Lines to follow it.
    details: String,
}

impl Failure {
    pub fn new(status: Status, cause: impl Display) -> Self {
        Self { status, cause: cause.to_string(), details: String::new() }
    }

    /// A limit on time or memory says what it left open.
    pub fn of_question(error: Error, session: &Session) -> Self {
        let Some(unfinished) = session.unfinished().filter(|open| open.limit == error) else { return error.into() };
        let text = unfinished.describe(session.terms());
        let (cause, details) = text.split_once('\n').unwrap_or((&text, ""));
        Self { details: details.into(), ..Self::new(Status::NoAnswer, cause) }
    }

    pub fn add_detail(&mut self, line: &str) {
        self.details = self.details.lines().chain([line]).map(|line| format!("{line}\n")).collect();
    }

    pub fn exit(self) -> ! {
        say(format_args!("error: {}", self.cause));
        self.details.lines().for_each(say);
        self.status.exit()
    }
}

impl From<pincer_io::Problem> for Failure {
    fn from(problem: pincer_io::Problem) -> Self {
        Self::new(Status::BadInput, problem)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Inconsistent => Self::new(Status::No, format_args!("{error}; `pincer explain` says why")),
            Error::Invalid(_) => Self::new(Status::BadInput, error),
            _ => Self::new(Status::NoAnswer, error),
        }
    }
}

/// Ends with the help, the version or a usage error. An error repeats the arguments, whatever they hold.
pub fn exit_with_usage(error: &clap::Error) -> ! {
    if !error.use_stderr() {
        error.exit();
    }
    error.to_string().lines().for_each(say);
    Status::BadInput.exit()
}

/// Writes a line to standard error, which may be closed, with its control characters escaped.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all((printable(&line.to_string()) + "\n").as_bytes());
}

/// Under `--strict` a warning is an error.
pub fn warn(text: &str, is_strict: bool) {
    say(format_args!("{}: {text}", if is_strict { "error" } else { "warning" }));
}

/// Turns a panic on any thread into one line and the status of a question without an answer.
pub fn catch_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let cause = panic.to_string().replace('\n', " ");
        Failure::new(Status::NoAnswer, format_args!("a fault in Pincer itself, please report it: {cause}")).exit()
    }));
}

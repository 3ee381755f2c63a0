//! A thread beside the work. It draws the progress bar, and enforces the limits where the reasoner cannot: while a
//! file is read, or a pipe stays silent.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use pincer_reasoner::{Control, Error};

use crate::failure::Failure;

const TICK: Duration = Duration::from_millis(20);

/// A shorter run shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// The reasoner notices a deadline by itself, and has this long to say what it left open.
const GRACE: Duration = Duration::from_secs(1);

/// The same in bytes, for the limit on memory.
const MEMORY_GRACE: usize = 64 << 20;

#[derive(Clone, Copy)]
pub struct Limits {
    pub deadline: Option<Instant>,
    pub memory: Option<usize>,
}

/// Watches until it is dropped.
pub struct Monitor(Option<(Sender<()>, JoinHandle<()>)>);

impl Monitor {
    /// Starts no thread where there is neither a terminal nor a limit.
    pub fn start(control: &Control, limits: Limits, activity: &'static str) -> Self {
        let has_terminal = io::stderr().is_terminal();
        if !has_terminal && limits.deadline.is_none() && limits.memory.is_none() {
            return Self(None);
        }
        let (control, (sender, receiver)) = (control.clone(), mpsc::channel());
        let watch = move || {
            let (start, mut bar) = (Instant::now(), None);
            let mut exceeded = None;
            while exceeded.is_none() && receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if has_terminal && start.elapsed() > PATIENCE {
                    draw(bar.get_or_insert_with(ProgressBar::no_length), &control, activity);
                }
                exceeded = limits.exceeded();
            }
            bar.inspect(ProgressBar::finish_and_clear);
            if let Some(error) = exceeded {
                Failure::from(error).exit();
            }
        };
        Self(thread::Builder::new().spawn(watch).ok().map(|thread| (sender, thread)))
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

impl Limits {
    /// A best effort takes what time and memory it needs to put its result together.
    pub fn for_reasoning(self, is_best_effort: bool) -> Self {
        let deadline = self.deadline.filter(|_| !is_best_effort).and_then(|deadline| deadline.checked_add(GRACE));
        Self { deadline, memory: self.memory.filter(|_| !is_best_effort).map(|it| it.saturating_add(MEMORY_GRACE)) }
    }

    fn exceeded(self) -> Option<Error> {
        let is_over = |limit: usize| memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > limit);
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Some(Error::TimedOut);
        }
        self.memory.is_some_and(is_over).then_some(Error::OutOfMemory)
    }
}

fn draw(bar: &ProgressBar, control: &Control, activity: &str) {
    let progress = control.progress();
    let template = match progress.filter(|progress| progress.total > 0) {
        Some(_) => "{spinner} {msg:26} {wide_bar} {percent:>3}% {elapsed:>4}",
        None => "{spinner} {msg:26} {elapsed:>4}",
    };
    bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
    bar.update(|state| {
        state.set_len(progress.map_or(0, |progress| progress.total as u64));
        state.set_pos(progress.map_or(0, |progress| progress.done as u64));
    });
    bar.set_message(progress.map_or(activity.to_owned(), |progress| progress.stage.to_string()));
}

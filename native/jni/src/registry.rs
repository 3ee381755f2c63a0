//! The open reasoners, by handle.

use std::any::Any;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use parking_lot::RwLock;
use pincer_reasoner::Control;

use crate::allocator;
use crate::decode::Request;
use crate::operation::Operation;
use crate::reasoner::{Policies, Reasoner};
use crate::reply::{Failure, Reply};

/// The control stands outside the lock, so that a running question can be watched and stopped.
struct Entry {
    control: Control,
    /// A panic poisons the lock: what was computed may be half updated, and must give no more answers.
    reasoner: Mutex<Reasoner>,
}

/// A running call holds its entry, so that closing never waits and never frees what is in use.
static OPEN: RwLock<BTreeMap<i64, Arc<Entry>>> = RwLock::new(BTreeMap::new());

/// Carries out one request.
pub(crate) fn serve(handle: i64, request: Request<'_>) -> Vec<i32> {
    let outcome = catch_unwind(AssertUnwindSafe(|| dispatch(handle, request)));
    outcome.unwrap_or_else(|panic| Err(describe(&*panic))).unwrap_or_else(Reply::of_failure).into_words()
}

fn describe(panic: &(dyn Any + Send)) -> Failure {
    let message = panic.downcast_ref::<&str>().copied().or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    Failure::Internal(format!("the native library panicked: {}", message.unwrap_or("no reason given")))
}

fn dispatch(handle: i64, mut request: Request<'_>) -> Result<Reply, Failure> {
    let entry = || OPEN.read().get(&handle).cloned().ok_or(Failure::Closed);
    let mut reply = Reply::new();
    match Operation::numbered(request.word()?)? {
        Operation::Open => {
            let opened = Arc::new(open(&mut request)?);
            OPEN.write().insert(handle, opened);
        }
        Operation::Close => {
            let closed = OPEN.write().remove(&handle);
            allocator::releasing(|| drop(closed.inspect(|entry| entry.control.interrupt())));
        }
        Operation::Interrupt => entry()?.control.interrupt(),
        Operation::Resume => entry()?.control.clear_interrupt(),
        Operation::Progress => reply.list(entry()?.control.progress(), |reply, progress| {
            reply.string(&progress.stage.to_string());
            reply.natural(progress.done);
            reply.natural(progress.total);
        }),
        Operation::MemoryInUse => reply.natural(allocator::bytes_in_use() >> 10),
        Operation::Define => entry()?.run(|reasoner| Ok(reasoner.define(request)?))?,
        Operation::Add => entry()?.run(|reasoner| Ok(reasoner.add(request)?))?,
        Operation::Remove => entry()?.run(|reasoner| Ok(reasoner.remove(request)?))?,
        Operation::Panic => entry()?.run(|_| panic!("as requested"))?,
        Operation::Ask => entry()?.run(|reasoner| reasoner.answer(request, &mut reply))?,
    }
    Ok(reply)
}

fn open(request: &mut Request<'_>) -> Result<Entry, Failure> {
    let (theirs, ours) = (request.string()?, env!("CARGO_PKG_VERSION"));
    if theirs != ours {
        return Err(Failure::Internal(format!("the jar is version {theirs}, but its native library is {ours}")));
    }
    Control::measure_memory_with(allocator::bytes_in_use);
    let control = Control::default();
    let unless_zero = |number: u64| (number != 0).then_some(number);
    control.set_threads(request.natural()? as usize);
    control.set_memory_limit(unless_zero(request.long()?).map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX)));
    control.set_timeout(unless_zero(request.long()?).map(Duration::from_millis));
    let policies =
        Policies { is_strict: request.flag()?, allows_fresh: request.flag()?, groups_individuals: request.flag()? };
    Ok(Entry { reasoner: Mutex::new(Reasoner::new(control.clone(), policies)), control })
}

impl Entry {
    fn run(&self, work: impl FnOnce(&mut Reasoner) -> Result<(), Failure>) -> Result<(), Failure> {
        let poisoned = |_| Failure::Internal("this reasoner failed earlier; create a new one".into());
        work(&mut *self.reasoner.lock().map_err(poisoned)?)
    }
}

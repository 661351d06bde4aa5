//! The threads that computations run on.

use super::{Context, Limits, Stop, current_limits, govern, stop};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::{self, Builder};
use std::time::Duration;

/// Address space only: pages are touched as formulas nest.
const STACK_BYTES: usize = 512 << 20;
const WATCH_INTERVAL: Duration = Duration::from_millis(5);
const NO_THREAD: Stop = Stop::Memout;

static THREAD_EXIT: OnceLock<fn()> = OnceLock::new();

/// Registers what frees a thread's caches in foreign libraries.
pub fn on_thread_exit(clean_up: fn()) {
    THREAD_EXIT.get_or_init(|| clean_up);
}

fn builder() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
}

fn then_clean_up<T>(work: impl FnOnce() -> T) -> T {
    let value = work();
    if let Some(clean_up) = THREAD_EXIT.get() {
        clean_up();
    }
    value
}

pub(super) fn detach(work: impl FnOnce() + Send + 'static) -> Result<(), Stop> {
    builder().spawn(|| then_clean_up(work)).map(drop).map_err(|_| NO_THREAD)
}

thread_local! {
    static HAS_DEEP_STACK: Cell<bool> = const { Cell::new(false) };
    /// Kept between computations for the sake of its caches, unless it was abandoned.
    static WORKER: Cell<Option<Sender<Job>>> = const { Cell::new(None) };
}

type Job = Box<dyn FnOnce() + Send>;

fn start_worker() -> Result<Sender<Job>, Stop> {
    let (sender, jobs) = mpsc::channel::<Job>();
    detach(move || jobs.into_iter().for_each(|job| job())).map(|()| sender)
}

/// Runs `work` on a thread where unlimited computations need no thread of their own.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    thread::scope(|scope| {
        let handle = builder().spawn_scoped(scope, || {
            HAS_DEEP_STACK.set(true);
            then_clean_up(work)
        })?;
        Ok(handle.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)))
    })
}

/// Runs `work` under `limits`. The caller only watches, so it returns on time even while FLINT is busy.
pub fn supervised<T: Send + 'static>(limits: Limits, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Stop> {
    if !limits.are_external() && HAS_DEEP_STACK.get() {
        return govern(Context { limits, lane: None }, work);
    }
    let abandoned = Arc::new(AtomicBool::new(false));
    let inner = Limits { abandoned: Some(abandoned.clone()), memory: None, ..limits.clone() };
    let (sender, receiver) = mpsc::channel();
    let worker = WORKER.take().map_or_else(start_worker, Ok)?;
    _ = worker.send(Box::new(move || drop(sender.send(govern(Context { limits: inner, lane: None }, work)))));
    loop {
        match receiver.recv_timeout(WATCH_INTERVAL) {
            Ok(outcome) => {
                WORKER.set(outcome.is_ok().then_some(worker));
                return outcome;
            }
            Err(RecvTimeoutError::Disconnected) => return Err(Stop::Fault("the worker ended".into())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Some(reason) = limits.reached(0) {
            abandoned.store(true, Ordering::Relaxed);
            return Err(reason);
        }
    }
}

/// Maps `work` over `items` on all allowed threads; the results keep the order of the items.
pub fn in_parallel<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let limits = current_limits();
    if limits.threads <= 1 || items.len() <= 1 {
        return items.iter().map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let share = || {
        let context = Context { limits: Limits { threads: 1, ..limits.clone() }, lane: None };
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < items.len());
        govern(context, || std::iter::from_fn(claim).map(|index| (index, work(&items[index]))).collect::<Vec<_>>())
    };
    let shares: Result<Vec<_>, Stop> = thread::scope(|scope| {
        let spawn = |_| builder().spawn_scoped(scope, || then_clean_up(share));
        let handles: Vec<_> = (0..limits.threads.min(items.len())).map(spawn).collect();
        handles.into_iter().map(|handle| handle.ok().and_then(|h| h.join().ok()).unwrap_or(Err(NO_THREAD))).collect()
    });
    let mut results: Vec<_> = shares.unwrap_or_else(|reason| stop(reason)).into_iter().flatten().collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

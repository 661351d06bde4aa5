//! Limits on a call, and why a call can end without a result.

use crate::budget::{self, Stop, StopCondition};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The stack is sized before the terms are read, with room to nest once for each of this many variables.
const ASSUMED_VARIABLES: usize = 20_000;

/// Limits on one call. The default is one thread and no other limit.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    timeout: Option<Duration>,
    memory: Option<u64>,
    threads: usize,
    cancel: Option<Cancel>,
    condition: Option<StopCondition>,
}

/// Ends calls from another thread. Its clones share one flag, which stays set.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    /// The time ran out.
    #[error("timeout")]
    Timeout,
    /// The process reached the memory limit.
    #[error("out of memory")]
    Memory,
    /// The cancel handle was used.
    #[error("cancelled")]
    Cancelled,
    /// The problem is beyond the solver, or the solver failed; the text is for people.
    #[error("{0}")]
    Other(String),
}

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// Ends every running and future call whose limits hold this handle.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Limits {
    /// One thread and no other limit.
    pub fn new() -> Limits {
        Limits::default()
    }

    /// Gives up this long after the call starts.
    pub fn timeout(self, timeout: Duration) -> Limits {
        Limits { timeout: Some(timeout), ..self }
    }

    /// Gives up when the whole process has more resident bytes than this.
    pub fn memory(self, bytes: u64) -> Limits {
        Limits { memory: Some(bytes), ..self }
    }

    /// Lets this many threads work at once.
    pub fn threads(self, threads: usize) -> Limits {
        Limits { threads, ..self }
    }

    /// Gives up when the handle is used.
    pub fn cancel(self, handle: &Cancel) -> Limits {
        Limits { cancel: Some(handle.clone()), ..self }
    }

    /// Gives up once the condition holds. The calling thread asks it every few milliseconds while it waits, so it can
    /// do what only that thread may, such as running an interpreter's signal handlers.
    pub fn cancel_if(self, condition: impl Fn() -> bool + Send + Sync + 'static) -> Limits {
        Limits { condition: Some(StopCondition::new(condition)), ..self }
    }

    pub(super) fn starting_now(&self) -> budget::Limits {
        budget::Limits {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            memory: self.memory,
            interrupt: self.cancel.as_ref().map(|handle| handle.0.clone()),
            stop_condition: self.condition.clone(),
            threads: self.threads,
            ..budget::Limits::default()
        }
    }

    pub(super) fn run<T: Send + 'static>(
        &self,
        depth: usize,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Unknown> {
        let limits = budget::Limits { depth: depth + ASSUMED_VARIABLES, ..self.starting_now() };
        budget::supervised(limits, work).map_err(|reason| match reason {
            Stop::Timeout => Unknown::Timeout,
            Stop::Memout => Unknown::Memory,
            Stop::Cancelled => Unknown::Cancelled,
            other => Unknown::Other(other.to_string()),
        })
    }
}

//! What the command line, or a program that embeds the solver, fixes for a whole session.

use crate::algebra::Var;
use crate::budget::Limits;
use crate::order::Heuristic;
use crate::strategy::Settings;
use crate::syntax::Environment;
use crate::syntax::notation::Notation;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// Asking reads several files, so it is done once.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

#[derive(Clone, Default)]
pub struct Configuration {
    pub settings: Settings,
    /// The names of an order given by the user, the first projected first.
    pub order: Vec<String>,
    /// Is shown that order before each computation of a script, when the variables are known.
    pub review_order: Option<fn(&[String], &Environment)>,
    pub timeout: Option<Duration>,
    pub memory: Option<u64>,
    pub release_memory: Option<fn()>,
    /// Zero for as many as there are cores.
    pub threads: usize,
    pub notation: Notation,
    pub interrupt: Interrupt,
    /// Whether the last check is to be certified when the script ends.
    pub keeps_last_claim: bool,
    /// From a program that embeds the session. They replace the limits above.
    pub given_limits: Option<Limits>,
}

/// How Ctrl-C reaches a running computation.
#[derive(Clone, Default)]
pub struct Interrupt {
    pub is_requested: Arc<AtomicBool>,
    /// While this is set, nothing is running that could be interrupted.
    pub is_idle: Arc<AtomicBool>,
}

impl Configuration {
    /// The clock starts now.
    pub fn limits(&self, environment: &Environment) -> Limits {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let (interrupt, depth) = (Some(self.interrupt.is_requested.clone()), environment.terms().depth());
        if let Some(given) = &self.given_limits {
            return Limits { deadline: deadline.into_iter().chain(given.deadline).min(), depth, ..given.clone() };
        }
        Limits {
            deadline,
            memory: self.memory,
            release_memory: self.release_memory,
            threads: if self.threads > 0 { self.threads } else { *CORES },
            interrupt,
            depth,
            is_on_main_thread: true,
            ..Limits::default()
        }
    }

    /// The settings, with the names of a given order resolved.
    pub fn settings(&self, environment: &Environment) -> Settings {
        let named = |name: &String| {
            let variables = environment.variables().iter().enumerate();
            variables.filter(|(_, own)| *own.0 == **name).map(|(index, _)| Var(index as u32)).collect::<Vec<_>>()
        };
        let order = if self.order.is_empty() {
            self.settings.order.clone()
        } else {
            Heuristic::Given(self.order.iter().flat_map(named).collect())
        };
        Settings { order, ..self.settings.clone() }
    }
}
